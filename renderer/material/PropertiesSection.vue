<script setup lang="ts">
import { computed } from 'vue';
import { specAt } from '#core/language/parameters/paths.ts';
import type { NumberSpec } from '#core/language/parameters/spec.ts';
import { formatQuantity } from '#core/language/parameters/units.ts';
import { problemOf } from '#core/errors.ts';
import { caseSpec } from '#core/project/case.ts';
import { forecastNeedle } from '#core/physics/theory/needle-forecast.ts';
import { formatNumber, toSignificant } from '#core/language/text/numbers.ts';
import { useCase } from '../state/case.ts';
import FormRow from '../ui/FormRow.vue';
import QuantityInput from '../ui/QuantityInput.vue';
import UiButton from '../ui/UiButton.vue';
import UiSection from '../ui/UiSection.vue';
import { PROPERTY_NAMES, useMaterial } from './store.ts';

const current = useCase();
const store = useMaterial();

const rows = computed(() => {
  const { parameters, library } = store;
  const spec = current.model && caseSpec(current.model);
  if (!spec || !parameters) return [];
  return PROPERTY_NAMES.map((name) => ({
    path: `parameters.${name}`,
    spec: specAt(spec, `parameters.${name}`) as NumberSpec,
    value: parameters[name],
    source: library?.[name] === parameters[name] ? library.sources[name] : 'not from the library',
  }));
});

/** How much the anisotropy matters to the case at hand, since it is seldom known well. */
const sensitivity = computed(() => {
  const { physics, grid } = current.simulation ?? {};
  const anisotropy = store.parameters?.anisotropy ?? 0;
  const supersaturation = physics?.growth?.supersaturation ?? 0;
  // Half of less than this is below the anisotropies that the forecast knows.
  if (!grid || grid.cells.length === 1 || anisotropy < 0.005 || !(supersaturation > 0)) return undefined;
  const melt = { supersaturation, partition: physics?.solute?.partition, dimensions: grid.cells.length };
  const [given, halved] = [anisotropy, anisotropy / 2].map((value) => forecastNeedle({ ...melt, anisotropy: value }));
  return `With half this anisotropy, a free tip would grow about ${formatNumber(given.speed / halved.speed, 2)} times slower.`;
});

/** What the database's mobilities give at the ends of the tie line. */
const mobilities = computed(() => {
  const { alloy, x, temperature } = store;
  const line = temperature && x ? alloy?.tieLine(temperature, x) : undefined;
  if (!alloy || !line || !temperature) return [];
  return (['solid', 'liquid'] as const).flatMap((role, at) => {
    try {
      const value = alloy.diffusivity(role, temperature, line[at]);
      return value && value > 0 ? { role, value: toSignificant(value, 3) } : [];
    } catch (error) {
      problemOf(error);
      return [];
    }
  });
});
</script>

<template>
  <UiSection title="Properties">
    <FormRow
      v-for="{ path, spec, value, source } in rows"
      :key="path"
      :label="spec.label"
      :symbol="spec.symbol"
      :help="spec.help"
    >
      <QuantityInput
        :model-value="value"
        :label="spec.label"
        :measure="spec"
        @update:model-value="current.edit({ [path]: $event })"
      />
      <p class="muted small">{{ source }}</p>
    </FormRow>
    <p v-if="sensitivity" class="small">{{ sensitivity }}</p>
    <div v-for="{ role, value } in mobilities" :key="role" class="row small">
      <span class="grow">The mobilities give {{ formatQuantity(value, 'm²/s') }} in the {{ role }}.</span>
      <UiButton @click="current.edit({ [`parameters.${role}Diffusivity`]: value })">Use</UiButton>
    </div>
  </UiSection>
</template>
