<script setup lang="ts">
import { ArrowLeftRight } from '@lucide/vue';
import { computed } from 'vue';
import { reportPhases } from '#core/physics/calphad/check.ts';
import { alloyName, primarySolid } from '#core/physics/calphad/compose.ts';
import type { Material } from '#core/physics/calphad/material.ts';
import FormRow from '../ui/FormRow.vue';
import ProblemNote from '../ui/ProblemNote.vue';
import UiButton from '../ui/UiButton.vue';
import UiCheckbox from '../ui/UiCheckbox.vue';
import UiSection from '../ui/UiSection.vue';
import UiSelect from '../ui/UiSelect.vue';
import { useMaterial } from './store.ts';

const { material } = defineProps<{ material: Material }>();
const store = useMaterial();

const reports = computed(() => reportPhases(material.database, material.elements));
const solids = computed(() =>
  reports.value
    .filter(({ liquid }) => !liquid)
    .map(({ name, problem }) => ({ value: name, label: name, disabled: !!problem })),
);
const isSimulated = (name: string): boolean => name === material.solid || name === material.liquid;
const isShown = (name: string): boolean =>
  isSimulated(name) || material.database.phases.some((phase) => phase.name === name && !phase.suspended);
const notes = computed(() =>
  reports.value
    .filter(({ name, problem }) => isSimulated(name) || (problem && isShown(name)))
    .flatMap(({ name, problem, warnings }) => (problem ? [problem] : warnings.map((text) => `${name}: ${text}`))),
);

function include(name: string, included: boolean): void {
  store.changePhases(
    material.database.phases.map((phase) => (phase.name === name ? { ...phase, suspended: !included } : phase)),
  );
}

function swap(): void {
  const elements: Material['elements'] = [material.elements[1], material.elements[0]];
  const names = reports.value.filter(({ name, problem }) => !problem && isShown(name)).map(({ name }) => name);
  const solid = primarySolid(material.database, elements, material.liquid, names) ?? material.solid;
  const name = material.name === alloyName(material.elements) ? alloyName(elements) : material.name;
  store.adopt({ ...material, name, elements, solid });
}
</script>

<template>
  <UiSection title="Phases">
    <FormRow label="Solid that grows">
      <UiSelect
        :model-value="material.solid"
        label="Solid that grows"
        :options="solids"
        @update:model-value="store.adopt({ ...material, solid: $event })"
      />
    </FormRow>
    <div class="phases" role="group" aria-label="Phases in the diagram">
      <UiCheckbox
        v-for="{ name, formula } in reports"
        :key="name"
        class="small"
        :label="name"
        :title="formula"
        :disabled="isSimulated(name)"
        :model-value="isShown(name)"
        @update:model-value="include(name, $event)"
      />
    </div>
    <ProblemNote v-for="note in notes" :key="note" severity="warning" :cause="note" />
    <UiButton :icon="ArrowLeftRight" @click="swap">Swap solvent and solute</UiButton>
  </UiSection>
</template>

<style scoped>
.phases {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: 0 8px;
  overflow-wrap: anywhere;
}
</style>
