import {
  type Box,
  cellCount,
  copyOverlap,
  type Grid,
  intersect,
  sampleInto,
  type Samples,
  slicesOf,
  volumeOf,
  withRange,
} from '#core/language/grid/grid.ts';
import { compileKernels, type KernelSet, SIGNAL } from '#core/language/stencil/kernels.ts';
import { stepKey } from '#core/language/stencil/noise.ts';
import type { GridProgram, MovingWindow } from '#core/language/stencil/program.ts';
import { type Clock, type HostStage, stagesByKind } from '#core/language/stencil/stages.ts';
import type { SolverState } from '#core/numerics/solver-state.ts';
import type { DeviceInfo } from '#core/simulation/device.ts';
import type { Simulation } from '#core/simulation/simulation.ts';
import type { Checkpoint, Solver } from '#core/simulation/solver.ts';
import { combineReductions, gatherBox, gatherNumbers } from './collectives.ts';
import { ALONE } from './communicator.ts';
import { type DeviceRequest, type GridDevice, type GridParts, MAX_BATCH } from './device.ts';
import { OpenEnd, withMirroredEnd } from './open-end.ts';
import { evaluateOutput } from './outputs.ts';
import { slabOf } from './slab.ts';
import type { SolverOptions } from './solver-options.ts';
import { SORT_INTERVAL } from './tiles.ts';
import { allocateLike, PIECE_CELLS, shiftedInX, shiftField, Trail } from './window.ts';

/** Steps between looks at the front, and the fewest cells by which the window then moves. */
const WINDOW = { interval: 4 * SORT_INTERVAL, leastShift: 8 };

interface RunningHost extends Pick<HostStage, 'apply'> {
  interval: number;
  memory: Float64Array;
  /** The name of its memory in a checkpoint. */
  savedAs: string;
}

function startHost({ every, memory, apply }: HostStage, index: number): RunningHost {
  const interval = Math.ceil(every / SORT_INTERVAL) * SORT_INTERVAL;
  return { apply, interval, memory: memory?.() ?? new Float64Array(), savedAs: `memory${index || ''}` };
}

/** The time loop of explicit grid models: all that is the same on every back end. */
class GridSolver implements Solver {
  step = 0;
  readonly device: DeviceInfo;
  /** Temporaries count too: in quiet tiles they keep values from earlier steps. */
  readonly stateFields: string[];
  readonly timings: GridDevice['timings'];
  readonly thinned?: Solver['thinned'];
  private readonly parts: GridParts;
  private readonly trail = new Trail();
  private readonly hosts: RunningHost[];
  /** By the index of their field. */
  private readonly openEnds = new Map<number, OpenEnd>();
  private windowCells = 0;

  constructor(parts: GridParts) {
    const { gridDevice, kernels, communicator, program } = parts;
    this.parts = parts;
    this.device = { ...gridDevice.info, ranks: communicator.size };
    this.stateFields = kernels.fields.map(({ name }) => name);
    this.timings = gridDevice.timings;
    this.hosts = stagesByKind(program.stages).hosts.map(startHost);
    for (const [name, diffusivity] of Object.entries(program.window?.openEnd ?? {})) {
      const field = this.stateFields.indexOf(name);
      this.openEnds.set(field, new OpenEnd({ ...parts, field, diffusivity, steps: WINDOW.interval }));
    }
    const thin = gridDevice.thinned?.bind(gridDevice);
    if (thin && communicator.size === 1 && !program.outputs && !program.window?.keepTrail) {
      this.thinned = (field, stride) => thin(this.stateFields.indexOf(field), stride);
    }
  }

  get time(): number {
    return this.step * this.parts.simulation.timeStep;
  }

  get grid(): Grid {
    return this.gridWith(this.trailCells);
  }

  get owned(): Box {
    const { box } = this.parts.slab;
    return withRange(box, 0, 0, box.to[0] + this.trailCells);
  }

  async start(): Promise<void> {
    const { program, simulation, slab } = this.parts;
    // The first piece is the largest.
    const room = allocateLike(program.precision, volumeOf(slicesOf(slab.box, PIECE_CELLS)[0]));
    for (const name of Object.keys(program.state)) {
      const sampler = simulation.initial(name);
      await this.fill(name, async (box) => sampleInto(room.subarray(0, volumeOf(box)), simulation.grid, sampler, box));
    }
    await this.parts.gridDevice.refresh();
  }

  async restore(checkpoint: Checkpoint): Promise<void> {
    const { gridDevice, slab, simulation } = this.parts;
    this.step = checkpoint.step;
    this.windowCells = Number(checkpoint.values.windowCells);
    for (const { memory, savedAs } of this.hosts) if (memory.length > 0) memory.set(checkpoint.arrays[savedAs]);
    for (const end of this.openEnds.values()) end.restore(checkpoint.arrays);
    for (const [field, name] of this.stateFields.entries()) {
      await this.fill(name, (box) => checkpoint.read(name, shiftedInX(box, this.trailCells)));
      const left = withRange(slab.box, 0, 0, this.trailCells);
      if (this.trailCells > 0) this.trail.keep(field, left, await checkpoint.read(name, left));
    }
    // Another back end has other tiles. Starting with all of them full is always right.
    if (String(checkpoint.values.tile) !== String(gridDevice.tile)) return gridDevice.refresh();
    const tiles = simulation.grid.cells.map((count, axis) => Math.ceil(count / gridDevice.tile[axis]));
    const tilesBelow = (cells: number): number =>
      cellCount(tiles.slice(0, slab.axis)) * Math.ceil(cells / gridDevice.tile[slab.axis]);
    const own = checkpoint.arrays.tiles.slice(tilesBelow(slab.box.from[slab.axis]), tilesBelow(slab.box.to[slab.axis]));
    await gridDevice.refresh(Uint8Array.from(own));
  }

  async advance(steps: number): Promise<void> {
    const { window } = this.parts.program;
    const stops = [...(window ? [WINDOW.interval] : []), ...this.hosts.map(({ interval }) => interval)];
    for (const end = this.step + steps; this.step < end;) {
      const count = Math.min(end - this.step, MAX_BATCH, ...stops.map((every) => every - (this.step % every)));
      await this.parts.gridDevice.advance(this.step, count, this.signalRows(count));
      this.step += count;
      if (window && this.step % WINDOW.interval === 0) await this.followFront(window);
      for (const host of this.hosts) if (this.step % host.interval === 0) await this.runOnHost(host);
    }
  }

  async observe(): Promise<Record<string, number>> {
    const { program, simulation } = this.parts;
    const values = await this.reduce('observe');
    const reduced = Object.entries(program.reductions).map(([name, { kind }], index) => [
      name,
      // A maximum reports a NaN as infinity.
      kind === 'max' && values[index] === Infinity
        ? NaN
        : values[index] / (kind === 'mean' ? cellCount(simulation.grid.cells) : 1),
    ]);
    const observables = program.observe(Object.fromEntries(reduced), this.clock(this.step));
    if (Number.isFinite(values.at(-1))) return observables;
    return Object.fromEntries(Object.keys(observables).map((name) => [name, NaN]));
  }

  async read(name: string, box: Box): Promise<Samples> {
    const { program, gridDevice, slab } = this.parts;
    const field = this.stateFields.indexOf(name);
    if (field < 0) {
      const output = program.outputs?.[name];
      if (!output) throw new Error(`The model has no field ${name}.`);
      const where = { grid: this.grid, box, clock: this.clock(this.step) };
      return evaluateOutput(program, output, where, (input) => this.read(input, box));
    }
    if (this.trailCells === 0) return gridDevice.read(field, box);
    const values = allocateLike(program.precision, volumeOf(box));
    this.trail.copyInto(field, values, box);
    const inWindow = shiftedInX(box, -this.trailCells);
    const live = intersect(inWindow, slab.box);
    if (volumeOf(live) > 0) copyOverlap(await gridDevice.read(field, live), live, values, inWindow);
    return values;
  }

  async saveState(): Promise<SolverState> {
    const { gridDevice, communicator } = this.parts;
    const tiles = new Uint8Array(Buffer.concat(communicator.allGather(await gridDevice.tileClasses())));
    const arrays: SolverState['arrays'] = { tiles };
    for (const { memory, savedAs } of this.hosts) if (memory.length > 0) arrays[savedAs] = memory.slice();
    for (const end of this.openEnds.values()) end.save(arrays);
    return { values: { windowCells: this.windowCells, tile: [...gridDevice.tile] }, arrays };
  }

  dispose(): Promise<void> {
    return this.parts.gridDevice.dispose();
  }

  private get trailCells(): number {
    return this.parts.program.window?.keepTrail ? this.windowCells : 0;
  }

  /** The window, lengthened backwards by some of its trail. */
  private gridWith(trailCells: number): Grid {
    const { grid } = this.parts.simulation;
    if (this.windowCells === 0) return grid;
    return {
      ...grid,
      cells: grid.cells.with(0, grid.cells[0] + trailCells),
      origin: grid.origin.with(0, grid.origin[0] + (this.windowCells - trailCells) * grid.spacing[0]),
    };
  }

  private clock(step: number): Clock {
    const { timeStep, grid } = this.parts.simulation;
    return { step, time: step * timeStep, windowOffset: this.windowCells * grid.spacing[0] };
  }

  private signalRows(count: number): Float64Array {
    const { program, kernels } = this.parts;
    const own = Object.values(program.signals ?? {});
    const rows = new Float64Array(count * kernels.signalCount);
    for (let row = 0; row < count; row++) {
      const clock = this.clock(this.step + row);
      const start = row * kernels.signalCount;
      rows[start + SIGNAL.stepKey] = stepKey(program.seed, clock.step);
      rows[start + SIGNAL.time] = clock.time / program.scales.time;
      rows[start + SIGNAL.windowCells] = this.windowCells;
      own.forEach((signal, index) => (rows[start + SIGNAL.firstOfModel + index] = signal(clock)));
    }
    return rows;
  }

  private async fill(name: string, valuesIn: (box: Box) => Promise<Samples>): Promise<void> {
    const { gridDevice, slab } = this.parts;
    for (const box of slicesOf(slab.box, PIECE_CELLS)) {
      await gridDevice.write(this.stateFields.indexOf(name), box, await valuesIn(box));
    }
  }

  private async reduce(kernel: 'observe' | 'front'): Promise<number[]> {
    const { gridDevice, communicator, kernels } = this.parts;
    const shares = gatherNumbers(communicator, await gridDevice.reduce(kernel, this.signalRows(1)));
    return combineReductions(kernels[kernel]!, shares);
  }

  private async followFront({ holdAt, fresh, keepTrail }: MovingWindow): Promise<void> {
    const { gridDevice, slab } = this.parts;
    const [front] = await this.reduce('front');
    let changed = false;
    for (const end of this.openEnds.values()) changed = (await end.exchange(front)) || changed;
    const cells = Math.floor(front - holdAt * slab.box.to[0]);
    if (!(cells >= WINDOW.leastShift)) return changed ? gridDevice.refresh() : undefined;
    const leaving = withRange(slab.box, 0, 0, cells);
    for (const [field, name] of this.stateFields.entries()) {
      if (keepTrail)
        this.trail.keep(field, shiftedInX(leaving, this.windowCells), await gridDevice.read(field, leaving));
      await shiftField(gridDevice, field, slab.box, cells, fresh[name] ?? 0);
      await this.openEnds.get(field)?.feed(cells);
    }
    this.windowCells += cells;
    await gridDevice.refresh();
  }

  private async runOnHost({ apply, interval, memory }: RunningHost): Promise<void> {
    const { gridDevice, slab, communicator, program } = this.parts;
    let changed = false;
    await apply({
      clock: this.clock(this.step),
      interval,
      grid: this.gridWith(0),
      memory,
      read: (name, box) =>
        gatherBox(communicator, slab.box, box, (part) => gridDevice.read(this.stateFields.indexOf(name), part)),
      write: async (name, box, values) => {
        changed = true;
        const own = intersect(box, slab.box);
        if (volumeOf(own) === 0) return;
        const part = allocateLike(program.precision, volumeOf(own));
        copyOverlap(values, box, part, own);
        await gridDevice.write(this.stateFields.indexOf(name), own, part);
      },
    });
    if (changed) await gridDevice.refresh();
  }
}

export async function createGridSolver(
  program: GridProgram,
  simulation: Simulation,
  options: SolverOptions,
  openDevice: (request: DeviceRequest) => Promise<GridDevice>,
): Promise<Solver> {
  const { communicator = ALONE, checkpoint, ...choice } = options;
  const { timeStep } = simulation;
  const grid = program.window?.openEnd ? withMirroredEnd(simulation.grid) : simulation.grid;
  const slab = slabOf(grid, communicator);
  let kernels: KernelSet | undefined;
  const gridDevice = await openDevice({
    compile: ({ shareFaces }) => (kernels = compileKernels(program, { grid, timeStep, shareFaces })),
    precision: program.precision,
    dimensions: grid.cells.length,
    steps: simulation.endTime / timeStep,
    slab,
    communicator,
    choice,
  });
  const solver = new GridSolver({ program, simulation, kernels: kernels!, slab, communicator, gridDevice });
  try {
    await (checkpoint ? solver.restore(checkpoint) : solver.start());
  } catch (error) {
    await solver.dispose();
    throw error;
  }
  return solver;
}
