import type { Sampler } from '#core/language/grid/grid.ts';
import { FIELD, OBSERVABLE } from '#core/physics/quantities.ts';
import { withScheme } from '#core/physics/solidification/adaptive/prepare.ts';
import { growthValues, KARMA_RAPPEL, seedDepth, widthRefinements } from '#core/physics/solidification/free-growth.ts';
import { growthChecks, hypercooledCheck } from '#core/physics/solidification/growth-checks.ts';
import { growthMeasures, MEAN_ENTHALPY } from '#core/physics/solidification/growth-measures.ts';
import { followWarming } from '#core/physics/solidification/latent-heat.ts';
import { followPhase, restingPhase } from '#core/physics/solidification/phase-field.ts';
import { growthValidity, INEXACT, pecletLimit, thinInterface } from '#core/physics/solidification/validity.ts';
import { findingsFrom } from '#core/simulation/checks/checks.ts';
import { LOST_HEAT } from '#core/simulation/checks/seeds.ts';
import { DIMENSIONLESS, gridCost } from '#core/simulation/describe.ts';
import { defineModel } from '#core/simulation/model.ts';
import { equationsOf, growthOf, theoryOf } from './describe.ts';
import { karmaRappelProgram, meltOf } from './equations.ts';
import { SECTIONS } from './parameters.ts';
import { PRESETS } from './presets.ts';
import { scalesOf } from './scales.ts';
import { twinOf } from './twin.ts';

export const karmaRappel = defineModel({
  id: 'karma-rappel',
  rank: 30,
  title: 'Pure melt (thin interface)',
  summary: 'A thermal dendrite that solves the sharp-interface problem, with or without kinetics, in 1-D, 2-D and 3-D.',
  references: [KARMA_RAPPEL],
  sections: SECTIONS,
  presets: PRESETS,
  validation: () => import('./validation.ts'),
  prepare(settings) {
    const { parameters, solver, time } = settings;
    const { undercooling, diffusivity } = parameters;
    const scales = scalesOf(settings);
    const { grid } = scales;
    const initial: Record<string, Sampler> = {
      ...restingPhase(seedDepth(settings, scales)),
      temperature: () => -undercooling,
      warming: () => 0,
    };
    const work = [3, 1, 3][grid.cells.length - 1] * (solver.skipTiles ? 1 : 8);
    return withScheme(settings, scales, meltOf(settings, scales), {
      grid,
      units: DIMENSIONLESS,
      timeStep: scales.timeStep,
      endTime: time.end,
      fields: [{ ...FIELD.temperature, symbol: 'u' }, FIELD.phi],
      observables: [...growthMeasures(settings, scales).observables, OBSERVABLE.freeEnergy, MEAN_ENTHALPY],
      equations: equationsOf(settings),
      derived: growthValues(scales),
      automatic: scales.automatic,
      findings: findingsFrom([...growthChecks(settings, scales, LOST_HEAT), hypercooledCheck(parameters, 1)]),
      physics: {
        front: { field: 'phi', level: 0, solid: 'above' },
        growth: growthOf(settings),
      },
      validity: () =>
        growthValidity(settings, scales, {
          layers: [{ field: 'temperature', of: 'heat', diffusivity }],
          resolution: thinInterface(scales, parameters.anisotropy, pecletLimit(scales)),
          conserved: {
            observable: 'meanEnthalpy',
            of: 'enthalpy',
            scale: undercooling,
            tolerance: solver.scheme === 'adaptive' ? INEXACT : undefined,
          },
        }),
      theory: theoryOf(settings),
      twin: twinOf(settings, scales),
      refinements: widthRefinements(scales),
      cost: gridCost(solver, { reals: 6.3, secondsPerByte: 1e-10 * work }),
      initial: (field) => initial[field],
      follow: (field, given) => followPhase(field, given) ?? followWarming(field, given, undercooling),
      plan: () => ({ kind: 'grid', program: karmaRappelProgram(settings, scales) }),
    });
  },
});
