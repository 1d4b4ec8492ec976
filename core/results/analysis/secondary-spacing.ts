import { automatic } from '#core/language/parameters/spec.ts';
import { deviationOf, gapsOf, meanOf } from '#core/numerics/measure/fit.ts';
import { samplerOf, sideOf } from '#core/numerics/measure/sampling.ts';
import { column, defineMeasurement, inLengths, lacksArms, reading } from './measurement.ts';
import { DIRECTION, placeOn, rootOf, type Trunk, trunkOf } from './trunk.ts';

const LEAST_GROOVES = 3;
const MAX_LINES = 400;

interface Line {
  offset: number;
  length: number;
  /**
   * The distance behind the tip of the middle of each groove that it cuts. The foremost solid is often the flank of
   * the tip and no arm, so the centres of arms would mislead.
   */
  grooves: number[];
}

/** A line beside the trunk. It stops at a wall, and on the diagonal where the next arm of a lone crystal rules. */
function lineAt(trunk: Trunk, offset: number): Line {
  const { plane, root, tip } = trunk;
  const { grid } = plane;
  const solidAt = samplerOf(plane);
  const step = grid.spacing[0] / 2;
  const longest = root ? Math.hypot(tip[0] - root[0], tip[1] - root[1]) - Math.abs(offset) : Infinity;
  const isInside = (along: number, axis: number): boolean =>
    along >= grid.origin[axis] && along <= grid.origin[axis] + sideOf(grid, axis);
  const line: Line = { offset, length: 0, grooves: [] };
  for (let behind = 0, previous = NaN, entry = NaN; behind <= longest; behind += step) {
    const point = placeOn(trunk, -behind, offset);
    if (!point.every(isInside)) break;
    const value = solidAt(...point, 0);
    const crossing = behind - (step * value) / (value - previous);
    if (value <= 0 && previous > 0) entry = crossing;
    if (value > 0 && previous <= 0 && !Number.isNaN(entry)) line.grooves.push((entry + crossing) / 2);
    [previous, line.length] = [value, behind];
  }
  return line;
}

/** Of the lines that cut the most grooves, the middle one, which grazes neither the arms' roots nor their tips. */
function bestLine(trunk: Trunk): Line {
  const { cells, spacing } = trunk.plane.grid;
  const farthest = Math.max(...cells) / 2;
  // Every cell near the trunk, where young arms are short, and more widely spaced beyond.
  const offsets = Array.from({ length: Math.min(MAX_LINES, Math.ceil(farthest)) }, (_, index) => {
    const spread = Math.max(0, farthest - MAX_LINES) * (index / MAX_LINES) ** 3;
    return (index + 1 + spread) * spacing[0];
  });
  const lines = [1, -1].flatMap((side) => offsets.map((offset) => lineAt(trunk, side * offset)));
  const most = Math.max(...lines.map(({ grooves }) => grooves.length));
  const first = lines.findIndex(({ grooves }) => grooves.length === most);
  let last = first;
  while (lines[last + 1]?.grooves.length === most) last++;
  return lines[Math.floor((first + last) / 2)];
}

export const secondarySpacing = defineMeasurement({
  id: 'secondary-spacing',
  title: 'Secondary arm spacing',
  method: 'The mean distance between the grooves that part the side arms, along a line beside the leading trunk.',
  lacks: lacksArms,
  options: (simulation) => ({
    direction: DIRECTION,
    offset: automatic({
      label: 'Offset of the line',
      help: 'Its distance to the left of the trunk’s axis. Automatic: where it cuts the most arms.',
      ...inLengths(simulation),
    }),
  }),
  async measure(run, frame, options) {
    const trunk = await trunkOf(run, frame, options.direction, await rootOf(run));
    const { offset, length, grooves } = options.offset === 'auto' ? bestLine(trunk) : lineAt(trunk, options.offset);
    const unit = run.simulation.units.length;
    const gaps = gapsOf(grooves);
    const enough = grooves.length >= LEAST_GROOVES;
    const tick = enough ? meanOf(gaps) / 4 : 0;
    const segment = (...ends: [number, number][]): number[] => ends.flatMap((end) => placeOn(trunk, ...end));
    const ticks = grooves.map((behind) => segment([-behind, offset - tick], [-behind, offset + tick]));
    return {
      readings: [
        reading('spacing', 'Secondary spacing', enough ? meanOf(gaps) : NaN, unit),
        reading('deviation', 'Standard deviation', deviationOf(gaps), unit),
        reading('count', 'Grooves cut', grooves.length),
        reading('offset', 'Offset of the line', offset, unit),
      ],
      table: {
        title: 'Grooves',
        columns: [
          column('behind', 'Behind the tip', grooves, unit),
          column('gap', 'Gap to the next', grooves.length ? [...gaps, NaN] : [], unit),
        ],
        chart: enough ? { x: 'behind', y: ['gap'], style: 'points' } : undefined,
      },
      marks: enough || options.offset !== 'auto' ? [segment([0, offset], [-length, offset]), ...ticks] : [],
      notes: enough ? [] : [`A spacing needs ${LEAST_GROOVES} grooves between side arms. Try a later frame.`],
    };
  },
});
