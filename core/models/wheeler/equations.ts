import { formula } from '#core/language/expression/parse.ts';
import { type Expr, variable } from '#core/language/expression/tree.ts';
import type { GridProgram } from '#core/language/stencil/program.ts';
import { kernel } from '#core/language/stencil/stages.ts';
import { FLAT } from '#core/physics/anisotropy/crystal.ts';
import type { Settings } from './parameters.ts';
import { kelvinOf, type Scales, tipRadiusOf } from './scales.ts';

/** Tails are cut here, before they decay into subnormal numbers, which are slow. */
const TAIL = 1e-10;

const liquidShare = (phi: Expr): Expr => formula`${phi}^3 * (10 + ${phi} * (6 * ${phi} - 15))`;

/** The dendrite with an explicit heat step. Lengths are in δ and times in δ²/κ. */
export function wheelerProgram({ solver }: Settings, scales: Scales): GridProgram {
  const { width, timeUnit, stefan, coupling, mobility, anisotropy, noise } = scales;
  return {
    scales: { length: width, time: timeUnit },
    precision: solver.precision,
    seed: scales.seed,
    state: { phi: {}, u: { wall: -1 } },
    definitions: {
      inverse: formula`1 / (${FLAT} + dx(phi)^2 + dy(phi)^2)`,
      cos2: formula`(dx(phi)^2 - dy(phi)^2) * inverse`,
      sin2: formula`2 * dx(phi) * dy(phi) * inverse`,
      cos4: formula`cos2^2 - sin2^2`,
      eta: formula`1 + ${anisotropy} * cos4`,
      etaSlope: formula`${-8 * anisotropy} * sin2 * cos2`,
      plain: formula`dxx(phi) + dyy(phi)`,
      skew: formula`dxx(phi) - dyy(phi)`,
      gradientTerm: formula`eta^2 * plain + eta * etaSlope * (2 * cos2 * dxy(phi) - sin2 * skew)
        + 0.5 * (etaSlope^2 - ${16 * anisotropy} * eta * cos4) * (plain - cos2 * skew - 2 * sin2 * dxy(phi))`,
      well: formula`phi * (1 - phi)`,
      drive: formula`phi - 0.5 + ${30 * coupling * stefan} * u * well + ${noise} * noise()`,
      stepped: formula`phi + dt * ${mobility} * (well * drive + gradientTerm)`,
      newPhi: formula`if(stepped < ${TAIL}, 0, stepped)`,
      isTip: formula`y < spacing and phi < 0.5 and at(phi, 1) >= 0.5`,
      share: formula`(0.5 - phi) / (at(phi, 1) - phi)`,
      // This cell's part in the linear interpolation to the tip.
      atTip: formula`if(isTip, 1 - share, if(y < spacing and at(phi, -1) < 0.5 and phi >= 0.5,
        (0.5 - at(phi, -1)) / (phi - at(phi, -1)), 0))`,
    },
    stages: [
      kernel({ phi: variable('newPhi') }),
      kernel({
        u: formula`u + (dt * div(grad(u)) - (${liquidShare(formula`next(phi)`)}
          - ${liquidShare(variable('phi'))}) / ${stefan})`,
      }),
    ],
    quiet: solver.skipTiles ? { field: 'phi', values: [0, 1], tolerance: 1e-5 } : undefined,
    reductions: {
      liquid: { kind: 'mean', of: variable('phi') },
      enthalpy: { kind: 'mean', of: formula`${stefan} * u + ${liquidShare(variable('phi'))}` },
      tips: { kind: 'sum', of: variable('isTip') },
      reach: { kind: 'max', of: formula`if(isTip, x + spacing * share, if(y < spacing and phi < 0.5, x, 0))` },
      bend: { kind: 'sum', of: formula`atTip * dyy(phi)` },
      slope: { kind: 'sum', of: formula`atTip * dx(phi)` },
      u: { kind: 'sum', of: formula`atTip * u` },
    },
    observe: ({ liquid, enthalpy, tips, reach, bend, slope, u }) => ({
      tipPosition: reach * width,
      tipRadius: tipRadiusOf(slope, bend, scales),
      tipTemperature: kelvinOf(scales, tips > 0 ? u / tips : 0),
      solidFraction: 1 - liquid,
      enthalpy,
    }),
    outputs: { temperature: formula`${scales.meltingPoint} + ${scales.undercooling} * u` },
  };
}
