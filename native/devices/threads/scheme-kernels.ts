import type { Kernel, KernelSet } from '#core/language/stencil/kernels.ts';
import { Lowering } from '#core/language/stencil/lower.ts';
import type { BlockKernel, BlockProgram } from '#core/numerics/quadtree/kernels.ts';
import { ENTRY } from './layout.ts';
import type { Runtime } from './runtime.ts';

type Program = BlockProgram<string, string, string>;

/** Byte addresses. A scheme's own part of the memory starts at `free`. */
export const AT = { entry: 0, task: 64, results: 128, signals: 256, table: 512, free: 1024 };
const PAGE_BYTES = 4096;

function lowered(program: Program, { definitions, stores, reductions = [] }: BlockKernel): Kernel {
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

/** The names of the kernels that store, and of those that only reduce. The emitters number them in this order. */
function namesByKind({ kernels }: Program): { storing: string[]; reducing: string[] } {
  const stores = (name: string): boolean => Object.keys(kernels[name].stores).length > 0;
  const names = Object.keys(kernels);
  return { storing: names.filter(stores), reducing: names.filter((name) => !stores(name)) };
}

/** A scheme's formulas as the emitters take them, for rows of this many cells. */
export function kernelSetOf(program: Program, row: number): KernelSet {
  const { storing, reducing } = namesByKind(program);
  const lower = (name: string): Kernel => lowered(program, program.kernels[name]);
  const [observe = { fluxes: [], stores: [], reductions: [] }, ...more] = reducing.map(lower);
  if (more.length > 0) throw new Error('A kernel set has room for one kernel that stores nothing.');
  return {
    ...{ precision: 'f64', fields: [], signalCount: program.signals.length },
    grid: { cells: [row, row], spacing: [1, 1], origin: [0, 0], walls: [] },
    passes: [{ writes: [], forms: storing.map(lower) }],
    observe,
  };
}

/** Where fields of `length` doubles start after the first `reserved` bytes, and where the last one ends. */
export function placeFields(
  { fields }: Program,
  reserved: number,
  length: number,
): { starts: number[]; bytes: number } {
  const pages = (bytes: number): number => PAGE_BYTES * Math.ceil(bytes / PAGE_BYTES + 1);
  // Fields start at different places in a page, or their loads and stores would be taken for each other's.
  const startOf = (slot: number): number => pages(reserved) + slot * (pages(8 * length) + 13 * 64);
  return { starts: fields.map((_, slot) => startOf(slot)), bytes: startOf(fields.length) };
}

/** The generated kernels of the grid engine, called one at a time on a scheme's own fields. */
export class SchemeKernels<Field extends string, Signal extends string, Name extends string> {
  readonly fields: Record<Field, Float64Array>;
  protected readonly program: BlockProgram<Field, Signal, Name>;
  /** The memory before the fields. */
  protected readonly words: Int32Array;
  /** The address of each field. */
  protected readonly table: BigInt64Array;
  protected readonly numbers: Record<string, number>;
  private readonly runtime: Runtime;
  private readonly reals: Float64Array;

  protected constructor(
    program: BlockProgram<Field, Signal, Name>,
    runtime: Runtime,
    starts: number[],
    length: number,
  ) {
    const { buffer, base } = runtime;
    this.program = program;
    this.runtime = runtime;
    this.words = new Int32Array(buffer, base, starts[0] / 4);
    this.reals = new Float64Array(buffer, base, AT.table / 8);
    const { storing, reducing } = namesByKind(program);
    this.numbers = Object.fromEntries([...storing, ...reducing].map((name, index) => [name, index + 1]));
    const views = program.fields.map((name, slot) => [name, new Float64Array(buffer, base + starts[slot], length)]);
    this.fields = Object.fromEntries(views);
    this.table = new BigInt64Array(buffer, base + AT.table, starts.length);
    this.table.set(starts.map(BigInt));
    this.words[AT.entry / 4 + ENTRY.table] = AT.table;
    this.words[AT.entry / 4 + ENTRY.signals] = AT.signals;
  }

  setSignal(name: Signal, value: number): void {
    this.reals[AT.signals / 8 + this.program.signals.indexOf(name)] = value;
  }

  /** Runs a pointwise kernel on `count` entries from `first`. Its reductions are then in `result`. */
  protected runAlong(name: Name, first: number, count: number): void {
    this.words.set([this.numbers[name], first, 0, 0, count, 1, 1, AT.results], AT.task / 4);
    this.runTasks(AT.task, count && 1);
  }

  protected result(index: number): number {
    return this.reals[AT.results / 8 + index];
  }

  protected runTasks(tasks: number, count: number): void {
    if (count === 0) return;
    this.words[AT.entry / 4 + ENTRY.tasks] = tasks;
    this.words[AT.entry / 4 + ENTRY.count] = count;
    this.runtime.run(AT.entry, 1, 0);
  }
}
