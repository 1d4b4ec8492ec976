<script setup lang="ts">
import { computed } from 'vue';
import type { VectorSpec } from '#core/language/parameters/spec.ts';
import QuantityInput from '../QuantityInput.vue';
import UiSelect from '../UiSelect.vue';

const { spec } = defineProps<{ spec: VectorSpec; label: string }>();
const model = defineModel<number[]>({ required: true });

const spatial = computed(() => Math.max(...spec.lengths) <= 3);
const lengths = computed(() => spec.lengths.map((value) => ({ value, label: `${value}${spatial.value ? '-D' : ''}` })));

function resize(length: number): void {
  model.value = Array.from({ length }, (_, axis) => model.value[axis] ?? spec.default[axis] ?? model.value.at(-1));
}
</script>

<template>
  <div class="vector">
    <QuantityInput
      v-for="(entry, axis) in model"
      :key="axis"
      class="grow"
      :label="`${label} ${spatial ? 'xyz'[axis] : axis + 1}`"
      :measure="spec"
      :model-value="entry"
      @update:model-value="model = model.with(axis, $event)"
    />
    <UiSelect
      v-if="lengths.length > 1"
      class="length"
      :label="`${label}: dimensions`"
      :options="lengths"
      :model-value="model.length"
      @update:model-value="resize"
    />
  </div>
</template>

<style scoped>
.vector {
  display: flex;
  align-items: start;
  gap: 4px;
}
.vector .length {
  width: 56px;
}
</style>
