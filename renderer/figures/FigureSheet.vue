<script setup lang="ts">
import { computed, onScopeDispose, ref, shallowRef, watch } from 'vue';
import type { FigurePreview } from '#core/api/figures.ts';
import { type Problem, problemOf } from '#core/errors.ts';
import { POINTS_PER_MM, type Rect } from '#core/results/figure/display.ts';
import { type Figure, PANEL_SPECS, runsOf } from '#core/results/figure/document.ts';
import { call } from '../state/call.ts';
import { useProject } from '../state/project.ts';
import { useRuns } from '../state/runs.ts';
import ProblemNote from '../ui/ProblemNote.vue';
import { pngBlob } from './preview.ts';

const { figure } = defineProps<{ figure: Figure }>();
const selected = defineModel<number>({ required: true });
const project = useProject();
const runs = useRuns();

const PIXELS = Math.min(3000, Math.round(1.5 * Math.max(1000, innerWidth - 500) * Math.sqrt(devicePixelRatio)));
const address = ref('');
const drawn = shallowRef<FigurePreview>();
const failure = shallowRef<Problem>();
const busy = ref(false);
let stale = false;
let isShown = true;

/** Changes made while one picture is drawn lead to one more. */
async function redraw(): Promise<void> {
  stale = true;
  if (busy.value) return;
  busy.value = true;
  try {
    while (stale) {
      stale = false;
      try {
        const pixels = figure.panels.length > 1 ? PIXELS : Math.round(0.7 * PIXELS);
        const preview = await call('figures.preview', { project: project.id, figure, pixels });
        if (isShown) address.value = URL.createObjectURL(pngBlob(preview));
        [drawn.value, failure.value] = [preview, undefined];
      } catch (error) {
        failure.value = problemOf(error);
      }
    }
  } finally {
    busy.value = false;
  }
}

/** A running run is redrawn at each new frame. */
const sources = computed(() => {
  const records = runsOf(figure).map((run) => runs.byId.get(run)?.record);
  return JSON.stringify(records.map((record) => [record?.title, record?.frames, record?.status]));
});
watch([() => figure, sources], redraw, { immediate: true });
watch(address, (url, _, onCleanup) => onCleanup(() => URL.revokeObjectURL(url)));
onScopeDispose(() => (stale = isShown = false));

const millimetres = (points: number): number => Math.round(points / POINTS_PER_MM);

function placeOf({ x, y, width, height }: Rect): Record<string, string> {
  const [across, down] = [100 / drawn.value!.width, 100 / drawn.value!.height];
  return { left: `${x * across}%`, top: `${y * down}%`, width: `${width * across}%`, height: `${height * down}%` };
}
</script>

<template>
  <div class="stage" :aria-busy="busy">
    <div class="room">
      <div v-if="drawn" class="paper" :style="{ '--aspect': drawn.width / drawn.height }">
        <div class="figure">
          <img :src="address" :alt="`Preview of ${figure.title}`" />
          <button
            v-for="(slot, index) in drawn.slots.slice(0, figure.panels.length)"
            :key="index"
            type="button"
            :aria-label="`Panel ${index + 1}: ${PANEL_SPECS[figure.panels[index].kind].label}`"
            :aria-pressed="index === selected"
            :style="placeOf(slot)"
            @click="selected = index"
          />
        </div>
      </div>
    </div>
    <ProblemNote v-if="failure" :cause="failure.cause" :remedy="failure.remedy" />
    <template v-else-if="drawn">
      <ProblemNote
        v-for="{ panel, cause, remedy } in drawn.problems.slice(0, 3)"
        :key="panel"
        :cause="`Panel ${panel + 1}: ${cause}`"
        :remedy="remedy"
      />
      <ProblemNote v-for="warning in drawn.warnings" :key="warning" severity="warning" :cause="warning" />
    </template>
    <p class="muted small numeric caption">
      <template v-if="busy">Drawing…</template>
      <template v-else-if="drawn">{{ millimetres(drawn.width) }} × {{ millimetres(drawn.height) }} mm</template>
    </p>
  </div>
</template>

<style scoped>
.stage {
  display: flex;
  flex: 1;
  flex-direction: column;
  gap: 6px;
  min-height: 0;
  padding: 16px 16px 6px;
  background: var(--stage);
}
.room {
  display: grid;
  flex: 1;
  min-height: 0;
  place-items: center;
  container-type: size;
}
.paper {
  box-sizing: content-box;
  width: min(100cqw - 28px, (100cqh - 28px) * var(--aspect));
  padding: 14px;
  background: #ffffff;
  box-shadow: 0 1px 4px #00000040;
}
.figure {
  position: relative;
}
img {
  display: block;
  width: 100%;
}
button {
  position: absolute;
  border-radius: 2px;
  outline-offset: 3px;
}
button:hover {
  outline: 1px dashed #1f5fc4;
}
button[aria-pressed='true'] {
  outline: 1.5px solid #1f5fc4;
}
button:focus-visible {
  outline: 3px solid #1f5fc4;
}
.caption {
  height: 18px;
  text-align: center;
}
</style>
