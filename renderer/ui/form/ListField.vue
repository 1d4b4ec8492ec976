<script setup lang="ts">
import { Plus, Trash2 } from '@lucide/vue';
import { computed } from 'vue';
import { childPath, readValue } from '#core/language/parameters/read.ts';
import { group, type ListSpec } from '#core/language/parameters/spec.ts';
import IconButton from '../IconButton.vue';
import UiButton from '../UiButton.vue';
import { useForm } from './context.ts';

const { spec, path } = defineProps<{ spec: ListSpec; path: string }>();
const form = useForm();

const items = computed(() => form.read(path) as unknown[]);
const itemSpec = computed(() => group({ label: '', help: '' }, spec.members));
/** Items of two plain values, such as a name and a number, take one line each. */
const compact = computed(() => {
  const members = Object.values(spec.members);
  return members.length <= 2 && members.every(({ kind }) => kind === 'number' || kind === 'text');
});
const nameOf = (index: number): string => `${spec.itemLabel} ${index + 1}`;
</script>

<template>
  <div class="row">
    <span class="grow" :title="spec.help">{{ spec.label }}</span>
    <UiButton
      variant="quiet"
      :icon="Plus"
      :disabled="items.length >= spec.maxItems"
      @click="form.write(path, [...items, readValue(itemSpec, {})])"
    >
      Add {{ spec.itemLabel.toLowerCase() }}
    </UiButton>
  </div>
  <div
    v-for="(_, index) in items"
    :key="index"
    class="item"
    :class="{ compact }"
    role="group"
    :aria-label="nameOf(index)"
  >
    <div class="row">
      <span v-if="!compact" class="grow muted small">{{ nameOf(index) }}</span>
      <IconButton
        :icon="Trash2"
        :label="`Remove ${nameOf(index).toLowerCase()}`"
        @click="form.write(path, items.toSpliced(index, 1))"
      />
    </div>
    <slot :spec="itemSpec" :path="childPath(path, index)" :owner="nameOf(index)" />
  </div>
</template>

<style scoped>
.item {
  padding: 0 6px 6px 8px;
  border: 1px solid var(--border);
  border-radius: var(--radius);
  background: var(--surface-2);
}
.compact {
  display: flex;
  flex-direction: row-reverse;
  align-items: start;
  gap: 2px;
  padding: 0;
  border: 0;
  background: none;
}
.compact > :deep(.field) {
  flex: 1;
  flex-flow: row wrap;
}
.compact :deep(.field .field) {
  flex: 1 1 0;
  min-width: 0;
}
.compact :deep(.form-row) {
  display: block;
}
.compact :deep(.label) {
  display: none;
}
</style>
