import { InputError } from '#core/errors.ts';
import type { Sampler } from '#core/language/grid/grid.ts';
import type { SolverState } from '#core/numerics/solver-state.ts';
import type { AdaptiveProblem } from './problem.ts';
import { type Fields, HELD, mapFields, type StepKernels, type Unknown, UNKNOWNS } from './equations.ts';
import { Mesh } from '#core/numerics/quadtree/mesh.ts';
import { ImplicitStep, UNKNOWN_CONTRACTION } from './multigrid.ts';
import { adapted, flattenBulk, startingMesh, TRAVEL } from './refine.ts';
import { carriedOver, settle } from '#core/numerics/quadtree/transfer.ts';

/** V-cycles go on until the error that they leave is below this share of the tolerance. */
const SOLVER_SHARE = 0.1;
/** BDF2 is stable while a step is less than 1 + √2 times the last. */
const MAX_GROWTH = 2;
const MAX_STEPS_ON_A_MESH = 12;
const MAX_RETRIES = 40;

/** What the integrator carries from one step to the next, besides the mesh and the fields. Times are in τ0. */
type Progress = {
  /** Zero before the first step. */
  lastStep: number;
  wishedStep: number;
  /** How far the front has moved, and in how many steps, since the mesh was laid. */
  travelled: number;
  stepsOnMesh: number;
  /** Of a V-cycle. It is measured afresh whenever the mesh is laid. */
  contraction: number;
  /** Means over the last interval, which count the work of rejected steps too. */
  meanStep: number;
  meanCycles: number;
};

/** BDF2 with error-controlled steps, on a mesh that follows the fields. */
export class Integrator {
  mesh!: Mesh;
  progress: Progress;
  private stepper!: ImplicitStep;
  private readonly kernels: StepKernels;
  private readonly problem: AdaptiveProblem;

  constructor(problem: AdaptiveProblem, initial: Record<Unknown, Sampler>, kernels: StepKernels) {
    const { firstStep } = problem;
    this.problem = problem;
    this.kernels = kernels;
    const [mesh, fields] = startingMesh(problem, initial);
    this.adopt(mesh, fields, fields);
    this.progress = {
      lastStep: 0,
      wishedStep: firstStep,
      travelled: 0,
      stepsOnMesh: 0,
      contraction: UNKNOWN_CONTRACTION,
      meanStep: firstStep,
      meanCycles: 0,
    };
  }

  get now(): Fields {
    return this.stepper.old;
  }

  get before(): Fields {
    return this.stepper.older;
  }

  /** Takes as many steps as the interval needs, and ends exactly at its end. */
  advance(interval: number): void {
    const { progress, problem } = this;
    let [steps, cycles, retries] = [0, 0, 0];
    for (let left = interval; left > 0;) {
      const step = problem.stepControl ? left / Math.ceil(left / progress.wishedStep) : left;
      const attempt = this.attempt(step);
      cycles += attempt.cycles;
      retries = attempt.kept ? 0 : retries + 1;
      if (attempt.kept) [left, steps] = [left - step, steps + 1];
      else if (!problem.stepControl) {
        const remedy = 'Shorten it, or switch the step control on.';
        throw new InputError('time.step', 'Multigrid does not converge with a fixed step this long.', remedy);
      } else if (retries > MAX_RETRIES) {
        throw new Error(
          'The implicit step fails however short it is made. Look for extreme values in the initial state.',
        );
      }
    }
    progress.meanStep = interval / steps;
    progress.meanCycles = cycles / steps;
  }

  save(): SolverState {
    const arrays: SolverState['arrays'] = {};
    this.mesh.levels.forEach(({ keys }, index) => (arrays[`blocks${index}`] = Float64Array.from(keys)));
    for (const name of UNKNOWNS)
      [arrays[name], arrays[`${name}Before`]] = [this.now[name].slice(), this.before[name].slice()];
    return { values: { ...this.progress }, arrays };
  }

  restore({ values, arrays }: SolverState): void {
    const keys = this.mesh.levels.map((_, index) => Int32Array.from(arrays[`blocks${index}`]));
    const saved = (suffix: string): Fields => mapFields((name) => Float64Array.from(arrays[name + suffix]));
    this.adopt(new Mesh(this.problem.layout, keys), saved(''), saved('Before'));
    this.progress = { ...(values as Progress) };
  }

  private attempt(step: number): { kept: boolean; cycles: number } {
    const { progress, now, before } = this;
    const { tolerance, stepControl } = this.problem;
    const ratio = progress.lastStep && step / progress.lastStep;
    const request = { step, ratio, tolerance: SOLVER_SHARE * tolerance, contraction: progress.contraction };
    const { cycles, converged, contraction } = this.stepper.solve(request);
    progress.contraction = contraction;
    if (!converged) {
      progress.wishedStep = step / 2;
      return { kept: false, cycles };
    }
    const [miss, moved] = this.kernels.everywhere('estimate', this.mesh.finest);
    const error = miss * (ratio ? ratio / (1 + ratio) : 0.5);
    progress.wishedStep = step * Math.max(0.5, Math.min(MAX_GROWTH, 0.9 * Math.sqrt(tolerance / error)));
    if (stepControl && error > tolerance) return { kept: false, cycles };
    for (const name of UNKNOWNS) {
      before[name].set(now[name]);
      now[name].set(this.stepper.u[name]);
    }
    progress.lastStep = step;
    progress.travelled += Math.SQRT2 * moved;
    const wouldOverrun = progress.travelled + Math.SQRT2 * moved > TRAVEL;
    if (++progress.stepsOnMesh >= MAX_STEPS_ON_A_MESH || wouldOverrun) this.remesh();
    return { kept: true, cycles };
  }

  /** Both time levels move to the new mesh. */
  private remesh(): void {
    const old = this.mesh;
    const mesh = adapted(this.problem, old, this.now);
    this.progress.travelled = this.progress.stepsOnMesh = 0;
    this.progress.contraction = UNKNOWN_CONTRACTION;
    if (mesh === old) return;
    const carry = (fields: Fields): Fields =>
      mapFields((name) => {
        const field = carriedOver(old, mesh, fields[name], HELD[name]);
        if (name === 'psi') flattenBulk(mesh, field);
        settle(mesh, field, HELD[name]);
        return field;
      });
    this.adopt(mesh, carry(this.now), carry(this.before));
  }

  private adopt(mesh: Mesh, now: Fields, before: Fields): void {
    this.mesh = mesh;
    this.stepper = new ImplicitStep(this.problem.equations, mesh, this.kernels);
    for (const name of UNKNOWNS) {
      this.now[name].set(now[name]);
      this.before[name].set(before[name]);
    }
  }
}
