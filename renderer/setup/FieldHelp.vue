<script setup lang="ts">
import { computed } from 'vue';
import { specAt } from '#core/language/parameters/paths.ts';
import { describeRange } from '#core/language/parameters/read.ts';
import type { GroupSpec } from '#core/language/parameters/spec.ts';

const { root, path } = defineProps<{ root: GroupSpec; path?: string }>();

const spec = computed(() => {
  try {
    return path ? specAt(root, path) : undefined;
  } catch {
    // An editor of structured data may hold a form of its own, whose paths are not those of the case.
    return undefined;
  }
});
const range = computed(() => {
  const described = spec.value;
  const numeric = described?.kind === 'number' || described?.kind === 'automatic' || described?.kind === 'vector';
  const words = numeric && describeRange(described);
  return [words && `Must be ${words}.`, described?.kind === 'automatic' && 'Leave it empty for the automatic value.']
    .filter(Boolean)
    .join(' ');
});
</script>

<template>
  <div class="field-help small" tabindex="0" role="note" aria-label="About this setting">
    <template v-if="spec">
      <p class="row">
        <strong class="truncate">{{ spec.label }}</strong>
        <code class="grow muted truncate" title="Its name in case files and on the command line">{{ path }}</code>
      </p>
      <p class="muted">{{ spec.help }} {{ range }}</p>
    </template>
    <p v-else class="muted">
      Point at a setting to read about it. Numbers take any unit that fits, such as 497 °C or 0.005 µm.
    </p>
  </div>
</template>

<style scoped>
.field-help {
  flex: none;
  height: 88px;
  padding: 7px 12px;
  overflow: auto;
  border-top: 1px solid var(--border);
  background: var(--surface-2);
}
strong {
  font-weight: 600;
}
code {
  font-size: 10.5px;
  text-align: right;
}
</style>
