import { ALLOYS } from '#core/physics/alloys/index.ts';
import { PFHUB_RIPPLES } from '#core/physics/potentials/pfhub.ts';
import { PERIODIC, type Preset } from '#core/simulation/preset.ts';

export const UNMIXING = { group: 'Phase separation' } as const;
const SOURCE = 'Cahn and Hilliard 1958';

export const UNMIXING_PRESETS: readonly Preset[] = [
  {
    ...UNMIXING,
    id: 'spinodal',
    title: 'Spinodal decomposition',
    source: SOURCE,
    summary: 'An even mixture unmixes into a maze, which coarsens. Change the mean composition to get droplets.',
    settings: () => ({ domain: { cells: [256, 256], spacing: 1, walls: PERIODIC }, time: { end: 1000 } }),
  },
  {
    ...UNMIXING,
    id: 'spinodal-3d',
    title: 'Spinodal decomposition in 3-D',
    source: SOURCE,
    summary: 'Two phases that run through each other like a sponge.',
    settings: () => ({
      domain: { cells: [64, 64, 64], spacing: 1, walls: { ...PERIODIC, z: 'periodic' } },
      time: { end: 300, step: 1.5 },
      output: { frames: 20 },
    }),
  },
  {
    ...UNMIXING,
    id: 'al-zn-ageing',
    title: 'Al–Zn unmixes on ageing',
    source: 'an Mey 1993',
    summary: 'Solid Al–Zn, quenched into its miscibility gap, separates into two fcc phases a few nanometres apart.',
    caveat: 'The gradient coefficient and the diffusivity are estimates, and coherency strain is left out.',
    settings: () => ({
      material: ALLOYS.find(({ id }) => id === 'al-zn')!.material(),
      parameters: {
        freeEnergy: 'calphad',
        temperature: 560,
        composition: { ZN: 0.33 },
        gradientEnergy: 2e-10,
        start: 'c0 + 0.01 * random',
      },
      domain: { cells: [256, 256], walls: PERIODIC },
      time: { end: 20 },
    }),
  },
];

function pfhub(letter: string, where: string, sections: object, start = `c0 + 0.01 * (${PFHUB_RIPPLES})`): Preset {
  return {
    group: 'Benchmarks',
    id: `pfhub-1${letter}`,
    title: `PFHub 1${letter}: spinodal decomposition`,
    source: 'Jokisaari et al. 2017',
    summary: `The community’s benchmark of unmixing, ${where}.`,
    caveat: 'PFHub asks for a run to equilibrium: lengthen the end time for that.',
    settings: () => ({
      parameters: { mean: 0.5, height: 5, wells: [0.3, 0.7], gradientEnergy: 2, mobility: 5, start },
      ...sections,
    }),
  };
}

const SQUARE = { cells: [256, 256], spacing: 200 / 256 };
/** Samples fall on multiples of 5, where the uploads are compared. */
const LONG = { time: { end: 1e4, step: 5 }, output: { frames: 40, samples: 2000 } };
const [POLAR, AZIMUTH] = ['atan2(sqrt(x^2 + y^2), z)', 'atan2(y, x)'];

export const PFHUB_SPINODAL_PRESETS: readonly Preset[] = [
  pfhub('a', 'in a periodic square', { domain: { ...SQUARE, walls: PERIODIC }, ...LONG }),
  pfhub('b', 'between walls with no flux', { domain: SQUARE, ...LONG }),
  pfhub('c', 'in a T', {
    domain: { shape: 'tee', cells: [100, 120], spacing: 1, origin: [-40, 0] },
    method: { name: 'recovery', tolerance: 0.02 },
    time: { end: 1000 },
  }),
  pfhub(
    'd',
    'on a sphere',
    {
      domain: { shape: 'sphere', cells: [100, 100], spacing: 2 },
      method: { name: 'recovery', tolerance: 0.03 },
      time: { end: 100, step: 2.5 },
      output: { frames: 20 },
    },
    `c0 + 0.05 * (cos(8*TH) * cos(15*PH) + (cos(12*TH) * cos(10*PH))^2 + cos(2.5*TH - 1.5*PH) * cos(7*TH - 2*PH))`
      .replaceAll('TH', POLAR)
      .replaceAll('PH', AZIMUTH),
  ),
];
