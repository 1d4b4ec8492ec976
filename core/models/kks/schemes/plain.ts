/*
 * The scheme of Tennyson, Karthik and Phanikumar (2015): Euler steps of φ itself and then of x, with the equations as
 * `equations.ts` states them. ∇·J is the isotropic Laplacian plus what anisotropy adds, and all fluxes lie on faces.
 */
import { formula } from '#core/language/expression/parse.ts';
import { type Expr, variable } from '#core/language/expression/tree.ts';
import { cubicAnisotropy, NORMAL_GUARD } from '#core/physics/anisotropy/cubic-formulas.ts';
import { BULK_FORCE, LIQUID_EXCESS, phaseChange, SOLID_DEFICIT, X_LIQUID, X_SOLID } from '../equations.ts';
import { LEAST_RESPONSE } from '../split.ts';
import type { Coefficients, Discretisation, Formulas, Stiffness } from './discretisation.ts';

/** The solid's share of the solute is 0 or 1 exactly this near to the ends, so quiet tiles lose none at their edges. */
const BULK = 1e-4;
/** Tails are cut here, before they decay into subnormal numbers, which are slow. */
const TAIL = 1e-10;
/** In widths outside the solid: where the profile at rest has fallen to about that. */
const TAIL_DEPTH = 16;
/**
 * Beside a cell of a solid that holds almost no solute, the mean of 1 − h over a face would let through more than is
 * stable. So below this `response` dx_S/dx_L, a face is at most `opening` times as open as its more solid cell, and the
 * step is cut to the share `step`. The three values are empirical, and belong together.
 */
const STIFF_SOLID = { response: 0.05, opening: 2.2, step: 0.75 };

/** h = (φ − BULK)/(1 − 2 BULK), as a line, which is one fused operation. */
const SHARE = { slope: 1 / (1 - 2 * BULK), intercept: -BULK / (1 - 2 * BULK) };
const solidShare = (phi: Expr): Expr => formula`clamp(${SHARE.slope} * ${phi} + ${SHARE.intercept}, 0, 1)`;

function soluteFlux({ liquidDiffusivity, solidDiffusivity, solidResponse, antiTrapping }: Coefficients): Expr {
  const liquidShare =
    solidResponse < STIFF_SOLID.response
      ? formula`min(1 - h, ${STIFF_SOLID.opening} * (1 - strongest(h, phi) + ${LEAST_RESPONSE}))`
      : formula`1 - h`;
  return formula`${liquidDiffusivity} * ${liquidShare} * grad(${X_LIQUID})
    + ${solidDiffusivity > 0 ? formula`${solidDiffusivity} * h * grad(${X_SOLID})` : 0}
    + ${antiTrapping} * sqrt(1 / 2) / dt * rejected * grad(phi) / sqrt(${NORMAL_GUARD} + dot(grad(phi), grad(phi)))`;
}

function formulas(coefficients: Coefficients): Formulas {
  const { anisotropy, dimensions, axes, kick, solidDiffusivity } = coefficients;
  const { a, flux } = cubicAnisotropy(variable('phi'), anisotropy, dimensions, axes);
  return {
    definitions: {
      h: solidShare(variable('phi')),
      force: formula`lap(phi) + div(${flux}) + ${BULK_FORCE}`,
      stepped: formula`phi + ${phaseChange(variable('force'), a)} + 16 * ${kick} * sqrt(dt) * well^2 * noise()`,
      newPhi: formula`if(stepped < ${TAIL}, 0, stepped)`,
    },
    phase: { phi: variable('newPhi') },
    temporaries: {
      liquidExcess: LIQUID_EXCESS,
      rejected: formula`gap * (${solidShare(variable('newPhi'))} - h)`,
      ...(solidDiffusivity > 0 && { solidDeficit: SOLID_DEFICIT }),
    },
    composition: formula`composition + dt * div(${soluteFlux(coefficients)})`,
  };
}

function stableStep(stiffness: Stiffness): number {
  const { dimensions, spacing, width, anisotropy, liquidDiffusivity, solidDiffusivity } = stiffness;
  const spread = (2 * dimensions) / spacing ** 2;
  const share = stiffness.solidResponse < STIFF_SOLID.response ? STIFF_SOLID.step : 1;
  return Math.min(
    share / (spread * Math.max(liquidDiffusivity, solidDiffusivity)),
    // Anisotropy makes the interface up to 17ε stiffer, and the 1 is g″/2 in the bulk.
    stiffness.relaxationTime / (spread * width ** 2 * (1 + 17 * anisotropy) + 1),
  );
}

export const PLAIN: Discretisation = {
  spacing: { automatic: 0.8, widest: 1 },
  state: { phi: { wall: 0 } },
  temporaryCount: 2,
  quietTolerance: 1e-5,
  depth: formula`phi - 0.5`,
  profile: (depth) => (depth < -TAIL_DEPTH ? 0 : (1 - Math.tanh(-depth * Math.SQRT1_2)) / 2),
  companions: {},
  stableStep,
  formulas,
};
