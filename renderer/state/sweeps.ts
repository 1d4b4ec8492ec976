import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import type { SweepRef } from '#core/api/sweeps.ts';
import { isActive } from '#core/project/run.ts';
import type { SweepDesign } from '#core/results/sweep/plan.ts';
import type { SweepSummary } from '#core/results/sweep/report.ts';
import { warnOf } from '../ui/notices.ts';
import { call } from './call.ts';
import { useMachine } from './machine.ts';
import { useNavigation } from './navigation.ts';
import { useProject } from './project.ts';
import { useRuns } from './runs.ts';

export const useSweeps = defineStore('sweeps', () => {
  const project = useProject();
  const runs = useRuns();
  const machine = useMachine();
  const navigation = useNavigation();

  /** Newest first. */
  const list = shallowRef<SweepSummary[]>([]);
  const selectedId = ref<string>();
  const selected = computed(() => list.value.find(({ id }) => id === selectedId.value) ?? list.value.at(0));
  const refOf = (sweep: string): SweepRef => ({ project: project.id, sweep });

  async function load(): Promise<void> {
    const id = project.id;
    if (!id) return;
    const { sweeps, problems } = await call('sweeps.list', { project: id });
    if (id === project.id) list.value = sweeps;
    problems.forEach(warnOf);
  }

  watch(
    () => project.opened,
    () => {
      list.value = [];
      return load();
    },
    { immediate: true },
  );

  function progressOf(sweep: SweepSummary): { done: number; active: boolean } {
    const statuses = sweep.runs.flatMap((run) => runs.byId.get(run)?.record.status ?? []);
    return { done: statuses.filter((status) => status === 'completed').length, active: statuses.some(isActive) };
  }

  function show(id: string): void {
    selectedId.value = id;
    navigation.show('sweeps');
  }

  async function start(caseId: string, design: SweepDesign): Promise<void> {
    await project.saved();
    const id = await call('sweeps.start', { project: project.id, caseId, design, device: machine.device });
    await load();
    show(id);
  }

  async function resume(id: string): Promise<void> {
    await call('sweeps.resume', { ...refOf(id), device: machine.device });
    await load();
  }

  async function remove(sweep: SweepSummary): Promise<void> {
    if (sweep.runs.includes(runs.selectedId ?? '')) runs.selectedId = undefined;
    await call('sweeps.delete', refOf(sweep.id));
    for (const run of sweep.runs) runs.byId.delete(run);
    await load();
  }

  const pause = (id: string): Promise<null> => call('sweeps.pause', refOf(id));
  return { list, selectedId, selected, refOf, progressOf, show, start, pause, resume, remove };
});
