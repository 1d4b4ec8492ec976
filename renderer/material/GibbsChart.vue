<script setup lang="ts">
import { computed } from 'vue';
import type { GibbsCurves } from '#core/physics/calphad/curves.ts';
import type { Material } from '#core/physics/calphad/material.ts';
import ChartLegend from './ChartLegend.vue';
import { pathThrough, phaseColour } from './plot.ts';
import PlotFrame from './PlotFrame.vue';
import { useMaterial } from './store.ts';
import { useUnits } from './units.ts';

/** Always against the mole fraction: only there is a common tangent straight. */
const { data, material } = defineProps<{ data: GibbsCurves; material: Material }>();
const store = useMaterial();
const units = useUnits();
const percent = (xs: readonly number[]): number[] => xs.map((x) => 100 * x);
const kilo = (gs: readonly number[]): number[] => gs.map((g) => g / 1000);

const curves = computed(() => {
  const pair = [material.solid, material.liquid];
  const stable = data.stable.filter((phase) => !pair.includes(phase));
  return data.curves
    .filter(({ phase }) => pair.includes(phase) || stable.includes(phase))
    .map(({ phase, x, g }) => ({
      label: phase,
      x: percent(x),
      g: kilo(g),
      colour: phaseColour(phase, material, stable),
    }));
});

/** The tangent of the simulated pair, which may be metastable. */
const tangent = computed(() => {
  const { alloy } = store;
  const line = store.x ? alloy?.tieLine(data.temperature, store.x) : undefined;
  if (!alloy || !line) return undefined;
  const [first, last] = data.reference;
  const g = (['solid', 'liquid'] as const).map(
    (role, at) => alloy.curve(role, data.temperature).at(line[at]).g - first * (1 - line[at]) - last * line[at],
  );
  const extended = [0, 1].map((x) => g[0] + ((g[1] - g[0]) * (x - line[0])) / (line[1] - line[0]));
  return { x: percent(line), g: kilo(g), extended: kilo(extended) };
});

const xDomain = computed(() => percent(store.zoom.x ?? [0, 1]));
const yDomain = computed(() => {
  const [from, to] = xDomain.value;
  const inView = curves.value.map(({ x, g }) => g.filter((_, at) => x[at] >= from - 1 && x[at] <= to + 1));
  const lowest = Math.min(0, ...inView.flat());
  const minima = inView.filter(({ length }) => length > 0).map((g) => Math.min(...g));
  const needed = Math.max(0, ...minima, ...(tangent.value?.g ?? []));
  const span = Math.max(needed - lowest, 0.5);
  return [lowest - 0.08 * span, needed + 0.45 * span];
});
</script>

<template>
  <PlotFrame
    v-slot="scales"
    :label="`Gibbs energies at ${units.temperatureText(data.temperature)}`"
    :x-label="`${units.solute} (at%)`"
    y-label="G − pure elements (kJ/mol)"
    :x-domain="xDomain"
    :y-domain="yDomain"
  >
    <path
      v-for="({ x, g }, at) in data.tangents"
      :key="at"
      class="stable"
      :d="pathThrough(scales, percent(x), kilo(g))"
    />
    <g v-for="{ label, x, g, colour } in curves" :key="label" :style="{ color: colour }">
      <path v-if="x.length > 1" class="curve" :d="pathThrough(scales, x, g)" />
      <circle v-else :cx="scales.x(x[0])" :cy="scales.y(g[0])" r="3.5" />
    </g>
    <g v-if="tangent">
      <path class="tangent" :d="pathThrough(scales, [0, 100], tangent.extended)" />
      <circle v-for="(x, at) in tangent.x" :key="at" :cx="scales.x(x)" :cy="scales.y(tangent.g[at])" r="2.5" />
    </g>
  </PlotFrame>
  <ChartLegend :entries="[...curves, ...(tangent ? [{ label: 'Common tangent', colour: 'var(--text)' }] : [])]" />
</template>

<style scoped>
path {
  fill: none;
  stroke: currentcolor;
}
circle {
  fill: currentcolor;
}
.curve {
  stroke-width: 1.7;
}
.stable {
  stroke: var(--text-muted);
  stroke-dasharray: 3 3;
}
.tangent {
  stroke-width: 0.9;
}
</style>
