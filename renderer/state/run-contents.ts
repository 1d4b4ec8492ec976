import { computed, type ComputedRef, onScopeDispose, type ShallowRef, shallowRef, watch } from 'vue';
import type { RunEvent, RunRef } from '#core/api/runs.ts';
import { prepareCase } from '#core/project/case.ts';
import type { FrameView, RunContents } from '#core/project/stored-run.ts';
import type { Simulation } from '#core/simulation/simulation.ts';
import type { Series } from '#core/simulation/solver.ts';
import { bridge } from '../bridge.ts';
import { call } from './call.ts';

export interface FollowedRun {
  /** Replaced, never changed in place, as samples and frames arrive. Absent while it loads. */
  contents: ShallowRef<RunContents | undefined>;
  /** Of the run's own copy of its case. */
  simulation: ComputedRef<Simulation | undefined>;
  /** The state since the last stored frame, while the run is going. */
  preview: ShallowRef<FrameView | undefined>;
}

function withRows(series: Series, rows: Record<string, number>[]): Series {
  const fresh = rows.filter((row) => row.step > (series.step?.at(-1) ?? -1));
  const names = new Set([...Object.keys(series), ...Object.keys(fresh[0] ?? {})]);
  return Object.fromEntries(
    [...names].map((name) => [name, (series[name] ?? []).concat(fresh.map((row) => row[name] ?? NaN))]),
  );
}

/** An event that the contents already hold changes nothing, so that events may overlap a read. */
function updated(contents: RunContents, event: RunEvent): RunContents {
  if (event.type === 'run') return { ...contents, record: event.record };
  if (event.type === 'samples') return { ...contents, series: withRows(contents.series, event.rows) };
  if (event.type !== 'frame' || event.frame.index < contents.frames.length) return contents;
  return { ...contents, frames: [...contents.frames, event.frame] };
}

/** Reads a run and keeps up with it. `useRuns` does this for the selected run; call it for any other. */
export function useRunContents(target: () => RunRef | undefined): FollowedRun {
  const contents = shallowRef<RunContents>();
  const preview = shallowRef<FrameView>();
  let duringRead: RunEvent[] | undefined;

  async function read(): Promise<void> {
    const run = target();
    const events: RunEvent[] = (duringRead = []);
    try {
      const stored = run && (await call('runs.read', run));
      if (stored && duringRead === events) contents.value = events.reduce(updated, stored);
    } finally {
      if (duringRead === events) duringRead = undefined;
    }
  }

  function follow(event: RunEvent): void {
    if (event.type === 'preview') return void (preview.value = event.frame);
    const before = contents.value?.record.status;
    duringRead?.push(event);
    if (contents.value) contents.value = updated(contents.value, event);
    if (event.type === 'frame' && event.frame.step >= (preview.value?.step ?? 0)) preview.value = undefined;
    if (event.type !== 'run' || before === undefined || before === event.record.status) return;
    // A run that resumes from its checkpoint drops what it had written after it.
    preview.value = undefined;
    void read();
  }

  onScopeDispose(
    bridge.subscribe((event) => {
      const run = target();
      if (run && 'run' in event && event.run === run.run && event.project === run.project) follow(event);
    }),
  );
  watch(
    () => `${target()?.project}/${target()?.run}`,
    () => {
      contents.value = preview.value = undefined;
      void read();
    },
    { immediate: true, flush: 'sync' },
  );

  let prepared: { run: string; simulation: Simulation } | undefined;
  const simulation = computed(() => {
    const run = `${target()?.project}/${target()?.run}`;
    if (!contents.value) return undefined;
    if (prepared?.run !== run) prepared = { run, simulation: prepareCase(contents.value.case) };
    return prepared.simulation;
  });
  return { contents, simulation, preview };
}
