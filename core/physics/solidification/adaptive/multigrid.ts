import { type CycleSteps, vCycle } from '#core/numerics/linear/v-cycle.ts';
import { BLOCK } from '#core/numerics/quadtree/blocks.ts';
import { AREA, type Level, type Mesh } from '#core/numerics/quadtree/mesh.ts';
import { Seam } from '#core/numerics/quadtree/seams.ts';
import { prolong, replaceResidual, restrict, settle } from '#core/numerics/quadtree/transfer.ts';
import { type Fields, HELD, mapFields, type Role, type StepKernels, type Unknown } from './equations.ts';
import type { GrowthEquations } from './problem.ts';

const SWEEPS = 2;
const MAX_ROOT_SWEEPS = 200;
const MAX_CYCLES = 25;
/** No V-cycle is trusted to leave less than this share of the error, and an untried one is taken to leave half. */
const BEST_CONTRACTION = 0.05;
export const UNKNOWN_CONTRACTION = 0.5;
/** Levels coarser than this, in interface widths, cannot show the interface, and leave ψ as it is. */
const COARSEST_PHASE = 2.05;

export interface StepRequest {
  step: number;
  /** This step over the last one. Zero gives backward Euler. */
  ratio: number;
  /** For the error that the V-cycles leave, as their last change and their contraction let it be estimated. */
  tolerance: number;
  /** The share of the error that the first V-cycle of a step left, when that was last seen. */
  contraction: number;
}

export interface StepOutcome {
  cycles: number;
  converged: boolean;
  contraction: number;
}

/** One step of BDF2 with variable steps, solved by the full approximation scheme on the levels of a quadtree. */
export class ImplicitStep implements CycleSteps<Level> {
  /** The unknowns, and their values one and two steps back. */
  readonly u: Fields;
  readonly old: Fields;
  readonly older: Fields;
  private readonly rightSide: Fields;
  private readonly residual: Fields;
  private readonly received: Fields;
  private readonly kernels: StepKernels;
  private readonly model: GrowthEquations;
  private readonly mesh: Mesh;
  private readonly diffusing: Unknown[] = [];
  private readonly seams: Map<Level, Seam>;
  private rate = 0;

  constructor(model: GrowthEquations, mesh: Mesh, kernels: StepKernels) {
    const length = mesh.finest.end * AREA;
    const inRole = (role: Role): Fields => mapFields((name) => kernels.fields[`${name}${role}`].subarray(0, length));
    this.model = model;
    this.mesh = mesh;
    this.kernels = kernels;
    this.seams = new Map(mesh.levels.slice(1).map((level) => [level, new Seam(level)]));
    [this.u, this.old, this.older] = [inRole(''), inRole('Old'), inRole('Older')];
    [this.rightSide, this.residual, this.received] = [inRole('Side'), inRole('Residual'), inRole('Received')];
    if (model.soluteDiffusivity > 0) this.diffusing.push('liquid');
    if (model.heatDiffusivity > 0) this.diffusing.push('warming');
    kernels.fields.trapped.fill(0, 0, length);
    kernels.fields.response.fill(0, 0, length);
  }

  solve({ step, ratio, tolerance, contraction }: StepRequest): StepOutcome {
    const { kernels, mesh } = this;
    const all = { first: 0, end: mesh.finest.end };
    const [ofOld, ofOlder] = [(1 + ratio) / step, -(ratio * ratio) / ((1 + ratio) * step)];
    this.rate = ofOld + ofOlder;
    kernels.setSignal('ratio', ratio);
    kernels.setSignal('ofOld', ofOld);
    kernels.setSignal('ofOlder', ofOlder);
    kernels.everywhere('predict', all);
    kernels.onBlocks('spreadHistory', mesh.finest);
    for (const seam of this.seams.values()) seam.reset();
    for (let cycles = 1, before = Infinity; ; cycles++) {
      vCycle(this, mesh.finest);
      const [largest, sum] = kernels.everywhere('watch', all);
      const change = Number.isFinite(sum) ? largest : NaN;
      const share = cycles === 1 ? contraction : Math.max(BEST_CONTRACTION, Math.min(0.9, change / before || 0));
      if (cycles === 2) contraction = share;
      if (change * share <= tolerance * (1 - share)) {
        for (const name of ['psi', ...this.diffusing] as const) settle(mesh, this.u[name], HELD[name]);
        return { cycles, converged: true, contraction };
      }
      if (cycles === MAX_CYCLES || !(change < 2 * before)) {
        return { cycles, converged: false, contraction: UNKNOWN_CONTRACTION };
      }
      before = change;
    }
  }

  private solvedOn(level: Level): Unknown[] {
    return level === this.mesh.finest || level.spacing < COARSEST_PHASE ? ['psi', ...this.diffusing] : this.diffusing;
  }

  /** Relaxes each field in turn, `times` times over, or stores the residuals. */
  private sweep(level: Level, job: 'Relax' | 'Residual', times = 1): void {
    const { kernels, u } = this;
    const solved = this.solvedOn(level);
    const isFinest = level === this.mesh.finest;
    const names = solved.map((name) => `${name}${isFinest ? 'Fine' : 'Coarse'}${job}` as const);
    kernels.setSignal('perArea', 1 / level.spacing ** 2);
    kernels.setSignal('answers', solved[0] === 'psi' ? 0 : 1);
    for (let time = 0; time < times; time++) {
      solved.forEach((name, index) => {
        kernels.onBlocks(names[index], level);
        if (job === 'Residual') return;
        level.fillGhosts(u[name], HELD[name]);
        if (name === 'psi') level.fillGhosts(kernels.fields.phi);
        if (name === 'psi' && isFinest && this.model.trapping > 0) level.fillGhosts(kernels.fields.trapped);
      });
    }
  }

  smooth(level: Level): void {
    this.sweep(level, 'Relax', SWEEPS);
  }

  solveCoarsest(level: Level): void {
    this.sweep(level, 'Relax', this.rootSweeps(level));
  }

  /** The equations are nonlinear, so the coarser level gets the unknowns themselves, and not only their residual. */
  restrict(level: Level, coarser: Level): void {
    const { kernels, u, rightSide, residual, received } = this;
    const [from, to] = [coarser.first * AREA, coarser.end * AREA];
    const corrected = this.solvedOn(coarser);
    this.sweep(level, 'Residual');
    for (const name of corrected) {
      restrict(level, u[name]);
      coarser.fillGhosts(u[name], HELD[name]);
      received[name].set(u[name].subarray(from, to), from);
    }
    if (corrected[0] === 'psi') kernels.everywhere('follow', coarser);
    else restrict(level, kernels.fields.response);
    this.reflux(this.seams.get(level)!, coarser);
    this.sweep(coarser, 'Residual');
    // Under the finer level the right side becomes N(Ru) + R(b − N(u)); elsewhere it stays that of the step itself.
    for (const name of corrected) replaceResidual(level, residual[name], rightSide[name]);
  }

  correct(level: Level, coarser: Level): void {
    const { kernels, u, received } = this;
    const corrected = this.solvedOn(coarser);
    for (const name of corrected) {
      const [change, now] = [received[name], u[name]];
      for (let cell = coarser.first * AREA, end = coarser.end * AREA; cell < end; cell++)
        change[cell] = now[cell] - change[cell];
      prolong(level, change, now);
      level.fillGhosts(now, HELD[name]);
    }
    if (corrected[0] === 'psi') kernels.everywhere('follow', level);
  }

  private reflux(seam: Seam, { spacing }: Level): void {
    const { u, rightSide, kernels } = this;
    const { heatDiffusivity, soluteDiffusivity } = this.model;
    if (heatDiffusivity > 0) seam.balance(u.warming, rightSide.warming, heatDiffusivity / spacing ** 2);
    if (soluteDiffusivity > 0)
      seam.balance(u.liquid, rightSide.liquid, soluteDiffusivity / spacing ** 2, kernels.fields.phi);
  }

  /** Enough for diffusion to cross what it crosses in the step, or the whole box. */
  private rootSweeps({ spacing, places }: Level): number {
    const diffusivity = Math.max(this.model.heatDiffusivity, this.model.soluteDiffusivity);
    const reach = Math.min(diffusivity / (this.rate * spacing ** 2), (BLOCK * Math.max(places.nx, places.ny)) ** 2);
    return Math.min(MAX_ROOT_SWEEPS, 2 * SWEEPS + Math.ceil(4 * reach));
  }
}
