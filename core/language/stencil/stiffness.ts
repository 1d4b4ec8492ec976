import { FormulaError } from '../expression/tree.ts';
import type { Grid, Triple } from '../grid/grid.ts';
import { ARITHMETIC, type Arithmetic, type Node } from './graph.ts';
import { compileKernels, SIGNAL } from './kernels.ts';
import type { GridProgram } from './program.ts';
import { nodesOf } from './schedule.ts';

type Load = Extract<Node, { op: 'load' }>;

/** The state is given a slight slope, since formulas with a normal have no value where it is flat. */
const SLOPE: Triple = [1e-3, 0.7e-3, 0.4e-3];
const NUDGE = 1e-7;
/** About a second's worth, since the bound is worked out at every keystroke. */
const MOST_OPERATIONS = 3e7;

/** A place in the grid, a time, and a value for each state field. */
export interface Probe {
  cell: Triple;
  time: number;
  values: Record<string, number>;
}

/** The nodes of one stored value, laid out to be worked through many times. */
class Tape {
  readonly loads: { node: Load; at: number }[];
  private readonly nodes: Node[];
  private readonly steps: { at: number; apply: (a: number, b: number, c: number) => number; from: number[] }[];
  private readonly values: Float64Array;

  constructor(root: Node) {
    const nodes = (this.nodes = nodesOf([root]));
    const places = new Map(nodes.map((node, at) => [node, at]));
    this.values = new Float64Array(nodes.length);
    this.loads = nodes.flatMap((node, at) => (node.op === 'load' ? [{ node, at }] : []));
    this.steps = nodes.flatMap(({ op, args }, at) =>
      args.length === 0
        ? []
        : [{ at, apply: ARITHMETIC[op as Arithmetic], from: [0, 1, 2].map((n) => places.get(args[n] ?? args[0])!) }],
    );
  }

  /** For one probe. */
  get work(): number {
    return this.steps.length * (this.loads.length + 1);
  }

  valueAt(probe: Probe, load: (node: Load) => number): number {
    for (const [at, node] of this.nodes.entries()) {
      if (node.op === 'load') this.values[at] = load(node);
      else if (node.op === 'constant') this.values[at] = node.value;
      else if (node.op === 'index') this.values[at] = probe.cell[node.axis];
      else if (node.op === 'signal' && node.index === SIGNAL.time) this.values[at] = probe.time;
    }
    return this.result();
  }

  /** After `valueAt`: the value with one load changed. */
  nudged(at: number, nudge: number): number {
    const before = this.values[at];
    this.values[at] += nudge;
    const result = this.result();
    this.values[at] = before;
    return result;
  }

  private result(): number {
    const { values } = this;
    for (const { at, apply, from } of this.steps) values[at] = apply(values[from[0]], values[from[1]], values[from[2]]);
    return values[values.length - 1];
  }
}

/**
 * A bound on the fastest rate of an explicit program about some states: the greatest row sum of its Jacobian, after
 * Gershgorin. Euler's method is stable for steps below 2 over this, where the rates are real and negative.
 */
export function fastestRate(program: GridProgram, grid: Grid, probes: readonly Probe[]): number {
  const options = { grid, timeStep: program.scales.time, shareFaces: false };
  // A probe may lie outside a formula's domain, and should still give the rate of the other terms.
  const { fields, passes } = compileKernels({ ...program, keepsNaN: false }, options);
  const stores = passes
    .flatMap(({ forms }) => forms[0].stores)
    .map(({ slot, value }) => ({ field: slot >> 1, tape: new Tape(value) }));
  if (probes.length * stores.reduce((sum, { tape }) => sum + tape.work, 0) > MOST_OPERATIONS) {
    throw new FormulaError(undefined, 'The equations are too large to find a stable step for.', 'Simplify them.');
  }
  let fastest = 0;
  for (const probe of probes) {
    const values = fields.map(({ name }) => probe.values[name] ?? 0);
    const gains = fields.map(() => 1);
    const given = ({ slot, offset }: Load): number =>
      values[slot >> 1] * (1 + offset[0] * SLOPE[0] + offset[1] * SLOPE[1] + offset[2] * SLOPE[2]);
    for (const { field, tape } of stores) {
      const base = tape.valueAt(probe, given);
      let gain = 0;
      for (const { node: load, at } of tape.loads) {
        const nudge = NUDGE * (Math.abs(given(load)) || 1);
        const slope = (tape.nudged(at, nudge) - base) / nudge;
        const isOwn = fields[field].doubled && load.slot >> 1 === field && !load.offset.some(Boolean);
        gain += Math.abs(slope - Number(isOwn)) * gains[load.slot >> 1];
      }
      if (!fields[field].doubled) [values[field], gains[field]] = [base, gain];
      else if (Number.isFinite(gain)) fastest = Math.max(fastest, gain);
    }
  }
  return fastest / program.scales.time;
}
