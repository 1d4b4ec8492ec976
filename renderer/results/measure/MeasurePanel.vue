<script setup lang="ts">
import { computed, onScopeDispose, ref, watch, watchEffect } from 'vue';
import { lackOf, MEASUREMENTS } from '#core/results/analysis/index.ts';
import { columnRows, readingRows } from '#core/results/analysis/tables.ts';
import { call } from '../../state/call.ts';
import DataTable from '../../ui/DataTable.vue';
import SpecForm from '../../ui/form/SpecForm.vue';
import ProblemNote from '../../ui/ProblemNote.vue';
import UiCheckbox from '../../ui/UiCheckbox.vue';
import UiSection from '../../ui/UiSection.vue';
import UiSelect from '../../ui/UiSelect.vue';
import { useLatest } from '../latest.ts';
import { type Shown, timeLabel } from '../pane.ts';
import MeasuredChart from './MeasuredChart.vue';
import { useMeasuring } from './store.ts';

const { shown } = defineProps<{ shown: Shown }>();
const measuring = useMeasuring();
/** A new one for each question, so that a question that was cancelled can be put again. */
const ticket = ref(crypto.randomUUID());

const choices = computed(() =>
  MEASUREMENTS.map((measurement) => {
    const { id, title } = measurement;
    const lacking = lackOf(measurement, shown.simulation);
    return { value: id, label: lacking ? `${title} (needs ${lacking})` : title, disabled: !!lacking };
  }),
);
const question = computed(() => ({
  measurement: measuring.id,
  options: measuring.options,
  history: measuring.history && !measuring.measurement.spansFrames,
}));

const {
  value: answer,
  problem,
  busy,
} = useLatest(
  () =>
    shown.frames.at(-1) && { ...shown.run, ...question.value, frame: shown.frames.at(-1)!.index, ticket: ticket.value },
  async (request) => ({ history: request.history, result: await call('analysis.measure', request) }),
);
// A new frame waits its turn, so that a live run still gets answers. A new question need not.
function cancel(): void {
  if (busy.value) void call('analysis.cancel', { ticket: ticket.value });
  ticket.value = crypto.randomUUID();
}
watch(() => JSON.stringify(question.value), cancel, { flush: 'sync' });
onScopeDispose(cancel);

const result = computed(() => (answer.value?.result?.measurement === measuring.id ? answer.value.result : undefined));
const table = computed(() => (result.value?.table?.columns[0].values.length ? result.value.table : undefined));
const rows = computed(() => table.value && columnRows(table.value.columns, 'readable'));
watchEffect(() => (measuring.marks = result.value?.marks ?? []));
</script>

<template>
  <UiSection title="Measurement">
    <UiSelect v-model="measuring.id" label="Measurement" :options="choices" />
    <p v-if="measuring.line && measuring.line[0].length > 1" class="muted small">
      Drag on {{ measuring.line[0].length === 3 ? 'a slice' : 'the map' }} to draw the line.
    </p>
    <SpecForm :key="measuring.id" v-model="measuring.options" :members="measuring.members" />
    <UiCheckbox v-if="!measuring.measurement.spansFrames" v-model="measuring.history" label="Over time" />
  </UiSection>
  <UiSection
    :title="result ? `Result at ${timeLabel(shown.simulation, result.frame.time)}` : 'Result'"
    :aria-busy="busy"
  >
    <template #actions>
      <span v-if="busy" class="muted small" role="status">Measuring…</span>
    </template>
    <ProblemNote v-if="problem && !busy" severity="warning" :cause="problem.cause" :remedy="problem.remedy" />
    <template v-else-if="result">
      <DataTable :title="measuring.measurement.title" v-bind="readingRows(result.readings)" />
      <p v-for="note in result.notes" :key="note" class="muted small">{{ note }}</p>
      <MeasuredChart v-if="table?.chart" :table="table" :chart="table.chart" :choosable="answer?.history" />
      <DataTable v-if="table && rows" :title="table.title" v-bind="rows" />
    </template>
    <p v-else-if="!shown.frames.length" class="muted small">The run has stored no frame yet.</p>
  </UiSection>
  <UiSection title="Method">
    <p class="muted small">{{ measuring.measurement.method }}</p>
  </UiSection>
</template>
