import { computed, type ComputedRef, onScopeDispose, watch } from 'vue';
import type { RunRef } from '#core/api/runs.ts';
import type { Grid } from '#core/language/grid/grid.ts';
import { formatQuantity } from '#core/language/parameters/units.ts';
import type { FrameEntry } from '#core/project/run.ts';
import type { FrameRequest, FrameView } from '#core/project/stored-run.ts';
import { type ColorScale, colorScaleOf } from '#core/results/view/colormaps.ts';
import { mirrorAxes } from '#core/results/view/mirror.ts';
import type { FieldInfo, Physics, Simulation } from '#core/simulation/simulation.ts';
import { call } from '../state/call.ts';
import { type PaneReport, useResults } from './store.ts';

/** One run at one moment. */
export interface Shown {
  run: RunRef;
  simulation: Simulation;
  field: FieldInfo;
  /** The stored frames up to this moment. */
  frames: FrameEntry[];
  /** The live state, which is shown in place of the last of them. */
  preview?: FrameView;
  /** Named in the caption, where two runs must be told apart. */
  title?: string;
}

export type FrameWish = RunRef & FrameRequest & { preview?: FrameView };

/** The live preview stands in for the frame if it has the fields. */
export function wishFor({ run, frames, preview }: Shown, wanted: Omit<FrameRequest, 'index'>): FrameWish | undefined {
  const fields = [...new Set(wanted.fields)];
  const live = preview && fields.every((name) => name in preview.fields) ? preview : undefined;
  const index = frames.at(-1)?.index ?? (live && 0);
  return index === undefined ? undefined : { ...run, ...wanted, fields, index, preview: live };
}

export async function fetchFrame({ preview, ...request }: FrameWish): Promise<FrameView> {
  return preview ?? call('runs.frame', request);
}

export function timeLabel({ units }: Simulation, time: number): string {
  return `t = ${time === 0 ? 0 : formatQuantity(time, units.time)}`;
}

export function captionOf({ title, simulation }: Shown, time: number): string {
  const name = title && title.length > 28 ? `${title.slice(0, 13)}…${title.slice(-13)}` : title;
  return [name, timeLabel(simulation, time)].filter(Boolean).join(' · ');
}

/** A model with no interface still has level sets: those of the field shown, in the middle of its range. */
export function levelSetOf({ simulation, field }: Shown): NonNullable<Physics['front']> {
  const [low, high] = field.range ?? [0, 1];
  return simulation.physics.front ?? { field: field.name, level: (low + high) / 2, solid: 'above' };
}

export function mirrorOf({ simulation }: Shown, stored: Grid): number[] {
  return useResults().display.mirror ? mirrorAxes(stored, simulation.grid) : [];
}

/** Reports a pane to the page, and gives the scale that it shares with every pane that shows the same field. */
export function usePane(shown: () => Shown, report: () => Omit<PaneReport, 'field'>): ComputedRef<ColorScale> {
  const results = useResults();
  const key = crypto.randomUUID();
  // At once, so that a new frame is never drawn first on the last one's scale.
  watch(
    () => ({ ...report(), field: shown().field.name }),
    (now) => results.panes.set(key, now),
    { immediate: true, flush: 'sync' },
  );
  onScopeDispose(() => results.panes.delete(key));
  return computed((previous) => {
    const { field } = shown();
    const { colormap, low, high } = results.display;
    const extents = [...results.panes.values()].map((pane) => (pane.field === field.name && pane.extent) || []);
    const scale = colorScaleOf(field, extents, colormap === 'auto' ? undefined : colormap);
    const [from, to] = [low, high].map((limit, end) => (limit === 'auto' ? scale.range[end] : limit));
    // One limit may lie beyond the data, and two may be typed in either order.
    const span = scale.range[1] - scale.range[0];
    if (from < to) scale.range = [from, to];
    else if (low !== 'auto' && high !== 'auto' && to < from) scale.range = [to, from];
    else scale.range = low === 'auto' ? [to - span, to] : [from, from + span];
    return JSON.stringify(scale) === JSON.stringify(previous) ? previous! : scale;
  });
}
