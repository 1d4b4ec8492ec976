<script setup lang="ts" generic="Value extends number | 'auto'">
import { computed, useId } from 'vue';
import { readNumber } from '#core/language/parameters/read.ts';
import type { Measure } from '#core/language/parameters/spec.ts';
import { shownUnit } from '#core/language/parameters/units.ts';
import { formatNumber } from '#core/language/text/numbers.ts';
import { useDraft } from './draft.ts';

/**
 * A number in SI, typed in any unit and spelling. It is stored on Enter or on leaving the box; Escape gives up.
 * With `allowAuto` an empty box means `auto`, and shows the value `chosen`.
 */
const {
  label,
  measure = {},
  allowAuto,
  chosen,
} = defineProps<{ label: string; measure?: Measure; allowAuto?: boolean; chosen?: number; disabled?: boolean }>();
const model = defineModel<Value>({ required: true });
const problemId = useId();

const shown = computed(() => shownUnit(measure, typeof model.value === 'number' ? model.value : (chosen ?? 0)));

function spelled(value: number | 'auto', digits: number): string {
  if (value === 'auto') return '';
  return measure.integer ? String(value) : formatNumber(value / shown.value.factor, digits);
}

const placeholder = computed(() => (chosen === undefined ? 'auto' : `auto: ${spelled(chosen, 4)}`));
const { text, problem, commit, revert } = useDraft(
  () => spelled(model.value, 10),
  (typed) => {
    const automatic = allowAuto && /^\s*(auto)?\s*$/i.test(typed);
    model.value = (automatic ? 'auto' : readNumber(measure, typed, label, shown.value.unit)) as Value;
  },
);
</script>

<template>
  <div class="quantity">
    <label class="control row">
      <input
        v-model="text"
        class="grow numeric"
        spellcheck="false"
        autocomplete="off"
        :disabled="disabled"
        :aria-label="label"
        :aria-invalid="!!problem"
        :aria-describedby="problem && problemId"
        :placeholder="allowAuto ? placeholder : undefined"
        @blur="commit"
        @keydown.enter="commit"
        @keydown.escape="revert"
      />
      <span v-if="shown.unit" class="muted small unit">{{ shown.unit }}</span>
    </label>
    <p v-if="problem" :id="problemId" class="small fault" role="alert">{{ problem.cause }} {{ problem.remedy }}</p>
  </div>
</template>

<style scoped>
.quantity {
  min-width: 0;
}
.control {
  gap: 4px;
  padding-block: 0;
  cursor: text;
}
input {
  width: 100%;
  height: calc(var(--control) - 2px);
}
input:disabled {
  color: var(--text-muted);
}
.unit {
  white-space: nowrap;
}
.fault {
  margin-top: 2px;
  color: var(--danger);
  overflow-wrap: anywhere;
}
</style>
