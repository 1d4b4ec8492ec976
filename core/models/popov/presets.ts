import type { Preset } from '#core/simulation/preset.ts';

const COMMON = { source: 'Popov, Regel and Wilcox 2000', group: 'Fronts and segregation' } as const;
const SUPPLIED =
  'The paper gives no interface width, barrier, kinetics or thermal properties, so those are ours. ' +
  'The signs in its solute equation and its phase diagram are corrected.';

function gradientFreezing(furnace: object): Record<string, object> {
  return {
    parameters: { temperature: 1096, frontPosition: 0.3, interfaceWidth: 5e-6 },
    thermal: { mode: 'ends', gradient: 2e4, coolingRate: 4, ...furnace },
    domain: { cells: [625], spacing: 8e-7 },
    time: { end: 15 },
    output: { samples: 400 },
  };
}

export const PRESETS: readonly Preset[] = [
  {
    ...COMMON,
    id: 'lens-equilibrium',
    title: 'Relaxation onto the phase diagram',
    summary: 'A crystal and its melt start with one composition, and part onto the tie line at 1000 K.',
    caveat: SUPPLIED,
    settings: () => ({ parameters: { start: 'uniform', solidDiffusivity: 1e-9, kineticCoefficient: 6e-8 } }),
  },
  {
    ...COMMON,
    id: 'gradient-freezing',
    title: 'Freezing in a gradient',
    summary: 'Both ends of a concentrated alloy cool at 200 K/cm, and solute piles up ahead of the front.',
    caveat: `${SUPPLIED} The cooling rate is ours too.`,
    settings: () => gradientFreezing({}),
  },
  {
    ...COMMON,
    id: 'striations',
    title: 'Striations from an oscillating furnace',
    summary: 'The hot end’s temperature swings, and each period leaves a band of solute, which fades by diffusion.',
    caveat: `${SUPPLIED} The cooling rate, amplitude and period are ours too.`,
    settings: () => gradientFreezing({ amplitude: 30, period: 3 }),
  },
  {
    ...COMMON,
    id: 'two-solids',
    title: 'Two solids at an oscillating temperature',
    summary: 'Two lamellae find their fractions by the lever rule; their compositions then follow a swing of 50 K.',
    caveat: 'The paper gives no equation, phase diagram or period for this mode: we reconstructed them.',
    settings: () => ({
      parameters: {
        phases: 'two-solids',
        temperature: 950,
        start: 'uniform',
        startComposition: 0.8,
        solidDiffusivity: 1e-9,
      },
      thermal: { amplitude: 50, period: 200 },
      time: { end: 1000 },
    }),
  },
];
