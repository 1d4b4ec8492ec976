<script setup lang="ts">
import { computed, ref, shallowRef, watch } from 'vue';
import { type Problem, problemOf } from '#core/errors.ts';
import { formatBytes } from '#core/language/parameters/units.ts';
import type { Case } from '#core/project/case.ts';
import { checkPoints, pointsOf, type SweepDesign } from '#core/results/sweep/plan.ts';
import { formatDuration } from '#core/language/text/duration.ts';
import { useCase } from '../state/case.ts';
import { useMachine } from '../state/machine.ts';
import { useSweeps } from '../state/sweeps.ts';
import { requireSettledInputs } from '../ui/draft.ts';
import ProblemNote from '../ui/ProblemNote.vue';
import UiDialog from '../ui/UiDialog.vue';

/** The dialog around the settings of a sweep: it checks every run, states the cost and starts them. */
const { settings, design } = defineProps<{ title: string; settings: Case; design?: SweepDesign }>();
const emit = defineEmits<{ close: [] }>();
const [current, machine, sweeps] = [useCase(), useMachine(), useSweeps()];
const TYPING_MILLISECONDS = 200;

const outlook = shallowRef<{ cost?: string; problem?: Problem }>({});
const starting = ref(false);
const ready = computed(() => design && !outlook.value.problem && !starting.value);

function assess(): void {
  try {
    if (!design) return;
    const points = pointsOf(settings, design);
    const { seconds, diskBytes } = checkPoints(settings, points, machine.resources);
    const count = `${points.length} run${points.length === 1 ? '' : 's'}`;
    outlook.value = {
      cost: `${count}, about ${formatDuration(Math.max(1, seconds))}, up to ${formatBytes(diskBytes)}`,
    };
  } catch (error) {
    outlook.value = { problem: problemOf(error) };
  }
}

watch(
  () => design,
  (_, __, onCleanup) => {
    outlook.value = {};
    const timer = setTimeout(assess, TYPING_MILLISECONDS);
    onCleanup(() => clearTimeout(timer));
  },
  { immediate: true },
);

async function start(): Promise<void> {
  starting.value = true;
  try {
    await requireSettledInputs();
    if (design && current.id) await sweeps.start(current.id, design);
    emit('close');
  } catch (error) {
    outlook.value = { problem: problemOf(error) };
  } finally {
    starting.value = false;
  }
}
</script>

<template>
  <UiDialog :title="title" :width="540" action="Start" :blocked="!ready" @confirm="start" @close="emit('close')">
    <slot />
    <ProblemNote v-if="outlook.problem" :cause="outlook.problem.cause" :remedy="outlook.problem.remedy" />
    <template #actions>
      <span class="grow muted" role="status">{{ outlook.cost }}</span>
    </template>
  </UiDialog>
</template>
