import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import type { Triple } from '#core/language/grid/grid.ts';
import { isAtRest, lateSeedListOf } from '#core/project/seeds.ts';
import { positionOnSurface } from '../setup/seeds.ts';
import { call } from '../state/call.ts';
import { useRuns } from '../state/runs.ts';
import { toast } from '../ui/notices.ts';

/** Adds seeds to the selected run while it rests, by clicks on its surface. */
export const useSowing = defineStore('sowing', () => {
  const runs = useRuns();
  const isOffered = computed(
    () => runs.simulation?.mesh?.kind === 'surface' && !!runs.contents && !!lateSeedListOf(runs.contents.case),
  );
  const isPossible = computed(() => isOffered.value && !!runs.selected && isAtRest(runs.selected.record));
  const isOn = ref(false);
  /** The seeds that wait for the run to go on. */
  const marks = shallowRef<Triple[]>([]);
  watch([() => runs.selectedId, isPossible], () => ([isOn.value, marks.value] = [false, []]));

  async function sow(at: Triple, size: number): Promise<void> {
    if (!isOn.value || !runs.selectedRef) return;
    await call('runs.addSeed', { ...runs.selectedRef, position: positionOnSurface(at, size) });
    marks.value = [...marks.value, at];
    toast('The seed appears when the run goes on.', 'note');
  }

  return { isOffered, isPossible, isOn, marks, sow };
});
