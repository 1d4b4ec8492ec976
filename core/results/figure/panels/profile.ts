import { InputError } from '#core/errors.ts';
import { coordinateOf, triple } from '#core/language/grid/grid.ts';
import type { FrameEntry } from '#core/project/run.ts';
import { fieldOf } from '#core/project/stored-run.ts';
import { colorAt } from '../../view/colormaps.ts';
import type { PanelOf } from '../document.ts';
import { type Curve, curveColor, plotPanel } from '../plot.ts';
import {
  cellAtFraction,
  type Context,
  framesUpTo,
  type LoadedPanel,
  scaleFrames,
  shownFrame,
  timeText,
  withAxisSettings,
} from './context.ts';

/** The yellow end of the map cannot be read on paper. */
const LIGHTEST = 0.85;

export async function profilePanel(settings: PanelOf<'profile'>, context: Context): Promise<LoadedPanel> {
  const { run, type } = context;
  const along = 'xyz'.indexOf(settings.along);
  if (along >= run.simulation.grid.cells.length) {
    throw new InputError('along', `The run has no ${settings.along} axis.`, 'Take the profile along x.');
  }
  const [field, last] = [fieldOf(run, settings.field), shownFrame(context, settings.frame)];
  const lineOf = async ({ index }: FrameEntry): Promise<Pick<Curve, 'x' | 'y'>> => {
    const stored = await run.grid(index);
    const from = triple((axis) => (axis === along ? 0 : cellAtFraction(stored, axis, settings.through[axis])));
    const box = { from, to: triple((axis) => (axis === along ? stored.cells[axis] : from[axis] + 1)) };
    const { grid, fields } = await run.frame({ index, fields: [field.name], box });
    return {
      x: Float64Array.from(fields[field.name], (_, cell) => coordinateOf(grid, along, cell)),
      y: fields[field.name],
    };
  };
  const entries = framesUpTo(run, last, settings.times);
  const curves: Curve[] = [];
  for (const [index, entry] of entries.entries()) {
    const color =
      entries.length > 1 ? colorAt('viridis', LIGHTEST * (1 - index / (entries.length - 1))) : curveColor(0);
    curves.push({ ...(await lineOf(entry)), color, label: timeText(run, entry.time) });
  }
  for (const entry of scaleFrames(context)) curves.push({ ...(await lineOf(entry)), color: '', style: 'hidden' });
  const half = run.simulation.grid.spacing[along] / 2;
  const ends = curves.flatMap(({ x }) => [x[0] - half, x[x.length - 1] + half]);
  const quantity = {
    label: 'Distance',
    symbol: field.symbol === settings.along ? '' : settings.along,
    unit: run.simulation.units.length,
  };
  const x = { quantity, extent: [Math.min(...ends), Math.max(...ends)] as const, tight: true };
  return { ...plotPanel(withAxisSettings({ x, y: { quantity: field }, curves }, settings), type), time: last.time };
}
