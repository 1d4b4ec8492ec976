import { FIELD } from '#core/physics/quantities.ts';
import { INEXACT, isSealed, lastingSolid, movingTip, thinInterface } from '#core/physics/solidification/validity.ts';
import { gridCost, gridRefinements, SI_UNITS } from '#core/simulation/describe.ts';
import { defineModel } from '#core/simulation/model.ts';
import { derivedOf, equationsOf, observablesOf, theoryOf } from './describe.ts';
import { wheelerProgram } from './equations.ts';
import { findingsOf } from './findings.ts';
import { SECTIONS } from './parameters.ts';
import { PRESETS } from './presets.ts';
import { scalesOf } from './scales.ts';
import { fieldUnder } from './seed.ts';

export const wheeler = defineModel({
  id: 'wheeler',
  rank: 40,
  title: 'Pure metal in physical units (Wheeler, Murray and Schaefer)',
  summary:
    'A thermal dendrite with interface kinetics and noise in 2-D, or a growing sphere in 1-D, from material data.',
  references: [
    {
      authors: ['Wheeler, A. A.', 'Murray, B. T.', 'Schaefer, R. J.'],
      year: 1993,
      title: 'Computation of dendrites using a phase field model',
      journal: 'Physica D',
      volume: '66',
      pages: '243–262',
    },
  ],
  sections: SECTIONS,
  presets: PRESETS,
  validation: () => import('./validation.ts'),
  prepare(settings) {
    const { parameters, solver, time } = settings;
    const scales = scalesOf(settings);
    const { grid, width, capillaryLength, stefan, isSphere } = scales;
    const explicit = solver.scheme === 'explicit' && !isSphere;
    // The lesser of the speeds that attachment and diffusion allow.
    const slowestSpeed = Math.min(
      parameters.kineticCoefficient * parameters.undercooling,
      stefan * Math.sqrt(parameters.thermalDiffusivity / time.end),
    );
    return {
      grid,
      units: SI_UNITS,
      timeStep: scales.timeStep,
      endTime: time.end,
      fields: [
        { ...FIELD.phi, label: 'Phase field (0 is solid)', range: [0, 1] },
        { ...FIELD.temperature, unit: 'K' },
      ],
      observables: observablesOf(scales),
      equations: equationsOf(scales),
      derived: derivedOf(scales),
      automatic: scales.automatic,
      findings: findingsOf(settings, scales),
      physics: {
        front: { field: 'phi', level: 0.5, solid: 'below' },
        growth: {
          diffusivity: parameters.thermalDiffusivity,
          capillaryLength,
          supersaturation: stefan,
          beyondNeedle: ['attachment kinetics'],
        },
      },
      validity: () => ({
        tip: {
          from: [0, 0, 0],
          along: [1, 0, 0],
          layers: [{ field: 'temperature', of: 'heat', diffusivity: parameters.thermalDiffusivity }],
          resolution: thinInterface(scales, scales.anisotropy),
        },
        solid: lastingSolid('tipPosition', 'parameters.undercooling'),
        motion: movingTip(slowestSpeed, grid),
        conserved: isSealed(grid)
          ? [{ observable: 'enthalpy', of: 'enthalpy', scale: stefan, tolerance: explicit ? undefined : INEXACT }]
          : [],
      }),
      theory: theoryOf(settings, scales),
      refinements: gridRefinements(scales, { thinner: { 'parameters.interfaceWidth': width / 2 } }),
      cost: explicit
        ? gridCost(solver, { reals: 4.2, secondsPerByte: 2e-10 })
        : { bytesPerCell: 60, secondsPerUpdate: isSphere ? 4e-8 : 2e-8, serial: true },
      initial: (field) => fieldUnder(field, new Map(), settings, scales),
      follow: (field, given) => fieldUnder(field, given, settings, scales),
      plan: () =>
        explicit
          ? { kind: 'grid', program: wheelerProgram(settings, scales) }
          : isSphere
            ? {
                kind: 'scheme',
                title: 'Crank–Nicolson scheme',
                open: async (run) => (await import('./schemes/sphere.ts')).createWheelerSphere(scales, run),
              }
            : {
                kind: 'scheme',
                title: 'ADI scheme',
                open: async (run) => (await import('./schemes/adi.ts')).createWheelerDendrite(scales, run),
              },
    };
  },
});
