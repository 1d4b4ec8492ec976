import { InputError } from '#core/errors.ts';
import type { Samples } from '#core/language/grid/grid.ts';
import type { Sampled } from '#core/project/initial/import.ts';

/** Matrices of single precision, and cos 90°, miss 0 and 1 by less. */
const ROUNDING = 1e-5;
const AXES = [0, 1, 2];

/**
 * A VTK image of three axes, laid along x, y and z. Column j of `direction` is where its axis j points, and a
 * negative spacing turns that axis back.
 */
export function alongAxes({ cells, spacing, values }: Sampled, direction: number[], place: string): Sampled {
  const sources = AXES.map((row) => AXES.findIndex((column) => Math.abs(direction[3 * row + column]) > 0.5));
  const isAligned = direction.every(
    (entry, at) => Math.abs(Math.abs(entry) - Number(sources[Math.floor(at / 3)] === at % 3)) < ROUNDING,
  );
  if (direction.length !== 9 || !isAligned || !AXES.every((axis) => sources.includes(axis))) {
    throw new InputError(
      place,
      `Its Direction (${direction
        .slice(0, 9)
        .map((entry) => Number(entry.toFixed(4)))
        .join(' ')}) does not lay its axes along x, y and z.`,
      "Resample it on an upright grid, as ParaView's Resample To Image does.",
    );
  }
  const strides = [1, cells[0], cells[0] * cells[1]];
  const steps = sources.map(
    (source, axis) => strides[source] * Math.sign(direction[3 * axis + source] * (spacing[source] || 1)),
  );
  const counts = sources.map((source) => cells[source]);
  const start = steps.reduce((sum, step, axis) => sum + Math.max(0, -step) * (counts[axis] - 1), 0);
  const laid: Samples = values.slice();
  for (let k = 0, at = 0; k < counts[2]; k++) {
    for (let j = 0; j < counts[1]; j++) {
      for (let i = 0; i < counts[0]; i++) laid[at++] = values[start + i * steps[0] + j * steps[1] + k * steps[2]];
    }
  }
  return { cells: counts, spacing: sources.map((source) => Math.abs(spacing[source]) || 1), values: laid };
}
