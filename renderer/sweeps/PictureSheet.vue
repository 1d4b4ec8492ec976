<script setup lang="ts">
import { Download } from '@lucide/vue';
import { computed, ref, shallowReactive, watch } from 'vue';
import { wholeBox } from '#core/language/grid/grid.ts';
import { formatQuantity } from '#core/language/parameters/units.ts';
import type { FrameView } from '#core/project/stored-run.ts';
import type { SweepReport } from '#core/results/sweep/report.ts';
import { sheetColumns, sheetsOf } from '#core/results/sweep/tables.ts';
import { colorAt, colorField, colorScaleOf, fieldsToColor } from '#core/results/view/colormaps.ts';
import { bridge } from '../bridge.ts';
import LineChart from '../charts/LineChart.vue';
import { profileCurve } from '../results/profile.ts';
import { call } from '../state/call.ts';
import { onCommand } from '../state/commands.ts';
import { useNavigation } from '../state/navigation.ts';
import { useProject } from '../state/project.ts';
import { useRuns } from '../state/runs.ts';
import { useWorkspace } from '../state/workspace.ts';
import { fileNameOf } from '../ui/files.ts';
import UiButton from '../ui/UiButton.vue';
import UiSelect from '../ui/UiSelect.vue';
import FrameTile from './FrameTile.vue';

const { report } = defineProps<{ report: SweepReport }>();
const [runs, project, workspace, navigation] = [useRuns(), useProject(), useWorkspace(), useNavigation()];
const TILE_SAMPLES = report.points.length > 40 ? 128 ** 2 : 400 ** 2;
/** The lowest plane of a 3-D run, and all of any other, whatever its size. */
const FLOOR = wholeBox([2 ** 30, 2 ** 30]);

const name = ref(report.fields[0].name);
const field = computed(() => report.fields.find((known) => known.name === name.value) ?? report.fields[0]);
const frames = shallowReactive(new Map<string, FrameView>());
const keyOf = (run: string): string => `${run}/${runs.byId.get(run)?.record.frames}/${name.value}`;

watch(
  [() => report, field],
  async (_, __, onCleanup) => {
    let wanted = true;
    onCleanup(() => (wanted = false));
    for (const { run, status } of report.points) {
      const [key, index] = [keyOf(run), (runs.byId.get(run)?.record.frames ?? 0) - 1];
      if (!wanted || status !== 'completed' || index < 0 || frames.has(key)) continue;
      const fields = fieldsToColor(field.value, report.physics.front);
      frames.set(
        key,
        await call('runs.frame', { ...runs.refOf(run), index, fields, box: FLOOR, maxSamples: TILE_SAMPLES }),
      );
    }
  },
  { immediate: true },
);

const loaded = computed(() => report.points.map(({ run }) => frames.get(keyOf(run))));
const scale = computed(() =>
  colorScaleOf(
    field.value,
    loaded.value.flatMap((frame) => frame?.fields[name.value] ?? []),
  ),
);
const tiles = computed(() =>
  loaded.value.map(
    (frame) =>
      frame && { cells: frame.grid.cells, pixels: colorField(frame, field.value, scale.value, report.physics.front) },
  ),
);
const profiles = computed(() =>
  loaded.value.flatMap((frame, index) => (frame ? profileCurve(frame, name.value, report.points[index].label) : [])),
);
const ramp = computed(() => {
  const stops = Array.from({ length: 11 }, (_, stop) => colorAt(scale.value.colormap, stop / 10));
  return `linear-gradient(to right, ${stops.join(', ')})`;
});

function open(run: string): void {
  workspace.selectRun(run);
  navigation.show('results');
}

async function save(): Promise<void> {
  for (const [page, figure] of sheetsOf(report, name.value).entries()) {
    const bytes = await call('figures.export', { project: project.id, figure, format: 'png' });
    if (!(await bridge.saveFile(fileNameOf(`${report.title} ${page ? page + 1 : ''}`, 'png'), bytes))) return;
  }
}
onCommand('save-picture', save);
</script>

<template>
  <section class="card stack" aria-label="Final pictures">
    <div class="row">
      <h2>Final pictures</h2>
      <UiSelect
        v-model="name"
        class="field"
        label="Field"
        :options="report.fields.map((known) => ({ value: known.name, label: known.label }))"
      />
      <span v-if="report.dimensions > 1 && loaded.some(Boolean)" class="row muted small numeric">
        {{ formatQuantity(scale.range[0], field.unit, 3) }}
        <span class="ramp" :style="{ background: ramp }" />
        {{ formatQuantity(scale.range[1], field.unit, 3) }}
      </span>
      <UiButton class="save" :icon="Download" :disabled="!loaded.some(Boolean)" @click="save">Save sheet</UiButton>
    </div>
    <LineChart
      v-if="report.dimensions === 1"
      class="profiles"
      :curves="profiles"
      :x="{ label: 'Position', unit: report.units.length }"
      :y="field"
    />
    <div v-else class="tiles" :style="{ gridTemplateColumns: `repeat(${sheetColumns(report)}, minmax(0, 220px))` }">
      <button
        v-for="({ run, label, status }, index) in report.points"
        :key="run"
        type="button"
        class="small"
        :title="`Open the results of ${label}`"
        :disabled="status === 'missing'"
        @click="open(run)"
      >
        <FrameTile v-if="tiles[index]" v-bind="tiles[index]" />
        <span v-else class="blank muted">{{ status === 'completed' ? '' : status }}</span>
        {{ label }}
      </button>
    </div>
  </section>
</template>

<style scoped>
.row .field {
  width: 160px;
  margin: 0 6px;
}
.ramp {
  width: 100px;
  height: 8px;
  border-radius: 2px;
}
.save {
  margin-left: auto;
}
.profiles {
  height: 280px;
}
.tiles {
  display: grid;
  align-items: start;
  gap: 8px;
}
.tiles button {
  display: grid;
  gap: 3px;
}
.blank {
  display: grid;
  place-items: center;
  aspect-ratio: 1;
  background: var(--stage);
}
</style>
