import { formula } from '#core/language/expression/parse.ts';
import { variable } from '#core/language/expression/tree.ts';
import type { GridProgram } from '#core/language/stencil/program.ts';
import { isotropicDiffusion } from '#core/language/stencil/isotropic-diffusion.ts';
import { kernel } from '#core/language/stencil/stages.ts';
import { gridExcess } from '#core/physics/solidification/dilute-alloy.ts';
import { crystalOf, windowOf } from '#core/physics/solidification/free-growth.ts';
import { growthMeasures } from '#core/physics/solidification/growth-measures.ts';
import { warmingStep } from '#core/physics/solidification/latent-heat.ts';
import { PHASE_PASS, PHASE_STATE, phaseEquation, quietBulk } from '#core/physics/solidification/phase-field.ts';
import type { Settings } from './parameters.ts';
import { LEANEST_LIQUID, type Scales } from './scales.ts';

/** Lengths are in W0 and times in τ0. The paper steps U; stepping c/c∞ instead conserves the solute exactly. */
export function thermosolutalProgram(settings: Settings, scales: Scales): GridProgram {
  const { parameters, solver, seed } = settings;
  const { mode, correction, undercooling, partition, anisotropy, noise } = parameters;
  const { grid, width, coupling, relaxationTime, solutal, thermal, kinetic, diffusive } = scales;
  const diffusivity = (scales.diffusivity * relaxationTime) / width ** 2;
  const measures = growthMeasures(settings, scales);
  const atInterface = correction === 'steady' ? scales.steadyLiquid : formula`max(${LEANEST_LIQUID}, liquid)`;
  const correcting = formula`${diffusive * thermal} + ${diffusive * solutal} * ${atInterface}`;
  const temperature = formula`${thermal > 0 ? variable('warming') : 0} - ${undercooling}`;
  const supersaturation = formula`(liquid - 1) / ${1 - partition}`;
  const driving = formula`${temperature} + ${solutal} * ${supersaturation}`;
  const trapping = parameters.antiTrapping ? (1 - partition) / Math.sqrt(8) : 0;
  const dimensions = grid.cells.length;
  const excess = gridExcess(variable('phi'), formula`spacing^2`);
  const temporaries = {
    excess: formula`liquid - composition`,
    // ψ has no slope on the ridge between two fronts that meet.
    rejected: formula`${trapping} * liquid * (newPhi - phi) / (max(0.25, sqrt(slopeSquared)) * ${excess})`,
  };
  const diffusion = isotropicDiffusion(dimensions, formula`composition + excess`, (across) => across(formula`1 - phi`));
  const antiTrapping = isotropicDiffusion(dimensions, variable('psi'), (across) => across(variable('rejected')));
  return {
    scales: { length: width, time: relaxationTime },
    precision: solver.precision,
    seed,
    state: { ...PHASE_STATE, composition: { wall: 1 }, ...(thermal > 0 && { warming: { wall: 0 } }) },
    definitions: {
      liquid: formula`composition / (1 - ${(1 - partition) / 2} * (1 + phi))`,
      ...phaseEquation({
        dimensions,
        anisotropy,
        rotation: crystalOf(settings, grid).rotation,
        noise,
        drive:
          mode === 'front' ? formula`${driving} / (${kinetic} + ${correcting})` : formula`${coupling} * ${driving}`,
        relaxation: ({ a }) =>
          mode === 'front' ? formula`1` : formula`${coupling} * ${a} * (${kinetic} + ${a} * ${correcting})`,
      }),
    },
    stages: [
      kernel({ ...PHASE_PASS, ...temporaries }),
      kernel({
        composition: formula`composition + (${diffusivity / 2} * dt * ${diffusion} + ${antiTrapping})`,
        ...(thermal > 0 && { warming: warmingStep(diffusivity / thermal, undercooling) }),
      }),
    ],
    quiet: quietBulk(solver.skipTiles, Object.keys(temporaries)),
    reductions: { ...measures.reductions, meanComposition: { kind: 'mean', of: variable('composition') } },
    observe: (reduced, clock) => ({ ...measures.observe(reduced, clock), meanComposition: reduced.meanComposition }),
    outputs: { supersaturation, temperature },
    window: windowOf(
      settings,
      { composition: scales.diffusivity, ...(thermal > 0 && { warming: scales.diffusivity / thermal }) },
      { composition: 1 },
    ),
  };
}
