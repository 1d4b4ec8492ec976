import type { Preset } from '#core/simulation/preset.ts';

const SURFACE = {
  source: 'Garcke and Nürnberg 2025',
  group: 'Facets, surfaces and grains',
} as const;

/** The paper's first hexagonal prism, as high as it is wide. */
export const PRISM = { form: 'hexagon', width: 1 / Math.sqrt(3) };
const UNMIXING = { problem: 'cahn-hilliard', tension: 1, kinetics: 0 };
const SNOW = {
  parameters: { ambient: -12, tension: 0.005, kinetics: 0.005 },
  time: { end: 0.028, step: 2e-4 },
  solver: { tolerance: 1e-3 },
  output: { frames: 28 },
};
const COARSER = 'The interface is twice as wide as the paper’s, and the mesh and the step are coarser.';

/** φ = 1 between the northern circles of radius 0.8 and 0.4 on the unit sphere. */
export function band(width: number): string {
  const depth = 'min(atan2(sqrt(x^2 + y^2), z) - atan2(0.4, sqrt(0.84)), atan2(0.8, 0.6) - atan2(sqrt(x^2 + y^2), z))';
  return `sin(clamp(${depth} / ${width}, -pi / 2, pi / 2))`;
}

export const PRESETS: readonly Preset[] = [
  {
    ...SURFACE,
    id: 'snow-crystal-on-cap',
    title: 'A snow crystal on a dome',
    summary: 'A hexagonal seed at the pole of a cooled cap grows six faceted sectors.',
    caveat: `${COARSER} The tension and the kinetics lie between those of its figures.`,
    settings: () => ({ ...SNOW, anisotropy: PRISM }),
  },
  {
    ...SURFACE,
    id: 'snow-crystals-carried',
    title: 'Three snow crystals, six-fold everywhere',
    summary: 'The crystal axes are carried along the dome, so each crystal keeps its symmetry as they compete.',
    caveat: `${COARSER} The tension, the kinetics, the heat capacity and the seeds are ours.`,
    settings: () => ({
      ...SNOW,
      parameters: { ...SNOW.parameters, heatCapacity: 0.025 },
      time: { end: 0.005, step: 6.25e-5 },
      output: { frames: 20 },
      anisotropy: { ...PRISM, height: 0 },
      variation: { frame: 'carried' },
      solid: {
        seeds: [{ position: [0.6, 0, 0.8] }, { position: [-0.35, 0.55, 0.76] }, { position: [-0.3, -0.55, 0.78] }],
      },
    }),
  },
  {
    ...SURFACE,
    id: 'faceted-unmixing-on-sphere',
    title: 'Faceted unmixing on a sphere',
    summary:
      'A mixture unmixes on a globe. Its walls follow a prism fixed in space: six-fold at the poles, four-fold between.',
    caveat: COARSER,
    settings: () => ({
      parameters: { ...UNMIXING, width: 0.04 },
      anisotropy: PRISM,
      solid: { start: 'formula' },
      domain: { shape: 'sphere', cells: [100, 100] },
      time: { end: 0.004, step: 4e-5 },
      solver: { tolerance: 1e-3 },
      output: { frames: 20 },
    }),
  },
  {
    ...SURFACE,
    id: 'band-on-sphere',
    title: 'A band slides to the pole',
    summary: 'A ring on a sphere contracts at a rate that is known exactly.',
    caveat: 'The paper gives no time step, so that is ours. Its band lies in the south.',
    settings: () => ({
      parameters: { ...UNMIXING, width: 1 / (8 * Math.PI), tension: Math.SQRT2 / 3, latentHeat: 2 },
      anisotropy: { form: 'isotropic' },
      solid: { start: 'formula', formula: band(1 / (8 * Math.PI)) },
      domain: { shape: 'sphere' },
      time: { end: 0.04, step: 1e-4 },
      solver: { tolerance: 1e-3 },
    }),
  },
];
