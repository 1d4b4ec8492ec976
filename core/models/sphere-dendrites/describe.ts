import { findingsFrom, stableStepCheck } from '#core/simulation/checks/checks.ts';
import { derivedValue } from '#core/simulation/describe.ts';
import { A1, A2 } from '#core/physics/solidification/free-growth.ts';
import { advice, atMost, short } from '#core/simulation/checks/remedy.ts';
import { leastRadius, LOST_HEAT, type SeedSize, seedSizeChecks, shareOfSphere } from '#core/simulation/checks/seeds.ts';
import type {
  DerivedValue,
  Equation,
  FieldInfo,
  Finding,
  ObservableInfo,
  Refinement,
} from '#core/simulation/simulation.ts';
import type { Limit } from '#core/simulation/validity.ts';
import { angleFrom, type Film, RESOLVING_EDGE, WIDEST_CAP } from './film.ts';
import { MOST_LEVELS } from './parameters.ts';

const tex = String.raw;
const MOST_CHART_SIDE = 4096;

export const FIELDS: FieldInfo[] = [
  { name: 'phi', label: 'Phase field', symbol: 'φ', unit: '', kind: 'phase', range: [0, 1], derived: true },
  { name: 'temperature', label: 'Temperature', symbol: 'U', unit: '', kind: 'scalar' },
  { name: 'crystal', label: 'Crystal', symbol: 'j', unit: '', kind: 'grain', derived: true },
];

export const OBSERVABLES: ObservableInfo[] = [
  { name: 'solidFraction', label: 'Solid fraction', symbol: 'fₛ', unit: '', featured: true },
  { name: 'tipPosition', label: 'Longest arm', symbol: 'L', unit: '', featured: true },
  { name: 'tipSpeed', label: 'Tip speed', symbol: 'V', unit: '', rateOf: 'tipPosition' },
  { name: 'enthalpy', label: 'Mean enthalpy', symbol: 'H', unit: '' },
  { name: 'enthalpyError', label: 'Enthalpy error', symbol: 'δH', unit: '', featured: true },
  { name: 'crystals', label: 'Crystals', symbol: 'N', unit: '' },
  { name: 'activeCells', label: 'Chart cells stepped', symbol: 'N', unit: '' },
  { name: 'stretch', label: 'Stretch of the widest chart', symbol: 'θ/sin θ', unit: '' },
  { name: 'overlap', label: 'Overlap of crystals', symbol: 'Σφ − 1', unit: '' },
  { name: 'refusedSeeds', label: 'Seeds left out', symbol: 'N', unit: '' },
];

export const LIMITS: Limit[] = [
  {
    observable: 'stretch',
    above: Math.PI / 4 / Math.SQRT1_2,
    place: 'domain.radius',
    cause: 'An arm is over 45° from its seed, where its flat chart is 11 % too wide. No arm grows past 85°.',
    remedy: 'Use a larger sphere or an earlier end.',
  },
  {
    observable: 'overlap',
    above: 0.5,
    place: 'parameters.undercooling',
    cause: 'Crystals have grown into each other. They meet only through the temperature, which no longer parts them.',
    remedy: 'Lower the undercooling, or raise the latent heat.',
  },
  {
    observable: 'refusedSeeds',
    above: 0,
    place: 'solid.seeds',
    cause: 'A seed was left out, because solid had reached its place before its birth.',
    remedy: 'Move it, or give it an earlier birth time.',
  },
];

export const EQUATIONS: Equation[] = [
  {
    label: 'Each crystal, on its chart',
    latex: tex`\begin{aligned}\varepsilon^2\,\partial_t\phi_j &= \partial_X(\varepsilon^2\phi_X - \varepsilon\varepsilon'\phi_Y)
      + \partial_Y(\varepsilon^2\phi_Y + \varepsilon\varepsilon'\phi_X)\\
      &\quad + 4\left[\phi_j - \tfrac12 - 2\lambda U\phi_j(1 - \phi_j)\right]\phi_j(1 - \phi_j)\end{aligned}`,
  },
  {
    label: 'Anisotropy',
    latex: tex`\varepsilon = \varepsilon_0\left[1 + a\cos k(\vartheta - \bar\theta_j)\right],\quad
      \vartheta = \operatorname{atan2}(-\phi_Y, -\phi_X)`,
  },
  { label: 'Heat, on the sphere', latex: tex`\partial_t U = D\,\nabla_S^2 U + K\textstyle\sum_j \partial_t\phi_j` },
  {
    label: 'A seed, at its birth',
    latex: tex`\phi_j = \tfrac12\left[1 + \tanh\dfrac{r - d_j}{\sqrt2\,\varepsilon_0}\right],\qquad U \to (1 - \phi_j)\,U`,
  },
];

const capillaryLengthOf = ({ width, coupling }: Film): number => (A1 * width) / coupling;

const kineticsOf = ({ width, coupling, latentHeat, diffusivity }: Film): number =>
  A1 * width * (1 / coupling - (A2 * latentHeat) / diffusivity);

export function derivedOf(film: Film): DerivedValue[] {
  return [
    derivedValue('Capillary length', 'd_0', capillaryLengthOf(film)),
    derivedValue('Kinetic coefficient', '\\beta', kineticsOf(film), '', 'In the thin-interface limit.'),
    derivedValue('Mean edge of the mesh', '\\ell', film.edge),
    derivedValue('Largest stable step', '\\Delta t_{\\max}', film.stableStep),
    derivedValue('Longest faithful arm', 'L_{45}', (film.radius * Math.PI) / 4, '', 'It ends 45° from its seed.'),
  ];
}

/** The first seed that touches one listed before it, and that one. */
function touchingSeeds({ seeds, seedRadius, radius }: Film): number[] {
  for (const [index, { frame }] of seeds.entries()) {
    const other = seeds.slice(0, index).findIndex((seed) => radius * angleFrom(seed, ...frame[2]) < 2 * seedRadius);
    if (other >= 0) return [index, other];
  }
  return [];
}

export function findingsOf(film: Film, endTime: number): Finding[] {
  const { folds, strength, width, radius, spacing, edge, seeds, seedRadius } = film;
  const limit = 1 / (folds ** 2 - 1);
  const [touching, touched] = touchingSeeds(film);
  const unborn = seeds.findIndex(({ birthStep }) => birthStep * film.timeStep > endTime);
  const finest = (2 * WIDEST_CAP * radius) / MOST_CHART_SIDE;
  const [widest, largest] = [radius / 4, (radius * Math.PI) / 4];
  const suited = atMost('domain.spacing', film.automatic['domain.spacing']);
  const spacingRemedy =
    suited.value >= finest
      ? advice`Use ${suited}, or the automatic value.`
      : 'Use a smaller sphere, or a wider interface.';
  const starting = seeds.filter(({ birthStep }) => birthStep === 0).length;
  const size: SeedSize = {
    radius: seedRadius,
    thinnest: 2 * width,
    criticalRadius: capillaryLengthOf(film) / film.undercooling,
    largest,
    filling:
      film.latentHeat > 0 ? { shareAt: (own) => starting * shareOfSphere(own, radius), effect: LOST_HEAT } : undefined,
  };
  const fitting = atMost('solid.radius', largest);
  return findingsFrom([
    stableStepCheck(film, short),
    [
      // The limit may be typed to three digits.
      strength > 1.005 * limit,
      'error',
      'anisotropy.strength',
      `With ${folds} arms the energy is no longer convex, and the equation is ill-posed.`,
      advice`Use ${atMost('anisotropy.strength', limit)} or less.`,
    ],
    [
      spacing > 1.001 * width,
      spacing > 2 * width ? 'error' : 'warning',
      'domain.spacing',
      'The cells of the charts are wider than the interface, which will stick to them.',
      spacingRemedy,
    ],
    [
      spacing < finest || spacing > widest,
      'error',
      'domain.spacing',
      `A chart would be ${spacing < finest ? `over ${MOST_CHART_SIDE}` : 'only a few'} cells across the sphere.`,
      spacingRemedy,
    ],
    [
      edge > RESOLVING_EDGE * width,
      edge > 4 * width ? 'error' : 'warning',
      'domain.level',
      `The mesh's edges are ${short(edge / width)} interface widths long, so arms will follow the mesh.`,
      film.level < MOST_LEVELS ? 'Raise the level, or use the automatic value.' : 'Use a smaller sphere.',
    ],
    [
      seeds.length > 0 && seedRadius > largest,
      'error',
      'solid.radius',
      'A seed covers more than 45° of the sphere, which is too much for a flat chart.',
      fitting.value >= leastRadius(size) ? advice`Use ${fitting} or less, or a larger sphere.` : 'Use a larger sphere.',
    ],
    ...(seeds.length > 0 ? seedSizeChecks(size) : []),
    [
      touching !== undefined,
      'error',
      `solid.seeds.${touching}.position`,
      `Seed ${touching + 1} overlaps seed ${touched + 1}: their centres are less than ${short(2 * seedRadius)} apart.`,
      'Move it away, or remove it.',
    ],
    [
      // No warning, which would stay with a run that has been made longer for this very seed.
      unborn >= 0,
      'note',
      `solid.seeds.${unborn}.birth`,
      `Seed ${unborn + 1} is born after the end time, so it appears only in a run that is made longer.`,
      'Give an earlier birth time, or a later end.',
    ],
    [
      seeds.length === 0,
      'note',
      'solid.seeds',
      'There is no seed, so nothing freezes.',
      'Click the sphere to add one.',
    ],
    [
      film.undercooling >= film.latentHeat && seeds.length > 1,
      'warning',
      'parameters.undercooling',
      'Latent heat cannot warm this melt to its melting point, so crystals will grow through each other.',
      'Keep the undercooling below the latent heat.',
    ],
    [
      kineticsOf(film) < -0.01 * width,
      'note',
      'parameters.coupling',
      'The kinetic coefficient is negative, as in the paper, so the shapes are qualitative.',
      advice`A coupling of ${atMost('parameters.coupling', film.diffusivity / (A2 * film.latentHeat))} makes it zero.`,
    ],
  ]);
}

export function refinementsOf({ level, spacing, timeStep }: Film): Refinement[] {
  const finer = {
    'domain.level': Math.min(MOST_LEVELS, level + 1),
    'domain.spacing': spacing / 2,
    'time.step': 'auto',
  };
  return [
    { id: 'grid', label: 'Half the spacing of charts and mesh', settings: finer },
    { id: 'step', label: 'Half the time step', settings: { 'time.step': timeStep / 2 } },
  ];
}
