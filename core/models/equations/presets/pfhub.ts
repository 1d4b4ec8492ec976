import { PFHUB_RIPPLES } from '#core/physics/potentials/pfhub.ts';
import { PERIODIC, type Preset } from '#core/simulation/preset.ts';
import { namedValues } from './examples.ts';

const COMMON = { group: 'Benchmarks' } as const;
const VARIANTS = [1, 2, 3, 4];

function orderAtStart(i: number): string {
  const plus = (base: number, step: number): number => Number((base + step * i).toFixed(4));
  return (
    `0.1 * (cos(${plus(0, 0.01)}*x - 4) * cos(${plus(0.007, 0.01)}*y) + cos(${plus(0.11, 0.01)}*x) * cos(${plus(0.11, 0.01)}*y)` +
    ` + 1.5 * (cos(${plus(0.046, 0.001)}*x + ${plus(0.0405, 0.001)}*y) * cos(${plus(0.031, 0.001)}*x - ${plus(0.004, 0.001)}*y))^2)^2`
  );
}

function ripening(letter: string, walls: object, where: string): Preset {
  const summed = (term: (eta: string) => string): string => VARIANTS.map((i) => term(`eta${i}`)).join(' + ');
  return {
    ...COMMON,
    id: `pfhub-2${letter}`,
    title: `PFHub 2${letter}: Ostwald ripening`,
    source: 'Jokisaari et al. 2017',
    summary: `Precipitates of four variants form and coarsen ${where}.`,
    caveat: 'It stops at t = 200. PFHub asks for a run to equilibrium: lengthen the end time for that.',
    settings: () => ({
      parameters: namedValues({
        c_alpha: 0.3,
        c_beta: 0.7,
        rho: Math.SQRT2,
        kappa_c: 3,
        kappa_eta: 3,
        M: 5,
        L: 5,
        w: 1,
        alpha: 5,
      }),
      equations: {
        definitions: [
          { name: 'h', formula: summed((eta) => `${eta}^3 * (6 * ${eta}^2 - 15 * ${eta} + 10)`) },
          { name: 's', formula: summed((eta) => `${eta}^2`) },
          {
            name: 'g',
            formula: `${summed((eta) => `${eta}^2 * (1 - ${eta})^2`)} + alpha * (s^2 - (${summed((eta) => `${eta}^4`)}))`,
          },
          { name: 'q', formula: summed((eta) => `norm(grad(${eta}))^2`) },
        ],
        freeEnergy:
          'rho^2 * ((c - c_alpha)^2 * (1 - h) + (c_beta - c)^2 * h) + w * g + kappa_c / 2 * norm(grad(c))^2 + kappa_eta / 2 * q',
        fields: [
          { name: 'c', conserved: true, mobility: 'M', initial: `0.5 + 0.05 * (${PFHUB_RIPPLES})`, range: [0.3, 0.7] },
          ...VARIANTS.map((i) => ({ name: `eta${i}`, mobility: 'L', initial: orderAtStart(i) })),
        ],
      },
      domain: { cells: [200, 200], walls },
      time: { end: 200 },
      solver: { precision: 'f64' },
    }),
  };
}

const manufactured: Preset = {
  ...COMMON,
  id: 'pfhub-7a',
  title: 'PFHub 7a: manufactured solution',
  source: 'PFHub, after Wheeler et al. 2019',
  summary: 'A wavy Allen–Cahn front with a source that makes its solution known, and the error against it.',
  settings: () => ({
    parameters: namedValues({
      kappa: 0.0004,
      A1: 0.0075,
      B1: 8 * Math.PI,
      A2: 0.03,
      B2: 22 * Math.PI,
      C2: 0.0625 * Math.PI,
    }),
    equations: {
      definitions: Object.entries({
        theta: 'B2 * x + C2 * t',
        a: '1 / 4 + A1 * t * sin(B1 * x) + A2 * sin(theta)',
        a_t: 'A1 * sin(B1 * x) + A2 * C2 * cos(theta)',
        a_x: 'A1 * B1 * t * cos(B1 * x) + A2 * B2 * cos(theta)',
        a_xx: '-A1 * B1^2 * t * sin(B1 * x) - A2 * B2^2 * sin(theta)',
        T: 'tanh((y - a) / sqrt(2 * kappa))',
        exact: '(1 - T) / 2',
        S: '(1 - T^2) / (4 * sqrt(kappa)) * (sqrt(2) * (a_t - kappa * a_xx) - 2 * sqrt(kappa) * T * a_x^2)',
      }).map(([name, formula]) => ({ name, formula })),
      fields: [
        {
          name: 'eta',
          rate: 'kappa * div(grad(eta)) - 4 * eta * (eta - 1) * (eta - 1 / 2) + S',
          initial: 'exact',
          walls: [1, 0],
        },
      ],
      observables: [{ name: 'error', kind: 'norm', formula: 'eta - exact' }],
    },
    domain: { cells: [400, 200], spacing: 0.0025, walls: { x: 'periodic', y: 'fixed' } },
    time: { end: 8 },
    solver: { precision: 'f64' },
  }),
};

function nucleation(letter: string, title: string, summary: string, drive: number, sections: object): Preset {
  return {
    ...COMMON,
    id: `pfhub-8${letter}`,
    title: `PFHub 8${letter}: ${title}`,
    source: 'Wu et al. 2021',
    summary,
    caveat: 'The box starts at the origin, where PFHub centres it there.',
    settings: () => ({
      parameters: namedValues({ Delta_f: drive }),
      equations: {
        definitions: [
          { name: 'g', formula: 'phi^2 * (1 - phi)^2' },
          { name: 'p', formula: 'phi^3 * (10 - 15 * phi + 6 * phi^2)' },
        ],
        freeEnergy: 'norm(grad(phi))^2 / 2 + g - Delta_f * p',
        fields: [{ name: 'phi' }],
        observables: [{ name: 'solidFraction', formula: 'phi' }],
      },
      output: { frames: 25, samples: 100 },
      ...sections,
    }),
  };
}

/** PFHub asks for a count of particles with each sample, and they are counted in frames. */
const EVERY_SAMPLE = { frames: 100, samples: 100 };
const UNIT_CRITICAL_RADIUS = 1 / (3 * Math.SQRT2);

export const PFHUB_EQUATION_PRESETS: readonly Preset[] = [
  ripening('a', PERIODIC, 'in a periodic square'),
  ripening('b', {}, 'between walls with no flux'),
  manufactured,
  nucleation(
    'a',
    'a critical nucleus',
    'A seed 1 % above the critical radius of 5 lingers, then grows. At 4.95 it melts.',
    Math.SQRT2 / 30,
    {
      nuclei: { placed: [{ position: [50, 50] }], radius: 5.05 },
      domain: { cells: [400, 400], spacing: 0.25, walls: PERIODIC },
      time: { end: 200 },
      solver: { precision: 'f64' },
    },
  ),
  nucleation(
    'b',
    'many nuclei at once',
    '25 seeds grow and meet, with an Avrami exponent near 2.',
    UNIT_CRITICAL_RADIUS,
    {
      nuclei: { random: 25, radius: 2.2 },
      domain: { cells: [1000, 1000], spacing: 0.5, walls: PERIODIC },
      time: { end: 200 },
      output: EVERY_SAMPLE,
    },
  ),
  nucleation(
    'c',
    'steady nucleation',
    '100 seeds appear over time, with an Avrami exponent near 3.',
    UNIT_CRITICAL_RADIUS,
    {
      nuclei: { random: 100, radius: 2.2, until: 600 },
      domain: { cells: [2000, 2000], spacing: 0.5, walls: PERIODIC },
      time: { end: 600 },
      output: EVERY_SAMPLE,
    },
  ),
];
