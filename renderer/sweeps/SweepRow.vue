<script setup lang="ts">
import { ChartSpline, ScanSearch } from '@lucide/vue';
import { computed } from 'vue';
import type { SweepSummary } from '#core/results/sweep/report.ts';
import RunRow from '../frame/RunRow.vue';
import TreeRow from '../frame/TreeRow.vue';
import { useNavigation } from '../state/navigation.ts';
import { useRuns } from '../state/runs.ts';
import { useSweeps } from '../state/sweeps.ts';
import { sweepMenu } from './actions.ts';

const { sweep } = defineProps<{ sweep: SweepSummary }>();
const [sweeps, runs, navigation] = [useSweeps(), useRuns(), useNavigation()];

const selected = computed(() => navigation.page === 'sweeps' && sweeps.selected?.id === sweep.id);
const unfolded = computed(() => selected.value || sweep.runs.includes(runs.selectedId ?? ''));
const own = computed(() => sweep.runs.flatMap((id) => runs.byId.get(id) ?? []));
</script>

<template>
  <li>
    <TreeRow
      :title="sweep.title"
      :detail="`${sweeps.progressOf(sweep).done} of ${sweep.runs.length} runs done`"
      :selected="selected"
      :menu="() => sweepMenu(sweep)"
      @select="sweeps.show(sweep.id)"
    >
      <component :is="sweep.kind === 'convergence' ? ScanSearch : ChartSpline" class="muted" aria-hidden="true" />
    </TreeRow>
    <ul v-if="unfolded" class="branch">
      <RunRow v-for="run in own" :key="run.id" :run="run" />
    </ul>
  </li>
</template>
