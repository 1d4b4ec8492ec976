import type { Preset } from '#core/simulation/preset.ts';

export const PRESETS: readonly Preset[] = [
  {
    group: 'Phase separation',
    id: 'coupled-films',
    title: 'A film that unmixes and dewets',
    source: 'Al-Musawi and Harfash 2024',
    summary: 'Two conserved fields separate in opposite phase.',
    caveat:
      'Corrected: the paper’s 2-D temperatures cannot unmix and seem to be swapped. Here θ = 0.5 and θᵢ = 1, on a finer grid.',
    settings: () => ({ domain: { cells: [64, 64], spacing: 0.03 }, time: { end: 0.06, step: 5e-4 } }),
  },
];
