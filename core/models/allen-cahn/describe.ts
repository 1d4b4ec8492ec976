import { anisotropyEquation, anisotropyValues } from '#core/physics/anisotropy/settings.ts';
import { ENTROPY_LATEX } from '#core/physics/potentials/bounded.ts';
import { OBSERVABLE } from '#core/physics/quantities.ts';
import { derivedValue } from '#core/simulation/describe.ts';
import type { DerivedValue, Equation, ObservableInfo, TheoryCurve } from '#core/simulation/simulation.ts';
import { effectiveStep, wulffRadius } from './equations.ts';
import type { Settings } from './parameters.ts';
import type { Problem } from './problem.ts';

const tex = String.raw;

export function equationsOf({ parameters, anisotropy }: Settings): Equation[] {
  return [
    {
      label: 'Phase field',
      latex: tex`\partial_t\phi \in \nabla\!\cdot(\gamma\,\partial_p\gamma)(\nabla\phi) - \dfrac{\partial\Phi(\phi) - \phi}{\varepsilon^2}`,
    },
    {
      label: 'Free energy',
      latex: tex`E = \int \dfrac{\varepsilon}{2}\gamma(\nabla\phi)^2 + \dfrac1\varepsilon\left[\Phi(\phi) + \dfrac{1 - \phi^2}{2}\right] dV`,
    },
    {
      label: parameters.temperature > 0 ? 'Logarithmic potential' : 'Obstacle potential',
      latex: tex`\Phi = ${parameters.temperature > 0 ? ENTROPY_LATEX('\\phi') : '0'} \text{ on } [-1, 1], \text{ and } \infty \text{ outside}`,
    },
    anisotropyEquation(anisotropy),
  ];
}

const RADIUS = { name: 'radius', label: 'Size as a Wulff shape', symbol: 'r', unit: '', featured: true };
const OBSERVABLES: ObservableInfo[] = [
  { ...OBSERVABLE.freeEnergy, symbol: 'E', featured: true },
  { name: 'cycles', label: 'Multigrid cycles in a step', symbol: 'N', unit: '', featured: true },
  { ...OBSERVABLE.solidFraction, label: 'Share of the grain' },
  { name: 'dissipated', label: 'Energy dissipated', symbol: 'D', unit: '' },
  { name: 'extreme', label: 'Greatest |φ|', symbol: '|φ|', unit: '' },
];
const PIECES = { name: 'pieces', label: 'Pieces of the grain', symbol: 'n', unit: '', featured: true };

export const observablesOf = (dimensions: number): ObservableInfo[] => [
  dimensions === 2 ? RADIUS : PIECES,
  ...OBSERVABLES,
];

export function derivedOf({ settings, extremes, layer, grid, timeStep, isSemiImplicit }: Problem): DerivedValue[] {
  const { stiffest, softest } = extremes;
  const step = effectiveStep(timeStep, settings.parameters.width);
  return [
    ...anisotropyValues(extremes),
    derivedValue('Greatest stiffness', 'L/2', stiffest, '', 'The greatest eigenvalue of the Hessian of γ²/2.'),
    derivedValue('Least stiffness', '\\mu/2', softest, '', 'The least one. It is positive while γ is convex.'),
    derivedValue('Cells across the interface', '', layer / grid.spacing[0]),
    ...(isSemiImplicit
      ? [derivedValue('Effective step', '', step, '', 'A semi-implicit step equals an implicit one this long.')]
      : []),
  ];
}

export function radiusLaw({ body, time }: Settings): TheoryCurve {
  const end = Math.min(time.end, body.radius ** 2 / 2);
  const times = Array.from({ length: 101 }, (_, index) => (end * index) / 100);
  const radii = times.map((t) => wulffRadius(body.radius, t));
  return {
    title: 'Shrinking Wulff shape',
    x: { name: 'time', label: 'Time', symbol: 't', unit: '' },
    y: RADIUS,
    observable: 'radius',
    compute: () => [{ label: 'Sharp interface', x: times, y: radii }],
  };
}
