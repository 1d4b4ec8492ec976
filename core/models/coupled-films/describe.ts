import { OBSERVABLE } from '#core/physics/quantities.ts';
import { derivedValue } from '#core/simulation/describe.ts';
import type { DerivedValue, Equation, FieldInfo, ObservableInfo } from '#core/simulation/simulation.ts';
import { type Film, FILM_FIELDS } from './equations.ts';

const tex = String.raw;

export const EQUATIONS: Equation[] = [
  { label: 'Each field', latex: tex`\partial_t\phi_i = \nabla\!\cdot(M\,\nabla w_i)` },
  {
    label: 'Its potential',
    latex: tex`w_i = -\gamma\nabla^2\phi_i + \theta\operatorname{artanh}\phi_i - \theta_i\phi_i + 2D\,(\phi_i + \sigma_i)(\phi_j + \sigma_j)^2`,
  },
];

export const OBSERVABLES: ObservableInfo[] = [
  { ...OBSERVABLE.freeEnergy, featured: true },
  { name: 'newtonIterations', label: 'Newton iterations', symbol: 'N', unit: '', featured: true },
  { name: 'linearIterations', label: 'Linear iterations', symbol: 'N', unit: '' },
  { name: 'stepSize', label: 'Time step', symbol: 'Δt', unit: '' },
  { name: 'meanPhi1', label: 'Mean of the first field', symbol: '⟨φ₁⟩', unit: '' },
  { name: 'meanPhi2', label: 'Mean of the second field', symbol: '⟨φ₂⟩', unit: '' },
];

export function fieldsOf({ wells }: Film): FieldInfo[] {
  return FILM_FIELDS.map((name, field) => ({
    name,
    label: ['Composition', 'Liquid or vapour'][field],
    symbol: ['φ₁', 'φ₂'][field],
    unit: '',
    kind: 'scalar',
    phaseValues: [-wells[field], wells[field]],
  }));
}

export function derivedOf({ curvature, width, growthTime }: Film): DerivedValue[] {
  const help = 'Ripples on φ = 0 can grow if it is negative.';
  return [
    derivedValue('Curvature of the uniform state', '\\Lambda', curvature, '', help),
    derivedValue('Interface length', '\\ell', width),
    derivedValue('Unmixing time', '\\tau', growthTime),
  ];
}
