import { cellCount, type Grid } from '#core/language/grid/grid.ts';
import type { DerivedValue, Refinement, Simulation } from './simulation.ts';

type Changes = Refinement['settings'];

export const DIMENSIONLESS: Simulation['units'] = { length: '', time: '' };
export const SI_UNITS: Simulation['units'] = { length: 'm', time: 's' };

export function derivedValue(label: string, symbol: string, value: number, unit = '', help?: string): DerivedValue {
  return { label, symbol, value, unit, help };
}

export function boxLength({ cells, spacing }: Grid, unit = ''): DerivedValue {
  return derivedValue('Box length', 'L_x', cells[0] * spacing[0], unit);
}

/** For a program of the grid engine, which keeps `reals` numbers in a cell, and whose time goes with their size. */
export function gridCost(
  { precision }: { precision: 'f32' | 'f64' },
  { reals, secondsPerByte }: { reals: number; secondsPerByte: number },
): Simulation['cost'] {
  const realBytes = precision === 'f32' ? 4 : 8;
  return { bytesPerCell: reals * realBytes, secondsPerUpdate: secondsPerByte * realBytes };
}

/** For a scheme on a mesh: the bytes and seconds of each vertex, spread over the cells of the grid that shows it. */
export function meshCost(grid: Grid, vertices: number, each: { bytes: number; seconds: number }): Simulation['cost'] {
  const share = vertices / cellCount(grid.cells);
  return { bytesPerCell: each.bytes * share, secondsPerUpdate: each.seconds * share, serial: true };
}

/** The settings of the same box with cells half as wide. */
export function halvedCells(cells: readonly number[], spacing: number): Changes {
  return { 'domain.cells': cells.map((count) => 2 * count), 'domain.spacing': spacing / 2 };
}

export function halfStep(timeStep: number): Refinement {
  return { id: 'step', label: 'Half the time step', settings: { 'time.step': timeStep / 2 } };
}

export function halfWidth(settings: Changes): Refinement {
  return { id: 'interface', label: 'Half the interface width', settings };
}

/**
 * `held` fixes the automatic settings that would follow the grid. `thinner` and `same` set the interface width;
 * without `thinner`, no thinner interface is offered.
 */
export function gridRefinements(
  { grid, timeStep }: { grid: Grid; timeStep: number },
  { held, thinner, same }: Partial<Record<'held' | 'thinner' | 'same', Changes>> = {},
): Refinement[] {
  const finer = { ...halvedCells(grid.cells, grid.spacing[0]), 'time.step': 'auto', ...held };
  return [
    ...(thinner ? [halfWidth({ ...finer, ...thinner })] : []),
    { id: 'grid', label: 'Half the grid spacing', settings: { ...finer, ...same } },
    halfStep(timeStep),
  ];
}
