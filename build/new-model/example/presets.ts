import type { Preset } from '#core/simulation/preset.ts';

export const PRESETS: readonly Preset[] = [
  {
    id: 'my-model',
    title: 'My model',
    source: 'Allen and Cahn 1979',
    group: 'Your own equations',
    summary: 'A round grain shrinks by its curvature.',
    settings: () => ({}),
  },
];
