import { formula } from '#core/language/expression/parse.ts';
import { type Expr, variable } from '#core/language/expression/tree.ts';
import { anisotropic, FLAT } from '#core/physics/anisotropy/crystal.ts';
import { LEAST_RESPONSE } from '../split.ts';
import type { Coefficients, Formulas, Scheme, Stiffness } from './discretisation.ts';

/* The scheme of Tennyson, Karthik and Phanikumar (2015): φ itself is stepped, and fluxes lie on the faces of cells. */

/** The solid's share of the solute is 0 or 1 exactly this near to the ends, so quiet tiles lose none at their edges. */
const BULK = 1e-4;
/** Tails are cut here, before they decay into subnormal numbers, which are slow. */
const TAIL = 1e-10;
/** Below this dx_S/dx_L the solid holds so little that diffusion at the edge of the interface needs a shorter step. */
const STIFF_SOLID = 0.05;
/** A face of such a solid is at most this many times as open as the cell behind it, which that shorter step allows. */
const MOST_OPENING = 2.2;

const solidShare = (phi: Expr): Expr =>
  formula`clamp(${1 / (1 - 2 * BULK)} * ${phi} + ${-BULK / (1 - 2 * BULK)}, 0, 1)`;

function soluteFlux({ liquidDiffusivity, solidDiffusivity, solidResponse, antiTrapping }: Coefficients): Expr {
  const open =
    solidResponse < STIFF_SOLID
      ? formula`min(1 - h, ${MOST_OPENING} * (1 - strongest(h, phi) + ${LEAST_RESPONSE}))`
      : formula`1 - h`;
  const slope = formula`grad(phi)`;
  return formula`${liquidDiffusivity} * ${open} * grad(composition + liquidExcess)
    + ${solidDiffusivity > 0 ? formula`${solidDiffusivity} * h * grad(composition - solidDeficit)` : 0}
    + ${Math.SQRT1_2 * antiTrapping} / dt * rejected * ${slope} / sqrt(${FLAT} + dot(${slope}, ${slope}))`;
}

function formulas(coefficients: Coefficients): Formulas {
  const { anisotropy, dimensions, axes, kick, solidDiffusivity } = coefficients;
  const { a, flux } = anisotropic(variable('phi'), anisotropy, dimensions, axes);
  return {
    definitions: {
      h: solidShare(variable('phi')),
      well: formula`phi * (1 - phi)`,
      force: formula`lap(phi) + div(${flux}) + well * (4 * phi + -2 + well * drive)`,
      stepped: formula`phi + dt * force / (relaxation * ${a}^2) + ${16 * kick} * sqrt(dt) * well^2 * noise()`,
      newPhi: formula`if(stepped < ${TAIL}, 0, stepped)`,
    },
    phase: { phi: variable('newPhi') },
    temporaries: {
      liquidExcess: formula`h * gap`,
      rejected: formula`gap * (${solidShare(variable('newPhi'))} - h)`,
      ...(solidDiffusivity > 0 && { solidDeficit: formula`(1 - h) * gap` }),
    },
    composition: formula`composition + dt * div(${soluteFlux(coefficients)})`,
  };
}

function stableStep(stiffness: Stiffness): number {
  const { dimensions, spacing, width, anisotropy, liquidDiffusivity, solidDiffusivity } = stiffness;
  const spread = (2 * dimensions) / spacing ** 2;
  return Math.min(
    (stiffness.solidResponse < STIFF_SOLID ? 0.75 : 1) / (spread * Math.max(liquidDiffusivity, solidDiffusivity)),
    stiffness.relaxationTime / (spread * width ** 2 * (1 + 17 * anisotropy) + 1),
  );
}

export const PLAIN: Scheme = {
  spacing: { automatic: 0.8, widest: 1 },
  state: { phi: { wall: 0 } },
  temporaryCount: 2,
  quietTolerance: 1e-5,
  depth: formula`phi - 0.5`,
  profile: (depth) => (depth < -16 ? 0 : (1 - Math.tanh(-depth * Math.SQRT1_2)) / 2),
  companions: {},
  stableStep,
  formulas,
};
