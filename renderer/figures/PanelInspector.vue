<script setup lang="ts">
import { ArrowLeft, ArrowRight, Copy, Trash2 } from '@lucide/vue';
import { computed } from 'vue';
import { type Figure, MAX_PANELS, PANEL_SPECS, type PanelSettings } from '#core/results/figure/document.ts';
import { useRunContents } from '../state/run-contents.ts';
import { useRuns } from '../state/runs.ts';
import SpecForm from '../ui/form/SpecForm.vue';
import FormRow from '../ui/FormRow.vue';
import IconButton from '../ui/IconButton.vue';
import UiSection from '../ui/UiSection.vue';
import UiSelect from '../ui/UiSelect.vue';
import { frameOptions, panelMembers } from './members.ts';
import { useFigures } from './store.ts';

const { figure, panel } = defineProps<{ figure: Figure; panel: PanelSettings }>();
const figures = useFigures();
const runs = useRuns();

const runId = computed(() => panel.run || figure.run);
const { contents, simulation } = useRunContents(() =>
  runs.byId.has(runId.value) ? runs.refOf(runId.value) : undefined,
);
const members = computed(() => panelMembers(panel, runs.list, contents.value, simulation.value));
const index = computed(() => figures.panelIndex);
const edited = computed({
  get: () => panel,
  set: (changed) => figures.editPanels(figure.panels.with(index.value, changed)),
});

const FIRST = ['field', 'y'];
const LAST = ['title', 'span', 'run'];

function move(by: number): void {
  figures.editPanels(figure.panels.toSpliced(index.value, 1).toSpliced(index.value + by, 0, panel), index.value + by);
}
</script>

<template>
  <UiSection :title="`${index + 1}. ${PANEL_SPECS[panel.kind].label}`">
    <template #actions>
      <IconButton :icon="ArrowLeft" label="Move panel earlier" :disabled="index === 0" @click="move(-1)" />
      <IconButton
        :icon="ArrowRight"
        label="Move panel later"
        :disabled="index === figure.panels.length - 1"
        @click="move(1)"
      />
      <IconButton
        :icon="Copy"
        label="Duplicate panel"
        :disabled="figure.panels.length >= MAX_PANELS"
        @click="figures.editPanels(figure.panels.toSpliced(index, 0, panel), index + 1)"
      />
      <IconButton :icon="Trash2" label="Remove panel" @click="figures.editPanels(figure.panels.toSpliced(index, 1))" />
    </template>
    <div :key="index" class="stack fields">
      <SpecForm v-model="edited" :members :filter="(_, path) => FIRST.includes(path)" />
      <FormRow v-if="'frame' in panel && contents && simulation" label="Frame">
        <UiSelect
          label="Frame"
          :options="frameOptions(contents, simulation)"
          :model-value="panel.frame"
          @update:model-value="edited = { ...panel, frame: $event }"
        />
      </FormRow>
      <SpecForm v-model="edited" :members :filter="(_, path) => ![...FIRST, ...LAST, 'frame'].includes(path)" />
      <SpecForm v-model="edited" :members :filter="(_, path) => LAST.includes(path)" />
    </div>
  </UiSection>
</template>

<style scoped>
.fields {
  gap: 5px;
}
.fields > :empty {
  display: none;
}
</style>
