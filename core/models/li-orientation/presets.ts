import type { Preset } from '#core/simulation/preset.ts';

const COMMON = { source: 'Li, Qin, Xia and Kim 2023', group: 'Thermal dendrites' } as const;
const CORRECTED = 'The paper prints the starting temperatures of nucleus and melt swapped, and its 4θ terms wrong.';

/** The paper has 512 cells over 2π. */
export const PAPER_SPACING = Math.PI / 256;
const WHOLE_BOX = { cells: [512, 512], spacing: PAPER_SPACING };
const CENTRE = [Math.PI, Math.PI];
const EXPLICIT = { scheme: 'explicit' };

export const PRESETS: readonly Preset[] = [
  {
    ...COMMON,
    id: 'energy-stable-dendrite',
    title: 'Dendrite by an energy-stable scheme',
    summary: 'A quarter of a four-armed crystal, with its energy beside the modified one, which cannot rise.',
    caveat: `${CORRECTED} It gives no cost of misorientation, so that is zero.`,
    settings: () => ({ domain: { cells: [128, 128], spacing: PAPER_SPACING }, time: { end: 80, step: 0.01 } }),
  },
  {
    ...COMMON,
    id: 'spiral-dendrite',
    title: 'Spiral dendrite',
    summary: 'The preferred direction turns with the distance from the nucleus, and the arms curl.',
    caveat: `${CORRECTED} The twist is ours, and its pattern is divided by the largest distance, not as printed.`,
    settings: () => ({
      parameters: { latentHeat: 0.7 },
      orientation: { pattern: 'spiral' },
      domain: WHOLE_BOX,
      time: { end: 200, step: 0.01 },
      solid: { seeds: [{ position: CENTRE, twist: 1 }] },
      solver: EXPLICIT,
    }),
  },
  {
    ...COMMON,
    id: 'pinwheel-dendrite',
    title: 'Six-armed pinwheel',
    summary: 'Six arms start straight and bend more and more as they grow.',
    caveat:
      `${CORRECTED} With its ε = 0.015 these equations give a mush, so we keep its usual 0.0112. ` +
      'The latent heat is 0.65 for its 0.8, and the cost of misorientation zero for its 1.5.',
    settings: () => ({
      parameters: { folds: 6, latentHeat: 0.65 },
      orientation: { pattern: 'pinwheel' },
      domain: WHOLE_BOX,
      time: { end: 170 },
      solid: { seeds: [{ position: CENTRE, twist: 2 }] },
      solver: EXPLICIT,
    }),
  },
  {
    ...COMMON,
    id: 'five-nuclei',
    title: 'Five crystals meet',
    summary: 'Dendrites of different orientations grow towards one another and compete for the cold melt.',
    caveat: `${CORRECTED} The positions, angles and latent heat are ours.`,
    settings: () => ({
      domain: { ...WHOLE_BOX, cells: [400, 400] },
      time: { end: 120, step: 0.01 },
      solid: {
        seeds: [
          [2.45, 2.45, 0],
          [1.2, 1.3, 0.25],
          [3.6, 1.15, -0.6],
          [1.3, 3.7, 0.7],
          [3.7, 3.6, -0.3],
        ].map(([x, y, angle]) => ({ position: [x, y], angle })),
      },
      solver: EXPLICIT,
    }),
  },
  {
    ...COMMON,
    id: 'cubic-dendrite-3d',
    title: 'Cubic dendrite in 3-D',
    summary: 'An eighth of a six-armed crystal with a fixed orientation.',
    caveat: `${CORRECTED} The cubic anisotropy is ours, the box is smaller and the run shorter.`,
    settings: () => ({
      parameters: { latentHeat: 1 },
      domain: { cells: [96, 96, 96], spacing: PAPER_SPACING },
      time: { end: 85 },
      solver: EXPLICIT,
    }),
  },
];
