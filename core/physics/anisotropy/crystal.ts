import { formula } from '#core/language/expression/parse.ts';
import type { Expr, Operand } from '#core/language/expression/tree.ts';
import { triple, type Triple } from '#core/language/grid/grid.ts';

export interface Grain {
  centre: Triple;
  /** The vector part of a unit quaternion. */
  rotation: Triple;
}

/** Turns about z, then the new y, then the new x. The scalar part is made positive, so that it can be left out. */
export function rotationOf(dimensions: number, angles: readonly number[]): Triple {
  // In the plane, a quarter turn maps a cubic crystal onto itself.
  const planar = angles[0] - (Math.PI / 2) * Math.round(angles[0] / (Math.PI / 2));
  if (dimensions < 3) return [0, 0, dimensions === 2 ? Math.sin(planar / 2) : 0];
  const [cz, cy, cx] = angles.map((angle) => Math.cos(angle / 2));
  const [sz, sy, sx] = angles.map((angle) => Math.sin(angle / 2));
  const sign = cz * cy * cx + sz * sy * sx < 0 ? -1 : 1;
  const parts = [cz * cy * sx - sz * sy * cx, cz * sy * cx + sz * cy * sx, sz * cy * cx - cz * sy * sx];
  return triple((axis) => sign * parts[axis]);
}

/** The crystal's three axes, each by its components on the grid. */
export function crystalAxes([x, y, z]: readonly Operand[]): Expr[][] {
  const w = formula`sqrt(max(0, 1 - ${x}^2 - ${y}^2 - ${z}^2))`;
  const diagonal = (a: Operand, b: Operand): Expr => formula`1 - 2 * (${a}^2 + ${b}^2)`;
  const across = (a: Operand, b: Operand, sign: number, c: Operand): Expr =>
    formula`2 * (${a} * ${b} + ${sign} * ${c} * ${w})`;
  return [
    [diagonal(y, z), across(x, y, 1, z), across(x, z, -1, y)],
    [across(x, y, -1, z), diagonal(x, z), across(y, z, 1, x)],
    [across(x, z, 1, y), across(y, z, -1, x), diagonal(x, y)],
  ];
}
