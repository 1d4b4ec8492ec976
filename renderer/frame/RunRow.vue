<script setup lang="ts">
import { TriangleAlert } from '@lucide/vue';
import { computed } from 'vue';
import { countFindings, findingsOfRun, warningsAmong } from '#core/project/verdict/finding.ts';
import { useNavigation } from '../state/navigation.ts';
import { useProject } from '../state/project.ts';
import { type RunEntry, useRuns } from '../state/runs.ts';
import { useWorkspace } from '../state/workspace.ts';
import { runMenu } from './actions.ts';
import { percentDone, shortDate, STATUS_LABELS } from './status.ts';
import StatusIcon from './StatusIcon.vue';
import TreeRow from './TreeRow.vue';

const { run } = defineProps<{ run: RunEntry }>();
const runs = useRuns();
const project = useProject();
const navigation = useNavigation();
const workspace = useWorkspace();

const selected = computed(() => runs.selectedId === run.id && ['results', 'figures'].includes(navigation.page));
// Under its case, a run that still has the case's name is better known by its number.
const title = computed(() => {
  const { title: own, caseId } = run.record;
  const number = /^run-(\d+)$/.exec(run.id)?.[1];
  return number && project.cases.find(({ id }) => id === caseId)?.case.title === own ? `Run ${number}` : own;
});
const detail = computed(() => {
  const { status, created } = run.record;
  if (status === 'completed') return shortDate(created);
  return status === 'queued' ? STATUS_LABELS.queued : `${STATUS_LABELS[status]}, ${percentDone(run.record)} %`;
});
const warnings = computed(() => countFindings(warningsAmong(findingsOfRun(run.record))));

function select(): void {
  workspace.selectRun(run.id);
  if (navigation.page !== 'figures') navigation.show('results');
}
</script>

<template>
  <li>
    <TreeRow :title="title" :detail="detail" :selected="selected" :menu="() => runMenu(run)" @select="select">
      <StatusIcon :status="run.record.status" />
      <template v-if="warnings" #mark>
        <span class="row mark" role="img" :aria-label="warnings" :title="warnings"><TriangleAlert /></span>
      </template>
    </TreeRow>
  </li>
</template>

<style scoped>
.mark {
  margin-right: 4px;
  color: var(--warning);
}
</style>
