import type { Preset } from '#core/simulation/preset.ts';

const COMMON = {
  source: 'Ji, Dorari, Clarke and Karma 2023',
  group: 'Directional and rapid solidification',
  caveat:
    'The paper keeps its alloy data, grid and starting state in a supplement that we could not read. ' +
    'They are reconstructed from the literature, and give an absolute stability speed of 0.92 m/s against its 0.86.',
} as const;

/** The paper's value for S = 5. */
const AS_PUBLISHED = { enhancement: 12 };
const PERIODIC = { y: 'periodic' };

export const PRESETS: readonly Preset[] = [
  {
    ...COMMON,
    id: 'rapid-bands',
    title: 'Banding in Al–Cu',
    summary: 'At 0.96 m/s, with latent heat, the front grows in bursts and leaves slanted bands about 0.5 µm apart.',
    settings: () => ({
      parameters: { ...AS_PUBLISHED, noise: 0.02 },
      thermal: { latentHeat: true },
      domain: { cells: [288, 216], walls: PERIODIC },
      front: { holdAt: 0.8, openEnd: true },
      time: { end: 4e-6 },
      output: { samples: 1000 },
    }),
  },
  {
    ...COMMON,
    id: 'rapid-bands-frozen',
    title: 'Banding in a frozen gradient',
    summary: 'Without latent heat each burst runs on for about 2 µm before the front slows and breaks into cells.',
    settings: () => ({
      parameters: { ...AS_PUBLISHED, noise: 0.02 },
      domain: { cells: [192, 216], walls: PERIODIC },
      front: { openEnd: true },
      time: { end: 8e-6 },
      output: { samples: 1000 },
    }),
  },
  {
    ...COMMON,
    id: 'rapid-dendrite-array',
    title: 'Deep cells under a laser',
    summary:
      'At 0.12 m/s, well below the onset of banding, a rippled front turns into fingers with solute between them.',
    settings: () => ({
      parameters: AS_PUBLISHED,
      thermal: { pullingSpeed: 0.12 },
      domain: { cells: [320, 108] },
      front: { temperature: 906, ripple: 10, holdAt: 0.8, openEnd: true },
      time: { end: 1e-5 },
    }),
  },
  {
    ...COMMON,
    id: 'rapid-speed-ramp',
    title: 'Accelerating front in Al–9 % Cu',
    summary: 'A thin film refreezes ever faster, with latent heat, in bursts that leave irregular bands and droplets.',
    caveat: `${COMMON.caveat} The ramp is the late part of the paper's, made steeper, so the bands do not settle.`,
    settings: () => ({
      parameters: { ...AS_PUBLISHED, soluteFraction: 0.09, noise: 0.02 },
      thermal: { pullingSpeed: 0.8, ramp: true, finalSpeed: 1.8, latentHeat: true },
      domain: { cells: [368, 128], walls: PERIODIC },
      front: { temperature: 875, ripple: 2, holdAt: 0.7, openEnd: true },
      time: { end: 4e-6 },
      output: { samples: 1000 },
    }),
  },
  {
    ...COMMON,
    id: 'rapid-front-oscillation',
    title: 'Oscillating flat front',
    summary: 'In 1-D at 1 m/s, the front lags, bursts ahead at over 20 m/s with its solute trapped, and lags again.',
    settings: () => ({
      parameters: AS_PUBLISHED,
      thermal: { pullingSpeed: 1 },
      domain: { cells: [160] },
      front: { holdAt: 0.4, openEnd: true },
      time: { end: 3e-5 },
      output: { samples: 3000 },
    }),
  },
];
