<script setup lang="ts">
import { computed } from 'vue';
import type { Material } from '#core/physics/calphad/material.ts';
import type { ScheilCurve } from '#core/physics/calphad/scheil.ts';
import EmptyState from '../ui/EmptyState.vue';
import ChartLegend from './ChartLegend.vue';
import { pathThrough, phaseColour } from './plot.ts';
import PlotFrame from './PlotFrame.vue';
import { useUnits } from './units.ts';

const { data, material } = defineProps<{ data: ScheilCurve; material: Material }>();
const units = useUnits();
const NEGLIGIBLE_LIQUID = 2e-3;

const stages = computed(() => {
  const { points, remainingLiquid } = data;
  const phases = [...new Set(points.map(({ phase }) => phase))];
  const primary = phases.map((phase) => {
    const own = points.filter((point, at) => point.phase === phase || points[at + 1]?.phase === phase);
    return {
      label: phase,
      colour: phaseColour(phase, material, phases),
      x: own.map(({ solidFraction }) => solidFraction),
      y: own.map(({ temperature }) => units.degrees(temperature)),
    };
  });
  const last = points.at(-1);
  if (!last || remainingLiquid < NEGLIGIBLE_LIQUID) return primary;
  const label = `${(100 * remainingLiquid).toFixed(1)} % left at ${units.temperatureText(last.temperature)}`;
  const y = units.degrees(last.temperature);
  return [...primary, { label, colour: 'var(--series-2)', x: [last.solidFraction, 1], y: [y, y] }];
});

const yDomain = computed(() => {
  const all = stages.value.flatMap(({ y }) => y);
  const [low, high] = [Math.min(...all), Math.max(...all)];
  const margin = Math.max(0.06 * (high - low), 0.5);
  return [low - margin, high + margin];
});
</script>

<template>
  <template v-if="stages.length > 0">
    <PlotFrame
      v-slot="scales"
      label="Scheil curve"
      x-label="Solid fraction"
      :y-label="units.temperatureLabel"
      :x-domain="[0, 1]"
      :y-domain="yDomain"
    >
      <path
        v-for="{ label, x, y, colour } in stages"
        :key="label"
        :d="pathThrough(scales, x, y)"
        :style="{ stroke: colour }"
      />
    </PlotFrame>
    <ChartLegend :entries="stages" />
  </template>
  <EmptyState
    v-else
    title="No Scheil curve"
    text="No solid is the first to form from this melt. Try another composition."
  />
</template>

<style scoped>
path {
  fill: none;
  stroke-width: 1.7;
}
</style>
