import type { TipFrame } from '#core/numerics/measure/parabola.ts';
import type { Sampler } from '#core/language/grid/grid.ts';
import { needleCurves } from '#core/physics/solidification/describe.ts';
import { defineModel } from '#core/simulation/model.ts';
import { findingsFrom, stableStepCheck } from '#core/simulation/checks/checks.ts';
import { derivedValue, gridRefinements } from '#core/simulation/describe.ts';
import { FORECAST_HELP } from '#core/physics/solidification/free-growth.ts';
import {
  armOf,
  MEAN_ENTHALPY,
  PARABOLA_RADIUS,
  TIP_OBSERVABLES,
  TIP_RADIUS,
} from '#core/physics/solidification/growth-measures.ts';
import { nearestSeed } from '#core/simulation/placed-seeds.ts';
import { about, advice, atLeast, short } from '#core/simulation/checks/remedy.ts';
import { LOST_HEAT, seedChecks } from '#core/simulation/checks/seeds.ts';
import { growthValidity, INEXACT, LEAST_CELLS } from '#core/physics/solidification/validity.ts';
import type { Equation, Finding } from '#core/simulation/simulation.ts';
import { SECTIONS, type Settings } from './parameters.ts';
import { PRESETS } from './presets.ts';
import { greatestStiffness } from '#core/physics/solidification/sharp-interface.ts';
import { FINEST_SPACING, type Scales, scalesOf } from './scales.ts';

export type LevelSetProblem = Settings['parameters'] & { angle: number; tip: TipFrame };

const tex = String.raw;

const EQUATIONS: Equation[] = [
  { label: 'Heat, in both phases', latex: tex`\partial_t u = D\,\nabla^2 u` },
  { label: 'Gibbs–Thomson', latex: tex`u = -d_0\,(1 - 15\varepsilon_4\cos4\theta)\,\kappa \quad\text{on } \Phi = 0` },
  { label: 'Stefan', latex: tex`V = D\left(\partial_n u|_\mathrm{solid} - \partial_n u|_\mathrm{liquid}\right)` },
  { label: 'Level set', latex: tex`\partial_t\Phi = V\,|\nabla\Phi|,\qquad \nabla V\cdot\nabla\Phi = 0` },
];

function findingsOf({ parameters, solid, time }: Settings, scales: Scales): Finding[] {
  const { grid, seedRadius, criticalRadius, forecast } = scales;
  const [spacing] = grid.spacing;
  const suited = scales.automatic['domain.spacing'];
  const finest = FINEST_SPACING * greatestStiffness(parameters);
  return findingsFrom([
    stableStepCheck(scales, short),
    ...seedChecks(grid, {
      seeds: solid.seeds,
      radius: seedRadius,
      thinnest: 2 * spacing,
      thinCause: 'The seed is too small for the grid to show its curvature.',
      criticalRadius,
      effect: LOST_HEAT,
    }),
    [
      spacing > 1.5 * suited,
      'warning',
      'domain.spacing',
      'The cells are too coarse for the tip, so the grid will set its speed.',
      advice`Use about ${about('domain.spacing', suited)}, and confirm it with "Check convergence".`,
    ],
    [
      spacing < finest,
      'error',
      'domain.spacing',
      'On cells this much finer than the capillary length, the explicit curvature may be unstable.',
      advice`Use ${atLeast('domain.spacing', 1.01 * finest)} or more.`,
    ],
    [
      parameters.capillaryLength === 0,
      'note',
      'parameters.capillaryLength',
      'With no capillarity every ripple grows, and only the grid holds them back.',
      'Keep the run short, or give a capillary length.',
    ],
    [
      parameters.capillaryLength > 0 && seedRadius + forecast.speed * time.end > grid.cells[0] * spacing,
      'note',
      'domain.cells',
      'The tip may reach the far wall before the end time.',
      'Use more cells, or a shorter run.',
    ],
  ]);
}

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
    const problem: LevelSetProblem = { ...parameters, angle: solid.angle, tip: armOf(solid, grid) };
    return {
      grid,
      units: { length: '', time: '' },
      timeStep: scales.timeStep,
      endTime: time.end,
      fields: [
        { name: 'temperature', label: 'Temperature', symbol: 'u', unit: '', kind: 'scalar' },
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
        derivedValue('Box length', 'L_x', grid.cells[0] * grid.spacing[0]),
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
      refinements: gridRefinements(scales, { held: { 'solid.radius': seedRadius }, thinner: {}, same: {} }).filter(
        ({ id }) => id !== 'interface',
      ),
      cost: { bytesPerCell: 48, secondsPerUpdate: 5e-9, serial: true },
      initial: (field) => initial[field],
      plan: () => ({
        kind: 'scheme',
        title: 'level-set method',
        open: async (run) => (await import('./schemes/scheme.ts')).createLevelSet(problem, run),
      }),
    };
  },
});
