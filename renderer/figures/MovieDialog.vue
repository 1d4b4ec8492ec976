<script setup lang="ts">
import { computed, onScopeDispose, ref, shallowRef } from 'vue';
import { type Problem, problemOf } from '#core/errors.ts';
import type { Figure } from '#core/results/figure/document.ts';
import { formatNumber } from '#core/language/text/numbers.ts';
import { bridge } from '../bridge.ts';
import { useProject } from '../state/project.ts';
import { useRunContents } from '../state/run-contents.ts';
import { useRuns } from '../state/runs.ts';
import { fileNameOf } from '../ui/files.ts';
import FormRow from '../ui/FormRow.vue';
import ProblemNote from '../ui/ProblemNote.vue';
import QuantityInput from '../ui/QuantityInput.vue';
import UiDialog from '../ui/UiDialog.vue';
import UiSelect from '../ui/UiSelect.vue';
import type { MovieRequest } from './movie.ts';

const { figure } = defineProps<{ figure: Figure }>();
const emit = defineEmits<{ close: [] }>();
const project = useProject();
const runs = useRuns();

const SIZES = [720, 1280, 1920, 3840].map((value) => ({ value, label: `${value} pixels` }));
const { contents } = useRunContents(() => runs.refOf(figure.run));
const moments = computed(() => contents.value?.frames.map(({ time }) => time) ?? []);
const format = ref<MovieRequest['format']>('mp4');
const pixels = ref(1280);
const framesPerSecond = ref(10);
const done = ref<number>();
const failure = shallowRef<Problem>();
let open = true;
onScopeDispose(() => (open = false));

async function record(): Promise<void> {
  [done.value, failure.value] = [0, undefined];
  try {
    const { encodeMovie } = await import('./movie.ts');
    const settings = { format: format.value, pixels: pixels.value, framesPerSecond: framesPerSecond.value };
    const bytes = await encodeMovie({ project: project.id, figure, moments: moments.value, ...settings }, (count) => {
      done.value = count;
      return open;
    });
    if (bytes && (await bridge.saveFile(fileNameOf(figure.title, settings.format), bytes))) emit('close');
  } catch (error) {
    failure.value = problemOf(error);
  } finally {
    done.value = undefined;
  }
}
</script>

<template>
  <UiDialog
    title="Export a movie"
    action="Save movie"
    :blocked="done !== undefined || !moments.length"
    @confirm="record"
    @close="emit('close')"
  >
    <FormRow label="Format"
      ><UiSelect v-model="format" label="Format" :options="{ mp4: 'MP4', webm: 'WebM' }"
    /></FormRow>
    <FormRow label="Longer side"><UiSelect v-model="pixels" label="Longer side" :options="SIZES" /></FormRow>
    <FormRow label="Frames per second">
      <QuantityInput
        v-model="framesPerSecond"
        label="Frames per second"
        :measure="{ min: 1, max: 60, integer: true }"
      />
    </FormRow>
    <p class="muted small">
      {{ moments.length }} frames, {{ formatNumber(moments.length / framesPerSecond, 3) }} s. Colour scales and axes
      stay the same throughout. Any figure on the Figures page can be a movie.
    </p>
    <progress v-if="done !== undefined" aria-label="Frames drawn" :value="done" :max="moments.length" />
    <ProblemNote v-if="failure" :cause="failure.cause" :remedy="failure.remedy" />
  </UiDialog>
</template>

<style scoped>
progress {
  width: 100%;
}
</style>
