import { planeOf } from '#core/language/grid/cells.ts';
import { coordinateOf } from '#core/language/grid/grid.ts';
import { formatQuantity } from '#core/language/parameters/units.ts';
import { formatNumber } from '#core/language/text/numbers.ts';
import type { Simulation } from '#core/simulation/simulation.ts';
import type { OtherPhase, Resolution, Validity } from '#core/simulation/validity.ts';
import type { Front } from '../stored-run.ts';
import { type Fields, readDepth } from './fields.ts';
import { inPercent, type Row, type Verdict } from './finding.ts';
import type { Growth } from './walls.ts';

/** A seed is small and starts with a burst. Its tip is judged once it has gone this many widths, or cells if wider. */
const GROWN = 20;
/** A front is pinned if it moves by less than `moved` cells, in a time in which it should cross `expected`. */
const PINNED = { moved: 0.05, expected: 5 };
/** In cells from the cold end of a window. */
const LEAVING = 4;
/** The least share of liquid that is worth a word. */
const LIQUID_LEFT = 0.01;

export function hasGrown({ width = 0, spacing }: Resolution, travelled: number): boolean {
  return travelled >= GROWN * Math.max(width, spacing);
}

export function judgeResolution(resolution: Resolution, radius: number, speed: number, unit: string): Verdict[] {
  const { spacing, width, leastRadius, peclet, place } = resolution;
  const write = (length: number): string => formatQuantity(length, unit, 2);
  const verdicts: Verdict[] = [];
  const common = { severity: 'warning', place } as const;
  if (radius < leastRadius) {
    const widths = width ? ` or ${formatNumber(radius / width, 2)} interface widths` : '';
    verdicts.push({
      kind: 'sharp-tip',
      ...common,
      cause: `The tip’s radius, ${write(radius)}, is only ${formatNumber(radius / spacing, 2)} cells${widths}, so its speed and shape are not resolved.`,
      remedy: `Halve the ${width ? 'interface width and the ' : ''}spacing, and confirm it with "Check convergence".`,
    });
  }
  const measured = peclet && width ? (speed * width) / peclet.diffusivity : 0;
  if (peclet && measured > peclet.most) {
    verdicts.push({
      kind: 'fast-tip',
      ...common,
      cause: `The tip is too fast for so wide an interface. V·W0/D is ${formatNumber(measured, 2)}, and the limit is ${formatNumber(peclet.most, 2)}.`,
      remedy: `Use a width of about ${write((peclet.most * peclet.diffusivity) / speed / 2)}, and confirm it with "Check convergence".`,
    });
  }
  return verdicts;
}

/** Looks at the second half of the run so far. */
export function judgeMotion(motion: NonNullable<Validity['motion']>, rows: readonly Row[], unit: string): Verdict[] {
  const { observable, rate, perCell, place, remedy } = motion;
  const now = rows.at(-1)!;
  const recent = rows.slice(
    Math.max(
      0,
      rows.findLastIndex(({ time }) => time <= now.time / 2),
    ),
  );
  const isStill = recent.every((row) => Math.abs(row[observable] - now[observable]) < PINNED.moved * perCell);
  const cells = (rate * (now.time - recent[0].time)) / perCell;
  if (!(isStill && now[observable] > 0 && cells >= PINNED.expected)) return [];
  const since = formatQuantity(recent[0].time, unit);
  const cause = `The front is pinned. It has stood still since t = ${since}, and should have crossed about ${formatNumber(cells, 2)} cells.`;
  return [{ kind: 'pinned', severity: 'warning', place, cause, remedy }];
}

/** A window only moves on, so a front that melts back drops out of it. Frames may hold its trail as well. */
export function judgeColdEnd({ grid }: Fields, { grid: box }: Simulation, { tip, position }: Growth): Verdict[] {
  const coldEnd = grid.origin[0] + (grid.cells[0] - box.cells[0]) * box.spacing[0];
  const hasMoved = coldEnd > box.origin[0] + box.spacing[0];
  if (!tip.window || !hasMoved || tip.from[0] + position > coldEnd + LEAVING * box.spacing[0]) return [];
  return [
    {
      kind: 'left-window',
      severity: 'warning',
      place: `${tip.window.section}.holdAt`,
      cause: 'The front has melted back to the cold end of the moving window, which cannot follow it.',
      remedy: 'Keep more of the box behind the front, or use more cells along x.',
    },
  ];
}

/** In a gradient, the liquid is that in the warmest plane that is too cold. */
export async function judgeOtherPhase(
  other: OtherPhase,
  fields: Fields,
  { grid: box }: Simulation,
  front: Front,
  { time, solidFraction }: Row,
): Promise<Verdict[]> {
  const { grid } = fields;
  const { label, temperature, temperatureAt, place, remedy } = other;
  const columns = Array.from({ length: box.cells[0] }, (_, index) => grid.cells[0] - 1 - index);
  const column = columns.find((index) => temperatureAt(coordinateOf(grid, 0, index), time) < temperature);
  if (column === undefined) return [];
  let liquid = 1 - solidFraction;
  if (column !== columns[0]) {
    const depth = await readDepth(fields, front, planeOf(grid, 0, column));
    liquid = depth.filter((value) => value < 0).length / depth.length;
  }
  if (!(liquid > LIQUID_LEFT)) return [];
  const cause =
    `The sample is still ${inPercent(liquid)} liquid at ${formatQuantity(temperature, 'K')}, ` +
    `below which ${label} would form. This model leaves that phase out.`;
  return [{ kind: 'other-phase', severity: 'warning', place, cause, remedy }];
}
