import { FIELD, OBSERVABLE } from '#core/physics/quantities.ts';
import { derivedValue, halfStep } from '#core/simulation/describe.ts';
import type { DerivedValue, Equation, FieldInfo, ObservableInfo, Refinement } from '#core/simulation/simulation.ts';
import type { Limit } from '#core/simulation/validity.ts';
import { capillaryLengthOf, kineticsOf } from './equations.ts';
import type { Film } from './film.ts';
import { MOST_LEVELS } from './parameters.ts';

const tex = String.raw;

export const FIELDS: FieldInfo[] = [
  { ...FIELD.phi, range: [0, 1], derived: true },
  { ...FIELD.temperature, symbol: 'U' },
  { name: 'crystal', label: 'Crystal', symbol: 'j', unit: '', kind: 'grain', derived: true },
];

export const OBSERVABLES: ObservableInfo[] = [
  { ...OBSERVABLE.solidFraction, featured: true },
  { ...OBSERVABLE.tipPosition, label: 'Longest arm', featured: true },
  OBSERVABLE.tipSpeed,
  OBSERVABLE.enthalpy,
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

export function derivedOf(film: Film): DerivedValue[] {
  return [
    derivedValue('Capillary length', 'd_0', capillaryLengthOf(film)),
    derivedValue('Kinetic coefficient', '\\beta', kineticsOf(film), '', 'In the thin-interface limit.'),
    derivedValue('Mean edge of the mesh', '\\ell', film.edge),
    derivedValue('Largest stable step', '\\Delta t_{\\max}', film.stableStep),
    derivedValue('Longest faithful arm', 'L_{45}', (film.radius * Math.PI) / 4, '', 'It ends 45° from its seed.'),
  ];
}

export function refinementsOf({ level, spacing, timeStep }: Film): Refinement[] {
  const finer = {
    'domain.level': Math.min(MOST_LEVELS, level + 1),
    'domain.spacing': spacing / 2,
    'time.step': 'auto',
  };
  return [{ id: 'grid', label: 'Half the spacing of charts and mesh', settings: finer }, halfStep(timeStep)];
}
