<script setup lang="ts">
import { computed } from 'vue';
import type { Problem } from '#core/errors.ts';
import { readValue } from '#core/language/parameters/read.ts';
import type { FormulaSpec } from '#core/language/parameters/spec.ts';
import { useDraft } from './draft.ts';
import ProblemNote from './ProblemNote.vue';

/** `finding` is a fault that was found later, such as an unknown name. The caller shows it; here it is marked. */
const { spec, label, finding } = defineProps<{ spec: FormulaSpec; label: string; finding?: Problem }>();
const model = defineModel<string>({ required: true });
const { text, problem, commit, revert } = useDraft(
  () => model.value,
  (typed) => (model.value = readValue(spec, typed, label)),
);

const marked = computed(() => {
  const cause = (problem.value ?? (text.value === model.value ? finding : undefined))?.cause ?? '';
  const at = Number(/^At character (\d+):/.exec(cause)?.[1]) - 1;
  return at >= 0 ? { before: text.value.slice(0, at), character: text.value[at] ?? ' ' } : undefined;
});
</script>

<template>
  <div class="stack formula">
    <div class="layers">
      <textarea
        v-model="text"
        class="control"
        spellcheck="false"
        :aria-label="label"
        :aria-invalid="!!problem"
        @blur="commit"
        @input="problem = undefined"
        @keydown.enter.exact.prevent="commit"
        @keydown.escape="revert"
      />
      <div v-if="marked" class="control overlay" aria-hidden="true">
        <span v-text="marked.before" /><mark v-text="marked.character" />
        <span v-text="text.slice(marked.before.length + 1)" />
      </div>
    </div>
    <ProblemNote v-if="problem" :cause="problem.cause" :remedy="problem.remedy" />
  </div>
</template>

<style scoped>
.formula {
  gap: 4px;
}
.layers {
  position: relative;
}
.control {
  display: block;
  padding-block: 3px;
  font: var(--text-sm) / 1.5 var(--font-mono);
  white-space: pre-wrap;
  overflow-wrap: anywhere;
  resize: none;
  field-sizing: content;
}
.overlay {
  position: absolute;
  inset: 0;
  border-color: transparent;
  background: none;
  color: transparent;
  pointer-events: none;
}
mark {
  border-radius: 2px;
  background: var(--danger);
  color: var(--on-accent);
}
</style>
