<script setup lang="ts">
import { computed } from 'vue';
import { symbolOf } from '#core/physics/calphad/database.ts';
import FormRow from '../ui/FormRow.vue';
import UiSelect from '../ui/UiSelect.vue';

const { symbols } = defineProps<{ symbols: readonly string[] }>();
const pair = defineModel<[string, string]>({ required: true });
const options = computed(() => symbols.toSorted().map((value) => ({ value, label: symbolOf(value) })));

/** Choosing the other role's element swaps the two. */
function choose(role: number, element: string): void {
  const other = pair.value[1 - role] === element ? pair.value[role] : pair.value[1 - role];
  pair.value = role === 0 ? [element, other] : [other, element];
}
</script>

<template>
  <FormRow v-for="(label, role) in ['Solvent', 'Solute']" :key="label" :label="label" wide>
    <UiSelect :model-value="pair[role]" :label="label" :options="options" @update:model-value="choose(role, $event)" />
  </FormRow>
</template>
