import type { Sampler } from '#core/language/grid/grid.ts';
import { FIELD } from '#core/physics/quantities.ts';
import { FRONT_ALONG_X, lastingSolid, soluteIn } from '#core/physics/solidification/validity.ts';
import { gridRefinements, SI_UNITS } from '#core/simulation/describe.ts';
import { defineModel } from '#core/simulation/model.ts';
import { derivedOf, equationsOf, observablesOf, phaseDiagram } from './describe.ts';
import { leftShare } from './equations.ts';
import { findingsOf } from './findings.ts';
import { SECTIONS } from './parameters.ts';
import { PRESETS } from './presets.ts';
import { furnaceTemperature, scalesOf } from './scales.ts';

export const popov = defineModel({
  id: 'popov',
  rank: 50,
  title: 'Concentrated alloy in 1-D (Popov, Regel and Wilcox)',
  summary: 'An ideal solution with latent heat: equilibrium, gradient freezing, striations, and two solid lamellae.',
  references: [
    {
      authors: ['Popov, D. I.', 'Regel, L. L.', 'Wilcox, W. R.'],
      year: 2000,
      title: 'One-dimensional phase-field model for binary alloys',
      journal: 'Journal of Crystal Growth',
    },
  ],
  sections: SECTIONS,
  presets: PRESETS,
  validation: () => import('./validation.ts'),
  prepare(settings) {
    const { interfaceWidth, frontPosition } = settings.parameters;
    const scales = scalesOf(settings);
    const { grid, length, start, tie, hasMelt, mode } = scales;
    const compositionUnder =
      (phi: Sampler): Sampler =>
      (x, y, z) =>
        start[1] + leftShare(phi(x, y, z)) * (start[0] - start[1]);
    const phi: Sampler = (x) => Math.tanh((2 * (x - frontPosition * length)) / interfaceWidth);
    const initial: Record<string, Sampler> = {
      phi,
      composition: compositionUnder(phi),
      temperature: (x) => furnaceTemperature(scales, x, 0),
    };
    return {
      grid,
      units: SI_UNITS,
      timeStep: scales.timeStep,
      endTime: settings.time.end,
      fields: [
        { ...FIELD.composition, label: 'Mole fraction of component 1' },
        { ...FIELD.phi, label: `Phase field (−1 is ${scales.hasMelt ? 'solid' : 'α'})` },
        { ...FIELD.temperature, unit: 'K', derived: mode === 'uniform' },
      ],
      observables: observablesOf(scales),
      equations: equationsOf(scales),
      derived: derivedOf(scales),
      automatic: scales.automatic,
      findings: findingsOf(scales),
      physics: {
        front: { field: 'phi', level: 0, solid: 'below' },
        solute: hasMelt ? { field: 'composition', nominal: start[1], partition: tie[0] / tie[1] } : undefined,
      },
      validity: () => ({
        tip: { ...FRONT_ALONG_X, isClosed: true, layers: [] },
        solid: hasMelt ? lastingSolid('solidFraction', 'parameters.frontPosition') : undefined,
        conserved: [
          soluteIn(Math.max(...start)),
          ...(mode === 'insulated'
            ? [{ observable: 'enthalpy', of: 'enthalpy', scale: settings.components.latentHeat1 }]
            : []),
        ],
      }),
      theory: [phaseDiagram(scales)],
      refinements: gridRefinements(scales, { thinner: { 'parameters.interfaceWidth': interfaceWidth / 2 } }),
      cost: { bytesPerCell: 250, secondsPerUpdate: 8e-8, serial: true },
      initial: (field) => initial[field],
      follow: (field, given) => (field === 'composition' ? compositionUnder(given.get('phi') ?? phi) : undefined),
      plan: () => ({
        kind: 'scheme',
        title: 'tridiagonal scheme',
        open: async (run) => (await import('./schemes/tridiagonal.ts')).createPopov(scales, run),
      }),
    };
  },
});
