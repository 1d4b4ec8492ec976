import { cellVolume, type Field } from '#core/numerics/measure/sampling.ts';
import { contourLines } from '../view/contours.ts';
import { isosurface } from '../view/isosurface.ts';
import { latticeOf } from '../view/lattice.ts';
import { defineMeasurement, lacksFront, powerOf, reading, readSolid, type Solid } from './measurement.ts';

/**
 * Undoes the tanh profile of a diffuse interface, in place. The result is close to a distance, so linear
 * interpolation finds the interface without the ripple that the grid would leave on it.
 */
export function straighten(solid: Solid): Solid {
  const { values, bounded } = solid;
  const [limit, far] = [0.9999, Math.atanh(0.9999)];
  for (let cell = 0; bounded && cell < values.length; cell++) {
    const value = values[cell];
    values[cell] = value >= limit ? far : value <= -limit ? -far : Math.atanh(value);
  }
  return solid;
}

function crossingCount({ grid, values }: Field): number {
  const { heights } = latticeOf(grid, values, 0);
  return heights.subarray(1).filter((height, node) => height > 0 !== heights[node] > 0).length;
}

function contourLength({ grid, values }: Field): number {
  let length = 0;
  for (const { points } of contourLines(grid, values, 0)) {
    for (let at = 2; at < points.length; at += 2) {
      length += Math.hypot(points[at] - points[at - 2], points[at + 1] - points[at - 1]);
    }
  }
  return length;
}

function surfaceArea({ grid, values }: Field): number {
  const { positions, triangles } = isosurface(grid, values, 0, { open: true });
  let area = 0;
  for (let first = 0; first < triangles.length; first += 3) {
    const side = (corner: number, axis: number): number =>
      positions[3 * triangles[first + corner] + axis] - positions[3 * triangles[first] + axis];
    const cross = (a: number, b: number): number => side(1, a) * side(2, b) - side(1, b) * side(2, a);
    area += Math.hypot(cross(1, 2), cross(2, 0), cross(0, 1)) / 2;
  }
  return area;
}

/** The size of the zero level set inside the domain, and that per unit volume. Walls are no part of it. */
export function interfaceOf(solid: Field): { area: number; density: number } {
  const area = [crossingCount, contourLength, surfaceArea][solid.grid.cells.length - 1](solid);
  let inside = 0;
  for (const value of solid.values) inside += Number(!Number.isNaN(value));
  return { area, density: area / (inside * cellVolume(solid.grid)) };
}

export const interfaceArea = defineMeasurement({
  id: 'interface',
  title: 'Interface area',
  method: 'Adds up the level set by marching squares or cubes, inside the domain. Walls are no part of it.',
  lacks: lacksFront,
  options: () => ({}),
  async measure(run, frame) {
    const solid = straighten(await readSolid(run, frame));
    const { area, density } = interfaceOf(solid);
    const [dimensions, unit] = [solid.grid.cells.length, run.simulation.units.length];
    const [name, per] = [
      ['Interfaces', 'Interface length', 'Interface area'][dimensions - 1],
      ['length', 'area', 'volume'][dimensions - 1],
    ];
    return {
      readings: [
        reading('area', name, area, powerOf(unit, dimensions - 1)),
        reading('density', `Per unit ${per}`, density, powerOf(unit, -1)),
      ],
    };
  },
});
