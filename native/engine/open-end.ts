import { InputError } from '#core/errors.ts';
import { type Grid, sizeOf, wholeBox, withRange } from '#core/language/grid/grid.ts';
import type { SolverState } from '#core/numerics/solver-state.ts';
import { gatherBox } from './collectives.ts';
import type { GridParts } from './device.ts';
import { FAR_CELLS, FarField } from './far-field.ts';
import { type LateralMode, lateralModes } from './lateral-modes.ts';

/** A mode that falls by more than this many factors of e between the front and the end is left to the mirror. */
const FADED = 4;
/** The cells ahead of the front that count as its interface, and take no part in the exchange. */
const INTERFACE_CELLS = 8;

interface Parts extends GridParts {
  field: number;
  /** In the units of the case. */
  diffusivity: number;
  /** Between exchanges. */
  steps: number;
}

/** The kernels see a mirror at an open end, so that only the exchange carries anything across it. */
export function withMirroredEnd(grid: Grid): Grid {
  return { ...grid, walls: grid.walls.with(0, [grid.walls[0][0], 'mirror']) };
}

/** What the columns lose, from the last inwards, to an outflow of one in each of some explicit steps. */
function drainProfile(fourier: number, steps: number): number[] {
  let lost = new Array<number>(2 + Math.ceil(6 * Math.sqrt(fourier * steps))).fill(0);
  for (let step = 0; step < steps; step++) {
    lost = lost.map((own, at, all) => own + fourier * ((all[at - 1] ?? own) + (all[at + 1] ?? own) - 2 * own));
    lost[0] += 1;
  }
  return lost;
}

/**
 * Continues one diffusing field beyond the window. What has piled up at the mirror since the last exchange is taken
 * out as a steady outflow would have taken it, and goes to a far field on the host. Every rank holds all of that.
 */
export class OpenEnd {
  private readonly parts: Parts;
  private readonly modes: (LateralMode & { far: FarField })[];
  private readonly drain: number[];
  private readonly fresh: number;
  private readonly key: string;

  constructor(parts: Parts) {
    const { program, simulation, kernels, field, diffusivity, steps } = parts;
    const { cells, spacing, walls } = simulation.grid;
    const { name, fixed } = kernels.fields[field];
    const { fresh, holdAt } = program.window!;
    const fourier = (diffusivity * simulation.timeStep) / spacing[0] ** 2;
    const axes = [1, 2].map((axis) => ({
      cells: cells[axis] ?? 1,
      periodic: walls[axis]?.[0] === 'periodic',
      fixed: [0, 1].map((side) => axis < cells.length && fixed[axis]?.[side] !== undefined),
    }));
    this.parts = parts;
    this.modes = lateralModes(axes, FADED / ((1 - holdAt) * cells[0])).map((mode) => ({
      ...mode,
      far: new FarField(fourier * steps, mode.wavenumber),
    }));
    this.drain = drainProfile(fourier, steps);
    // As the device stores it, or untouched melt would seem to differ from itself.
    this.fresh = program.precision === 'f32' ? Math.fround(fresh[name] ?? 0) : (fresh[name] ?? 0);
    this.key = `farField.${name}`;
  }

  /** Collective. `front` is in cells. Returns whether it has written to the device. */
  async exchange(front: number): Promise<boolean> {
    const { gridDevice, communicator, slab, field, simulation } = this.parts;
    const length = slab.box.to[0];
    const melt = Math.floor(length - Math.max(0, front + INTERFACE_CELLS));
    // Solid at the end says nothing of the melt. The window is about to move past it.
    if (!(melt > 0)) return false;
    const drain = this.drain.slice(0, melt);
    const total = drain.reduce((sum, lost) => sum + lost);
    const shares = drain.map((lost) => lost / total);
    const column = withRange(wholeBox(simulation.grid.cells), 0, length - 1, length);
    const last = await gatherBox(communicator, slab.box, column, (part) => gridDevice.read(field, part));
    const outflow = new Float64Array(last.length);
    for (const { shape, far } of this.modes) {
      let amplitude = 0;
      for (let row = 0; row < last.length; row++) amplitude += shape[row] * (last[row] - this.fresh);
      const amount = far.step(amplitude, shares[0]);
      for (let row = 0; row < last.length; row++) outflow[row] += amount * shape[row];
    }
    if (outflow.every((amount) => amount === 0)) return false;
    await this.addToEnd(shares.length, (row, column) => -outflow[row] * shares[shares.length - 1 - column]);
    return true;
  }

  /** Once the window has moved and fresh melt has entered: adds what had spread into that melt. */
  async feed(cells: number): Promise<void> {
    const entering = this.modes.map(({ far }) => far.shift(cells));
    await this.addToEnd(cells, (row, column) =>
      this.modes.reduce((sum, { shape }, mode) => sum + shape[row] * entering[mode][column], 0),
    );
  }

  save(arrays: SolverState['arrays']): void {
    arrays[this.key] = Float64Array.from(this.modes.flatMap(({ far }) => [...far.values]));
  }

  restore(arrays: SolverState['arrays']): void {
    const saved = arrays[this.key];
    if (saved?.length !== this.modes.length * FAR_CELLS) {
      const cause = 'It does not hold the melt beyond the open end of this window.';
      throw new InputError('checkpoint', cause, 'Restore the case.json that the run began with, or start a new run.');
    }
    this.modes.forEach(({ far }, mode) => far.values.set(saved.subarray(mode * FAR_CELLS, (mode + 1) * FAR_CELLS)));
  }

  /** Changes this rank's part of the last columns. Rows are those of the whole grid. */
  private async addToEnd(columns: number, change: (row: number, column: number) => number): Promise<void> {
    const { gridDevice, slab, field } = this.parts;
    const box = withRange(slab.box, 0, slab.box.to[0] - columns, slab.box.to[0]);
    const firstRow = box.from[1] + box.from[2] * sizeOf(box)[1];
    const values = await gridDevice.read(field, box);
    for (let row = firstRow, cell = 0; cell < values.length; row++) {
      for (let column = 0; column < columns; column++) values[cell++] += change(row, column);
    }
    await gridDevice.write(field, box, values);
  }
}
