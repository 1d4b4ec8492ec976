<script setup lang="ts">
import { ref } from 'vue';
import { formatQuantity } from '#core/language/parameters/units.ts';
import { toSignificant } from '#core/language/text/numbers.ts';
import { type RunEntry, useRuns } from '../state/runs.ts';
import { requireSettledInputs } from '../ui/draft.ts';
import FormRow from '../ui/FormRow.vue';
import QuantityInput from '../ui/QuantityInput.vue';
import UiDialog from '../ui/UiDialog.vue';

const { run, unit } = defineProps<{ run: RunEntry; unit: string }>();
const emit = defineEmits<{ close: [] }>();
const runs = useRuns();
const until = ref(toSignificant(2 * run.record.time, 3));

async function extend(): Promise<void> {
  await requireSettledInputs();
  await runs.resume(run.id, until.value);
  emit('close');
}
</script>

<template>
  <UiDialog title="Run for longer" :width="360" action="Continue" @confirm="extend" @close="emit('close')">
    <p class="muted">The run goes on from where it ended, at {{ formatQuantity(run.record.time, unit) }}.</p>
    <FormRow label="New end time">
      <QuantityInput v-model="until" label="New end time" :measure="{ unit, above: run.record.time }" />
    </FormRow>
  </UiDialog>
</template>
