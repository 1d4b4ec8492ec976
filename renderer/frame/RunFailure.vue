<script setup lang="ts">
import { computed } from 'vue';
import { useNavigation } from '../state/navigation.ts';
import { useRuns } from '../state/runs.ts';
import ProblemNote from '../ui/ProblemNote.vue';
import UiButton from '../ui/UiButton.vue';

const runs = useRuns();
const navigation = useNavigation();
const INTERRUPTED = { cause: 'This run was cut short.', remedy: 'It can go on from its last checkpoint.' };

const record = computed(() => runs.selected?.record);
const problem = computed(() => {
  const { status, failure } = record.value ?? {};
  return status === 'failed' || status === 'interrupted' ? (failure ?? INTERRUPTED) : undefined;
});
</script>

<template>
  <ProblemNote
    v-if="problem && runs.selectedId"
    banner
    :severity="record?.status === 'failed' ? 'error' : 'warning'"
    :cause="problem.cause"
    :remedy="problem.remedy"
  >
    <UiButton @click="navigation.show('setup')">Edit the set-up</UiButton>
    <UiButton @click="runs.resume(runs.selectedId)">Resume from the checkpoint</UiButton>
  </ProblemNote>
  <ProblemNote
    v-else-if="record?.failure"
    banner
    :cause="`The run could not go on. ${record.failure.cause}`"
    :remedy="record.failure.remedy"
  />
</template>
