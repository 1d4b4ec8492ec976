<script setup lang="ts">
import { computed, ref } from 'vue';
import { shownUnit } from '#core/language/parameters/units.ts';
import { describeValue } from '#core/results/sweep/plan.ts';
import type { SweepReport } from '#core/results/sweep/report.ts';
import type { SweepValue } from '#core/results/sweep/values.ts';
import type { Curve } from '../charts/config.ts';
import LineChart from '../charts/LineChart.vue';
import UiCheckbox from '../ui/UiCheckbox.vue';
import UiSelect from '../ui/UiSelect.vue';

const { report } = defineProps<{ report: SweepReport }>();
const numeric = report.variables.filter(({ measure }) => measure);
const observable = ref((report.observables.find(({ featured }) => featured) ?? report.observables[0])?.name);
const against = ref(numeric[0]?.path);
const logarithmic = ref(false);

const chart = computed(() => {
  const y = report.observables.find(({ name }) => name === observable.value);
  const along = numeric.find(({ path }) => path === against.value);
  if (!y || !along?.measure) return undefined;
  const other = report.variables.find(({ path }) => path !== along.path);
  const xOf = (point: SweepReport['points'][number]): number => point.settings[along.path] as number;
  const { unit, factor } = shownUnit(along.measure, Math.max(...report.points.map((point) => Math.abs(xOf(point)))));
  const known = report.points.filter((point) => y.name in point.observables).sort((a, b) => xOf(a) - xOf(b));
  const families = Map.groupBy(known, ({ settings }) =>
    other ? `${other.label}: ${describeValue(other, settings[other.path] as SweepValue)}` : y.label,
  );
  // The chart picks a readable multiple of an SI unit by itself, and leaves any other unit as it is.
  const scale = unit === along.measure.unit ? 1 : factor;
  const curves = [...families].map(([label, points]): Curve => ({
    label,
    style: 'marked',
    x: points.map((point) => xOf(point) / scale),
    y: points.map((point) => point.observables[y.name]),
  }));
  return { curves, x: { label: along.label, unit }, y, logX: logarithmic.value, logY: logarithmic.value };
});
</script>

<template>
  <section v-if="chart" class="card stack plot" aria-label="Plot">
    <div class="row">
      <UiSelect
        v-model="observable"
        label="Observable"
        :options="report.observables.map(({ name, label }) => ({ value: name, label }))"
      />
      <span class="muted">against</span>
      <UiSelect
        v-model="against"
        label="Against"
        :options="numeric.map(({ path, label }) => ({ value: path, label }))"
      />
      <UiCheckbox v-model="logarithmic" class="log" label="Log–log" />
    </div>
    <LineChart v-bind="chart" class="chart" />
  </section>
</template>

<style scoped>
.plot .row > select {
  max-width: 180px;
}
.log {
  flex: none;
  margin-left: auto;
}
.chart {
  flex: 1;
  min-height: clamp(200px, 28vh, 340px);
}
</style>
