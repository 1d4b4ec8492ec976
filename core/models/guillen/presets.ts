import { randomSequence } from '#core/language/stencil/noise.ts';
import type { Preset } from '#core/simulation/preset.ts';

const COMMON = {
  source: 'Guillén-González and Gutiérrez-Santacreu 2009',
  group: 'Fronts and segregation',
  caveat: 'The paper proves theorems and runs no simulation, so all the parameters are ours.',
} as const;

/** One seed somewhere in each square of a lattice. */
function scatteredSeeds(perSide: number, pitch: number): { position: number[] }[] {
  const random = randomSequence(1);
  return Array.from({ length: perSide ** 2 }, (_, index) => ({
    position: [index % perSide, Math.floor(index / perSide)].map(
      (row) => Math.round(100 * pitch * (row + 0.15 + 0.7 * random())) / 100,
    ),
  }));
}

export const PRESETS: readonly Preset[] = [
  {
    ...COMMON,
    id: 'recalescence-front',
    title: 'A front that warms its melt',
    summary: 'A flat front slows as latent heat builds up, and leaves its segregation frozen into the solid.',
    settings: () => ({}),
  },
  {
    ...COMMON,
    id: 'frozen-segregation',
    title: 'Segregation between grains',
    summary: 'Round grains grow with heat and solute, and the last melt between them is frozen in as a pattern.',
    settings: () => ({
      parameters: { temperature: -0.8, interfaceWidth: 0.01, latentHeat: 0.6 },
      transport: { floor: 0 },
      domain: { cells: [320, 320], walls: { x: 'periodic', y: 'periodic' } },
      time: { end: 0.04 },
      solid: { layer: 0, radius: 0.1, seeds: scatteredSeeds(4, 0.8) },
      solver: { scheme: 'explicit' },
    }),
  },
];
