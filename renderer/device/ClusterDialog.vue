<script setup lang="ts">
import { computed, shallowRef } from 'vue';
import { type Problem, problemOf } from '#core/errors.ts';
import { readValue } from '#core/language/parameters/read.ts';
import type { Case } from '#core/project/case.ts';
import { readSlurmJob, slurmScript, slurmSpec } from '#core/project/slurm.ts';
import { bridge } from '../bridge.ts';
import { call } from '../state/call.ts';
import { useCase } from '../state/case.ts';
import { useProject } from '../state/project.ts';
import { requireSettledInputs } from '../ui/draft.ts';
import { fileNameOf } from '../ui/files.ts';
import SpecForm from '../ui/form/SpecForm.vue';
import ProblemNote from '../ui/ProblemNote.vue';
import UiDialog from '../ui/UiDialog.vue';

const { settings } = defineProps<{ settings: Case }>();
const emit = defineEmits<{ close: [] }>();
const [project, current] = [useProject(), useCase()];
const job = shallowRef(readValue(slurmSpec, {}));
const problem = shallowRef<Problem>();
const script = computed(() => slurmScript(settings.title, job.value));

async function save(): Promise<void> {
  try {
    await requireSettledInputs();
    await project.saved();
    const request = { project: project.id, caseId: current.id as string, job: readSlurmJob(job.value) };
    if (await bridge.saveFile(fileNameOf(settings.title, 'zip'), await call('cluster.export', request))) emit('close');
  } catch (error) {
    problem.value = problemOf(error);
  }
}
</script>

<template>
  <UiDialog title="Export for a cluster" :width="820" action="Save archive" @confirm="save" @close="emit('close')">
    <p class="muted">
      Saves a ZIP archive with this case and a Slurm script. Unpack it on the cluster and submit
      <code>job.sh</code>. When the folder comes back, open it as a project.
    </p>
    <div class="columns">
      <SpecForm v-model="job" :members="slurmSpec.members" @update:model-value="problem = undefined" />
      <pre tabindex="0" role="region" aria-label="The script">{{ script }}</pre>
    </div>
    <ProblemNote v-if="problem" :cause="`${problem.place}: ${problem.cause}`" :remedy="problem.remedy" />
  </UiDialog>
</template>

<style scoped>
.columns {
  display: grid;
  grid-template-columns: 250px minmax(0, 1fr);
  gap: 16px;
}
pre {
  margin: 0;
  padding: 8px 10px;
  overflow: auto;
  border-radius: var(--radius);
  background: var(--bg);
  font-size: 11px;
  white-space: pre-wrap;
}
</style>
