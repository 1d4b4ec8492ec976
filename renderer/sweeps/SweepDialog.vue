<script setup lang="ts">
import { Plus, Trash2 } from '@lucide/vue';
import { computed, reactive } from 'vue';
import { type Problem, problemOf } from '#core/errors.ts';
import { valueAt } from '#core/language/parameters/paths.ts';
import { shownUnit } from '#core/language/parameters/units.ts';
import { type Case, caseSpec } from '#core/project/case.ts';
import { modelById } from '#core/project/models.ts';
import { describeValue, type SweepDesign } from '#core/results/sweep/plan.ts';
import { readValues, type SweepValue, variablesOf } from '#core/results/sweep/values.ts';
import { useCase } from '../state/case.ts';
import IconButton from '../ui/IconButton.vue';
import ProblemNote from '../ui/ProblemNote.vue';
import UiButton from '../ui/UiButton.vue';
import UiSelect from '../ui/UiSelect.vue';
import StartSweep from './StartSweep.vue';

const { settings } = defineProps<{ settings: Case }>();
const automatic = useCase().simulation?.automatic ?? {};
const variables = variablesOf(caseSpec(modelById(settings.model)), settings);
const options = variables.map(({ path, label }) => ({ value: path, label }));
const axes = reactive([{ path: variables[0].path, text: '' }]);
const LISTED = 12;

function read({ path, text }: (typeof axes)[number]): { hint: string; values?: SweepValue[]; problem?: Problem } {
  const variable = variables.find((known) => known.path === path) ?? variables[0];
  const stored = valueAt(settings, path) as SweepValue;
  const now = stored === 'auto' ? (automatic[path] ?? stored) : stored;
  const hint = variable.options
    ? `Choose from ${Object.keys(variable.options).join(', ')}.`
    : `Now ${describeValue(variable, now)}. Write a list like 1, 2, 5 or a range like 1 to 5 step 0.5.`;
  if (!text.trim()) return { hint };
  try {
    const values = readValues(variable, text, shownUnit(variable.measure ?? {}, Number(now) || 0).unit);
    const listed = values.slice(0, LISTED).map((value) => describeValue(variable, value));
    return { values, hint: listed.join(' · ') + (values.length > LISTED ? ' …' : '') };
  } catch (error) {
    return { hint, problem: problemOf(error) };
  }
}

const readings = computed(() => axes.map(read));
const design = computed<SweepDesign | undefined>(() => {
  const given = axes.map(({ path }, index) => ({ path, values: readings.value[index].values ?? [] }));
  return given.every(({ values }) => values.length) ? { kind: 'parameters', axes: given } : undefined;
});

function addAxis(): void {
  axes.push({ path: (variables.find(({ path }) => path !== axes[0].path) ?? variables[0]).path, text: '' });
}
</script>

<template>
  <StartSweep title="Sweep a parameter" :settings="settings" :design="design">
    <p class="muted">Runs the case once for each value. The runs wait in the queue, and can be paused and resumed.</p>
    <div v-for="(axis, index) in axes" :key="index" class="stack axis">
      <div class="row">
        <UiSelect v-model="axis.path" :label="`Parameter ${index + 1}`" :options="options" />
        <input v-model="axis.text" class="control" :aria-label="`Values ${index + 1}`" placeholder="Values" />
        <IconButton v-if="axes.length > 1" :icon="Trash2" label="Remove" @click="axes.splice(index, 1)" />
      </div>
      <ProblemNote
        v-if="readings[index].problem"
        :cause="readings[index].problem.cause"
        :remedy="readings[index].problem.remedy"
      />
      <p v-else class="muted small">{{ readings[index].hint }}</p>
    </div>
    <div v-if="axes.length < 2">
      <UiButton variant="quiet" :icon="Plus" @click="addAxis">Add a second parameter</UiButton>
    </div>
  </StartSweep>
</template>

<style scoped>
.axis {
  gap: 4px;
}
</style>
