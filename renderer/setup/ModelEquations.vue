<script setup lang="ts">
import type { Model } from '#core/simulation/model.ts';
import { useCase } from '../state/case.ts';
import MathText from '../ui/MathText.vue';

defineProps<{ model: Model }>();
const current = useCase();
</script>

<template>
  <div class="stack equations" tabindex="0" role="region" aria-label="Equations">
    <div>
      <h2>{{ model.title }}</h2>
      <p class="muted">{{ model.summary }}</p>
    </div>
    <div v-for="{ label, latex } in current.simulation?.equations" :key="label">
      <h3 class="muted small">{{ label }}</h3>
      <MathText :latex="latex" display />
    </div>
    <p v-if="!current.simulation" class="muted">The equations appear once the errors in the settings are mended.</p>
    <div v-if="model.references.length" class="stack small">
      <h3 class="muted">References</h3>
      <p v-for="{ authors, year, title, journal, volume, pages } in model.references" :key="title">
        {{ authors.join(', ') }} ({{ year }}). {{ title }}.
        <span class="muted">{{ [journal, volume, pages].filter(Boolean).join(', ') }}</span>
      </p>
    </div>
  </div>
</template>

<style scoped>
.equations {
  position: relative;
  gap: 14px;
  padding: 14px 18px;
  overflow: auto;
  background: var(--surface);
}
h2 {
  font-size: var(--text-lg);
}
</style>
