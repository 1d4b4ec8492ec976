import type { Preset } from '#core/simulation/preset.ts';

const GRAIN = {
  source: 'Gräser, Kornhuber and Sack 2013',
  group: 'Facets, surfaces and grains',
} as const;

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

export const PRESETS: readonly Preset[] = [
  {
    ...GRAIN,
    id: 'shrinking-wulff-shape',
    title: 'A three-cornered grain shrinks',
    summary: 'The grain keeps its Wulff shape, and its size follows the exact law of a sharp interface.',
    caveat: 'The interface is twice as wide as the paper’s, and the grain a little smaller.',
    settings: () => ({ anisotropy: { form: 'k-fold', folds: 3, strength: 0.124 }, time: { end: 0.16 } }),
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
];
