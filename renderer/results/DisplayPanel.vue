<script setup lang="ts">
import { Download } from '@lucide/vue';
import { computed } from 'vue';
import { column } from '#core/results/analysis/measurement.ts';
import { columnRows } from '#core/results/analysis/tables.ts';
import { coordinateOf } from '#core/language/grid/grid.ts';
import { formatQuantity } from '#core/language/parameters/units.ts';
import { type RunContents, seriesQuantities } from '#core/project/stored-run.ts';
import type { Simulation } from '#core/simulation/simulation.ts';
import { saveCsv } from '../ui/files.ts';
import SpecForm from '../ui/form/SpecForm.vue';
import FormRow from '../ui/FormRow.vue';
import IconButton from '../ui/IconButton.vue';
import UiCheckbox from '../ui/UiCheckbox.vue';
import UiSection from '../ui/UiSection.vue';
import { chartChoices } from './history.ts';
import { cellOfShare } from './plane.ts';
import { useResults } from './store.ts';

const { simulation, contents } = defineProps<{ simulation: Simulation; contents: RunContents }>();
const results = useResults();

const automatic = computed(() => {
  const field = simulation.fields.find(({ name }) => name === results.fieldName);
  const range = field?.range ?? [...results.panes.values()][0]?.extent;
  const level = simulation.physics.front?.level;
  return { ...(range && { low: range[0], high: range[1] }), ...(level !== undefined && { level }) };
});

const cutAxes = computed(() => {
  const { view, normal, slices } = results.display;
  if (simulation.grid.cells.length < 3) return [];
  return [0, 1, 2].filter((axis) => (view === 'slice' ? normal : slices).includes('xyz'[axis]));
});

function cutLabel(axis: number): string {
  const { grid, units } = simulation;
  const depth = coordinateOf(grid, axis, cellOfShare(grid, axis, results.cuts[axis]));
  return `${'xyz'[axis]} = ${formatQuantity(depth, units.length, 3)}`;
}

function saveHistory(): Promise<boolean> {
  const { series, record } = contents;
  const quantities = seriesQuantities({ simulation, series });
  const table = columnRows(
    quantities.map(({ name, label, unit }) => column(name, label, series[name], unit)),
    'stored',
  );
  return saveCsv(`${record.title} history`, [
    ['Run', ...table.columns],
    ...table.rows.map((row) => [record.title, ...row]),
  ]);
}
</script>

<template>
  <UiSection title="Picture">
    <SpecForm v-if="results.members" v-model="results.display" :members="results.members" :automatic="automatic" />
    <FormRow v-for="axis in cutAxes" :key="axis" :label="cutLabel(axis)">
      <input
        v-model.number="results.cuts[axis]"
        class="cut"
        type="range"
        max="1"
        :step="(1 - 1e-9) / (simulation.grid.cells[axis] - 1)"
        :aria-label="`Slice along ${'xyz'[axis]}`"
        :aria-valuetext="cutLabel(axis)"
      />
    </FormRow>
  </UiSection>
  <UiSection title="Charts">
    <template #actions>
      <IconButton :icon="Download" label="Save the history as CSV" @click="saveHistory" />
    </template>
    <div>
      <UiCheckbox
        v-for="{ id, label, featured } in chartChoices(simulation)"
        :key="id"
        :label="label"
        :model-value="results.charts[id] ?? featured"
        @update:model-value="((results.charts[id] = $event), (results.showCharts = true))"
      />
    </div>
    <div class="row axes">
      <UiCheckbox v-model="results.logCharts.x" label="Log time" />
      <UiCheckbox v-model="results.logCharts.y" label="Log values" />
    </div>
  </UiSection>
</template>

<style scoped>
.cut {
  width: 100%;
  height: var(--control);
  margin: 0;
}
.axes {
  gap: 16px;
  padding-top: 6px;
  border-top: 1px solid var(--border);
}
</style>
