<script setup lang="ts">
import { computed, inject, type WritableComputedRef } from 'vue';
import { childPath } from '#core/language/parameters/read.ts';
import type { GroupSpec, ListSpec, Measure, Spec } from '#core/language/parameters/spec.ts';
import FormRow from '../FormRow.vue';
import FormulaInput from '../FormulaInput.vue';
import QuantityInput from '../QuantityInput.vue';
import TextInput from '../TextInput.vue';
import UiCheckbox from '../UiCheckbox.vue';
import UiSelect from '../UiSelect.vue';
import { DATA_EDITORS, useForm } from './context.ts';
import VectorInput from './VectorInput.vue';

const { spec, path } = defineProps<{ spec: Exclude<Spec, GroupSpec | ListSpec>; path: string; label: string }>();
const form = useForm();
const editors = inject(DATA_EDITORS, {});
const ATOM_PERCENT: Measure = { above: 0, below: 1, displayUnit: 'at%' };

// The declaration guarantees the type of the value, which the template cannot see.
const value = computed({
  get: () => form.read(path),
  set: (changed) => form.write(path, changed),
}) as WritableComputedRef<never>;
const fractions = computed<Record<string, number>>(() => value.value);
const wide = computed(() => {
  if (spec.kind === 'vector') return spec.lengths.length > 1 || spec.lengths[0] > (spec.unit ? 1 : 2);
  return spec.kind === 'formula' || (spec.kind === 'text' && spec.multiline);
});
const elementName = (symbol: string): string => symbol[0] + symbol.slice(1).toLowerCase();
</script>

<template>
  <template v-if="spec.kind === 'data'">
    <component :is="editors[spec.editor]" v-if="editors[spec.editor]" v-model="value" :path="path" />
  </template>
  <template v-else-if="spec.kind === 'composition'">
    <FormRow
      v-for="(fraction, element) in fractions"
      :key="element"
      :label="`${label}, ${elementName(element)}`"
      :symbol="spec.symbol"
      :help="spec.help"
    >
      <QuantityInput
        :label="`${label}, ${elementName(element)}`"
        :measure="ATOM_PERCENT"
        :model-value="fraction"
        @update:model-value="form.write(childPath(path, element), $event)"
      />
    </FormRow>
  </template>
  <FormRow v-else :label="spec.label" :symbol="spec.symbol" :help="spec.help" :wide="wide">
    <QuantityInput
      v-if="spec.kind === 'number' || spec.kind === 'automatic'"
      v-model="value"
      :label="label"
      :measure="spec"
      :allow-auto="spec.kind === 'automatic'"
      :chosen="form.automaticAt(path)"
    />
    <VectorInput v-else-if="spec.kind === 'vector'" v-model="value" :label="label" :spec="spec" />
    <UiCheckbox v-else-if="spec.kind === 'boolean'" v-model="value" :label="label" hide-label />
    <UiSelect v-else-if="spec.kind === 'choice'" v-model="value" :label="label" :options="spec.options" />
    <TextInput
      v-else-if="spec.kind === 'text'"
      v-model="value"
      :label="label"
      :multiline="spec.multiline"
      :maxlength="spec.maxLength"
    />
    <FormulaInput v-else v-model="value" :label="label" :spec="spec" :finding="form.findingsAt(path, false)[0]" />
  </FormRow>
</template>
