import { PERIODIC, type Preset } from '#core/simulation/preset.ts';

export const namedValues = (values: Record<string, number>): { name: string; value: number }[] =>
  Object.entries(values).map(([name, value]) => ({ name, value }));

export const EQUATION_PRESETS: readonly Preset[] = [
  {
    id: 'own-free-energy',
    title: 'Start from a free energy',
    source: 'Cahn and Hilliard 1958',
    group: 'Your own equations',
    summary: 'One conserved field unmixes. Edit the free energy, and Liquidus derives the equation.',
    settings: () => ({
      parameters: namedValues({ A: 1, kappa: 1, c0: 0.4 }),
      equations: {
        freeEnergy: 'A * c^2 * (1 - c)^2 + kappa / 2 * norm(grad(c))^2',
        fields: [{ name: 'c', conserved: true, initial: 'c0 + 0.02 * noise()' }],
      },
      domain: { cells: [256, 256], walls: PERIODIC },
      time: { end: 2000 },
    }),
  },
  {
    id: 'own-rates',
    title: 'Start from typed equations',
    source: 'Pearson 1993',
    group: 'Your own equations',
    summary: 'Two fields react and diffuse into a maze: the Gray–Scott model. Replace the rates with your own.',
    caveat: 'The parameters are ours, in units of the cell.',
    settings: () => ({
      parameters: namedValues({ D_u: 0.2, D_v: 0.1, F: 0.035, k: 0.06 }),
      equations: {
        definitions: [{ name: 'spot', formula: '(x - 128)^2 + (y - 128)^2 < 400' }],
        fields: [
          {
            name: 'v',
            rate: 'D_v * lap(v) + u * v^2 - (F + k) * v',
            initial: 'spot * (0.25 + 0.02 * noise())',
            range: [0, 0.4],
          },
          { name: 'u', rate: 'D_u * lap(u) - u * v^2 + F * (1 - u)', initial: '1 - spot / 2' },
        ],
      },
      domain: { cells: [256, 256], walls: PERIODIC },
      time: { end: 10_000 },
    }),
  },
];
