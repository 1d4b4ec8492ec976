<script setup lang="ts">
import { computed } from 'vue';
import { formatBytes } from '#core/language/parameters/units.ts';
import type { DeviceChoice } from '#core/simulation/device.ts';
import { useMachine } from '../state/machine.ts';
import FormRow from '../ui/FormRow.vue';
import QuantityInput from '../ui/QuantityInput.vue';
import UiButton from '../ui/UiButton.vue';
import UiDialog from '../ui/UiDialog.vue';
import UiSelect from '../ui/UiSelect.vue';
import { BACKEND_LABELS } from './labels.ts';

defineEmits<{ close: [] }>();
const machine = useMachine();
const AUTOMATIC = {
  backend: 'auto',
  available: true,
  detail: 'Times the GPUs against the CPU on each kind and size of case, once, and takes the quickest.',
} as const;

const backends = computed(() => [AUTOMATIC, ...(machine.info?.backends ?? [])]);
const count = computed(() => ({ integer: true, min: 1, max: Math.max(2, machine.info?.threads ?? 2) }));
const adapters = computed(() => [
  { value: '', label: 'The most powerful' },
  ...(machine.info?.adapters ?? []).map(({ name, software }) => ({
    value: name,
    label: software ? `${name} (software, slow)` : name,
  })),
]);

function choose(change: DeviceChoice): void {
  machine.device = { ...machine.device, ...change };
}
</script>

<template>
  <UiDialog title="Device" :width="480" @close="$emit('close')">
    <p v-if="machine.info" class="muted">
      {{ machine.info.cpu }}, {{ machine.info.threads }} threads, {{ formatBytes(machine.info.memoryBytes) }}. The
      choice applies to runs that you start or resume from now on.
    </p>
    <div role="radiogroup" aria-label="Back end">
      <label v-for="{ backend, available, detail } in backends" :key="backend" class="choice">
        <input
          type="radio"
          name="backend"
          :disabled="!available"
          :checked="backend === (machine.device.backend ?? 'auto')"
          @change="choose({ backend })"
        />
        <span :class="{ muted: !available }">{{ BACKEND_LABELS[backend] }}</span>
        <span class="muted small detail">{{ detail }}</span>
      </label>
    </div>
    <FormRow v-if="adapters.length > 1 && machine.device.backend === 'webgpu'" label="GPU">
      <UiSelect
        label="GPU"
        :options="adapters"
        :model-value="machine.device.adapter ?? ''"
        @update:model-value="choose({ adapter: $event || undefined })"
      />
    </FormRow>
    <FormRow label="CPU threads" help="Of each rank. Leave it empty to use every core.">
      <QuantityInput
        label="CPU threads"
        allow-auto
        :measure="count"
        :model-value="machine.device.threads ?? 'auto'"
        @update:model-value="choose({ threads: $event === 'auto' ? undefined : $event })"
      />
    </FormRow>
    <FormRow label="MPI ranks on this machine">
      <QuantityInput
        label="MPI ranks on this machine"
        :measure="count"
        :disabled="!machine.info?.mpi"
        :model-value="machine.device.ranks ?? 1"
        @update:model-value="choose({ ranks: $event > 1 ? $event : undefined })"
      />
    </FormRow>
    <p class="muted small">
      {{
        machine.info?.mpi
          ? `Ranks split the box between several GPUs or processor sockets. They use ${machine.info.mpi}.`
          : 'Install Open MPI or MPICH to split a run between several GPUs.'
      }}
    </p>
    <template #actions><UiButton variant="primary" @click="$emit('close')">Done</UiButton></template>
  </UiDialog>
</template>

<style scoped>
.choice {
  display: grid;
  grid-template-columns: auto 1fr;
  gap: 0 8px;
  padding: 6px 8px;
  border-radius: var(--radius);
}
.choice:has(:checked) {
  background: var(--accent-soft);
}
input {
  margin: 3px 0 0;
  outline-offset: 1px;
}
.detail {
  grid-column: 2;
  overflow-wrap: anywhere;
}
</style>
