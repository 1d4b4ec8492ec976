<script setup lang="ts">
import { Download, Import } from '@lucide/vue';
import { computed, onBeforeUnmount, ref, watchEffect } from 'vue';
import { STEADY_DENDRITE_RANGE } from '#core/physics/theory/steady-dendrite.ts';
import LineChart from '../charts/LineChart.vue';
import { usePreferences } from '../state/preferences.ts';
import { useRuns } from '../state/runs.ts';
import FactList from '../ui/FactList.vue';
import { saveCsv } from '../ui/files.ts';
import SpecForm from '../ui/form/SpecForm.vue';
import IconButton from '../ui/IconButton.vue';
import PageLayout from '../ui/PageLayout.vue';
import ProblemNote from '../ui/ProblemNote.vue';
import UiButton from '../ui/UiButton.vue';
import UiCheckbox from '../ui/UiCheckbox.vue';
import UiSection from '../ui/UiSection.vue';
import { automaticSigma, chartsOf, factsOf, type TheoryChart } from './content.ts';
import { optionsOf } from './inputs.ts';
import { caseMisfit, runMisfit } from './misfit.ts';
import type { Melt } from './needles.ts';
import { useTheory } from './store.ts';

const theory = useTheory();
const runs = useRuns();
const { token } = usePreferences();
/** Besides the page's own. */
const UNDERCOOLINGS = [0.45, 0.8, 0.2, 0.6, 0.3, 0.1, 0.7, 0.15];
const [UNDERCOOLING_RANGE, ANISOTROPY_RANGE, PARTITION_RANGE] = Object.values(STEADY_DENDRITE_RANGE).map((ends) =>
  ends.join(' to '),
);

const melts = computed(() => {
  const { undercooling, anisotropy } = theory.inputs;
  return [...new Set([undercooling, ...UNDERCOOLINGS])].map((value): Melt => [
    value,
    anisotropy,
    optionsOf(theory.inputs),
  ]);
});
watchEffect(() => theory.needles.want(melts.value));
onBeforeUnmount(() => theory.needles.want([]));

/** Its automatic σ* fits hardly any case, so it waits to be asked for. */
const showsSelection = ref(theory.inputs.sigma !== 'auto');

const misfit = computed(() => caseMisfit(theory.ofCase, theory.inputs));
const measuredRuns = computed(() =>
  runs.list.map(({ id, record }) => {
    const tip = theory.tips.get(id);
    return { id, title: record.title, remark: tip && runMisfit(tip.melt, theory.inputs) };
  }),
);
const needle = computed(() => theory.needles.of(melts.value[0]));
const facts = computed(() => factsOf(theory.inputs, theory.units, needle.value ?? undefined));
const charts = computed(() => {
  const solved = melts.value.filter((melt) => theory.needles.of(melt)).sort(([a], [b]) => a - b);
  const speeds = { x: solved.map(([value]) => value), y: solved.map((melt) => theory.needles.of(melt)!.speed) };
  const tips = runs.list.flatMap(({ id }) => theory.tips.get(id) ?? []);
  return chartsOf(theory.inputs, { needle: needle.value ?? undefined, speeds }, showsSelection.value, tips, (n) =>
    token(`--series-${n + 1}`),
  );
});

function save({ title, content: { curves, x, y } }: TheoryChart): Promise<boolean> {
  const rows = curves.flatMap((curve) => Array.from(curve.x, (at, index) => [curve.label, at, curve.y[index]]));
  return saveCsv(title, [['Curve', x.label, y.label], ...rows.filter(([, , value]) => Number.isFinite(value))]);
}
</script>

<template>
  <PageLayout>
    <div class="charts">
      <figure v-for="chart in charts" :key="chart.title">
        <figcaption class="row">
          <h2 class="grow truncate">{{ chart.title }}</h2>
          <IconButton :icon="Download" :label="`Save “${chart.title}” as CSV`" @click="save(chart)" />
        </figcaption>
        <LineChart v-bind="chart.content" />
      </figure>
      <p v-if="charts.length < 4" class="muted hint">
        Tick a run under “Measured runs” to lay its tip and its speed over these curves.
      </p>
    </div>
    <template #inspector>
      <UiSection title="Melt">
        <template #actions>
          <UiButton v-if="theory.ofCase" variant="quiet" :icon="Import" @click="theory.takeFromCase">
            Take from the case
          </UiButton>
        </template>
        <ProblemNote v-if="misfit" v-bind="misfit" />
        <SpecForm v-model="theory.inputs" :members="theory.members" :filter="(_, path) => path !== 'sigma'" />
      </UiSection>
      <UiSection title="Green’s function">
        <template v-if="needle">
          <FactList :facts="facts.greens" />
          <p class="muted small">
            For
            {{
              theory.inputs.diffusion === 'both' ? 'equal diffusion in both phases' : 'diffusion in the liquid only'
            }}, no kinetics and no flow.
            <template v-if="theory.inputs.needle === 'space'"
              >The needle is taken to be round, which is an approximation.</template
            >
          </p>
        </template>
        <p v-else-if="needle === undefined" class="muted small" role="status">Solving…</p>
        <p v-else class="muted small">
          It is solved for Δ from {{ UNDERCOOLING_RANGE }}, ε₄ from {{ ANISOTROPY_RANGE }} and k from
          {{ PARTITION_RANGE }}.
        </p>
      </UiSection>
      <UiSection title="Measured runs">
        <p v-if="!measuredRuns.length" class="muted small">This project has no run yet.</p>
        <template v-for="{ id, title, remark } in measuredRuns" :key="id">
          <UiCheckbox
            :label="title"
            :model-value="theory.tips.has(id)"
            @update:model-value="theory.layOver(id, $event)"
          />
          <p v-if="remark" class="muted small">{{ remark }}</p>
        </template>
      </UiSection>
      <UiSection title="Ivantsov"><FactList :facts="facts.ivantsov" /></UiSection>
      <UiSection v-model:open="showsSelection" title="Selection theory">
        <SpecForm
          v-model="theory.inputs"
          :members="{ sigma: theory.members.sigma }"
          :automatic="{ sigma: automaticSigma(theory.inputs) }"
        />
        <p v-if="theory.inputs.sigma === 'auto'" class="muted small">
          The automatic σ* is a 2-D limit for very weak anisotropy, and gives speeds that are several times too high.
          Prefer the Green’s function, or type a σ* of your own.
        </p>
        <FactList :facts="facts.selection" />
      </UiSection>
    </template>
  </PageLayout>
</template>

<style scoped>
.charts {
  display: grid;
  flex: 1;
  grid-template: repeat(2, minmax(240px, 1fr)) / repeat(2, minmax(0, 1fr));
  gap: 1px;
  background: var(--border);
}
figure {
  display: grid;
  grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
  padding: 6px 10px 4px 6px;
  background: var(--surface);
}
figcaption {
  padding-left: 6px;
}
.hint {
  display: grid;
  place-content: center;
  padding: 48px;
  background: var(--surface);
  text-align: center;
}
</style>
