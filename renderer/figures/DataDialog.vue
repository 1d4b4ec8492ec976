<script setup lang="ts">
import { computed, ref, shallowRef } from 'vue';
import { type Problem, problemOf } from '#core/errors.ts';
import { benchmarkIn, takesSeveralRuns } from '#core/results/export/benchmarks.ts';
import { EXPORT_FORMATS, type ExportFormat } from '#core/results/export/request.ts';
import { isSpatial } from '#core/project/stored-run.ts';
import { mirrorAxes } from '#core/results/view/mirror.ts';
import { bridge } from '../bridge.ts';
import { call } from '../state/call.ts';
import { useRunContents } from '../state/run-contents.ts';
import { useRuns } from '../state/runs.ts';
import { fileNameOf } from '../ui/files.ts';
import FormRow from '../ui/FormRow.vue';
import ProblemNote from '../ui/ProblemNote.vue';
import UiCheckbox from '../ui/UiCheckbox.vue';
import UiDialog from '../ui/UiDialog.vue';
import UiSelect from '../ui/UiSelect.vue';
import { frameOptions, runOptions } from './members.ts';

const { run } = defineProps<{ run: string }>();
const emit = defineEmits<{ close: [] }>();
const runs = useRuns();

type Choice = ExportFormat | 'series' | 'triangles';
const NOTES: Record<Choice, string> = {
  mat: 'Fields as meshgrid orders them, (y, x, z), with the coordinates, the observables and the case.',
  npz: 'Fields as [z, y, x], with the coordinates, the observables and the case.',
  csv: 'One row for each cell, with its coordinates and every field.',
  series: 'One row for each sample, with every observable and the name of the run.',
  triangles: 'One row for each triangle, with the rows of its corners in the table of fields, counted from 0.',
  stl: 'The interface as a closed mesh. Lengths in metres are written in micrometres.',
  pfhub: 'The files that PFHub asks for, under its names.',
};
const SURFACE_NOTES: Partial<typeof NOTES> = {
  mat: 'Vertices, triangles counted from 1, and fields at the vertices, with the observables and the case.',
  npz: 'Vertices, triangles counted from 0, and fields at the vertices, with the observables and the case.',
  csv: 'One row for each vertex, with its coordinates and every field.',
  stl: 'The triangles of the surface, without its fields. Lengths in metres are written in micrometres.',
};

const { contents, simulation } = useRunContents(() => runs.refOf(run));
const benchmark = computed(() => contents.value && benchmarkIn(contents.value.case.title));
const onSurface = computed(() => simulation.value?.mesh?.kind === 'surface');
const choice = ref<Choice>('mat');
const frame = ref<number | 'all'>(-1);
const mirror = ref(false);
const others = ref<string[]>([]);
const busy = ref(false);
const failure = shallowRef<Problem>();

const choices = computed(() => {
  const { mat, npz, stl, pfhub } = EXPORT_FORMATS;
  return {
    ...{ mat: mat.label, npz: npz.label, csv: 'Fields as a table (.csv)', series: 'Observables as a table (.csv)' },
    ...(onSurface.value && { triangles: 'Triangles as a table (.csv)' }),
    ...(simulation.value && isSpatial(simulation.value) && { stl: stl.label }),
    ...(benchmark.value && { pfhub: pfhub.label }),
  };
});
const ofFrames = computed(() => choice.value !== 'series' && choice.value !== 'pfhub');
const frames = computed(() => [
  { value: 'all' as const, label: 'All', disabled: choice.value !== 'mat' && choice.value !== 'npz' },
  ...frameOptions(contents.value!, simulation.value!),
]);
const companions = computed(() => {
  const several = choice.value === 'series' || (choice.value === 'pfhub' && takesSeveralRuns(benchmark.value!));
  return several ? runOptions(runs.list.filter(({ id, record }) => id !== run && record.frames > 0).toReversed()) : {};
});

async function save(): Promise<void> {
  [busy.value, failure.value] = [true, undefined];
  try {
    const format = choice.value === 'series' || choice.value === 'triangles' ? 'csv' : choice.value;
    const table = { series: choice.value === 'series', triangles: choice.value === 'triangles' };
    const request = { format, frame: frame.value, mirror: mirror.value, ...table };
    const added = Object.keys(companions.value).filter((id) => others.value.includes(id));
    const bytes = await call('exports.data', { ...runs.refOf(run), request, others: added });
    if (await bridge.saveFile(fileNameOf(contents.value!.record.title, EXPORT_FORMATS[format].extension), bytes))
      emit('close');
  } catch (error) {
    failure.value = problemOf(error);
  } finally {
    busy.value = false;
  }
}
</script>

<template>
  <UiDialog
    :title="`Export data of “${runs.byId.get(run)?.record.title}”`"
    :width="480"
    :action="busy ? 'Exporting…' : 'Save data'"
    :blocked="busy || !contents"
    @confirm="save"
    @close="emit('close')"
  >
    <FormRow label="Format"><UiSelect v-model="choice" label="Format" :options="choices" /></FormRow>
    <template v-if="contents && simulation && ofFrames">
      <FormRow label="Frame"><UiSelect v-model="frame" label="Frame" :options="frames" /></FormRow>
      <FormRow v-if="!onSurface && mirrorAxes(simulation.grid).length" label="Mirror about symmetry walls">
        <UiCheckbox v-model="mirror" label="Mirror about symmetry walls" hide-label />
      </FormRow>
    </template>
    <FormRow v-if="Object.keys(companions).length" label="Also these runs" wide>
      <div class="companions">
        <UiCheckbox
          v-for="(label, id) in companions"
          :key="id"
          :label
          :model-value="others.includes(id)"
          @update:model-value="others = $event ? [...others, id] : others.filter((other) => other !== id)"
        />
      </div>
    </FormRow>
    <p class="muted small">{{ (onSurface && SURFACE_NOTES[choice]) || NOTES[choice] }}</p>
    <ProblemNote v-if="failure" :cause="failure.cause" :remedy="failure.remedy" />
  </UiDialog>
</template>

<style scoped>
.companions {
  max-height: 160px;
  overflow: auto;
}
</style>
