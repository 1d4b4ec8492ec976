/*
 * Rosam, Mullis and Jimack (2007): BDF2 with steps of any length, r = Δtₙ/Δtₙ₋₁.
 *
 *   error       E = r/(1 + r) · max|φⁿ⁺¹ − φᵖ|,  φᵖ = (1 + r)φⁿ − rφⁿ⁻¹;  a step is kept if E ≤ Tol
 *   next step   Δt · clamp(0.9 √(Tol/E), ½, 2), or Δt/2 if multigrid stalls
 *
 * The paper gives no formulas, so these are the usual ones.
 */
import { InputError } from '#core/errors.ts';
import type { Sampler } from '#core/language/grid/grid.ts';
import { Mesh } from '#core/numerics/quadtree/mesh.ts';
import { carriedOver, settle } from '#core/numerics/quadtree/transfer.ts';
import type { SolverState } from '#core/numerics/solver-state.ts';
import { controlledSteps, type Verdict } from '#core/numerics/time/step-control.ts';
import { type Fields, HELD, mapFields, type StepKernels, type Unknown, UNKNOWNS } from './equations.ts';
import { ImplicitStep, UNKNOWN_CONTRACTION } from './multigrid.ts';
import type { AdaptiveProblem } from './problem.ts';
import { adapted, flattenBulk, startingMesh, TRAVEL } from './refine.ts';

/** V-cycles go on until the error that they leave is below this share of the tolerance. */
const SOLVER_SHARE = 0.1;
/** BDF2 is stable while a step is less than 1 + √2 times the last. */
const MAX_GROWTH = 2;
const MAX_CUT = 0.5;
/** Aims below the tolerance, so that few steps are rejected. */
const SAFETY = 0.9;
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
    const effort = { cycles: 0 };
    const { accepted, proposal } = controlledSteps(interval, problem.stepControl ? progress.wishedStep : interval, {
      attempt: (step) => this.attempt(step, effort),
      failure: (_, rejectedInARow) => this.failureAfter(rejectedInARow),
      // Any slack would change the steps, since a proposal at its limit often fits the interval exactly.
      slack: 0,
    });
    progress.wishedStep = proposal;
    progress.meanStep = interval / accepted;
    progress.meanCycles = effort.cycles / accepted;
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

  private failureAfter(rejectedInARow: number): Error | undefined {
    if (rejectedInARow > 0 && !this.problem.stepControl) {
      const remedy = 'Shorten it, or switch the step control on.';
      return new InputError('time.step', 'Multigrid does not converge with a fixed step this long.', remedy);
    }
    const cause = 'The implicit step fails however short it is made. Look for extreme values in the initial state.';
    return rejectedInARow > MAX_RETRIES ? new Error(cause) : undefined;
  }

  private attempt(step: number, effort: { cycles: number }): Verdict {
    const { progress, now, before } = this;
    const { tolerance, stepControl } = this.problem;
    const ratio = progress.lastStep && step / progress.lastStep;
    const request = { step, ratio, tolerance: SOLVER_SHARE * tolerance, contraction: progress.contraction };
    const { cycles, converged, contraction } = this.stepper.solve(request);
    progress.contraction = contraction;
    effort.cycles += cycles;
    if (!converged) return { accepted: false, proposal: MAX_CUT * step };
    const [miss, moved] = this.kernels.everywhere('estimate', this.mesh.finest);
    // The first step has no history, and counts as one with r = 1.
    const error = miss * (ratio ? ratio / (1 + ratio) : 0.5);
    const proposal = step * Math.max(MAX_CUT, Math.min(MAX_GROWTH, SAFETY * Math.sqrt(tolerance / error)));
    if (stepControl && error > tolerance) return { accepted: false, proposal };
    for (const name of UNKNOWNS) {
      before[name].set(now[name]);
      now[name].set(this.stepper.u[name]);
    }
    progress.lastStep = step;
    // The steepest slope of φ = tanh(x/√2) is 1/√2.
    const travel = Math.SQRT2 * moved;
    progress.travelled += travel;
    progress.stepsOnMesh++;
    const wouldOverrun = progress.travelled + travel > TRAVEL;
    if (progress.stepsOnMesh >= MAX_STEPS_ON_A_MESH || wouldOverrun) this.remesh();
    return { accepted: true, proposal };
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
