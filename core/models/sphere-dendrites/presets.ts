import { randomSequence } from '#core/language/stencil/noise.ts';
import type { Preset } from '#core/simulation/preset.ts';

const COMMON = { source: 'Kim et al. 2025', group: 'Facets, surfaces and grains' } as const;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));
/** Every frame holds the mesh too. */
const output = { frames: 12, samples: 120 };

function direction(polar: number, azimuth: number): number[] {
  const exact = [Math.sin(polar) * Math.cos(azimuth), Math.sin(polar) * Math.sin(azimuth), Math.cos(polar)];
  return exact.map((along) => Math.round(1000 * along) / 1000 + 0);
}

/** On a spiral that covers the sphere evenly, with orientations and birth times by chance. */
function scatteredSeeds(count: number, lastBirth: number): object[] {
  const random = randomSequence(1);
  return Array.from({ length: count }, (_, index) => ({
    position: direction(Math.acos(1 - (2 * index + 1) / count), GOLDEN_ANGLE * index),
    angle: (Math.round(60 * random()) * Math.PI) / 180,
    birth: index % 3 === 0 ? 0 : Math.round(lastBirth * random()),
  }));
}

export const PRESETS: readonly Preset[] = [
  {
    ...COMMON,
    id: 'sphere-dendrite',
    title: 'An ice crystal on a bubble',
    summary: 'A seed at the pole of an undercooled sphere grows six arms. Click the sphere to add more.',
    caveat: 'The paper does not give the level of this mesh.',
    settings: () => ({ output }),
  },
  {
    ...COMMON,
    id: 'sphere-latitudes',
    title: 'One crystal at six latitudes',
    summary: 'Seeds from pole to pole grow into the same shape, since each has a chart of its own.',
    caveat: 'The paper does not give the level of this mesh.',
    settings: () => ({
      time: { end: 100 },
      solid: { seeds: [0, 1, 2, 3, 4, 5].map((fifth) => ({ position: direction((fifth * Math.PI) / 5, 0) })) },
      output,
    }),
  },
  {
    ...COMMON,
    id: 'freezing-bubble',
    title: 'A freezing bubble',
    summary: 'Twenty crystals are born at different times all over a sphere, and compete for its undercooling.',
    caveat:
      'The paper gives no places or times for its twenty seeds, so these are ours. The charts are coarser than its own.',
    settings: () => ({
      domain: { spacing: 0.75 },
      time: { end: 180 },
      solid: { seeds: scatteredSeeds(20, 120) },
      output,
    }),
  },
];
