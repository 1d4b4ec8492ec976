<script setup lang="ts">
import { X } from '@lucide/vue';
import { onMounted, useTemplateRef } from 'vue';
import IconButton from './IconButton.vue';
import UiButton from './UiButton.vue';

/** Modal while it is mounted: show it with `v-if`, and unmount it on `close`. */
const { width = 440, action = '' } = defineProps<{
  title: string;
  width?: number;
  /** The text of the button that emits `confirm`. It comes with Cancel, after the `actions` slot. */
  action?: string;
  blocked?: boolean;
  danger?: boolean;
}>();
const emit = defineEmits<{ close: []; confirm: [] }>();
const dialog = useTemplateRef('dialog');

onMounted(() => dialog.value?.showModal());
</script>

<template>
  <dialog ref="dialog" class="card" :aria-label="title" :style="{ width: `${width}px` }" @close="emit('close')">
    <h2 class="truncate">{{ title }}</h2>
    <div class="stack body"><slot /></div>
    <div v-if="action || $slots.actions" class="row actions">
      <slot name="actions" />
      <template v-if="action">
        <UiButton @click="emit('close')">Cancel</UiButton>
        <UiButton :variant="danger ? 'danger' : 'primary'" :disabled="blocked" @click="emit('confirm')">
          {{ action }}
        </UiButton>
      </template>
    </div>
    <IconButton class="close" :icon="X" label="Close" @click="dialog?.close()" />
  </dialog>
</template>

<style scoped>
dialog[open] {
  display: flex;
  flex-direction: column;
  padding: 0;
  color: inherit;
  box-shadow: var(--shadow);
}
dialog::backdrop {
  background: #0b0e1473;
}
h2 {
  flex: none;
  padding: 14px 48px 8px 16px;
  font-size: var(--text-lg);
}
.body {
  position: relative;
  padding: 4px 16px 16px;
  overflow: auto;
}
.actions {
  justify-content: end;
  padding: 10px 16px;
  border-top: 1px solid var(--border);
  background: var(--surface-2);
}
.close {
  position: absolute;
  top: 11px;
  right: 10px;
}
</style>
