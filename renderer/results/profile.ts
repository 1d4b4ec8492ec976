import { coordinateOf, type Frame } from '#core/language/grid/grid.ts';
import type { Curve } from '../charts/config.ts';

/** A field of a 1-D frame as a curve. */
export function profileCurve({ grid, fields }: Frame, field: string, label: string): Curve {
  return { label, x: Float64Array.from(fields[field], (_, cell) => coordinateOf(grid, 0, cell)), y: fields[field] };
}
