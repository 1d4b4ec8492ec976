import { FIELD, OBSERVABLE } from '#core/physics/quantities.ts';
import { derivedValue } from '#core/simulation/describe.ts';
import type { DerivedValue, Equation, FieldInfo, ObservableInfo } from '#core/simulation/simulation.ts';
import type { Settings } from './parameters.ts';
import type { Problem } from './problem.ts';

const tex = String.raw;

export const EQUATIONS: Equation[] = [
  {
    label: 'Free energy',
    latex: tex`F = \int \tfrac12\varepsilon_\phi^2 s^2|\nabla\phi|^2 + \tfrac12\varepsilon_c^2|\nabla c|^2 + f
      + H\omega\sqrt{\kappa + |\nabla\Theta|^2}\;dA`,
  },
  {
    label: 'Motion',
    latex: tex`\partial_t\Theta = -M_\Theta\dfrac{\delta F}{\delta\Theta},\quad
      \partial_t\phi = -M_\phi\dfrac{\delta F}{\delta\phi},\quad \partial_t c = M_c\nabla^2\dfrac{\delta F}{\delta c}`,
  },
  {
    label: 'Bulk energy',
    latex: tex`f = \tfrac14\left[w_L + (w_S - w_L)\,c\right]\phi^2(1 - \phi)^2 + \omega f_S + (1 - \omega) f_L`,
  },
  { label: 'Each phase', latex: tex`f_X'(c) = W_X\,c\,(c - 1)\left(c - \tfrac12 - b_X\right),\qquad f_X(0) = 0` },
  {
    label: 'Share of the crystal',
    latex: tex`\omega = \varepsilon_r + 2(2 - 3\varepsilon_r)\phi^2 - 4(1 - \varepsilon_r)\phi^3 + \phi^4`,
  },
  {
    label: 'Anisotropy',
    latex: tex`s = 1 + s_0\cos m(\vartheta - \theta),\quad \theta = \dfrac{2\pi\Theta}{m},\quad
      \vartheta = \operatorname{atan2}(\phi_y, \phi_x)`,
  },
];

const MIXTURE: FieldInfo[] = [
  { ...FIELD.composition, range: [0, 1] },
  { ...FIELD.phi, label: 'Crystallinity', range: [0, 1] },
];

/** The orientation comes first where it tells grains apart. */
export function fieldsOf({ solid }: Settings, { degrees }: Problem): FieldInfo[] {
  const orientation: FieldInfo = { ...FIELD.orientation, unit: '°', range: [0, degrees] };
  return solid.seeds.length > 1 ? [orientation, ...MIXTURE] : [...MIXTURE, orientation];
}

export const OBSERVABLES: ObservableInfo[] = [
  { ...OBSERVABLE.freeEnergy, featured: true },
  { name: 'stepSize', label: 'Time step', symbol: 'τ', unit: '', featured: true },
  { name: 'newtonIterations', label: 'Newton iterations in a step', symbol: 'N', unit: '', featured: true },
  { name: 'rejectedSteps', label: 'Rejected steps', symbol: 'n', unit: '', featured: true },
  { name: 'acceptedSteps', label: 'Accepted steps', symbol: 'n', unit: '' },
  { name: 'linearIterations', label: 'Linear iterations in a step', symbol: 'N', unit: '' },
  OBSERVABLE.solidFraction,
  { name: 'meanOrientation', label: 'Mean orientation of the solid', symbol: '⟨θ⟩', unit: '°' },
  OBSERVABLE.meanComposition,
];

export function derivedOf({ width, surfaceEnergy, drive, ripple }: Problem): DerivedValue[] {
  return [
    derivedValue('Interface width', '\\delta', width, '', 'At c = 1, a crystal’s edge is ½ + ½ tanh(x/2δ).'),
    derivedValue('Interface energy', '\\sigma', surfaceEnergy),
    derivedValue('Driving force', '\\Delta f', drive, '', 'Of freezing at c = 1: fL − fS − H√κ.'),
    ...(drive > 0 ? [derivedValue('Critical radius', 'r^*', surfaceEnergy / drive)] : []),
    derivedValue('Spinodal wavelength', '\\lambda', ripple.wavelength, '', 'Of the fastest ripple in the melt.'),
    derivedValue('Spinodal rate', '', ripple.rate, '', 'The growth rate of that ripple, with no bias.'),
  ];
}
