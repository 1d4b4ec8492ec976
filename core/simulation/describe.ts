import type { Grid } from '#core/language/grid/grid.ts';
import type { DerivedValue, Refinement } from './simulation.ts';

export function derivedValue(label: string, symbol: string, value: number, unit = '', help?: string): DerivedValue {
  return { label, symbol, value, unit, help };
}

/** `held` fixes the automatic settings that would follow the grid. `thinner` and `same` set the interface width. */
export function gridRefinements(
  { grid, timeStep }: { grid: Grid; timeStep: number },
  { held, thinner, same }: Record<'held' | 'thinner' | 'same', Refinement['settings']>,
): Refinement[] {
  const finer = {
    'domain.cells': grid.cells.map((count) => 2 * count),
    'domain.spacing': grid.spacing[0] / 2,
    'time.step': 'auto',
    ...held,
  };
  return [
    { id: 'interface', label: 'Half the interface width', settings: { ...finer, ...thinner } },
    { id: 'grid', label: 'Half the grid spacing', settings: { ...finer, ...same } },
    { id: 'step', label: 'Half the time step', settings: { 'time.step': timeStep / 2 } },
  ];
}
