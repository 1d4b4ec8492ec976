<script setup lang="ts">
import { computed, ref } from 'vue';
import type { RunFinding } from '#core/project/run.ts';
import { findingsOfRun } from '#core/project/verdict/finding.ts';
import { useNavigation } from '../state/navigation.ts';
import { useRuns } from '../state/runs.ts';
import ProblemNote from '../ui/ProblemNote.vue';
import UiButton from '../ui/UiButton.vue';

const [runs, navigation] = [useRuns(), useNavigation()];
const isOpen = ref(false);
/** The user has met pre-flight's warnings before, so the run's own come first. */
const rank = ({ kind, severity }: RunFinding): number => (severity === 'note' ? 2 : Number(kind === 'pre-flight'));
const findings = computed(() =>
  (runs.selected ? findingsOfRun(runs.selected.record) : []).toSorted((a, b) => rank(a) - rank(b)),
);
const shown = computed(() => (isOpen.value ? findings.value : findings.value.slice(0, 1)));
</script>

<template>
  <section v-if="findings.length" class="findings" aria-label="Findings of the run">
    <ProblemNote
      v-for="({ kind, severity, cause, remedy }, index) in shown"
      :key="index"
      banner
      :severity="severity"
      :cause="cause"
      :remedy="remedy"
    >
      <template v-if="index === 0">
        <UiButton v-if="findings.length > 1" :aria-expanded="isOpen" @click="isOpen = !isOpen">
          {{ isOpen ? 'Show one' : `Show all ${findings.length}` }}
        </UiButton>
        <UiButton v-if="kind !== 'held-file'" @click="navigation.show('setup')">Edit the set-up</UiButton>
      </template>
    </ProblemNote>
  </section>
</template>

<style scoped>
.findings {
  flex: none;
  max-height: 30vh;
  overflow-y: auto;
}
</style>
