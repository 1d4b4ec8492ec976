import { InputError } from '#core/errors.ts';
import { coordinateOf, type Grid, triple } from '#core/language/grid/grid.ts';
import { vector, type VectorSpec } from '#core/language/parameters/spec.ts';
import { samplerOf, sideOf } from '#core/numerics/measure/sampling.ts';
import { extentOf } from '../figure/axis.ts';
import { type Column, column, defineMeasurement, fieldOption, inLengths, readField, reading } from './measurement.ts';

const MAX_POINTS = 200_000;

/** The centres of the first and the last cell of the first row. */
function rowEnds(grid: Grid): number[][] {
  return [0, grid.cells[0] - 1].map((x) => grid.cells.map((_, axis) => coordinateOf(grid, axis, axis === 0 ? x : 0)));
}

export const lineProfile = defineMeasurement({
  id: 'profile',
  title: 'Line profile',
  method: 'Every field along a straight line, interpolated linearly at steps of one cell.',
  options(simulation) {
    const { grid } = simulation;
    const end = (label: string, which: number): VectorSpec =>
      vector({
        label,
        help: 'An end of the line. It may lie beyond a mirror or periodic wall.',
        ...inLengths(simulation),
        lengths: [grid.cells.length],
        default: rowEnds(grid)[which],
      });
    return { field: fieldOption(simulation), from: end('From', 0), to: end('To', 1) };
  },
  async measure(run, frame, { field, ...given }) {
    const { fields, units } = run.simulation;
    const grid = await run.grid(frame.index);
    // A line that the user has not placed moves with the window.
    const isDefault = String([given.from, given.to]) === String(rowEnds(run.simulation.grid));
    const [from, to] = isDefault ? rowEnds(grid) : [given.from, given.to];
    const length = Math.hypot(...from.map((start, axis) => to[axis] - start));
    const steps = Math.round(length / Math.min(...grid.spacing));
    if (steps < 1 || steps > MAX_POINTS) {
      const cause = steps < 1 ? 'The line is shorter than a cell.' : `The line is longer than ${MAX_POINTS} cells.`;
      throw new InputError('to', cause, 'Move one of its ends.');
    }
    const shares = Array.from({ length: steps + 1 }, (_, step) => step / steps);
    const points = shares.map((share) => triple((axis) => (from[axis] ?? 0) * (1 - share) + (to[axis] ?? 0) * share));
    const moved = grid.origin[0] !== run.simulation.grid.origin[0];
    const isStored = (point: readonly number[]): boolean =>
      grid.walls.every(([lower, upper], axis) => {
        const share = (point[axis] - grid.origin[axis]) / sideOf(grid, axis);
        const reach = (wall: string): number => (wall === 'periodic' ? Infinity : Number(wall === 'mirror'));
        return share >= (moved && axis === 0 ? 0 : -reach(lower)) - 1e-9 && share <= 1 + reach(upper) + 1e-9;
      });

    const measured: Column[] = [];
    for (const { name, label, unit } of fields) {
      const sampler = samplerOf(await readField(run, frame, name));
      const values = points.map((point) => (isStored(point) ? sampler(...point) : NaN));
      measured.push(column(`field.${name}`, label, values, unit));
    }
    const chosen = measured[fields.findIndex(({ name }) => name === field)];
    const [least, greatest] = points.some(isStored) ? extentOf([chosen.values]) : [NaN, NaN];
    const distances = shares.map((share) => share * length);
    const coordinates = [...'xyz'].slice(0, from.length).map((name, axis) => {
      const values = points.map((point) => point[axis]);
      return column(name, name, values, units.length);
    });
    return {
      readings: [
        reading('length', 'Length of the line', length, units.length),
        reading('minimum', 'Minimum', least, chosen.unit),
        reading('maximum', 'Maximum', greatest, chosen.unit),
      ],
      table: {
        title: 'Profile',
        columns: [column('distance', 'Distance', distances, units.length), ...measured, ...coordinates],
        chart: { x: 'distance', y: [chosen.name] },
      },
      marks: from.length > 1 ? [[from[0], from[1], to[0], to[1]]] : [],
      notes: points.every(isStored) ? [] : ['Part of the line lies outside the frame, and has no values.'],
    };
  },
});
