<script setup lang="ts">
import { ChartSpline, ScanSearch } from '@lucide/vue';
import { computed, ref, shallowRef, watch } from 'vue';
import type { RunRecord } from '#core/project/run.ts';
import type { SweepReport } from '#core/results/sweep/report.ts';
import { comparisonTable, resultTable } from '#core/results/sweep/tables.ts';
import { countFindings } from '#core/project/verdict/finding.ts';
import { call } from '../state/call.ts';
import { useCase } from '../state/case.ts';
import { useRuns } from '../state/runs.ts';
import { useSweeps } from '../state/sweeps.ts';
import DataTable from '../ui/DataTable.vue';
import EmptyState from '../ui/EmptyState.vue';
import PageLayout from '../ui/PageLayout.vue';
import UiButton from '../ui/UiButton.vue';
import { sweepMenu } from './actions.ts';
import ConvergenceDialog from './ConvergenceDialog.vue';
import ConvergenceVerdict from './ConvergenceVerdict.vue';
import PictureSheet from './PictureSheet.vue';
import SweepDialog from './SweepDialog.vue';
import SweepFindings from './SweepFindings.vue';
import SweepPlot from './SweepPlot.vue';

const [sweeps, runs, current] = [useSweeps(), useRuns(), useCase()];
const dialog = ref<'sweep' | 'convergence'>();
const shown = shallowRef<{ id: string; report: SweepReport }>();
const report = computed(() => (shown.value?.id === sweeps.selected?.id ? shown.value?.report : undefined));

const newsOf = (record?: RunRecord): string => `${record?.status} ${record?.findings?.length}`;

watch(
  () => `${sweeps.selected?.id} ${sweeps.selected?.runs.map((run) => newsOf(runs.byId.get(run)?.record))}`,
  async (_, __, onCleanup) => {
    let id = sweeps.selected?.id;
    onCleanup(() => (id = undefined));
    const read = id && (await call('sweeps.read', sweeps.refOf(id)));
    if (id && read) shown.value = { id, report: read };
  },
  { immediate: true },
);
</script>

<template>
  <PageLayout>
    <template #toolbar>
      <template v-if="sweeps.selected">
        <h2 class="truncate">{{ sweeps.selected.title }}</h2>
        <span class="muted count" role="status">
          {{ sweeps.progressOf(sweeps.selected).done }} of {{ sweeps.selected.runs.length }} runs done
        </span>
        <UiButton
          v-for="{ label, icon, disabled, action } in sweepMenu(sweeps.selected)"
          :key="label"
          :icon="icon"
          :disabled="disabled"
          @click="action"
        >
          {{ label }}
        </UiButton>
      </template>
      <span class="grow" />
      <UiButton :icon="ScanSearch" :disabled="!current.simulation?.refinements.length" @click="dialog = 'convergence'">
        Check convergence…
      </UiButton>
      <UiButton :icon="ChartSpline" :disabled="!current.settings" @click="dialog = 'sweep'">New sweep…</UiButton>
    </template>
    <div v-if="report" :key="shown?.id" class="cards">
      <template v-if="report.design.kind === 'convergence'">
        <ConvergenceVerdict :report="report" :tolerance="report.design.tolerance" />
        <DataTable v-if="report.comparisons.length" class="card" title="Changes" v-bind="comparisonTable(report)" />
      </template>
      <template v-else>
        <SweepPlot :report="report" />
        <DataTable class="card results" title="Final values" v-bind="resultTable(report, countFindings)" />
      </template>
      <SweepFindings class="sheet" :report="report" />
      <PictureSheet class="sheet" :report="report" />
    </div>
    <EmptyState
      v-else-if="!sweeps.selected"
      :icon="ChartSpline"
      title="No sweeps yet"
      text="Run the case over a range of one or two parameters, or check that its answer does not depend on the grid."
    >
      <UiButton variant="primary" :disabled="!current.settings" @click="dialog = 'sweep'">Sweep a parameter…</UiButton>
    </EmptyState>
    <component
      :is="dialog === 'sweep' ? SweepDialog : ConvergenceDialog"
      v-if="dialog && current.settings"
      :settings="current.settings"
      @close="dialog = undefined"
    />
  </PageLayout>
</template>

<style scoped>
.count {
  flex: none;
  margin: 0 8px 0 4px;
}
.cards {
  display: grid;
  grid-template-columns: minmax(0, 5fr) minmax(0, 7fr);
  gap: 12px;
  padding: 12px;
}
.cards > * {
  padding: 10px 12px;
}
.results {
  max-height: 400px;
}
.sheet,
.cards > :first-child:has(+ .sheet) {
  grid-column: 1 / -1;
}
</style>
