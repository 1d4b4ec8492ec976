import { InputError } from '#core/errors.ts';
import type { Grid } from '#core/language/grid/grid.ts';
import { type Field, sideOf } from '#core/numerics/measure/sampling.ts';
import { transformOf } from '#core/numerics/transforms/fourier.ts';
import { momentsOf } from './histogram.ts';
import { column, defineMeasurement, fieldOption, powerOf, readField, reading } from './measurement.ts';

const wraps = (grid: Grid, axis: number): boolean => grid.walls[axis][0] === 'periodic';
/** A field between other walls is continued by its mirror image, so that the walls leave no jump. */
const periodOf = (grid: Grid, axis: number): number => sideOf(grid, axis) * (wraps(grid, axis) ? 1 : 2);

function transformAlong(grid: Grid, axis: number, modes: Float32Array): void {
  const count = grid.cells[axis];
  const stride = 2 * grid.cells.slice(0, axis).reduce((product, cells) => product * cells, 1);
  const length = wraps(grid, axis) ? count : 2 * count;
  const transform = transformOf(length);
  const line = new Float64Array(2 * length);
  for (let block = 0; block < modes.length; block += stride * count) {
    for (let start = block; start < block + stride; start += 2) {
      for (let cell = 0; cell < length; cell++) {
        const from = start + stride * (cell < count ? cell : length - 1 - cell);
        line[2 * cell] = modes[from];
        line[2 * cell + 1] = modes[from + 1];
      }
      const spectrum = transform(line);
      for (let mode = 0; mode < count; mode++) {
        modes[start + stride * mode] = spectrum[2 * mode] / length;
        modes[start + stride * mode + 1] = spectrum[2 * mode + 1] / length;
      }
    }
  }
}

/** The squared wave number of each mode, and how many modes it stands for: with a mirror image, also that of -k. */
function modesAlong(grid: Grid, axis: number): { square: number; weight: number }[] {
  if (axis >= grid.cells.length) return [{ square: 0, weight: 1 }];
  const [count, periodic] = [grid.cells[axis], wraps(grid, axis)];
  return Array.from({ length: count }, (_, mode) => ({
    square: ((2 * Math.PI * (periodic ? Math.min(mode, count - mode) : mode)) / periodOf(grid, axis)) ** 2,
    weight: periodic || mode === 0 ? 1 : 2,
  }));
}

export interface Structure {
  waveNumbers: number[];
  factors: number[];
  /** 2π over the first moment of the structure factor. */
  length: number;
}

/** S(k) = V |c(k)|², where c are the Fourier coefficients of the field less its mean, averaged over shells. */
export function structureOf({ grid, values }: Field): Structure {
  const { mean, deviation } = momentsOf(values.some(Number.isNaN) ? values.filter(Number.isFinite) : values);
  if (!(deviation > 1e-12 * Math.abs(mean))) {
    throw new InputError('field', 'The field is uniform, so it has no structure.', 'Choose another field or frame.');
  }
  const modes = new Float32Array(2 * values.length);
  for (let cell = 0; cell < values.length; cell++) modes[2 * cell] = (values[cell] - mean) / deviation || 0;
  grid.cells.forEach((_, axis) => transformAlong(grid, axis, modes));

  const periods = grid.cells.map((_, axis) => periodOf(grid, axis));
  const width = (2 * Math.PI) / Math.max(...periods);
  const shells = Math.floor(Math.PI / Math.max(...grid.spacing) / width + 1e-9) + 1;
  const [counts, powers, moments] = [0, 1, 2].map(() => new Float64Array(shells));
  const [xs, ys, zs] = [0, 1, 2].map((axis) => modesAlong(grid, axis));
  let at = 0;
  for (const z of zs) {
    for (const y of ys) {
      for (const x of xs) {
        const k = Math.sqrt(x.square + y.square + z.square);
        const shell = Math.round(k / width);
        const weight = x.weight * y.weight * z.weight;
        const power = weight * (modes[at++] ** 2 + modes[at++] ** 2);
        if (shell >= shells) continue;
        counts[shell] += weight;
        powers[shell] += power;
        moments[shell] += power * k;
      }
    }
  }
  const scale = periods.reduce((volume, period) => volume * period, deviation ** 2);
  const filled = [...counts.keys()].filter((shell) => shell > 0 && counts[shell] > 0);
  const waveNumbers = filled.map((shell) => moments[shell] / powers[shell] || shell * width);
  const factors = filled.map((shell) => (scale * powers[shell]) / counts[shell]);
  const moment = (order: number): number =>
    factors.reduce((sum, factor, shell) => sum + factor * waveNumbers[shell] ** order, 0);
  return { waveNumbers, factors, length: (2 * Math.PI * moment(0)) / moment(1) };
}

export const structureFactor = defineMeasurement({
  id: 'structure-factor',
  title: 'Structure factor',
  method: 'The power spectrum of the field less its mean, averaged over directions. k₁ is its first moment.',
  options: (simulation) => ({ field: fieldOption(simulation, simulation.physics.front?.field) }),
  async measure(run, frame, { field }) {
    const { waveNumbers, factors, length } = structureOf(await readField(run, frame, field));
    const { units, grid, fields } = run.simulation;
    const peak = waveNumbers[factors.reduce((top, factor, shell) => (factor > factors[top] ? shell : top), 0)];
    const fieldUnit = fields.find(({ name }) => name === field)!.unit;
    const squared = /^\w*$/.test(fieldUnit) ? powerOf(fieldUnit, 2) : `(${fieldUnit})²`;
    const unit = `${squared} ${powerOf(units.length, grid.cells.length)}`.trim();
    return {
      readings: [
        reading('length', 'Mean wavelength 2π/k₁', length, units.length),
        reading('peakWavelength', 'Wavelength at the peak', (2 * Math.PI) / peak, units.length),
      ],
      table: {
        title: 'Spectrum',
        columns: [column('k', 'Wave number', waveNumbers, powerOf(units.length, -1)), column('S', 'S', factors, unit)],
        chart: { x: 'k', y: ['S'], log: true },
      },
    };
  },
});
