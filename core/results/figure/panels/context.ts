import type { Grid } from '#core/language/grid/grid.ts';
import { formatQuantity } from '#core/language/parameters/units.ts';
import { toSignificant } from '#core/language/text/numbers.ts';
import type { FrameEntry } from '#core/project/run.ts';
import { frameAt, type StoredRun } from '#core/project/stored-run.ts';
import type { Limit } from '../axis.ts';
import type { PanelOf } from '../document.ts';
import type { Panel } from '../layout.ts';
import type { Plot } from '../plot.ts';
import { plain, type Rich, symbol, type Typesetter } from '../text.ts';

/** What a panel is drawn from. */
export interface Context {
  run: StoredRun;
  openRun(id: string): Promise<StoredRun>;
  type: Typesetter;
  /** Of 3-D views. */
  dpi: number;
  /** Fields are thinned to this many samples, where the result is a bitmap that could not show more. */
  maxSamples?: number;
  /** In a movie, the time to show. Scales stay those of the whole run. */
  moment?: number;
}

export interface LoadedPanel extends Panel {
  /** Of the frame that it shows. */
  time?: number;
}

export function shownFrame({ run, moment }: Context, position: number): FrameEntry {
  if (moment === undefined) return frameAt(run, position);
  return run.frames.findLast(({ time }) => time <= moment * (1 + 1e-9)) ?? frameAt(run, 0);
}

/** Up to `count` frames, evenly spaced from the first to `last`; `last` alone if one is asked for. */
export function framesUpTo({ frames }: StoredRun, last: FrameEntry, count: number): FrameEntry[] {
  const end = frames.indexOf(last);
  const positions = Array.from({ length: count }, (_, back) => Math.round(end * (1 - back / Math.max(1, count - 1))));
  return [...new Set(positions)].reverse().map((position) => frames[position]);
}

/** The frames whose values set a movie's scales. None for a still. */
export function scaleFrames({ run, moment }: Context): FrameEntry[] {
  return moment === undefined ? [] : framesUpTo(run, frameAt(run, -1), 4);
}

export function timeText({ simulation }: StoredRun, time: number): Rich {
  return [
    ...symbol('t'),
    ...plain(` = ${time === 0 ? 0 : formatQuantity(toSignificant(time, 3), simulation.units.time)}`),
  ];
}

type AxisSettings = Pick<PanelOf<'chart'>, `${'x' | 'y'}${'Label' | 'Min' | 'Max'}` | 'legend'>;

/** A plot with the user's labels and limits in place of its own. */
export function withAxisSettings(plot: Plot, settings: AxisSettings): Plot {
  const axis = (name: 'x' | 'y'): Plot['x'] => {
    const limits: [Limit, Limit] = [settings[`${name}Min`], settings[`${name}Max`]];
    return { ...plot[name], limits, label: settings[`${name}Label`] || plot[name].label };
  };
  return { ...plot, x: axis('x'), y: axis('y'), legend: settings.legend };
}

/** The cell at a fraction of the box; 0 on an axis that the grid lacks. */
export function cellAtFraction({ cells }: Grid, axis: number, fraction: number): number {
  const count = cells[axis] ?? 1;
  return Math.min(count - 1, Math.floor(fraction * count));
}
