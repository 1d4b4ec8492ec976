<script setup lang="ts">
import { computed } from 'vue';
import type { Case } from '#core/project/case.ts';
import { describeComparison, describeVerdict } from '#core/results/sweep/outcome.ts';
import type { SweepReport } from '#core/results/sweep/report.ts';
import { call } from '../state/call.ts';
import { useRuns } from '../state/runs.ts';
import { useWorkspace } from '../state/workspace.ts';
import ProblemNote from '../ui/ProblemNote.vue';
import UiButton from '../ui/UiButton.vue';

const { report, tolerance } = defineProps<{ report: SweepReport; tolerance: number }>();
const [runs, workspace] = [useRuns(), useWorkspace()];
const verdict = computed(() => describeVerdict(report.converged, tolerance, report.hasWarnings));

async function adopt(label: string): Promise<void> {
  const point = report.points.find((known) => known.label === label);
  if (!point) return;
  const refined: Case = (await call('runs.read', runs.refOf(point.run))).case;
  await workspace.openCase({ ...refined, title: `${report.caseTitle.slice(0, 150)}, refined` });
}
</script>

<template>
  <section class="card stack" aria-label="Verdict">
    <div>
      <h2>{{ verdict.title }}</h2>
      <p class="muted">{{ verdict.advice }}</p>
    </div>
    <ProblemNote
      v-for="comparison in report.comparisons"
      :key="comparison.label"
      class="line"
      :severity="comparison.converged ? 'success' : 'warning'"
      :cause="describeComparison(comparison, report.observables)"
    >
      <UiButton v-if="!comparison.converged" @click="adopt(comparison.label)">Open as a case</UiButton>
    </ProblemNote>
  </section>
</template>

<style scoped>
h2 {
  font-size: var(--text-lg);
}
section .line {
  align-items: center;
  min-height: 38px;
}
</style>
