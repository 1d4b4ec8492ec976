import { formula } from '#core/language/expression/parse.ts';
import { variable } from '#core/language/expression/tree.ts';
import type { GridProgram } from '#core/language/stencil/program.ts';
import { isotropicDiffusion } from '#core/language/stencil/isotropic-diffusion.ts';
import { kernel } from '#core/language/stencil/stages.ts';
import {
  FRESH_LIQUID,
  PHASE_PASS,
  PHASE_STATE,
  phaseEquation,
  quietBulk,
} from '#core/physics/solidification/phase-field.ts';
import { tipFinder } from '#core/physics/solidification/tip.ts';
import { latentHeat, steadyHeating } from './heat.ts';
import type { Settings } from './parameters.ts';
import { isothermAt, type Scales } from './scales.ts';

/** Lengths are in W = S·W0, times in τ0, compositions in c∞ and temperatures in kelvin from the melting point. */
export function rapidProgram(settings: Settings, scales: Scales): GridProgram {
  const { parameters, thermal, front, solver, seed } = settings;
  const { meltingPoint, anisotropy, kineticAnisotropy, noise } = parameters;
  const { alloy, grid, width, relaxationTime, coupling, start } = scales;
  const dimensions = grid.cells.length;
  const tip = tipFinder(variable('psi'), grid, width);
  const onIsotherm = start.temperature - meltingPoint - steadyHeating(settings, 0);
  // q c ∇(ln c − b g) = q s ∇(c/s), with the solubility s = exp(b(1 + g)): no logarithm, and exact in equilibrium.
  const enhanced = formula`1 + ${(alloy.enhancement - 1) / 2} * (1 + phi)`;
  const temporaries = {
    excess: formula`composition / solubility - composition`,
    extraConductance: formula`${enhanced} * solubility - 1`,
  };
  const diffusion = isotropicDiffusion(dimensions, formula`composition + excess`, (across) =>
    across(formula`(1 - phi) * (1 + extraConductance)`),
  );
  return {
    scales: { length: width, time: relaxationTime },
    precision: solver.precision,
    seed,
    state: { ...PHASE_STATE, composition: { wall: 1 }, ...(thermal.latentHeat && { heating: {} }) },
    signals: { atOrigin: ({ time }) => onIsotherm - thermal.gradient * isothermAt(settings, scales, time) },
    definitions: {
      aboveMelting: formula`atOrigin + ${thermal.gradient * width} * x + ${thermal.latentHeat ? variable('heating') : 0}`,
      solubility: formula`exp(${Math.log(alloy.partition) / 2} * (1 + phi * (15 / 8 - phi^2 * (5 / 4 - 3 / 8 * phi^2))))`,
      ...phaseEquation({
        dimensions,
        anisotropy,
        rotation: [0, 0, 0],
        noise,
        drive: formula`${(15 / 8) * coupling} * (composition + aboveMelting / ${alloy.liquidusDrop} * solubility)`,
        relaxation: ({ a, harmonic }) =>
          formula`${a}^2 / (1 + ${dimensions > 1 ? kineticAnisotropy : 0} * ${harmonic})`,
      }),
    },
    stages: [
      kernel({ ...PHASE_PASS, ...temporaries }),
      kernel({
        composition: formula`composition + ${(alloy.diffusivity * relaxationTime) / width ** 2 / 2} * dt * ${diffusion}`,
      }),
      ...(thermal.latentHeat ? [latentHeat(settings, scales)] : []),
    ],
    quiet: quietBulk(solver.skipTiles, Object.keys(temporaries)),
    reductions: {
      ...tip.reductions,
      hottestSolid: { kind: 'max', of: formula`if(psi >= 0 and at(psi, 1) < 0, ${meltingPoint} + aboveMelting, 0)` },
      peakComposition: { kind: 'max', of: variable('composition') },
      solidFraction: { kind: 'mean', of: formula`(1 + phi) / 2` },
      meanComposition: { kind: 'mean', of: variable('composition') },
    },
    observe: (reduced, clock) => ({
      tipPosition: tip.position(reduced, clock),
      tipTemperature: reduced.hottestSolid,
      peakComposition: reduced.peakComposition,
      solidFraction: reduced.solidFraction,
      meanComposition: reduced.meanComposition,
    }),
    window: {
      behindFront: formula`phi > 0`,
      holdAt: front.holdAt,
      keepTrail: front.keepTrail,
      fresh: { ...FRESH_LIQUID, composition: 1 },
      openEnd: front.openEnd ? { composition: alloy.diffusivity } : undefined,
    },
  };
}
