import type { Preset } from '#core/simulation/preset.ts';

const GRAIN = {
  model: 'allen-cahn',
  source: 'Gräser, Kornhuber and Sack 2013',
  group: 'Facets, surfaces and grains',
} as const;

export const THREE_FOLD = { form: 'k-fold', folds: 3, strength: 0.124 };

const dumbbell = (axis: number[]): Record<string, unknown> => ({
  parameters: { width: 0.06 },
  anisotropy: { form: 'l1' },
  body: { shape: 'dumbbell', radius: 0.38, length: 1, neck: 0.2, axis },
  domain: { cells: [64, 64, 64] },
  time: { end: 0.01, step: 6.25e-4 },
  solver: { tolerance: 3e-3 },
  output: { frames: 16 },
});
const DUMBBELL_CAVEAT =
  'The paper gives no size of the dumbbell, so that is ours. The interface is three times as wide, on a uniform grid.';

/** Discs of +1 with the edge of a flat interface, given as x, y and radius. */
export function discs(kappa: number, placed: number[][]): string {
  const depths = placed.map(([x, y, radius]) =>
    `${radius} - sqrt((x - ${x})^2 + (y - ${y})^2)`.replaceAll('- -', '+ '),
  );
  return `sin(clamp(${depths.reduce((all, depth) => `max(${all}, ${depth})`)} / sqrt(${kappa}), -pi / 2, pi / 2))`;
}

export const DISCS = [
  [-0.52, -0.5, 0.3],
  [0.42, 0.48, 0.34],
  [0.45, -0.45, 0.22],
  [-0.48, 0.45, 0.19],
  [-0.05, 0.02, 0.13],
];

const QUENCH = { model: 'cahn-hilliard', source: 'Gräser 2011', group: 'Facets, surfaces and grains' } as const;

export const FACET_PRESETS: readonly Preset[] = [
  {
    ...GRAIN,
    id: 'shrinking-wulff-shape',
    title: 'A three-cornered grain shrinks',
    summary: 'The grain keeps its Wulff shape, and its size follows the exact law of a sharp interface.',
    caveat: 'The interface is twice as wide as the paper’s, and the grain a little smaller.',
    settings: () => ({ anisotropy: THREE_FOLD, time: { end: 0.16 } }),
  },
  {
    ...GRAIN,
    id: 'disc-to-square',
    title: 'A round grain grows facets',
    summary: 'A nearly crystalline energy turns a disc into a square as it shrinks.',
    caveat: 'The anisotropy is the paper’s; the start from a disc and the grid are ours.',
    settings: () => ({
      anisotropy: { form: 'l1' },
      body: { shape: 'ball', radius: 0.85 },
      time: { end: 0.12, step: 8e-4 },
    }),
  },
  {
    ...GRAIN,
    id: 'dumbbell-on-axis',
    title: 'A dumbbell along a crystal axis',
    summary: 'In 3-D the ends turn into cubes, and the rod between them holds.',
    caveat: DUMBBELL_CAVEAT,
    settings: () => dumbbell([1, 0, 0]),
  },
  {
    ...GRAIN,
    id: 'dumbbell-on-diagonal',
    title: 'The same dumbbell, turned, breaks',
    summary: 'Along the diagonal of the lattice the rod pinches off, and two cubes are left.',
    caveat: DUMBBELL_CAVEAT,
    settings: () => dumbbell([1, -1, 1]),
  },
  {
    ...QUENCH,
    id: 'faceted-particles',
    title: 'Round particles grow corners',
    summary: 'Particles take on a three-fold shape and coarsen, on a mesh that is made anew for each step.',
    caveat: 'The dissertation gives neither the discs nor the temperature, so those are ours.',
    settings: () => ({
      parameters: { freeEnergy: 'bounded', height: 1, gradientEnergy: 1e-3, start: discs(1e-3, DISCS) },
      anisotropy: THREE_FOLD,
      domain: { cells: [16, 16], spacing: 0.125, origin: [-1, -1] },
      time: { end: 0.12, step: 0.002 },
      method: { name: 'schur-newton', levels: 3, meshTolerance: 0.15 },
      output: { frames: 30 },
    }),
  },
  {
    ...QUENCH,
    id: 'deep-quench',
    title: 'A quench to zero temperature',
    summary: 'With the obstacle potential the phases are exactly pure. A square anisotropy lines up their walls.',
    caveat: 'The set-up is ours.',
    settings: () => ({
      parameters: { freeEnergy: 'bounded', height: 1, gradientEnergy: 1e-3, mean: -0.3, start: 'c0 + 0.1 * random' },
      anisotropy: { form: 'l1', smoothing: 0.01 },
      domain: { cells: [96, 96], spacing: 1 / 48, origin: [-1, -1] },
      time: { end: 0.24, step: 0.004 },
      method: { name: 'schur-newton', newtonTolerance: 1e-4 },
      output: { frames: 30 },
    }),
  },
];
