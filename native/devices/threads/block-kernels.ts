import { InputError } from '#core/errors.ts';
import type { Kernel, KernelSet } from '#core/language/stencil/kernels.ts';
import { Lowering } from '#core/language/stencil/lower.ts';
import { BLOCK } from '#core/numerics/quadtree/blocks.ts';
import type { BlockKernel, BlockKernels, BlockProgram, Span } from '#core/numerics/quadtree/kernels.ts';
import { AREA, ROW } from '#core/numerics/quadtree/mesh.ts';
import type { DeviceChoice } from '#core/simulation/device.ts';
import { findCompiler } from '../c/compiler.ts';
import { compileWith } from '../c/index.ts';
import { NO_COMPILER } from '../choose.ts';
import type { CpuCompiler } from './device.ts';
import { ENTRY, TASK } from './layout.ts';
import { openRuntime, type Runtime } from './runtime.ts';

/** Byte addresses. */
const AT = { entry: 0, task: 64, results: 128, signals: 256, table: 512, tasks: 1024 };
const TASK_BYTES = 4 * TASK.length;
const PAGE_BYTES = 4096;

function lowered(
  program: BlockProgram<string, string, string>,
  { definitions, stores, reductions = [] }: BlockKernel,
): Kernel {
  const { fields, signals } = program;
  const lowering = new Lowering({
    ...{ dimensions: 2, spacing: 1, precision: 'f64', shareFaces: false, definitions, names: [...fields, ...signals] },
    field: (name) => (fields.includes(name) ? { slot: fields.indexOf(name) } : undefined),
    other(graph, name) {
      if (name === 'spacing') return graph.constant(1);
      return signals.includes(name) ? graph.leaf({ op: 'signal', index: signals.indexOf(name) }) : undefined;
    },
  });
  return {
    fluxes: [],
    stores: Object.entries(stores).map(([name, of]) => ({ slot: fields.indexOf(name), value: lowering.scalar(of) })),
    reductions: reductions.map(({ kind, of }) => ({ kind, value: lowering.scalar(of) })),
  };
}

async function compilerFor(backend: DeviceChoice['backend']): Promise<CpuCompiler> {
  const compiler = backend === 'wasm' ? undefined : await findCompiler();
  if (!compiler && backend === 'native') {
    throw new InputError('backend', NO_COMPILER, 'Install GCC or Clang, or choose the wasm back end.');
  }
  return compiler ? compileWith(compiler) : (await import('../wasm/index.ts')).compileWasm;
}

/** The generated kernels of the grid engine, run on the blocks of a quadtree. */
export class CompiledBlocks<Field extends string, Signal extends string, Name extends string> implements BlockKernels<
  Field,
  Signal,
  Name
> {
  readonly fields: Record<Field, Float64Array>;
  readonly device: BlockKernels<Field, Signal, Name>['device'];
  private readonly runtime: Runtime;
  private readonly words: Int32Array;
  private readonly reals: Float64Array;
  private readonly program: BlockProgram<Field, Signal, Name>;
  private readonly numbers: Record<string, number>;
  private laidTasks = 0;

  private constructor(
    program: BlockProgram<Field, Signal, Name>,
    runtime: Runtime,
    { starts, length }: { starts: number[]; length: number },
    device: BlockKernels<Field, Signal, Name>['device'],
  ) {
    const { buffer, base } = runtime;
    this.program = program;
    this.runtime = runtime;
    this.device = device;
    this.words = new Int32Array(buffer, base, starts[0] / 4);
    this.reals = new Float64Array(buffer, base, AT.table / 8);
    this.numbers = Object.fromEntries(Object.keys(program.kernels).map((name, index) => [name, index + 1]));
    const views = program.fields.map((name, slot) => [name, new Float64Array(buffer, base + starts[slot], length)]);
    this.fields = Object.fromEntries(views);
    new BigInt64Array(buffer, base + AT.table, starts.length).set(starts.map(BigInt));
    this.words[AT.entry / 4 + ENTRY.table] = AT.table;
    this.words[AT.entry / 4 + ENTRY.signals] = AT.signals;
  }

  static async open<Field extends string, Signal extends string, Name extends string>(
    program: BlockProgram<Field, Signal, Name>,
    blocks: number,
    backend: DeviceChoice['backend'],
  ): Promise<BlockKernels<Field, Signal, Name>> {
    const forms = Object.values<BlockKernel>(program.kernels).map((kernel) => lowered(program, kernel));
    const set: KernelSet = {
      ...{ precision: 'f64', fields: [], signalCount: program.signals.length },
      grid: { cells: [ROW, ROW], spacing: [1, 1], origin: [0, 0], walls: [] },
      passes: [{ writes: [], forms }],
      observe: { fluxes: [], stores: [], reductions: [] },
    };
    const pages = (bytes: number): number => PAGE_BYTES * Math.ceil(bytes / PAGE_BYTES + 1);
    // Fields start at different places in a page, or their loads and stores would be taken for each other's.
    const startOf = (slot: number): number =>
      pages(AT.tasks + TASK_BYTES * blocks) + slot * (pages(8 * AREA * blocks) + 13 * 64);
    const { compiled, name } = await (
      await compilerFor(backend)
    )(set, {
      ...{ realBytes: 8, tile: [BLOCK, BLOCK, 1], strides: [1, ROW, 0], scratchStrides: [0, 0, 0], scratchLength: 0 },
      bytes: startOf(program.fields.length),
    });
    const places = { starts: program.fields.map((_, slot) => startOf(slot)), length: AREA * blocks };
    return new CompiledBlocks(program, await openRuntime(compiled), places, { backend: compiled.backend, name });
  }

  setSignal(name: Signal, value: number): void {
    this.reals[AT.signals / 8 + this.program.signals.indexOf(name)] = value;
  }

  onBlocks(name: Name, { first, end }: Span): void {
    const { words } = this;
    const number = this.numbers[name];
    for (; this.laidTasks < end; this.laidTasks++) {
      words.set(
        [1, this.laidTasks * ROW + 1, 0, BLOCK, BLOCK, 1],
        AT.tasks / 4 + this.laidTasks * TASK.length + TASK.from,
      );
    }
    for (let block = first; block < end; block++) words[AT.tasks / 4 + block * TASK.length + TASK.kernel] = number;
    this.run(AT.tasks + first * TASK_BYTES, end - first);
  }

  everywhere(name: Name, { first, end }: Span): [number, number] {
    this.words.set([this.numbers[name], first * AREA, 0, 0, (end - first) * AREA, 1, 1, AT.results], AT.task / 4);
    this.run(AT.task, end - first && 1);
    return [this.reals[AT.results / 8], this.reals[AT.results / 8 + 1]];
  }

  private run(tasks: number, count: number): void {
    if (count === 0) return;
    this.words[AT.entry / 4 + ENTRY.tasks] = tasks;
    this.words[AT.entry / 4 + ENTRY.count] = count;
    this.runtime.run(AT.entry, 1, 0);
  }
}
