import type { Sampler } from '#core/language/grid/grid.ts';
import { AdaptiveFields } from '#core/numerics/elements/adaptive.ts';
import { combined } from '#core/numerics/linear/sparse.ts';
import { sumOf } from '#core/numerics/linear/vectors.ts';
import {
  atVertices,
  edgesOf,
  type Mesh,
  type MeshFields,
  subdivided,
  withMidpoints,
} from '#core/numerics/mesh/mesh.ts';
import { noEffort, type SaddleEffort, type Unknowns } from '#core/numerics/nonsmooth/schur-newton.ts';
import { notConverged } from '#core/numerics/nonsmooth/tnnmg.ts';
import { clampTo } from '#core/numerics/nonsmooth/wells.ts';
import type { SolverState } from '#core/numerics/solver-state.ts';
import type { Scheme, SchemeRun } from '#core/simulation/scheme.ts';
import type { SplitProblem } from '../../nonsmooth.ts';
import { type Estimate, estimateOf, markingThreshold } from './estimator.ts';
import { MeshTransfer } from './mesh-transfer.ts';
import { UnmixingStep } from './step.ts';

/** Enough for a first guess, and for an estimate of the error. */
const ROUGH = 1e-3;
const NESTED_LEVELS = 3;
/** The starting mesh is refined until it follows the starting field this closely. */
const START_ERROR = 0.01;
/** Refinement ends once the cells that can still be cut hold no more than this share of the squared estimate. */
const LEAST_OPEN_SHARE = 0.25;

function startOf({ split: { centre, half, theta } }: SplitProblem, { simulation }: SchemeRun): Sampler {
  const [composition, bound] = [simulation.initial('composition'), theta === undefined ? Infinity : 1];
  return (x, y, z) => Math.max(-bound, Math.min(bound, (composition(x, y, z) - centre) / half));
}

const compositionOf = ({ split }: SplitProblem, u: Float64Array): Float64Array =>
  u.map((value) => split.centre + split.half * value);

function observablesOf({ split }: SplitProblem, step: UnmixingStep, u: Float64Array): Record<string, number> {
  const { elements } = step;
  const mean = elements.meanOf(u);
  return { freeEnergy: step.energyOf(u), nodes: elements.size, meanComposition: split.centre + split.half * mean };
}

/** On a fixed mesh, which may be the first one cut into four several times. */
class UniformMeshScheme implements Scheme {
  private readonly problem: SplitProblem;
  private readonly step: UnmixingStep;
  /** From the finest on: the coarser meshes, and the edges that were halved in each. */
  private readonly coarser: { mesh: Mesh; halved: Int32Array }[] = [];
  private solution: Unknowns & { previous: Float64Array };
  private effort: SaddleEffort;

  constructor(problem: SplitProblem, run: SchemeRun) {
    let mesh = problem.domain!.mesh();
    for (let level = 0; level < problem.settings.method.levels; level++) {
      const edges = edgesOf(mesh);
      this.coarser.unshift({ mesh, halved: edges.ends });
      mesh = subdivided(mesh, edges);
    }
    this.problem = problem;
    this.step = new UnmixingStep(problem, mesh);
    const u = atVertices(mesh, startOf(problem, run));
    const saved = run.saved?.arrays as typeof this.solution | undefined;
    this.solution = saved ?? { u, w: this.step.meanPotential(u), previous: u };
    this.effort = { ...noEffort(), ...run.saved?.values };
  }

  advance(number: number): void {
    const { step, problem } = this;
    const { u, w, previous } = this.solution;
    const old = step.elements.times(step.elements.mass, u);
    const guess =
      number === 0 ? this.nestedGuess(old, 0) : { u: clampTo(step.well.bound, combined(2, u, -1, previous)), w };
    this.effort = noEffort();
    const next = step.solve(old, guess, problem.settings.method.newtonTolerance, this.effort);
    if (!next) throw notConverged();
    this.solution = { ...next, previous: number === 0 ? next.u : u };
  }

  observe(): Record<string, number> {
    return { ...observablesOf(this.problem, this.step, this.solution.u), ...this.effort };
  }

  frame(): MeshFields {
    return { mesh: this.step.elements.mesh, fields: { composition: compositionOf(this.problem, this.solution.u) } };
  }

  save(): SolverState {
    return { values: { ...this.effort }, arrays: { ...this.solution } };
  }

  /** Nested iteration: the solution on the next coarser mesh, for the same old field. */
  private nestedGuess(old: Float64Array, depth: number): Unknowns {
    const { u, w } = this.solution;
    if (depth >= Math.min(NESTED_LEVELS, this.coarser.length))
      return { u: u.slice(0, old.length), w: w.slice(0, old.length) };
    const { mesh, halved } = this.coarser[depth];
    const restricted = old.slice(0, old.length - halved.length / 2);
    halved.forEach((parent, place) => (restricted[parent] += old[restricted.length + (place >> 1)] / 2));
    const guess = this.nestedGuess(restricted, depth + 1);
    const solution = new UnmixingStep(this.problem, mesh).solve(restricted, guess, ROUGH, noEffort()) ?? guess;
    return { u: withMidpoints(solution.u, halved), w: withMidpoints(solution.w, halved) };
  }
}

type AdaptiveUnknowns = AdaptiveFields<'u' | 'w' | 'indicator'>;

function startingMesh(problem: SplitProblem, run: SchemeRun): AdaptiveUnknowns {
  const start = startOf(problem, run);
  const adaptive = AdaptiveFields.on(problem.domain!.mesh(), ['u', 'w', 'indicator'], problem.finest);
  const isCoarse = (cell: number): boolean => {
    const { cells, points } = adaptive.mesh;
    const mean = (values: Float64Array, width = 1, part = 0): number =>
      cells.subarray(3 * cell, 3 * cell + 3).reduce((sum, vertex) => sum + values[width * vertex + part] / 3, 0);
    const atCentre = start(mean(points, 3), mean(points, 3, 1), mean(points, 3, 2));
    return Math.abs(atCentre - mean(adaptive.fields.u)) > START_ERROR;
  };
  for (;;) {
    adaptive.fields.u = atVertices(adaptive.mesh, start);
    const cells = adaptive.refinable(isCoarse);
    if (cells.length === 0) return adaptive;
    adaptive.refine(cells);
  }
}

/** As in Gräser's §6.2, each step starts from a coarser mesh, and solves, estimates and refines until the tolerance is met. */
class AdaptiveMeshScheme implements Scheme {
  private readonly problem: SplitProblem;
  private readonly adaptive: AdaptiveUnknowns;
  private tally: SaddleEffort & { estimate: number };
  private latest: UnmixingStep | undefined;

  constructor(problem: SplitProblem, run: SchemeRun) {
    this.problem = problem;
    this.tally = { ...noEffort(), estimate: 0, ...run.saved?.values };
    this.adaptive = run.saved ? AdaptiveFields.restore(run.saved.arrays, problem.finest) : startingMesh(problem, run);
    if (!run.saved) this.adaptive.fields.w = this.step.meanPotential(this.adaptive.fields.u);
  }

  advance(number: number): void {
    const { adaptive, problem } = this;
    const { meshTolerance, newtonTolerance } = problem.settings.method;
    const transfer = new MeshTransfer(adaptive.mesh, adaptive.fields.u);
    // The first mesh follows the start, not the error. A later one needs only to lose its finest level.
    for (let round = 0, hasChanged = true; hasChanged && (number === 0 || round < 2); round++)
      hasChanged = adaptive.coarsenWithinBounds(() => true);
    clampTo(this.step.well.bound, adaptive.fields.u);
    for (;;) {
      const [old, effort] = [transfer.onto(adaptive.mesh), noEffort()];
      const solve = (tolerance: number): void => {
        const solution = this.step.solve(old.load, adaptive.fields, tolerance, effort);
        if (!solution) throw notConverged();
        Object.assign(adaptive.fields, solution);
      };
      solve(ROUGH);
      const estimate = estimateOf(problem, this.step, adaptive.edges, adaptive.fields, old);
      const marked = this.cellsToRefine(estimate, meshTolerance * estimate.norm);
      if (marked.length > 0) {
        this.cutIntoFour(marked);
        continue;
      }
      solve(newtonTolerance);
      const indicator = new Float64Array(old.load.length);
      adaptive.edges.ends.forEach((vertex, place) => {
        indicator[vertex] = Math.max(indicator[vertex], Math.sqrt(estimate.squares[place >> 1]));
      });
      adaptive.fields.indicator = indicator;
      this.tally = { ...effort, estimate: estimate.error };
      return;
    }
  }

  observe(): Record<string, number> {
    return { ...observablesOf(this.problem, this.step, this.adaptive.fields.u), ...this.tally };
  }

  frame(): MeshFields {
    const { mesh, fields } = this.adaptive;
    return { mesh, fields: { composition: compositionOf(this.problem, fields.u), indicator: fields.indicator } };
  }

  save(): SolverState {
    return { values: { ...this.tally }, arrays: this.adaptive.save() };
  }

  private get step(): UnmixingStep {
    if (this.latest?.elements.mesh !== this.adaptive.mesh)
      this.latest = new UnmixingStep(this.problem, this.adaptive.mesh);
    return this.latest;
  }

  /** The cells at the marked edges. None once the error is allowed, or the finest cells hold most of it. */
  private cellsToRefine({ squares, error }: Estimate, allowed: number): number[] {
    const { adaptive } = this;
    const { opposite, ofCell } = adaptive.edges;
    const isOpen = (corner: number): boolean => corner >= 0 && adaptive.isRefinable(Math.floor(corner / 3));
    const open = squares.map((square, edge) =>
      isOpen(opposite[2 * edge]) || isOpen(opposite[2 * edge + 1]) ? square : 0,
    );
    if (!(error > allowed && sumOf(open) > LEAST_OPEN_SHARE * error ** 2)) return [];
    const threshold = markingThreshold(open);
    return adaptive.refinable((cell) =>
      ofCell.subarray(3 * cell, 3 * cell + 3).some((edge) => open[edge] >= threshold),
    );
  }

  private cutIntoFour(cells: readonly number[]): void {
    const { adaptive } = this;
    const isMarked = new Uint8Array(adaptive.fields.u.length);
    for (const cell of cells) for (let k = 0; k < 3; k++) isMarked[adaptive.mesh.cells[3 * cell + k]] = 1;
    adaptive.refine(cells);
    const halves = adaptive.mesh.cells;
    const isHalf = (cell: number): boolean =>
      halves[3 * cell] >= isMarked.length && isMarked[halves[3 * cell + 1]] + isMarked[halves[3 * cell + 2]] === 2;
    adaptive.refine(adaptive.refinable(isHalf));
  }
}

export function createNonsmooth(problem: SplitProblem, run: SchemeRun): Scheme {
  const { levels, uniform } = problem.settings.method;
  return levels > 0 && !uniform ? new AdaptiveMeshScheme(problem, run) : new UniformMeshScheme(problem, run);
}
