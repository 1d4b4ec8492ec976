import { cellCount, wholeBox } from '#core/language/grid/grid.ts';
import type { FieldAccess, HostStage } from '#core/language/stencil/stages.ts';
import { Tridiagonal } from '#core/numerics/linear/tridiagonal.ts';
import type { Settings } from './parameters.ts';
import { isothermAt, type Scales } from './scales.ts';

/*
 * Latent heat adds `heating` to the frozen gradient. Heat spreads hundreds of times faster than the phase field and
 * far beyond the window, so the host steps it implicitly, on a coarse grid of its own that spans the heated length.
 */

/** Cells of the window along the edge of a coarse cell, and steps of the window to a coarse step. */
export const COARSE = { cells: 16, steps: 64 };

/** The heating about a flat front that moves with the isotherms, at a distance ahead of it. */
export function steadyHeating({ thermal }: Settings, ahead: number): number {
  const [half, rate] = [thermal.heatedLength / 2, thermal.pullingSpeed / thermal.diffusivity];
  if (!thermal.latentHeat || Math.abs(ahead) >= half) return 0;
  const share = Math.expm1(rate * (Math.abs(ahead) - half)) / Math.expm1(-rate * half);
  return thermal.adiabaticRise * Math.tanh((rate * half) / 2) * share * Math.exp(-rate * Math.max(0, ahead));
}

/** One backward Euler step of diffusion along a line of cells. */
function implicitStep(size: number, fourier: number, ends: 'cold' | 'mirror' | 'periodic'): Tridiagonal {
  const matrix = new Tridiagonal(size, ends === 'periodic');
  matrix.lower.fill(-fourier);
  matrix.upper.fill(-fourier);
  matrix.diagonal.fill(1 + 2 * fourier);
  for (const end of [0, size - 1]) matrix.diagonal[end] += { cold: fourier, mirror: -fourier, periodic: 0 }[ends];
  return matrix.factor();
}

/** Its memory holds the heating, then each cell's last known solid share (NaN if none), then the first column. */
class CoarseGrid {
  private readonly settings: Settings;
  private readonly scales: Scales;
  private readonly edge: number;
  private readonly columns: number;
  private readonly rows: number;
  private readonly size: number;
  private readonly alongX: Tridiagonal;
  private readonly alongY: Tridiagonal;

  constructor(settings: Settings, scales: Scales) {
    const { cells, spacing, walls } = scales.grid;
    const { heatedLength, diffusivity } = settings.thermal;
    this.settings = settings;
    this.scales = scales;
    this.edge = COARSE.cells * spacing[0];
    this.columns = Math.ceil(heatedLength / this.edge);
    this.rows = cells.length > 1 ? Math.max(3, Math.round(cells[1] / COARSE.cells)) : 1;
    this.size = this.columns * this.rows;
    const spread = diffusivity * COARSE.steps * scales.timeStep;
    const height = ((cells[1] ?? 1) * spacing[0]) / this.rows;
    this.alongX = implicitStep(this.columns, spread / this.edge ** 2, 'cold');
    this.alongY = implicitStep(this.rows, spread / height ** 2, walls[1]?.[0] === 'periodic' ? 'periodic' : 'mirror');
  }

  start(): Float64Array {
    const { columns, size, edge } = this;
    const first = this.firstColumnAt(0);
    const memory = new Float64Array(2 * size + 1).fill(NaN).fill(first, -1);
    for (let cell = 0; cell < size; cell++) {
      memory[cell] = steadyHeating(this.settings, (first + (cell % columns) + 0.5) * edge - this.scales.start.position);
    }
    return memory;
  }

  async step(access: FieldAccess): Promise<void> {
    const { memory, clock, grid } = access;
    const box = wholeBox(grid.cells);
    const first = this.firstColumnAt(clock.time);
    this.shift(memory, first - memory[2 * this.size]);
    const offset = Math.round(clock.windowOffset / grid.spacing[0]) - first * COARSE.cells;
    this.release(memory, await access.read('phi', box), offset);
    this.alongX.solve(memory, 0, 1, this.rows, this.columns);
    if (this.rows > 1) this.alongY.solve(memory, 0, this.columns, this.columns, 1);
    await access.write('heating', box, this.interpolate(memory, offset));
  }

  private firstColumnAt(time: number): number {
    return Math.round(isothermAt(this.settings, this.scales, time) / this.edge - this.columns / 2);
  }

  private shift(memory: Float64Array, by: number): void {
    const { columns, size } = this;
    for (let start = 0; start < 2 * size && by > 0; start += columns) {
      const row = memory.subarray(start, start + columns);
      row.copyWithin(0, by).fill(start < size ? 0 : NaN, Math.max(0, columns - by));
    }
    memory[2 * size] += by;
  }

  /** Adds the heat of what has frozen. `offset` is the window's first cell, counted from the coarse grid's start. */
  private release(memory: Float64Array, phi: ArrayLike<number>, offset: number): void {
    const { columns, rows, size } = this;
    const [length, breadth = 1] = this.scales.grid.cells;
    const from = Math.max(0, Math.ceil(offset / COARSE.cells));
    const to = Math.min(columns, Math.floor((offset + length) / COARSE.cells));
    for (let row = 0; row < rows; row++) {
      for (let column = from; column < to; column++) {
        let sum = 0;
        for (let j = Math.round((row * breadth) / rows); j < Math.round(((row + 1) * breadth) / rows); j++) {
          const start = j * length + column * COARSE.cells - offset;
          for (let cell = start; cell < start + COARSE.cells; cell++) sum += 1 + phi[cell];
        }
        const solid = (sum * rows) / (2 * COARSE.cells * breadth);
        const cell = row * columns + column;
        memory[cell] += this.settings.thermal.adiabaticRise * (solid - memory[size + cell] || 0);
        memory[size + cell] = solid;
      }
    }
  }

  private interpolate(memory: Float64Array, offset: number): Float64Array {
    const { columns, rows } = this;
    const { cells, walls } = this.scales.grid;
    const [length, breadth = 1] = cells;
    const lines = Array.from({ length: rows }, (_, row) => {
      const line = new Float64Array(length);
      const at = (column: number): number => (column >= 0 && column < columns ? memory[row * columns + column] : 0);
      for (let i = 0; i < length; i++) {
        const place = (offset + i + 0.5) / COARSE.cells - 0.5;
        const column = Math.floor(place);
        line[i] = at(column) + (place - column) * (at(column + 1) - at(column));
      }
      return line;
    });
    const lineAt = (row: number): Float64Array =>
      lines[walls[1]?.[0] === 'periodic' ? (row + rows) % rows : Math.min(rows - 1, Math.max(0, row))];
    const values = new Float64Array(cellCount(cells));
    for (let j = 0; j < breadth; j++) {
      const place = ((j + 0.5) * rows) / breadth - 0.5;
      const row = Math.floor(place);
      const [lower, upper] = [lineAt(row), lineAt(row + 1)];
      for (let i = 0; i < length; i++) values[j * length + i] = lower[i] + (place - row) * (upper[i] - lower[i]);
    }
    return values;
  }
}

export function latentHeat(settings: Settings, scales: Scales): HostStage {
  const coarse = new CoarseGrid(settings, scales);
  return { kind: 'host', every: COARSE.steps, memory: () => coarse.start(), apply: (access) => coarse.step(access) };
}
