<script setup lang="ts">
import { RefreshCw } from '@lucide/vue';
import { computed } from 'vue';
import { type Figure, FIGURE_SPEC, JOURNAL_WIDTHS } from '#core/results/figure/document.ts';
import { useRuns } from '../state/runs.ts';
import SpecForm from '../ui/form/SpecForm.vue';
import FormRow from '../ui/FormRow.vue';
import UiButton from '../ui/UiButton.vue';
import UiSection from '../ui/UiSection.vue';
import UiSelect from '../ui/UiSelect.vue';
import { asChoice, runOptions } from './members.ts';
import { useFigures } from './store.ts';

const { figure } = defineProps<{ figure: Figure }>();
const figures = useFigures();
const runs = useRuns();

const { run, width, columns, fontSize, letters, dpi } = FIGURE_SPEC.members;
const edited = computed({ get: () => figure, set: figures.edit });
const journals = [
  ...Object.entries(JOURNAL_WIDTHS).map(([value, { label }]) => ({ value, label })),
  { value: '', label: 'Own width', disabled: true },
];
const journal = computed({
  get: () => Object.keys(JOURNAL_WIDTHS).find((id) => JOURNAL_WIDTHS[id].width === figure.width) ?? '',
  set: (id) => figures.edit({ width: JOURNAL_WIDTHS[id].width }),
});
const newer = computed(() => {
  const shown = runs.byId.get(figure.run)?.record;
  const newest = runs.list.find(({ record }) => record.frames > 0 && (!shown || record.caseId === shown.caseId));
  return newest && (!shown || newest.record.created > shown.created) ? newest.id : undefined;
});
</script>

<template>
  <UiSection title="Figure">
    <div class="stack fields">
      <SpecForm v-model="edited" :members="{ run: asChoice(run, runOptions(runs.list)) }" />
      <UiButton v-if="newer" :icon="RefreshCw" @click="figures.edit({ run: newer })"
        >Redraw from the newest run</UiButton
      >
      <FormRow label="Journal"><UiSelect v-model="journal" label="Journal" :options="journals" /></FormRow>
      <SpecForm v-model="edited" :members="{ width, columns, fontSize, letters, dpi }" />
    </div>
  </UiSection>
</template>

<style scoped>
.fields {
  gap: 5px;
}
</style>
