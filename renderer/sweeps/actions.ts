import { Pause, Play, Trash2 } from '@lucide/vue';
import type { SweepSummary } from '#core/results/sweep/report.ts';
import { describeDependents } from '../frame/dependents.ts';
import { useSweeps } from '../state/sweeps.ts';
import { confirm } from '../ui/notices.ts';
import type { MenuItem } from '../ui/UiMenu.vue';

export function sweepMenu(sweep: SweepSummary): MenuItem[] {
  const sweeps = useSweeps();
  const { done, active } = sweeps.progressOf(sweep);

  async function remove(): Promise<void> {
    const loss = `“${sweep.title}” and its ${sweep.runs.length} runs are deleted for good.`;
    const text = [loss, ...(await describeDependents(sweep.runs, sweep.id))].join(' ');
    if (await confirm({ title: 'Delete this sweep?', text, action: 'Delete', danger: true }))
      await sweeps.remove(sweep);
  }

  const pause = { label: 'Pause all', icon: Pause, action: () => sweeps.pause(sweep.id) };
  const resume = { label: 'Resume all', icon: Play, action: () => sweeps.resume(sweep.id) };
  return [
    ...(active ? [pause] : done < sweep.runs.length ? [resume] : []),
    { label: 'Delete…', icon: Trash2, disabled: active, action: remove },
  ];
}
