<script setup lang="ts">
import { BadgeCheck, Play } from '@lucide/vue';
import { computed } from 'vue';
import type { ValidationEntry } from '#core/api/validation.ts';
import type { ValidationPlot } from '#core/simulation/validation/result.ts';
import type { ChartContent } from '../charts/config.ts';
import LineChart from '../charts/LineChart.vue';
import DataTable from '../ui/DataTable.vue';
import EmptyState from '../ui/EmptyState.vue';
import ProblemNote from '../ui/ProblemNote.vue';
import UiButton from '../ui/UiButton.vue';
import { useValidation } from './store.ts';

const { entry } = defineProps<{ entry: ValidationEntry }>();
const validation = useValidation();
const COLUMNS = ['Check', 'Must be', 'Expected', 'Tolerance', 'Measured', 'Result'];
const RELATIONS = { within: 'near', 'at-least': 'at least', 'at-most': 'at most' };
const MARKED_POINTS = 30;

const results = computed(() => entry.results ?? []);
const busy = computed(() => validation.queue.includes(entry.id));
const problem = computed(() => validation.problems.get(entry.id));
const missed = computed(() => results.value.filter(({ pass }) => !pass).length);
const rows = computed(() =>
  results.value.map(({ label, relation = 'within', expected, tolerance, measured, pass }) => [
    label,
    RELATIONS[relation],
    expected,
    tolerance,
    measured ?? NaN,
    pass ? 'Pass' : 'FAIL',
  ]),
);

const STYLES = { expected: 'dashed', context: 'points' } as const;

function chartOf({ xLabel, yLabel, logX, logY, curves }: ValidationPlot): ChartContent {
  return {
    logX,
    logY,
    x: { label: xLabel, unit: '' },
    y: { label: yLabel, unit: '' },
    curves: curves.map(({ role, ...curve }) => ({
      ...curve,
      style: role === 'measured' ? (curve.x.length > MARKED_POINTS ? 'line' : 'marked') : STYLES[role],
    })),
  };
}

/** Checks of different sizes on one scale, on which those with a two-sided tolerance pass between −1 and 1. */
const margins = computed<ValidationPlot | undefined>(() => {
  const bounded = results.value
    .map((result, index) => ({ ...result, row: index + 1 }))
    .filter(({ relation = 'within', tolerance }) => relation === 'within' && tolerance > 0);
  const ends = [0.5, results.value.length + 0.5];
  const y = bounded.map(({ measured, expected, tolerance }) => (measured - expected) / tolerance);
  const curves: ValidationPlot['curves'] = [
    { label: 'Measured', role: 'measured', x: bounded.map(({ row }) => row), y },
    { label: 'Limits', role: 'expected', x: [...ends, NaN, ...ends], y: [1, 1, NaN, -1, -1] },
  ];
  return bounded.length ? { xLabel: 'Row of the table', yLabel: 'Error over tolerance', curves } : undefined;
});
const charts = computed(() => {
  const own = results.value.flatMap(({ label, plot }) => (plot ? [{ label, content: chartOf(plot) }] : []));
  if (own.length || !margins.value) return own;
  const content = chartOf(margins.value);
  content.curves[0].style = 'points';
  const reach = 1.25 * Math.max(1, ...margins.value.curves[0].y.map(Math.abs).filter(Number.isFinite));
  content.yRange = [-reach, reach];
  return [{ label: 'How much of its tolerance each check uses', content }];
});
</script>

<template>
  <div class="stack results" tabindex="0" role="region" :aria-label="entry.title">
    <div class="row">
      <div class="grow">
        <h2>{{ entry.title }}</h2>
        <p class="muted">{{ entry.source }}</p>
      </div>
      <UiButton :icon="Play" :disabled="busy" @click="validation.run([entry.id])">Run this case</UiButton>
    </div>
    <ProblemNote v-if="problem" :cause="problem.cause" :remedy="problem.remedy" />
    <template v-if="entry.results">
      <ProblemNote
        v-if="!problem"
        :severity="missed ? 'error' : 'success'"
        :cause="missed ? `${missed} of ${results.length} checks fail.` : 'Every check passes.'"
        :remedy="busy ? 'That was the last time; it is running again.' : undefined"
      />
      <DataTable class="card panel" title="Checks" :columns="COLUMNS" :rows="rows" :digits="6" />
      <div class="charts">
        <figure v-for="({ label, content }, index) in charts" :key="index" class="card panel">
          <figcaption>{{ label }}</figcaption>
          <LineChart class="chart" v-bind="content" />
        </figure>
      </div>
    </template>
    <EmptyState
      v-else-if="!problem"
      :icon="BadgeCheck"
      :title="busy ? 'Working on it' : 'Not run on this machine yet'"
      :text="`It takes ${entry.full ? 'minutes' : 'seconds'}, and then shows each expected value beside the measured one.`"
    />
  </div>
</template>

<style scoped>
.results {
  gap: 10px;
  padding: 14px 16px;
  overflow: auto;
}
h2 {
  font-size: var(--text-lg);
}
.panel {
  flex: none;
  padding: 8px 12px 12px;
}
figcaption {
  font-weight: 600;
}
.charts {
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(380px, 1fr));
  gap: 10px;
}
.chart {
  height: clamp(220px, 32vh, 380px);
}
</style>
