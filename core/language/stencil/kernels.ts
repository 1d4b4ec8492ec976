import type { Expr } from '../expression/tree.ts';
import type { Grid } from '../grid/grid.ts';
import { Graph, type Node } from './graph.ts';
import { NaNKeeper } from './keep-nan.ts';
import { Lowering, type Scope, type FaceFlux } from './lower.ts';
import { CENTRE, type Site } from './operators.ts';
import type { GridProgram, Reduction } from './program.ts';
import { nodesOf } from './schedule.ts';
import { type KernelStage, stagesByKind } from './stages.ts';

/** The numbers that the host gives each step. The model's own signals follow these. */
export const SIGNAL = { stepKey: 0, time: 1, windowCells: 2, firstOfModel: 3 } as const;

/** Code for every cell of a box. It has either stores or reductions. */
export interface Kernel {
  fluxes: FaceFlux[];
  stores: { slot: number; value: Node }[];
  reductions: { kind: 'sum' | 'max'; value: Node }[];
}

export interface StoredField {
  name: string;
  /** A state field that the step advances has two buffers, which swap after it. Any other has one, in both slots. */
  doubled: boolean;
  /** By axis and side: the value that a fixed wall holds, if it holds one for this field. */
  fixed: (number | undefined)[][];
}

/** A kernel stage, compiled. */
export interface Pass {
  /** Indices of fields. */
  writes: number[];
  /** The full form, then one for each quiet region. A form without stores has nothing to do. */
  forms: Kernel[];
}

export interface QuietRules {
  tolerance: number;
  /** By region: whether a tile that has stopped changing stays so, because its form depends on no time or noise. */
  sleeps: boolean[];
}

/** A program, ready for an emitter. It is plain data, and the same for every rank. */
export interface KernelSet {
  grid: Grid;
  precision: 'f32' | 'f64';
  fields: StoredField[];
  signalCount: number;
  passes: Pass[];
  /** The program's reductions in their order, then the sum of all state fields, which tells if they are finite. */
  observe: Kernel;
  /** The greatest x index behind the front, or -1. */
  front?: Kernel;
  /**
   * `scan` takes maxima: the distance from each region's value, then the change of the state in the last step. It may
   * miss a NaN, which then rests in a quiet tile until `observe` finds it.
   */
  quiet?: QuietRules & { scan: Kernel };
}

export interface CompileOptions {
  grid: Grid;
  timeStep: number;
  /** Whether costly face fluxes are stored, instead of being worked out by both cells. */
  shareFaces: boolean;
}

type Stores = KernelStage['stores'];

function storedFields({ state }: GridProgram, passes: readonly Stores[], grid: Grid): StoredField[] {
  const written = passes.flatMap((pass) => Object.keys(pass));
  const twice = written.find((name, index) => written.indexOf(name) !== index);
  if (twice) throw new Error(`Two passes write ${twice}.`);
  return [...new Set([...Object.keys(state), ...written])].map((name) => {
    const { wall } = Object.hasOwn(state, name) ? state[name] : {};
    const valueOn = (axis: number, side: number): number | undefined =>
      typeof wall === 'number' ? wall : wall?.[axis]?.[side];
    const fixed = grid.walls.map((sides, axis) =>
      sides.map((kind, side) => (kind === 'fixed' ? valueOn(axis, side) : undefined)),
    );
    return { name, doubled: Object.hasOwn(state, name) && written.includes(name), fixed };
  });
}

class Compiler {
  readonly fields: StoredField[];
  readonly passes: Stores[];
  private readonly program: GridProgram;
  private readonly options: CompileOptions;

  constructor(program: GridProgram, options: CompileOptions) {
    this.program = program;
    this.options = options;
    this.passes = stagesByKind(program.stages).kernels.map(({ stores }) => stores);
    this.fields = storedFields(program, this.passes, options.grid);
  }

  indexOf(name: string): number {
    return this.fields.findIndex((field) => field.name === name);
  }

  /** Pass `index` in full, or with the quiet field held at `quietValue`. */
  form(index: number, quietValue?: number): Kernel {
    const { passes } = this;
    const { quiet } = this.program;
    const vanishing = quietValue === undefined ? [] : (quiet?.vanishing ?? []);
    const resting = quiet && quietValue !== undefined ? [quiet.field, ...(quiet.resting ?? []), ...vanishing] : [];
    const advanced = passes.slice(0, index).flatMap((pass) => Object.keys(pass));
    const lowering = this.lowering(this.options.shareFaces, advanced, (name, next) => {
      if (quietValue !== undefined && name === quiet?.field) return { value: quietValue };
      if (vanishing.includes(name)) return { value: 0 };
      return { slot: 2 * this.indexOf(name) + Number(next && !resting.includes(name)) };
    });
    const stores = Object.entries(passes[index]).flatMap(([name, formula]) => {
      if (resting.includes(name)) return [];
      const field = this.indexOf(name);
      const value = lowering.scalar(formula);
      // A quiet tile's two buffers start out equal, so a field that stays as it is needs no store.
      const unchanged = value === lowering.graph.leaf({ op: 'load', slot: 2 * field, offset: CENTRE });
      return unchanged && resting.length > 0 ? [] : [{ slot: 2 * field + 1, value }];
    });
    return { fluxes: stores.length > 0 ? lowering.fluxes : [], stores, reductions: [] };
  }

  observe(reductions: Reduction[]): Kernel {
    const lowering = this.reading();
    const { graph } = lowering;
    const state = Object.keys(this.program.state).map((name) => lowering.scalar({ kind: 'name', name }));
    const wanted = reductions.map(({ kind, of }) => ({
      kind: kind === 'max' ? kind : ('sum' as const),
      value: lowering.scalar(of),
    }));
    return { fluxes: [], stores: [], reductions: [...wanted, { kind: 'sum', value: graph.sum(state) }] };
  }

  front(behindFront: Expr): Kernel {
    const lowering = this.reading();
    const { graph } = lowering;
    const reached = graph.apply('lt', 0, lowering.scalar(behindFront));
    return maxima([graph.apply('select', reached, graph.leaf({ op: 'index', axis: 0 }), -1)]);
  }

  scan(field: string, values: readonly number[]): Kernel {
    const graph = new Graph();
    const load = (slot: number): Node => graph.leaf({ op: 'load', slot, offset: CENTRE });
    const distance = (a: Node, b: Node | number): Node => graph.apply('abs', graph.apply('sub', a, b));
    const change = graph.sum(
      this.fields.flatMap(({ doubled }, index) => (doubled ? [distance(load(2 * index), load(2 * index + 1))] : [])),
    );
    return maxima([...values.map((value) => distance(load(2 * this.indexOf(field)), value)), change]);
  }

  private reading(): Lowering {
    return this.lowering(false, [], (name) => ({ slot: 2 * this.indexOf(name) }));
  }

  private lowering(shareFaces: boolean, advanced: string[], source: Scope['field']): Lowering {
    const { state, definitions = {}, signals = {}, precision, scales } = this.program;
    const { grid } = this.options;
    return new Lowering({
      dimensions: grid.cells.length,
      spacing: grid.spacing[0] / scales.length,
      precision,
      shareFaces,
      definitions,
      names: [...new Set([state, definitions, signals].flatMap(Object.keys).concat(advanced, 'x', 'y', 'z', 't'))],
      field: (name, next) =>
        advanced.includes(name) || (!next && Object.hasOwn(state, name)) ? source(name, next) : undefined,
      other: (graph, name, site) => this.other(graph, name, site),
    });
  }

  private other(graph: Graph, name: string, site: Site): Node | undefined {
    const { scales, signals = {}, window } = this.program;
    const { grid, timeStep } = this.options;
    const own = Object.keys(signals).indexOf(name);
    if (own >= 0) return graph.leaf({ op: 'signal', index: SIGNAL.firstOfModel + own });
    if (name === 't') return graph.leaf({ op: 'signal', index: SIGNAL.time });
    if (name === 'dt') return graph.constant(timeStep / scales.time);
    if (name === 'spacing') return graph.constant(grid.spacing[0] / scales.length);
    const axis = ['x', 'y', 'z'].indexOf(name);
    if (axis < 0) return undefined;
    if (axis >= grid.cells.length) return graph.constant(0);
    const shift = window && axis === 0 ? graph.leaf({ op: 'signal', index: SIGNAL.windowCells }) : 0;
    // Sums of whole and half numbers are exact, so both cells at a face see the same coordinate.
    const cells = graph.apply('add', graph.leaf({ op: 'index', axis }), graph.apply('add', shift, site[axis] + 0.5));
    const distance = graph.apply('mul', grid.spacing[axis] / scales.length, cells);
    return graph.apply('add', grid.origin[axis] / scales.length, distance);
  }
}

function maxima(values: Node[]): Kernel {
  return { fluxes: [], stores: [], reductions: values.map((value) => ({ kind: 'max', value })) };
}

export function rootsOf({ fluxes, stores, reductions }: Kernel): Node[] {
  return [...fluxes, ...stores, ...reductions].map(({ value }) => value);
}

function keepingNaN(kernel: Kernel): Kernel {
  const keeper = new NaNKeeper(rootsOf(kernel));
  const kept = <Root extends { value: Node }>(root: Root): Root => ({ ...root, value: keeper.copyOf(root.value) });
  return {
    fluxes: kernel.fluxes.map(kept),
    stores: kernel.stores.map(kept),
    reductions: kernel.reductions.map((root) =>
      root.kind === 'max' ? { ...root, value: keeper.unbounded(root.value) } : kept(root),
    ),
  };
}

function isSteady(kernel: Kernel): boolean {
  return !nodesOf(rootsOf(kernel)).some(({ op }) => op === 'signal' || op === 'noise');
}

/** Throws a FormulaError for a formula that makes no sense. */
export function compileKernels(program: GridProgram, options: CompileOptions): KernelSet {
  const compiler = new Compiler(program, options);
  const { quiet, window } = program;
  const finished = (kernel: Kernel): Kernel => (program.keepsNaN ? keepingNaN(kernel) : kernel);
  const passes = compiler.passes.map((pass, index) => ({
    writes: Object.keys(pass).map((name) => compiler.indexOf(name)),
    forms: [undefined, ...(quiet?.values ?? [])].map((value) => finished(compiler.form(index, value))),
  }));
  return {
    grid: options.grid,
    precision: program.precision,
    fields: compiler.fields,
    signalCount: SIGNAL.firstOfModel + Object.keys(program.signals ?? {}).length,
    passes,
    observe: finished(compiler.observe(Object.values(program.reductions))),
    front: window && compiler.front(window.behindFront),
    quiet: quiet && {
      tolerance: quiet.tolerance,
      sleeps: quiet.values.map((_, region) => passes.every(({ forms }) => isSteady(forms[region + 1]))),
      scan: compiler.scan(quiet.field, quiet.values),
    },
  };
}
