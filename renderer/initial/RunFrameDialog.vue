<script setup lang="ts">
import { ref, watch } from 'vue';
import { frameOptions, runOptions } from '../figures/members.ts';
import { useRunContents } from '../state/run-contents.ts';
import { useRuns } from '../state/runs.ts';
import FormRow from '../ui/FormRow.vue';
import UiDialog from '../ui/UiDialog.vue';
import UiSelect from '../ui/UiSelect.vue';

const emit = defineEmits<{ choose: [run: string, frame: number]; close: [] }>();
const runs = useRuns();

const run = ref(runs.selectedId ?? runs.list[0].id);
const frame = ref(-1);
const { contents, simulation } = useRunContents(() => runs.refOf(run.value));
watch(run, () => (frame.value = -1));
</script>

<template>
  <UiDialog
    title="Start from an earlier run"
    :width="500"
    action="Use this frame"
    :blocked="!contents?.frames.length"
    @confirm="emit('choose', run, frame)"
    @close="emit('close')"
  >
    <FormRow label="Run"><UiSelect v-model="run" label="Run" :options="runOptions(runs.list)" /></FormRow>
    <FormRow label="Frame">
      <UiSelect
        v-model="frame"
        label="Frame"
        :options="contents && simulation ? frameOptions(contents, simulation) : []"
      />
    </FormRow>
    <p class="muted small">
      The fields are copied into this case, which then needs the run no more. Time starts from zero.
    </p>
  </UiDialog>
</template>
