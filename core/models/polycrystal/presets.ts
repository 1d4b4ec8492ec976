import type { Preset } from '#core/simulation/preset.ts';

const GRAINS = {
  source: 'Hoppe and Winkle 2019',
  group: 'Facets, surfaces and grains',
  caveat:
    'These parameters are not the paper’s. The published ones give interfaces that no mesh of its box can resolve, ' +
    'and a crystal that melts. The equations and the method are the paper’s.',
} as const;

const seed = (x: number, y: number, radius: number, degrees: number): object => ({
  position: [x, y],
  radius,
  angle: (degrees * Math.PI) / 180,
});

export const PRESETS: readonly Preset[] = [
  {
    ...GRAINS,
    id: 'grain-in-unmixing-melt',
    title: 'One grain in an unmixing melt',
    summary: 'A crystal grows on the component that it prefers, while the melt around it separates.',
    settings: () => ({ output: { frames: 20 } }),
  },
  {
    ...GRAINS,
    id: 'four-grains',
    title: 'Four grains meet',
    summary: 'Crystals of four orientations grow until they touch, and then turn towards each other.',
    settings: () => ({
      parameters: { misorientation: 1.25, orientationMobility: 0.05, smoothing: 3e-5 },
      solid: { seeds: [seed(27, 28, 12, 10), seed(54, 27, 11, 70), seed(53, 53, 9, 22), seed(27, 54, 10, 80)] },
      melt: { mean: 0.65, scatter: 0.01 },
      domain: { cells: [40, 40] },
      time: { end: 15 },
      output: { frames: 20 },
    }),
  },
];
