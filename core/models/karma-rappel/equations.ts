import { formula } from '#core/language/expression/parse.ts';
import { variable } from '#core/language/expression/tree.ts';
import type { GridProgram } from '#core/language/stencil/program.ts';
import { kernel } from '#core/language/stencil/stages.ts';
import { crystalOf, windowOf } from '#core/physics/solidification/free-growth.ts';
import { growthMeasures } from '#core/physics/solidification/growth-measures.ts';
import { warmingStep } from '#core/physics/solidification/latent-heat.ts';
import { PHASE_PASS, PHASE_STATE, phaseEquation, quietBulk } from '#core/physics/solidification/phase-field.ts';
import type { Settings } from './parameters.ts';
import type { Scales } from './scales.ts';

/** Lengths are in W0 and times in τ0. */
export function karmaRappelProgram(settings: Settings, scales: Scales): GridProgram {
  const { parameters, solver, seed } = settings;
  const { undercooling, anisotropy, kineticAnisotropy, noise } = parameters;
  const { grid, width, coupling, relaxationTime, kineticShare, diffusivity } = scales;
  const dimensions = grid.cells.length;
  const { rotation } = crystalOf(settings, grid);
  const measures = growthMeasures(settings, scales);
  const temperature = formula`warming - ${undercooling}`;
  // |∇φ|² = (1 − φ²)² |∇ψ|²/2.
  const energy = formula`well^2 * (steepness + 1) / 4 - 0.25
    + ${coupling} * ${temperature} * phi * (1 - phi^2 * (2 / 3 - phi^2 / 5))`;
  return {
    scales: { length: width, time: relaxationTime },
    precision: solver.precision,
    seed,
    state: { ...PHASE_STATE, warming: { wall: 0 } },
    definitions: phaseEquation({
      dimensions,
      anisotropy,
      rotation,
      noise,
      drive: formula`${coupling} * ${temperature}`,
      relaxation: ({ a, harmonic }) =>
        formula`${a} * (${1 - kineticShare} * ${a} + ${kineticShare} * (1 - ${kineticAnisotropy} * ${harmonic}))`,
    }),
    stages: [
      kernel(PHASE_PASS),
      kernel({ warming: warmingStep((diffusivity * relaxationTime) / width ** 2, undercooling) }),
    ],
    quiet: quietBulk(solver.skipTiles),
    reductions: {
      meanWarming: { kind: 'mean', of: variable('warming') },
      energy: { kind: 'sum', of: energy },
      ...measures.reductions,
    },
    observe: (reduced, clock) => ({
      ...measures.observe(reduced, clock),
      freeEnergy: reduced.energy * grid.spacing[0] ** dimensions,
      meanEnthalpy: reduced.meanWarming - undercooling - reduced.solidFraction,
    }),
    outputs: { temperature },
    window: windowOf(settings, { warming: diffusivity }),
  };
}
