import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { type Box, type Samples, type Triple, volumeOf } from '#core/language/grid/grid.ts';
import type { KernelSet } from '#core/language/stencil/kernels.ts';
import { combineReductions } from '#native/engine/collectives.ts';
import type { Transfer } from '#native/engine/communicator.ts';
import type { DeviceRequest, GridDevice } from '#native/engine/device.ts';
import { haloTransfers, hasNeighbours, type Slab } from '#native/engine/slab.ts';
import { FULL } from '#native/engine/tiles.ts';
import { scriptPath } from '#native/scripts.ts';
import { bandCount, type Shape, shapeOf } from './layout.ts';
import { FieldMemory } from './memory.ts';
import { type CpuPlan, planOf } from './plan.ts';
import { type Compiled, openRuntime, type Runtime } from './runtime.ts';
import { classesIn } from './sorter.ts';
import { Stepper } from './stepper.ts';

/** Below this a thread costs more in waiting than it gains. */
const CELLS_PER_THREAD = 16_384;

/** Turns kernels into code for this machine, with memory for the layout. */
export type CpuCompiler = (
  kernels: KernelSet,
  layout: Shape & { bytes: number },
) => Promise<{ compiled: Compiled; name: string }>;

interface Parts {
  request: DeviceRequest;
  kernels: KernelSet;
  plan: CpuPlan;
  runtime: Runtime;
  compiled: Compiled;
  info: GridDevice['info'];
}

/** A slab on this machine's cores. The calling thread works as the first of them. */
class CpuDevice implements GridDevice {
  readonly info: GridDevice['info'];
  readonly tile: Triple;
  readonly timings = { kernels: 0, copies: 0, communication: 0 };
  private readonly parts: Parts;
  private readonly memory: FieldMemory;
  private readonly stepper: Stepper;
  /** By field and buffer. */
  private readonly halos: Transfer[][][];
  private workers: Worker[] | undefined;
  private advanceSeconds = 0;

  constructor(parts: Parts) {
    const { runtime, plan, kernels } = parts;
    this.parts = parts;
    this.info = parts.info;
    this.tile = plan.layout.tile;
    this.memory = new FieldMemory(runtime, plan, kernels.fields);
    const { slab } = plan;
    const edges = [slab.box.from[slab.axis], slab.box.to[slab.axis] - 1];
    this.halos = kernels.fields.map((_, field) =>
      (hasNeighbours(slab) ? [0, 1] : []).map((parity) =>
        haloTransfers(slab, field, {
          edge: (side) => this.memory.layer(field, parity, edges[side]),
          ghost: (side) => this.memory.layer(field, parity, edges[side] + 2 * side - 1),
        }),
      ),
    );
    this.stepper = new Stepper(runtime, plan, parts.request, (pass, parity) => {
      const transfers = plan.passes[pass].writes.flatMap((field) => this.halos[field][1 - parity]);
      const finish = this.communicating(() => parts.request.communicator.startExchange(transfers));
      return () => this.communicating(finish);
    });
  }

  /** Resolves when they are ready. Steps need not wait for that. */
  async startThreads(): Promise<void> {
    const { compiled, plan } = this.parts;
    const workers = plan.layout.threads.slice(1).map((_, index) => {
      const workerData = { compiled, plan, thread: index + 1 };
      return new Worker(scriptPath('grid-worker'), { workerData, execArgv: [] });
    });
    this.workers = workers;
    await Promise.all(workers.map((worker) => once(worker, 'message')));
    for (const worker of workers) worker.on('error', (error) => console.error(error)).unref();
  }

  async advance(completedSteps: number, count: number, signals: Float64Array): Promise<void> {
    const start = performance.now();
    if (!this.workers && this.stepper.wantsThreads) this.startThreads().catch((error) => console.error(error));
    this.setSignals(signals);
    this.stepper.advance(completedSteps, count);
    this.advanceSeconds += (performance.now() - start) / 1000;
    this.timings.copies = this.stepper.sortSeconds;
    this.timings.kernels = this.advanceSeconds - this.timings.copies - this.timings.communication;
  }

  async reduce(name: 'observe' | 'front', signals: Float64Array): Promise<number[]> {
    const { layout, reductions } = this.parts.plan;
    const { count } = reductions[name];
    this.setSignals(signals);
    this.stepper.reduce(name);
    const ofBand = (_: unknown, band: number): Float64Array =>
      this.memory.doubles(layout.results + 8 * count * band, count);
    return combineReductions(this.parts.kernels[name]!, Array.from({ length: layout.bands }, ofBand));
  }

  async read(field: number, box: Box): Promise<Samples> {
    return this.memory.read(field, this.stepper.parity, box);
  }

  async write(field: number, box: Box, values: Samples): Promise<void> {
    this.memory.write(field, box, values);
  }

  async refresh(tileClasses?: Uint8Array): Promise<void> {
    const { runtime, plan, request } = this.parts;
    const { writer, script } = this.stepper.runner;
    script.lend(writer);
    writer.selectBox(plan.slab.box);
    for (let slot = 0; slot < 2 * this.halos.length; slot++) {
      writer.addImages(slot, slot);
      script.runLent(writer, this.stepper.parity);
    }
    for (const transfers of this.halos.flat()) request.communicator.startExchange(transfers)();
    const classes = classesIn(runtime, plan).fill(FULL);
    if (tileClasses) classes.set(tileClasses);
    this.stepper.listAll();
  }

  async tileClasses(): Promise<Uint8Array> {
    return Uint8Array.from(classesIn(this.parts.runtime, this.parts.plan));
  }

  async dispose(): Promise<void> {
    await Promise.all((this.workers ?? []).map((worker) => worker.terminate()));
  }

  private setSignals(signals: Float64Array): void {
    this.memory.doubles(this.parts.plan.layout.signals, signals.length).set(signals);
  }

  private communicating<T>(action: () => T): T {
    const start = performance.now();
    const result = action();
    this.timings.communication += (performance.now() - start) / 1000;
    return result;
  }
}

function threadCount({ choice, communicator, slab }: DeviceRequest, kernels: KernelSet): number {
  const cores = communicator.local.cores ?? availableParallelism();
  const wanted = choice.threads ?? Math.min(cores, Math.floor(volumeOf(slab.box) / CELLS_PER_THREAD));
  return Math.max(1, Math.min(wanted, bandCount(shapeOf(kernels), slab)));
}

export async function openCpuDevice(request: DeviceRequest, compile: CpuCompiler): Promise<GridDevice> {
  const kernels = request.compile({ shareFaces: true });
  const threads = threadCount(request, kernels);
  const slab: Slab =
    request.communicator.size > 1 ? request.slab : { ...request.slab, neighbours: [undefined, undefined] };
  const plan = planOf(kernels, slab, threads);
  const { compiled, name } = await compile(kernels, plan.layout);
  const runtime = await openRuntime(compiled);
  const info = { backend: compiled.backend, name, precision: kernels.precision, threads };
  const device = new CpuDevice({ request, kernels, plan, runtime, compiled, info });
  try {
    // A count that was asked for holds from the first step.
    if (request.choice.threads) await device.startThreads();
  } catch (error) {
    await device.dispose();
    throw error;
  }
  return device;
}
