<script setup lang="ts">
import { computed } from 'vue';
import { formatQuantity } from '#core/language/parameters/units.ts';
import type { Case } from '#core/project/case.ts';
import type { Simulation } from '#core/simulation/simulation.ts';
import type { ChartContent } from '../charts/config.ts';
import LineChart from '../charts/LineChart.vue';
import { chartChoices, chartsOf, type History } from './history.ts';
import { useResults } from './store.ts';
import { theoryCurves } from './theory.ts';

/** `time` is that of the picture, unless it follows the run. */
const {
  settings,
  simulation,
  histories,
  time = undefined,
} = defineProps<{ settings: Case; simulation: Simulation; histories: readonly History[]; time?: number }>();
const emit = defineEmits<{ pick: [time: number] }>();
const results = useResults();

const charts = computed(() => {
  const shown = chartChoices(simulation).filter(({ id, featured }) => results.charts[id] ?? featured);
  const isShown = (id: string): boolean => shown.some((choice) => choice.id === id);
  return chartsOf(simulation, histories, isShown, (theory) => theoryCurves(settings, simulation, theory));
});

function valueOf({ curves: [curve], y }: ChartContent): string {
  const row = curve && Array.from(curve.x).findLastIndex((at) => time === undefined || at <= time * (1 + 1e-9));
  return Number.isFinite(curve?.y[row]) ? formatQuantity(curve.y[row], y.unit) : '';
}
</script>

<template>
  <section v-if="charts.length" class="charts" aria-label="Charts" tabindex="0">
    <figure v-for="{ id, title, inTime, content } in charts" :key="id">
      <figcaption class="row small">
        <strong class="grow truncate">{{ title }}</strong>
        <span v-if="inTime" class="numeric">{{ valueOf(content) }}</span>
      </figcaption>
      <LineChart
        v-if="inTime"
        v-bind="content"
        :log-x="results.logCharts.x"
        :log-y="results.logCharts.y"
        :marker="time"
        @pick="emit('pick', $event)"
      />
      <LineChart v-else v-bind="content" />
    </figure>
  </section>
</template>

<style scoped>
.charts {
  display: grid;
  overflow: auto;
  background: var(--surface);
}
figure {
  display: grid;
  grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
  gap: 2px;
  max-height: 340px;
  padding: 8px 10px 2px 6px;
}
figcaption {
  padding-left: 4px;
}
strong {
  font-weight: 600;
}
</style>
