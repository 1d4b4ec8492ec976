import type { Preset } from '#core/simulation/preset.ts';

const COMMON = { source: 'Müller 2005', group: 'Thermal dendrites' } as const;

export const PRESETS: readonly Preset[] = [
  {
    ...COMMON,
    id: 'level-set-dendrite',
    title: 'Sharp-interface dendrite',
    summary: 'A pure melt at an undercooling of 0.55, with no interface width. Theory gives V·d₀/D = 0.0170.',
    caveat: 'The melt is that of Karma and Rappel 1996. Square cells stand in for the triangles of the thesis.',
    settings: () => ({ domain: { cells: [320, 320] }, time: { end: 20_000 } }),
  },
];
