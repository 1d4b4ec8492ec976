import { defineStore } from 'pinia';
import { computed, markRaw, shallowReactive, shallowRef, watch } from 'vue';
import { defaultsOf } from '#core/language/parameters/read.ts';
import { useCase } from '../state/case.ts';
import { useProject } from '../state/project.ts';
import { useRuns } from '../state/runs.ts';
import { inputMembers, type Inputs, meltOf, type Units } from './inputs.ts';
import { type MeasuredTip, measureTip } from './measured.ts';
import { Needles } from './needles.ts';

/** The melt that the Theory page is about, and the runs that are laid over it. */
export const useTheory = defineStore('theory', () => {
  const [current, project, runs] = [useCase(), useProject(), useRuns()];
  const units = shallowRef<Units>({ length: '', time: '' });
  const members = computed(() => inputMembers(units.value));
  const inputs = shallowRef(defaultsOf(members.value) as Inputs);
  const ofCase = computed(() =>
    current.settings && current.simulation ? meltOf(current.settings, current.simulation) : undefined,
  );
  /** By run. Null while it is being measured. */
  const tips = shallowReactive(new Map<string, MeasuredTip | null>());

  function takeFromCase(): void {
    if (!ofCase.value || !current.simulation) return;
    units.value = current.simulation.units;
    inputs.value = { ...inputs.value, ...ofCase.value.inputs };
  }

  async function layOver(run: string, isShown: boolean): Promise<void> {
    if (!isShown) return void tips.delete(run);
    tips.set(run, null);
    try {
      const tip = await measureTip(runs.refOf(run));
      if (tips.has(run)) tips.set(run, tip);
    } catch (error) {
      tips.delete(run);
      throw error;
    }
  }

  // The page follows the case whenever its melt changes, or it would show the numbers of an earlier one.
  watch(() => JSON.stringify([project.id, current.id, ofCase.value?.inputs]), takeFromCase, { immediate: true });
  watch(
    () => project.id,
    () => tips.clear(),
  );
  return { units, members, inputs, ofCase, tips, needles: markRaw(new Needles()), takeFromCase, layOver };
});
