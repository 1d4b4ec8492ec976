/** The fields and observables that several models show. A model adds its unit, and its own symbol if that differs. */
import type { FieldInfo, ObservableInfo } from '#core/simulation/simulation.ts';

export const FIELD = {
  phi: { name: 'phi', label: 'Phase field', symbol: 'φ', unit: '', kind: 'phase', range: [-1, 1] },
  composition: { name: 'composition', label: 'Composition', symbol: 'c', unit: '', kind: 'scalar' },
  temperature: { name: 'temperature', label: 'Temperature', symbol: 'T', unit: '', kind: 'scalar' },
  orientation: { name: 'orientation', label: 'Orientation', symbol: 'θ', unit: 'rad', kind: 'grain' },
} as const satisfies Record<string, FieldInfo>;

export const OBSERVABLE = {
  tipPosition: { name: 'tipPosition', label: 'Tip position', symbol: 'L', unit: '' },
  tipSpeed: { name: 'tipSpeed', label: 'Tip speed', symbol: 'V', unit: '', rateOf: 'tipPosition' },
  tipTemperature: { name: 'tipTemperature', label: 'Tip temperature', symbol: 'T', unit: 'K' },
  solidFraction: { name: 'solidFraction', label: 'Solid fraction', symbol: 'fₛ', unit: '' },
  freeEnergy: { name: 'freeEnergy', label: 'Free energy', symbol: 'F', unit: '' },
  meanComposition: { name: 'meanComposition', label: 'Mean composition', symbol: '⟨c⟩', unit: '' },
  enthalpy: { name: 'enthalpy', label: 'Mean enthalpy', symbol: 'H', unit: '' },
} satisfies Record<string, ObservableInfo>;
