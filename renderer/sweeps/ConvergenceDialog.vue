<script setup lang="ts">
import { computed, reactive, ref } from 'vue';
import { type Case, withSettings } from '#core/project/case.ts';
import { preflight } from '#core/project/preflight.ts';
import { DEFAULT_TOLERANCE, type SweepDesign, TOLERANCE } from '#core/results/sweep/plan.ts';
import { formatDuration } from '#core/language/text/duration.ts';
import type { Refinement } from '#core/simulation/simulation.ts';
import { useCase } from '../state/case.ts';
import { useMachine } from '../state/machine.ts';
import FormRow from '../ui/FormRow.vue';
import QuantityInput from '../ui/QuantityInput.vue';
import UiCheckbox from '../ui/UiCheckbox.vue';
import StartSweep from './StartSweep.vue';

const { settings } = defineProps<{ settings: Case }>();
const machine = useMachine();

function costOf(refinement: Refinement): string {
  try {
    const { estimate } = preflight(withSettings(settings, refinement.settings), machine.resources);
    return estimate ? `about ${formatDuration(Math.max(1, estimate.seconds))}` : '';
  } catch {
    // The dialog gives the reason if this refinement is chosen.
    return 'out of range';
  }
}

const offered = (useCase().simulation?.refinements ?? []).map((entry) => ({ ...entry, cost: costOf(entry) }));
const chosen = reactive(Object.fromEntries(offered.map(({ id }) => [id, true])));
const tolerance = ref(DEFAULT_TOLERANCE);
const design = computed<SweepDesign | undefined>(() => {
  const refinements = offered.map(({ id }) => id).filter((id) => chosen[id]);
  return refinements.length ? { kind: 'convergence', refinements, tolerance: tolerance.value } : undefined;
});
</script>

<template>
  <StartSweep title="Check convergence" :settings="settings" :design="design">
    <p class="muted">
      Runs the case as it is, then better resolved at the same physical size and time, and says how far the answer
      moves.
    </p>
    <div>
      <div v-for="{ id, label, cost } in offered" :key="id" class="row">
        <UiCheckbox v-model="chosen[id]" class="grow" :label="label" />
        <span class="muted small">{{ cost }}</span>
      </div>
    </div>
    <FormRow label="Largest change to accept">
      <QuantityInput v-model="tolerance" label="Largest change to accept" :measure="TOLERANCE" />
    </FormRow>
  </StartSweep>
</template>
