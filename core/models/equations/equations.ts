/*
 * The user's own equations. With a free energy F = ∫ f dV, each field u has a mobility M and a typed rate R:
 *
 *   ∂u/∂t = ∇·(M ∇ δF/δu) + R   if it is conserved,    ∂u/∂t = −M δF/δu + R   otherwise
 *   δF/δu = ∂f/∂u − ∇·∂f/∂∇u + ∇² ∂f/∂∇²u
 *
 * `variational.ts` takes the derivative, and `passes.ts` cuts an Euler step into kernels that each reach one cell.
 */
import { compileFormula } from '#core/language/expression/evaluate.ts';
import { formula } from '#core/language/expression/parse.ts';
import { simplify } from '#core/language/expression/simplify.ts';
import { type Expr, FormulaError, namesIn, rewrite, substitute, variable } from '#core/language/expression/tree.ts';
import { cellCount, type Grid, type Sampler } from '#core/language/grid/grid.ts';
import { atFormula } from '#core/language/parameters/read.ts';
import { compileKernels, rootsOf } from '#core/language/stencil/kernels.ts';
import { cellNoise, stepKey, streamKey } from '#core/language/stencil/noise.ts';
import type { GridProgram, Reduction } from '#core/language/stencil/program.ts';
import { nodesOf } from '#core/language/stencil/schedule.ts';
import { kernel } from '#core/language/stencil/stages.ts';
import type { Finding } from '#core/simulation/simulation.ts';
import type { FieldSettings, Settings } from './parameters.ts';
import { isDivergence, PassSplitter } from './passes.ts';
import { FreeEnergy } from './variational.ts';
import { checkName, Vocabulary } from './vocabulary.ts';

/** Of all the formulas of a case, which are compiled at every keystroke. */
const MOST_OPERATIONS = 200_000;

export const meanName = (field: string): string => `mean_${field}`;

/** A user's equations, read and checked. */
export class System {
  readonly program: GridProgram;
  readonly initial = new Map<string, Sampler>();
  readonly findings: Finding[] = [];
  private readonly settings: Settings;
  private readonly grid: Grid;
  private readonly vocabulary: Vocabulary;
  private readonly bare: GridProgram;
  private operations = 0;

  constructor(settings: Settings, grid: Grid) {
    const { equations, solver, seed } = settings;
    this.settings = settings;
    this.grid = grid;
    const vocabulary = new Vocabulary(settings);
    this.vocabulary = vocabulary;
    const state = Object.fromEntries(
      equations.fields.map(({ name, walls }) => [name, { wall: grid.cells.map(() => [walls[0], walls[1]] as const) }]),
    );
    this.bare = {
      scales: { length: 1, time: 1 },
      precision: solver.precision,
      seed,
      state,
      stages: [],
      reductions: {},
      observe: () => ({}),
    };
    equations.definitions.forEach(({ name, formula: text }, index) => {
      const place = `equations.definitions.${index}`;
      const meaning = vocabulary.read(text, `${place}.formula`, (tree) => {
        // A definition may be a scalar or a vector. This makes a scalar of either.
        this.checked(formula`sum(vec(0) + ${tree})`);
        return tree;
      });
      vocabulary.define(name, `${place}.name`, meaning);
    });
    const energy = vocabulary.read(equations.freeEnergy, 'equations.freeEnergy', (tree) => {
      return new FreeEnergy(this.checked(tree), vocabulary.fields, grid.cells.length);
    });
    const rates = equations.fields.map((field, index) => this.rateOf(field, `equations.fields.${index}`, energy));
    equations.fields.forEach(({ name, initial }, index) => {
      this.initial.set(
        name,
        vocabulary.read(initial, `equations.fields.${index}.initial`, (tree) => this.samplerOf(tree, index)),
      );
    });
    const splitter = new PassSplitter();
    const last = atFormula('equations.fields', () =>
      Object.fromEntries(
        vocabulary.fields.map((name, index) => [
          name,
          formula`${variable(name)} + dt * ${splitter.split(rates[index], grid.cells.length)}`,
        ]),
      ),
    );
    this.program = {
      ...this.bare,
      keepsNaN: true,
      stages: [...splitter.passes, last].map(kernel),
      ...this.observation(energy),
    };
  }

  /** Compiles a formula by itself, so that an error in it is put down to it. */
  private checked(tree: Expr): Expr {
    const splitter = new PassSplitter();
    const trial = splitter.split(tree, this.grid.cells.length);
    this.compile({ stages: [...splitter.passes, { _trial: trial }].map(kernel) });
    return tree;
  }

  private compile(parts: Partial<GridProgram>): void {
    const options = { grid: this.grid, timeStep: 1, shareFaces: false };
    const { passes, observe } = compileKernels({ ...this.bare, ...parts }, options);
    this.operations += nodesOf([...passes.flatMap(({ forms }) => forms), observe].flatMap(rootsOf)).length;
    if (this.operations <= MOST_OPERATIONS) return;
    throw new FormulaError(
      undefined,
      `The formulas come to over ${MOST_OPERATIONS} operations in all.`,
      'Simplify them.',
    );
  }

  private rateOf({ name, conserved, mobility, rate }: FieldSettings, place: string, energy: FreeEnergy): Expr {
    const typed = this.vocabulary.read(rate, `${place}.rate`, (tree) => simplify(this.checked(tree)));
    const M = this.vocabulary.read(mobility, `${place}.mobility`, (tree) => this.checked(tree));
    const potential = energy.derivative(name);
    const driven = conserved ? formula`div(${M} * grad(${potential}))` : formula`-${M} * ${potential}`;
    const isDriven = potential.kind !== 'number' || (potential.value !== 0 && !conserved);
    if (conserved && !isDivergence(typed)) {
      const cause = `${name} is marked as conserved, but this rate is no divergence, so its total can change.`;
      this.findings.push({
        severity: 'warning',
        place: `${place}.rate`,
        cause,
        remedy: 'Write it with div or lap, or clear the mark.',
      });
    }
    return simplify(isDriven ? formula`${driven} + ${typed}` : typed);
  }

  private samplerOf(tree: Expr, index: number): Sampler {
    const { cells, spacing } = this.grid;
    const plain = rewrite(tree, (node) => (node.kind === 'call' && node.op === 'noise' ? variable('noise') : node));
    const atStart = simplify(substitute(plain, { t: 0, spacing: spacing[0] }));
    const evaluate = compileFormula(atStart, ['x', 'y', 'z', 'noise']);
    const [ofStep, ofStream] = [stepKey(this.settings.seed, -3), streamKey(index)];
    const isNoisy = namesIn(plain).has('noise');
    const along = (coordinate: number): number => Math.floor(coordinate / spacing[0]);
    const sampler: Sampler = (x, y, z) => {
      const noise = isNoisy
        ? Math.sqrt(12) * cellNoise(ofStep, ofStream, along(x) + cells[0] * (along(y) + (cells[1] ?? 1) * along(z)))
        : 0;
      return evaluate([x, y, z, noise]);
    };
    for (const share of [0, 0.5, 1]) {
      const [x, y = 0, z = 0] = cells.map((count) => (Math.round(share * (count - 1)) + 0.5) * spacing[0]);
      if (Number.isFinite(sampler(x, y, z))) continue;
      throw new FormulaError(
        undefined,
        `It has no finite value at x = ${x}, y = ${y}.`,
        'Look for a division by zero, or a root or logarithm of a negative number.',
      );
    }
    return sampler;
  }

  private observation(energy: FreeEnergy): Pick<GridProgram, 'reductions' | 'observe'> {
    const { equations } = this.settings;
    const volume = cellCount(this.grid.spacing);
    const reductions: Record<string, Reduction> = {};
    const finish = new Map<string, (reduced: number) => number>();
    const add = (name: string, kind: Settings['equations']['observables'][number]['kind'], of: Expr): void => {
      reductions[name] = {
        kind: kind === 'mean' || kind === 'max' ? kind : 'sum',
        of: kind === 'norm' ? formula`${of}^2` : of,
      };
      this.compile({ reductions: { [name]: reductions[name] } });
      finish.set(name, (value) =>
        kind === 'integral' ? value * volume : kind === 'norm' ? Math.sqrt(value * volume) : value,
      );
    };
    if (equations.freeEnergy.trim()) add('freeEnergy', 'integral', energy.discrete());
    for (const field of this.vocabulary.fields) add(meanName(field), 'mean', variable(field));
    equations.observables.forEach(({ name, kind, formula: text }, index) => {
      checkName(name, `equations.observables.${index}.name`, ['step', 'time', ...finish.keys()]);
      this.vocabulary.read(text, `equations.observables.${index}.formula`, (tree) => add(name, kind, tree));
    });
    return {
      reductions,
      observe: (reduced) => Object.fromEntries([...finish].map(([name, of]) => [name, of(reduced[name])])),
    };
  }
}
