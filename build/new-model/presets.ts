import type { Preset } from '#core/simulation/preset.ts';

export const MY_MODEL_PRESETS: readonly Preset[] = [
  {
    id: 'my-model',
    title: 'My model',
    model: 'my-model',
    source: 'Allen and Cahn 1979',
    group: 'Your own equations',
    summary: 'A round grain shrinks by its curvature.',
    settings: () => ({}),
  },
];
