<script setup lang="ts">
import { Cpu, Gpu } from '@lucide/vue';
import { computed, ref } from 'vue';
import type { DeviceInfo } from '#core/simulation/device.ts';
import { useMachine } from '../state/machine.ts';
import DeviceDialog from './DeviceDialog.vue';
import { BACKEND_LABELS, workersOf } from './labels.ts';

/** `used` is the device of the run that is going, which is shown in place of the choice. */
const { used } = defineProps<{ used?: DeviceInfo }>();
const machine = useMachine();
const choosing = ref(false);

const backend = computed(() => (used ?? machine.device).backend ?? 'auto');
const text = computed(() =>
  [BACKEND_LABELS[backend.value], workersOf(used ?? machine.device)].filter(Boolean).join(', '),
);
</script>

<template>
  <div class="device-button">
    <button
      type="button"
      class="row"
      :aria-label="`Device: ${text}`"
      :title="used ? [used.name, used.precision, used.note].filter(Boolean).join('. ') : 'Choose where runs are solved'"
      @click="choosing = true"
    >
      <component :is="backend === 'webgpu' ? Gpu : Cpu" class="muted" aria-hidden="true" />
      <span class="truncate">{{ text }}</span>
    </button>
    <DeviceDialog v-if="choosing" @close="choosing = false" />
  </div>
</template>

<style scoped>
.device-button {
  padding: 0 6px;
  border-right: 1px solid var(--border);
}
button {
  gap: 7px;
  width: 100%;
  height: 28px;
  padding: 0 7px;
  border-radius: var(--radius);
}
button:hover {
  background: var(--hover);
}
</style>
