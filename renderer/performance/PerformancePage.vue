<script setup lang="ts">
import { Download, Gauge, Play, Square } from '@lucide/vue';
import { computed, onMounted } from 'vue';
import type { BenchReport, ScalingTable } from '#core/api/bench.ts';
import { formatBytes } from '#core/language/parameters/units.ts';
import { isActive } from '#core/project/run.ts';
import { formatNumber } from '#core/language/text/numbers.ts';
import type { ChartContent } from '../charts/config.ts';
import LineChart from '../charts/LineChart.vue';
import { workersOf } from '../device/labels.ts';
import { shortDate } from '../frame/status.ts';
import { useRuns } from '../state/runs.ts';
import EmptyState from '../ui/EmptyState.vue';
import FactList, { type Fact } from '../ui/FactList.vue';
import { saveText } from '../ui/files.ts';
import PageHeading from '../ui/PageHeading.vue';
import ProblemNote from '../ui/ProblemNote.vue';
import UiButton from '../ui/UiButton.vue';
import { backendLabel, PARTS } from './labels.ts';
import SpeedCard from './SpeedCard.vue';
import { useBench } from './store.ts';

const bench = useBench();
const runs = useRuns();
onMounted(bench.load);

const report = computed(() => bench.going?.report ?? bench.finished);
const disturbed = computed(() => runs.list.some(({ record }) => isActive(record.status)));

function factsOf({ cpu, created, version, bandwidth, memory }: BenchReport): Fact[] {
  return [
    { label: 'Processor', text: cpu },
    { label: 'Measured', text: `${shortDate(created)}, with version ${version}` },
    ...bandwidth.map((entry) => ({
      label: `Memory bandwidth, ${workersOf(entry)}`,
      text: `${formatBytes(entry.bytesPerSecond)}/s`,
    })),
    ...memory.map(({ backend, bytesPerCell, constantBytes }) => ({
      label: `Memory of a 3-D run, ${backendLabel(backend)}`,
      text: `${formatNumber(bytesPerCell, 3)} B a cell + ${formatBytes(constantBytes)}`,
    })),
  ];
}

function chartOf({ over, rows }: ScalingTable): ChartContent {
  const [x, y] = [rows.map(({ workers }) => workers), rows.map(({ gain }) => gain)];
  return {
    curves: [
      { label: 'Measured', x, y, style: 'marked' },
      { label: 'Ideal', x, y: x, style: 'dashed' },
    ],
    x: { label: over === 'ranks' ? 'MPI ranks' : 'Threads', unit: '', whole: true },
    y: { label: 'Speed over that of one', unit: '' },
  };
}

const save = (): Promise<boolean> => saveText('liquidus-bench.json', JSON.stringify(report.value, undefined, 2));
</script>

<template>
  <div class="performance">
    <PageHeading title="Performance" text="Each back end on this machine, against a plain C program of the same model.">
      <template v-if="bench.going">
        <span class="muted truncate" role="status">{{ bench.going.doing }}</span>
        <progress aria-label="Benchmark progress" :value="bench.going.progress" />
        <UiButton :icon="Square" @click="bench.cancel">Stop</UiButton>
      </template>
      <template v-else>
        <UiButton v-if="report" :icon="Download" @click="save">Save report</UiButton>
        <UiButton title="It takes several minutes" @click="bench.run(true)">Full benchmark</UiButton>
        <UiButton variant="primary" :icon="Play" @click="bench.run(false)">Quick benchmark</UiButton>
      </template>
    </PageHeading>
    <div class="stack body" tabindex="0" role="region" aria-label="Measurements">
      <ProblemNote v-if="disturbed" severity="warning" cause="A run is going." remedy="Pause it before you measure." />
      <template v-if="report">
        <div class="row muted small key">
          <span class="grow"
            >A bar's length is the speed, in million cell updates a second (MLUP/s). Its colours are where the time
            went.</span
          >
          <span v-for="{ label, color } in PARTS" :key="label" class="row">
            <span class="swatch" :style="{ background: `var(${color})` }" />{{ label }}
          </span>
        </div>
        <div class="cards">
          <SpeedCard v-for="table in report.speeds" :key="table.id" :table="table" />
        </div>
        <div class="cards narrow">
          <section v-for="table in report.scaling" :key="table.kind + table.over" class="card">
            <h2>{{ table.kind === 'strong' ? 'Strong' : 'Weak' }} scaling over {{ table.over }}</h2>
            <p class="muted small">
              {{ table.kind === 'strong' ? 'The same grid for all.' : 'The same cells for each.' }}
            </p>
            <LineChart class="chart" v-bind="chartOf(table)" />
          </section>
        </div>
        <section class="card stack">
          <h2>This machine</h2>
          <FactList class="facts" :facts="factsOf(report)" />
          <p v-for="note in report.notes" :key="note" class="muted small">{{ note }}</p>
        </section>
      </template>
      <EmptyState
        v-else-if="report === null || bench.going"
        :icon="Gauge"
        :title="bench.going ? 'Measuring' : 'Not measured on this machine yet'"
        text="The quick benchmark takes about a minute. Close other programs first."
      />
    </div>
  </div>
</template>

<style scoped>
.performance {
  display: grid;
  grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
}
.body {
  position: relative;
  gap: 10px;
  padding: 12px 14px;
  overflow: auto;
}
.key {
  gap: 14px;
}
.swatch {
  width: 10px;
  height: 10px;
  border-radius: 2px;
}
.cards {
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(560px, 1fr));
  gap: 10px;
}
.cards:empty {
  display: none;
}
.narrow {
  grid-template-columns: repeat(auto-fit, minmax(280px, 1fr));
}
.card {
  padding: 10px 12px;
}
.chart {
  height: 200px;
}
.facts {
  max-width: 560px;
}
</style>
