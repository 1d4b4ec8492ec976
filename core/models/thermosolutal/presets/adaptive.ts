import { A1, A2 } from '#core/physics/solidification/free-growth.ts';
import type { Preset } from '#core/simulation/preset.ts';

const COMMON = { source: 'Rosam, Mullis and Jimack 2007', group: 'Alloy dendrites' } as const;
const UNITS = 'Lengths are in W₀ and times in τ₀, as in the paper. A mirrored quarter stands for its whole box.';
const WIDE = 'The paper’s interface is wide for so fast a tip, and the run shows it by a warning about V·W0/D.';

interface Run {
  lewisNumber: number;
  scaledComposition: number;
  coupling: number;
  /** Of the finest level, along each axis. */
  cells: number;
  end: number;
}

function settingsOf({ lewisNumber, scaledComposition, coupling, cells, end }: Run): Record<string, unknown> {
  const capillaryLength = A1 / coupling;
  return {
    parameters: { lewisNumber, scaledComposition, capillaryLength, diffusivity: A2 * coupling, interfaceWidth: 1 },
    domain: { cells: [cells, cells], spacing: 800 / 1024, walls: { x: 'mirror-fixed', y: 'mirror-fixed' } },
    solid: { radius: 10 * capillaryLength },
    time: { end },
    solver: { scheme: 'adaptive', tolerance: 0.01 },
    output: { frames: 20 },
  };
}

export const ROSAM_PRESETS: readonly Preset[] = [
  {
    ...COMMON,
    id: 'adaptive-lewis-40',
    title: 'Adaptive dendrite, Le = 40',
    summary: 'A mesh that follows the interface, and implicit steps a hundred times the explicit limit.',
    caveat: `${WIDE} ${UNITS}`,
    lessons: ['fast-tip'],
    settings: () => settingsOf({ lewisNumber: 40, scaledComposition: 0.07, coupling: 2, cells: 1024, end: 1000 }),
  },
  {
    ...COMMON,
    id: 'adaptive-lewis-100',
    title: 'Adaptive dendrite, Le = 100',
    summary: 'A leaner alloy, whose heat runs a hundred times as far ahead of the tip as its solute.',
    caveat: `The paper prints Mc∞ = 0.07, which cannot give its own results at this undercooling; we take 0.007. ${WIDE} ${UNITS}`,
    lessons: ['fast-tip'],
    settings: () => settingsOf({ lewisNumber: 100, scaledComposition: 0.007, coupling: 1, cells: 1024, end: 700 }),
  },
  {
    ...COMMON,
    id: 'adaptive-lewis-1000',
    title: 'Adaptive dendrite, Le = 1000',
    summary: 'The Lewis number of a real alloy, in a box that would need 17 million uniform cells.',
    caveat: `The paper has no run at this Lewis number: the parameters are ours. ${UNITS}`,
    settings: () => settingsOf({ lewisNumber: 1000, scaledComposition: 0.3, coupling: 2, cells: 4096, end: 500 }),
  },
];
