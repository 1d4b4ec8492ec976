<script setup lang="ts">
import { computed, ref } from 'vue';
import type { Column, Table } from '#core/results/analysis/measurement.ts';
import type { ChartContent, Curve } from '../../charts/config.ts';
import LineChart from '../../charts/LineChart.vue';
import UiSelect from '../../ui/UiSelect.vue';

/** With `choosable` the user picks the column to chart. */
const { table, chart, choosable } = defineProps<{
  table: Table;
  chart: NonNullable<Table['chart']>;
  choosable?: boolean;
}>();
const picked = ref('');

const named = (name: string): Column | undefined => table.columns.find((column) => column.name === name);
const choices = computed(() => table.columns.slice(1).map(({ name, label }) => ({ value: name, label })));
const names = computed(() => (choosable && named(picked.value) ? [picked.value] : chart.y));

const content = computed((): ChartContent => {
  const [x, y] = [named(chart.x)!, named(names.value[0])!];
  const curve = (name: string, style: Curve['style']): Curve => {
    return { label: named(name)!.label, x: x.values, y: named(name)!.values, style };
  };
  const curves = [
    ...names.value.map((name) => curve(name, chart.style)),
    ...(chart.reference ?? []).map((name) => curve(name, 'dashed')),
  ];
  return { curves, x, y: { label: chart.label ?? y.label, unit: y.unit }, logX: chart.log, logY: chart.log };
});
</script>

<template>
  <UiSelect
    v-if="choosable"
    label="Quantity to chart"
    :options="choices"
    :model-value="names[0]"
    @update:model-value="picked = $event"
  />
  <LineChart class="chart" v-bind="content" />
</template>

<style scoped>
.chart {
  height: 200px;
}
</style>
