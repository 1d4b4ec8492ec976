<script setup lang="ts">
import { computed } from 'vue';
import { moleFraction } from '#core/physics/calphad/composition.ts';
import { InputError } from '#core/errors.ts';
import { parseQuantity } from '#core/language/parameters/units.ts';
import { formatNumber, splitNumber, toSignificant } from '#core/language/text/numbers.ts';
import { useCase } from '../state/case.ts';
import { useDraft } from '../ui/draft.ts';
import FormRow from '../ui/FormRow.vue';
import ProblemNote from '../ui/ProblemNote.vue';
import UiCheckbox from '../ui/UiCheckbox.vue';
import UiSection from '../ui/UiSection.vue';
import { useMaterial } from './store.ts';
import { useUnits } from './units.ts';

const current = useCase();
const store = useMaterial();
const units = useUnits();

function readComposition(text: string): number {
  const [size, unit] = splitNumber(text, 'Composition') ?? [NaN, ''];
  const kind = (unit === '' || unit === '%' ? units.composition : unit).replace(/[ .]/g, '');
  if (size > 0 && size < 100 && /^(at|mol)%$/i.test(kind)) return size / 100;
  if (size > 0 && size < 100 && /^(wt|mass)%$/i.test(kind) && units.masses)
    return moleFraction(size / 100, units.masses);
  throw new InputError(
    'Composition',
    'This is not a percentage between 0 and 100.',
    `Write it like 4.5 ${units.composition}.`,
  );
}

const temperature = useDraft(
  () => formatNumber(units.degrees(store.temperature ?? NaN), 8),
  (text) => {
    const kelvin = parseQuantity(text, { unit: 'K', assumed: units.temperature, absolute: true }, 'Temperature');
    store.moveTo({ temperature: kelvin });
  },
);
const composition = useDraft(
  () => formatNumber(units.percent(store.x ?? NaN), 6),
  (text) => store.moveTo({ x: toSignificant(readComposition(text), 12) }),
);
const fields = computed(() => [
  { label: 'Temperature', symbol: 'T', unit: units.temperature, draft: temperature },
  { label: `${units.solute} in the melt`, symbol: 'x_0', unit: units.composition, draft: composition },
]);

const facts = computed(() => {
  const { alloy, x, temperature: at } = store;
  if (!alloy || !x || !at) return [];
  const [liquidus, line, slope] = [alloy.liquidus(x), alloy.tieLine(at, x), alloy.slope(at, x)];
  const [inSolid, inLiquid] = line?.map(units.percent) ?? [NaN, NaN];
  const perPercent =
    line && slope ? (slope * 2e-7) / (units.percent(line[1] + 1e-7) - units.percent(line[1] - 1e-7)) : NaN;
  return [
    ['Liquidus', units.temperatureText(liquidus)],
    ['Solidus', units.temperatureText(alloy.solidus(x))],
    ['T₀', units.temperatureText(alloy.t0(x))],
    ['Undercooling', liquidus ? `${(liquidus - at).toFixed(2)} K` : '–'],
    ['Tie line', line ? `${line.map(units.percentText).join(' – ')} ${units.composition}` : '–'],
    ['Partition k', formatNumber(inSolid / inLiquid)],
    ['Liquidus slope m', line ? `${formatNumber(perPercent).replace('-', '−')} K/${units.composition}` : '–'],
  ];
});

const findings = computed(() =>
  current.findings.filter(
    ({ place, severity }) => severity === 'error' || /^material|temperature|composition/.test(place),
  ),
);
</script>

<template>
  <UiSection title="Operating point">
    <FormRow v-for="{ label, symbol, unit, draft } in fields" :key="symbol" :label="label" :symbol="symbol">
      <label class="control row">
        <input
          v-model="draft.text.value"
          class="grow numeric"
          :aria-label="label"
          :aria-invalid="!!draft.problem.value"
          @blur="draft.commit"
          @keydown.enter="draft.commit"
          @keydown.escape="draft.revert"
        />
        <span class="muted small">{{ unit }}</span>
      </label>
      <ProblemNote v-if="draft.problem.value" :cause="draft.problem.value.cause" :remedy="draft.problem.value.remedy" />
    </FormRow>
    <UiCheckbox v-model="store.fitToPoint" label="Refit width, box and duration" />
    <dl class="small numeric facts">
      <template v-for="[name, value] in facts" :key="name">
        <dt class="muted">{{ name }}</dt>
        <dd>{{ value }}</dd>
      </template>
    </dl>
    <ProblemNote v-for="{ severity, cause, remedy } in findings" :key="cause" :severity :cause :remedy />
  </UiSection>
</template>

<style scoped>
.facts {
  display: grid;
  grid-template-columns: auto auto;
  gap: 3px 8px;
}
dd {
  text-align: right;
}
</style>
