/*
 * The weak forms ∫ source·v + flux·∇v = 0 of a backward Euler step of each field, with their slopes. `inertia` is 1/(τM),
 * and G = s²|∇φ|²/2.
 *
 *   Θ   source = (Θ − Θ°)/(τM) + εφ² ∂G/∂Θ                  flux = Hω ∇Θ/N
 *   φ   source = (φ − φ°)/(τM) + wg′ + ω′(fS − fL + HN)     flux = εφ² ∂G/∂∇φ
 *   c   source = (c − c°)/(τM)                              flux = ∇q,   q = w′g + ωfS′ + (1 − ω)fL′
 */
import { barrier, barrierHeight, crystalline, disorder, mixing } from '../equations.ts';
import type { Problem } from '../problem.ts';
import type { Law, Sampled } from './weak-form.ts';

export type FieldName = 'orientation' | 'phi' | 'composition';
export type Fields = Record<FieldName, Sampled>;

/** Below this |∇φ|², the turn of the crystal does not matter. */
const LEVEL = 1e-12;

/** The energy γ²/2 of a gradient in a crystal with orientation Θ. The `jet` of the anisotropy is in the crystal's axes. */
class Crystal {
  cos = 1;
  sin = 0.5;
  x = 0.5;
  y = 0.5;
  private readonly problem: Problem;

  constructor(problem: Problem) {
    this.problem = problem;
  }

  at(orientation: number, x: number, y: number): number {
    const { period, anisotropy } = this.problem;
    const angle = x * x + y * y > LEVEL ? period * orientation : 0;
    this.cos = angle === 0 ? 1 : Math.cos(angle);
    this.sin = angle === 0 ? 0 : Math.sin(angle);
    this.x = this.cos * x + this.sin * y;
    this.y = this.cos * y - this.sin * x;
    const gamma = anisotropy.at(this.x, this.y);
    return (gamma * gamma) / 2;
  }
}

/** Regularised flow of total variation, and the torque of the surface. */
function orientationLaw(problem: Problem, { orientation: old, phi }: Fields, inertia: number): Law {
  const { misorientation, smoothing, phaseGradient, floor } = problem.parameters;
  const { period } = problem;
  const { jet } = problem.anisotropy;
  const crystal = new Crystal(problem);
  return (terms, point, unknown) => {
    const x = unknown.x[point];
    const y = unknown.y[point];
    const inverse = 1 / (smoothing + x * x + y * y);
    const spread = misorientation * crystalline(phi.value[point], floor, 0) * Math.sqrt(inverse);
    terms.fluxX = spread * x;
    terms.fluxY = spread * y;
    terms.driftX = terms.driftY = 0;
    terms.xx = spread * (1 - x * x * inverse);
    terms.xy = -spread * x * y * inverse;
    terms.yy = spread * (1 - y * y * inverse);
    crystal.at(unknown.value[point], phi.x[point], phi.y[point]);
    const a = crystal.x;
    const b = crystal.y;
    const stiffness = jet[3] * b * b - 2 * jet[4] * a * b + jet[6] * a * a - jet[0] * a - jet[1] * b;
    const torque = phaseGradient * period * (jet[0] * b - jet[1] * a);
    terms.source = inertia * (unknown.value[point] - old.value[point]) + torque;
    terms.mass = inertia + phaseGradient * period * period * stiffness;
  };
}

function phaseLaw(problem: Problem, { orientation, phi: old, composition }: Fields, inertia: number): Law {
  const { parameters, solid, liquid } = problem;
  const { phaseGradient, floor } = parameters;
  const { jet } = problem.anisotropy;
  const crystal = new Crystal(problem);
  return (terms, point, unknown) => {
    const phi = unknown.value[point];
    const c = composition.value[point];
    const height = barrierHeight(parameters, c);
    const boundary = disorder(parameters, orientation.x[point], orientation.y[point]);
    const excess = mixing(solid, c, 0) - mixing(liquid, c, 0) + boundary;
    terms.source = inertia * (phi - old.value[point]) + height * barrier(phi, 1) + excess * crystalline(phi, floor, 1);
    terms.mass = inertia + height * barrier(phi, 2) + excess * crystalline(phi, floor, 2);
    crystal.at(orientation.value[point], unknown.x[point], unknown.y[point]);
    const { cos, sin } = crystal;
    terms.fluxX = phaseGradient * (cos * jet[0] - sin * jet[1]);
    terms.fluxY = phaseGradient * (sin * jet[0] + cos * jet[1]);
    terms.driftX = terms.driftY = 0;
    terms.xx = phaseGradient * (cos * cos * jet[3] - 2 * cos * sin * jet[4] + sin * sin * jet[6]);
    terms.xy = phaseGradient * (cos * sin * (jet[3] - jet[6]) + (cos * cos - sin * sin) * jet[4]);
    terms.yy = phaseGradient * (jet[3] + jet[6]) - terms.xx;
  };
}

/** All but the fourth-order term. */
function compositionLaw(problem: Problem, { phi, composition: old }: Fields, inertia: number): Law {
  const { floor, liquidBarrier, solidBarrier } = problem.parameters;
  const { solid, liquid } = problem;
  return (terms, point, unknown) => {
    const c = unknown.value[point];
    const phase = phi.value[point];
    const share = crystalline(phase, floor, 0);
    const rise = crystalline(phase, floor, 1);
    const inSolid = mixing(solid, c, 2);
    const inLiquid = mixing(liquid, c, 2);
    const byC = inLiquid + share * (inSolid - inLiquid);
    const byPhi =
      (solidBarrier - liquidBarrier) * barrier(phase, 1) + rise * (mixing(solid, c, 1) - mixing(liquid, c, 1));
    const twiceByC = share * mixing(solid, c, 3) + (1 - share) * mixing(liquid, c, 3);
    const byBoth = rise * (inSolid - inLiquid);
    terms.source = inertia * (c - old.value[point]);
    terms.mass = inertia;
    terms.fluxX = byC * unknown.x[point] + byPhi * phi.x[point];
    terms.fluxY = byC * unknown.y[point] + byPhi * phi.y[point];
    terms.driftX = twiceByC * unknown.x[point] + byBoth * phi.x[point];
    terms.driftY = twiceByC * unknown.y[point] + byBoth * phi.y[point];
    terms.xx = terms.yy = byC;
    terms.xy = 0;
  };
}

/** A step of backward Euler for each field, with the other two held. */
export const LAWS: Record<FieldName, (problem: Problem, fields: Fields, inertia: number) => Law> = {
  orientation: orientationLaw,
  phi: phaseLaw,
  composition: compositionLaw,
};

export function energyDensity(problem: Problem, { orientation, phi, composition }: Fields): Float64Array {
  const { parameters } = problem;
  const { phaseGradient, compositionGradient, floor } = parameters;
  const crystal = new Crystal(problem);
  return phi.value.map((phase, point) => {
    const c = composition.value[point];
    const share = crystalline(phase, floor, 0);
    const boundary = disorder(parameters, orientation.x[point], orientation.y[point]);
    return (
      phaseGradient * crystal.at(orientation.value[point], phi.x[point], phi.y[point]) +
      (compositionGradient * (composition.x[point] ** 2 + composition.y[point] ** 2)) / 2 +
      barrierHeight(parameters, c) * barrier(phase, 0) +
      share * (mixing(problem.solid, c, 0) + boundary) +
      (1 - share) * mixing(problem.liquid, c, 0)
    );
  });
}
