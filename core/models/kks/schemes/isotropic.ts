/*
 * The equations for ψ, with s = 2φ − 1 = tanh(ψ/√2) (Glasner 2001). ψ is nearly the distance to the interface, and
 * differences of a straight line are exact in any direction. With `drive` = 30Δf/W:
 *
 *   τ a² ∂ψ/∂t = ∇·J(∇ψ) + √2 [ s (1 − a²|∇ψ|²) + φ(1 − φ) drive/2 ]
 *        ∂x/∂t = ∇·[ D_L (1 − φ) ∇x_L + D_S φ ∇x_S + α (x_L − x_S) φ(1 − φ) (∂ψ/∂t) ∇ψ/|∇ψ| ]
 *
 * Solute moves along links to the diagonal neighbours too, with weights that make the leading error isotropic.
 */
import { formula } from '#core/language/expression/parse.ts';
import { type Expr, variable } from '#core/language/expression/tree.ts';
import { EDGE_WEIGHTS, overLinks, type There } from '#core/language/stencil/isotropic-diffusion.ts';
import { cubicDivergence } from '#core/physics/anisotropy/cubic-formulas.ts';
import { coupledStableStep } from '#core/physics/solidification/free-growth.ts';
import {
  DEPTH,
  depthAtPhase,
  phaseAtDepth,
  phaseOfDepth,
  SLOPE,
  SLOPE_LENGTH,
  STEEPEST,
} from '#core/physics/solidification/phase-field.ts';
import { LIQUID_EXCESS, phaseChange, SOLID_DEFICIT, X_LIQUID, X_SOLID } from '../equations.ts';
import type { Coefficients, Discretisation, Formulas, Stiffness } from './discretisation.ts';

/**
 * A link takes φ(1 − φ) as the geometric mean over its two cells, which is exact in the tails. With this factor the
 * anti-trapping current of a flat front is right in between too, to second order in the spacing.
 */
const LINK_FACTOR = formula`max(0, 1 + spacing^2 * (well / 2 - s * (1 / 12 + (1 - phi) / 3)))`;

/** What a cell gains over one link, in units of D_L Δt/2. */
function exchange({ liquidDiffusivity, solidDiffusivity, antiTrapping }: Coefficients, there: There): Expr {
  const rise = (value: Expr): Expr => formula`${there(value)} - ${value}`;
  const both = (value: Expr): Expr => formula`${there(value)} + ${value}`;
  const inLiquid = formula`${both(formula`1 - phi`)} * ${rise(X_LIQUID)}`;
  const inSolid = formula`${both(formula`phi`)} * ${rise(X_SOLID)}`;
  const untrapped = formula`${both(formula`swept`)} * (rootWell * ${there(formula`rootWell`)}) * ${rise(formula`psi`)}`;
  return formula`${inLiquid}
    + ${solidDiffusivity > 0 ? formula`${solidDiffusivity} / ${liquidDiffusivity} * ${inSolid}` : 0}
    + ${antiTrapping > 0 ? untrapped : 0}`;
}

function formulas(coefficients: Coefficients): Formulas {
  const { dimensions, anisotropy, axes, kick, liquidDiffusivity, solidDiffusivity, antiTrapping } = coefficients;
  const sumOverLinks = (term: (there: There) => Expr): Expr =>
    overLinks(EDGE_WEIGHTS[dimensions - 1], dimensions, term);
  const psi = variable('psi');
  const laplacian = sumOverLinks((there) => formula`${there(psi)} - psi`);
  const differences = { field: psi, slope: SLOPE, laplacian };
  const { a, divergence } = cubicDivergence(differences, anisotropy, axes.slice(0, dimensions));
  return {
    definitions: {
      h: variable('phi'),
      s: formula`2 * phi - 1`,
      slopeSquared: formula`dot(${SLOPE}, ${SLOPE})`,
      steepness: formula`min(${STEEPEST}, ${a}^2 * slopeSquared)`,
      force: formula`${divergence} + sqrt(2) * (s * (1 - steepness) + well * drive / 2)`,
      // The kick 16 A φ²(1 − φ)² of φ, over dφ/dψ = √2 φ(1 − φ).
      noisy: formula`16 * ${kick} * sqrt(1 / 2) * sqrt(dt) * well * noise()`,
      newPsi: formula`clamp(psi + ${phaseChange(variable('force'), a)} + noisy, ${-DEPTH}, ${DEPTH})`,
      frontSpeed: formula`(newPsi - psi) / dt / ${SLOPE_LENGTH}`,
    },
    phase: { psi: variable('newPsi'), phi: formula`(1 + ${phaseOfDepth(variable('newPsi'))}) / 2` },
    temporaries: {
      liquidExcess: LIQUID_EXCESS,
      swept: formula`${antiTrapping} / ${liquidDiffusivity} * gap * frontSpeed`,
      rootWell: formula`sqrt(well * ${LINK_FACTOR})`,
      ...(solidDiffusivity > 0 && { solidDeficit: SOLID_DEFICIT }),
    },
    composition: formula`composition + ${liquidDiffusivity} / 2 * dt * ${sumOverLinks((there) => exchange(coefficients, there))}`,
  };
}

/** The term in |∇ψ|² carries ripples away from the interface at 2√2 W0/τ0, and Euler's method needs Δt < 2/speed². */
const RIPPLE_STEP = 2 / 8;

function stableStep(stiffness: Stiffness): number {
  const { dimensions, anisotropy, spacing, width, relaxationTime, solidResponse, liquidDiffusivity } = stiffness;
  // The greatest eigenvalue of −∇² on these links.
  const checkerboard = (dimensions > 1 ? 16 / 3 : 4) / spacing ** 2;
  // Each direction along the interface is up to 17ε stiffer, and τ falls with a² towards ⟨111⟩.
  const stiffer = (4 * 17 * anisotropy * (dimensions - 1)) / spacing ** 2;
  const shortest = relaxationTime * (1 - [0, 1, 5 / 3][dimensions - 1] * anisotropy) ** 2;
  // The 2 is g″ in the bulk.
  const phase = ((checkerboard + stiffer) * width ** 2 + 2) / shortest;
  const diffusion = checkerboard * Math.max(liquidDiffusivity, stiffness.solidDiffusivity);
  // The solute that a moving front rejects acts back on it, the more the less the solid holds. This bounds measured rates.
  const rejection = ((2.3 / (1 + 10 * solidResponse)) * liquidDiffusivity) / width ** 2;
  return Math.min(coupledStableStep(phase, diffusion, rejection), RIPPLE_STEP * shortest);
}

export const ISOTROPIC: Discretisation = {
  method: {
    sentence: 'Forward Euler steps and isotropic finite differences were used, with a preconditioned phase field',
    reference: {
      authors: ['Glasner, K.'],
      year: 2001,
      title: 'Nonlinear preconditioning for diffuse interfaces',
      journal: 'Journal of Computational Physics',
      volume: '174',
      pages: '695–711',
      doi: '10.1006/jcph.2001.6933',
    },
  },
  spacing: { automatic: 1.2, widest: 1.2 },
  // Mirrored on fixed walls too, so that solid can reach one.
  state: { phi: {}, psi: {} },
  temporaryCount: 3,
  quietTolerance: 0,
  depth: variable('psi'),
  profile: (depth) => (1 + phaseAtDepth(depth)) / 2,
  companions: { psi: (phi) => depthAtPhase(2 * phi - 1) },
  stableStep,
  formulas,
};
