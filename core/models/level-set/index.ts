import type { Sampler } from '#core/language/grid/grid.ts';
import { FIELD } from '#core/physics/quantities.ts';
import { needleCurves } from '#core/physics/solidification/describe.ts';
import { FORECAST_HELP } from '#core/physics/solidification/free-growth.ts';
import {
  MEAN_ENTHALPY,
  PARABOLA_RADIUS,
  TIP_OBSERVABLES,
  TIP_RADIUS,
} from '#core/physics/solidification/growth-measures.ts';
import { growthValidity, INEXACT, LEAST_CELLS } from '#core/physics/solidification/validity.ts';
import { boxLength, derivedValue, DIMENSIONLESS, gridRefinements } from '#core/simulation/describe.ts';
import { defineModel } from '#core/simulation/model.ts';
import { nearestSeed } from '#core/simulation/placed-seeds.ts';
import type { Equation } from '#core/simulation/simulation.ts';
import { findingsOf } from './findings.ts';
import { SECTIONS } from './parameters.ts';
import { PRESETS } from './presets.ts';
import { scalesOf } from './scales.ts';

const tex = String.raw;

const EQUATIONS: Equation[] = [
  { label: 'Heat, in both phases', latex: tex`\partial_t u = D\,\nabla^2 u` },
  { label: 'Gibbs–Thomson', latex: tex`u = -d_0\,(1 - 15\varepsilon_4\cos4\theta)\,\kappa \quad\text{on } \Phi = 0` },
  { label: 'Stefan', latex: tex`V = D\left(\partial_n u|_\mathrm{solid} - \partial_n u|_\mathrm{liquid}\right)` },
  { label: 'Level set', latex: tex`\partial_t\Phi = V\,|\nabla\Phi|,\qquad \nabla V\cdot\nabla\Phi = 0` },
];

export const levelSet = defineModel({
  id: 'level-set',
  rank: 120,
  title: 'Pure melt (sharp interface)',
  summary: 'A 2-D thermal dendrite with no interface width, by level sets: a check on phase-field results.',
  references: [
    {
      authors: ['Müller, R.'],
      year: 2005,
      title: 'Numerische Simulation dendritischen Kristallwachstums',
      journal: 'Dissertation, Otto-von-Guericke-Universität Magdeburg',
    },
  ],
  sections: SECTIONS,
  presets: PRESETS,
  validation: () => import('./validation.ts'),
  prepare(settings) {
    const { parameters, solid, time } = settings;
    const { undercooling, diffusivity, capillaryLength } = parameters;
    const scales = scalesOf(settings);
    const { grid, seedRadius, forecast } = scales;
    const nearest = nearestSeed(grid, solid.seeds);
    const longest = Math.max(...grid.cells) * grid.spacing[0];
    const initial: Record<string, Sampler> = {
      phi: (x, y, z) => Math.max(-longest, seedRadius - nearest(x, y, z)[0]),
      temperature: () => -undercooling,
    };
    const growth = { diffusivity, capillaryLength, supersaturation: undercooling };
    return {
      grid,
      units: DIMENSIONLESS,
      timeStep: scales.timeStep,
      endTime: time.end,
      fields: [
        { ...FIELD.temperature, symbol: 'u' },
        {
          name: 'phi',
          label: 'Level set',
          symbol: 'Φ',
          unit: '',
          kind: 'scalar',
          phaseValues: [-grid.spacing[0], grid.spacing[0]],
        },
      ],
      observables: [...TIP_OBSERVABLES, TIP_RADIUS, PARABOLA_RADIUS, MEAN_ENTHALPY],
      equations: EQUATIONS,
      derived: [
        ...(capillaryLength > 0 ? [derivedValue('Expected tip speed', 'V', forecast.speed, '', FORECAST_HELP)] : []),
        boxLength(grid),
      ],
      automatic: scales.automatic,
      findings: findingsOf(settings, scales),
      physics: {
        front: { field: 'phi', level: 0, solid: 'above' },
        growth,
      },
      validity: () =>
        growthValidity(settings, scales, {
          layers: [{ field: 'temperature', of: 'heat', diffusivity }],
          resolution: { spacing: grid.spacing[0], leastRadius: LEAST_CELLS * grid.spacing[0], place: 'domain.spacing' },
          conserved: { observable: 'meanEnthalpy', of: 'enthalpy', scale: undercooling, tolerance: INEXACT },
        }),
      theory: needleCurves(growth, { anisotropy: parameters.anisotropy, dimensions: 2, endTime: time.end }),
      refinements: gridRefinements(scales, { held: { 'solid.radius': seedRadius } }),
      cost: { bytesPerCell: 48, secondsPerUpdate: 5e-9, serial: true },
      initial: (field) => initial[field],
      plan: () => ({
        kind: 'scheme',
        title: 'level-set method',
        open: async (run) => (await import('./schemes/scheme.ts')).createLevelSet(settings, run),
      }),
    };
  },
});
