import type { Preset } from '#core/simulation/preset.ts';

export const THREE_FOLD = { form: 'k-fold', folds: 3, strength: 0.124 };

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

const QUENCH = { source: 'Gräser 2011', group: 'Facets, surfaces and grains' } as const;

export const QUENCH_PRESETS: readonly Preset[] = [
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
