<script setup lang="ts">
import type { Finding } from '#core/simulation/simulation.ts';
import ProblemNote from './ProblemNote.vue';

defineProps<{ finding: Finding; revealable?: boolean }>();
defineEmits<{ apply: [settings: Record<string, unknown>]; reveal: [] }>();
</script>

<template>
  <ProblemNote :severity="finding.severity" :cause="finding.cause" :remedy="finding.remedy">
    <template #below>
      <div v-if="finding.settings || revealable" class="row actions">
        <button
          v-if="finding.settings"
          type="button"
          title="Uses the values of this remedy. Undo brings yours back."
          @click="$emit('apply', finding.settings)"
        >
          Apply
        </button>
        <button v-if="revealable" type="button" @click="$emit('reveal')">Show</button>
      </div>
    </template>
  </ProblemNote>
</template>

<style scoped>
.actions {
  gap: 12px;
  margin-top: 3px;
}
button {
  text-decoration: underline;
}
</style>
