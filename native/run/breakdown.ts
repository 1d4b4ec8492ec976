import type { Problem } from '#core/errors.ts';
import { coordinateOf, sizeOf, slicesOf } from '#core/language/grid/grid.ts';
import { formatQuantity } from '#core/language/parameters/units.ts';
import type { Simulation } from '#core/simulation/simulation.ts';
import type { Solver } from '#core/simulation/solver.ts';
import { gatherNumbers } from '#native/engine/collectives.ts';
import type { Communicator } from '#native/engine/communicator.ts';
import { COPY_CELLS } from './recorder.ts';

/** The first cell, in storage order, at which a field is not finite, and how many such cells it has. */
export interface Breakdown {
  field: string;
  step: number;
  time: number;
  cell: number[];
  position: number[];
  count: number;
}

/** The count, then the cell. */
async function scan(solver: Solver, field: string): Promise<number[]> {
  let [count, cell] = [0, [0, 0, 0]];
  for (const box of slicesOf(solver.owned, COPY_CELLS)) {
    const [values, [width, height]] = [await solver.read(field, box), sizeOf(box)];
    for (let index = 0; index < values.length; index++) {
      if (Number.isFinite(values[index])) continue;
      count++;
      if (count > 1) continue;
      const local = [index % width, Math.floor(index / width) % height, Math.floor(index / width / height)];
      cell = local.map((offset, axis) => box.from[axis] + offset);
    }
  }
  return [count, ...cell];
}

/** Collective. Undefined when the fields are sound: an observable may be without a value for reasons of its own. */
export async function findBreakdown(
  solver: Solver,
  observed: Record<string, number>,
  { fields }: Simulation,
  communicator: Communicator,
): Promise<Breakdown | undefined> {
  if (Object.values(observed).every(Number.isFinite)) return undefined;
  const { step, time, grid } = solver;
  const shown = fields.filter(({ derived }) => !derived).map(({ name }) => name);
  for (const field of new Set([...shown, ...solver.stateFields])) {
    const shares = gatherNumbers(communicator, await scan(solver, field)).filter(([count]) => count > 0);
    if (shares.length === 0) continue;
    const cell = grid.cells.map((_, axis) => shares[0][1 + axis]);
    const position = cell.map((index, axis) => coordinateOf(grid, axis, index));
    return { field, step, time, cell, position, count: shares.reduce((sum, [count]) => sum + count, 0) };
  }
  return undefined;
}

export function describeBreakdown(
  { field, step, time, cell, position, count }: Breakdown,
  { units }: Simulation,
): Problem {
  const point = position.map((value, axis) => `${'xyz'[axis]} = ${formatQuantity(value, units.length)}`).join(', ');
  const others = count > 1 ? ` and ${count - 1} more` : '';
  const cause =
    `The field ${field} is no longer finite at step ${step} (t = ${formatQuantity(time, units.time)}), ` +
    `in cell (${cell.join(', ')}) at ${point}${others}.`;
  return step === 0
    ? { place: 'initial', cause, remedy: 'Check the initial state for a division by zero or the like.' }
    : { place: 'time.step', cause, remedy: 'The frames before it are kept. Try a shorter time step or a finer grid.' };
}
