import { formula } from '#core/language/expression/parse.ts';
import { type Expr, type Operand, total } from '#core/language/expression/tree.ts';
import { triple, type Triple } from '#core/language/grid/grid.ts';

/** Keeps the normal finite where the gradient vanishes. */
export const FLAT = 1e-12;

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

export interface Anisotropy {
  /** a(n) = 1 + ε·harmonic. */
  a: Expr;
  /** What anisotropy adds to the flux ∇φ. */
  flux: Expr;
  /** 4 Σnᵢ⁴ − 3, which is cos 4θ in the plane. */
  harmonic: Expr;
}

/** Cubic anisotropy of the level sets of a field, for a crystal with these axes. */
export function anisotropic(field: Expr, strength: number, dimensions: number, axes: Expr[][]): Anisotropy {
  if (dimensions === 1) return { a: formula`1`, flux: formula`vec(0)`, harmonic: formula`1` };
  const directions = axes.slice(0, dimensions).map(([x, y, z]) => formula`vec(${x}, ${y}, ${z})`);
  const slopes = directions.map((direction) => formula`dot(grad(${field}), ${direction})`);
  const inverse = formula`1 / (${total([formula`${FLAT}`, ...slopes.map((slope) => formula`${slope}^2`)])})`;
  const squares = slopes.map((slope) => formula`${slope}^2 * ${inverse}`);
  const q = total(squares.map((square) => formula`${square}^2`));
  const a = formula`${1 - 3 * strength} + ${4 * strength} * ${q}`;
  // a + 16 ε (n² − q), with a written out.
  const shared = formula`${1 - 3 * strength} + ${-12 * strength} * ${q}`;
  const along = (axis: number): Expr =>
    formula`${directions[axis]} * (${slopes[axis]} * (${a} * (${shared} + ${16 * strength} * ${squares[axis]}) + -1))`;
  const flux = strength === 0 ? formula`vec(0)` : total(directions.map((_, axis) => along(axis)));
  return { a, flux, harmonic: formula`4 * ${q} + -3` };
}

/** A field, with the stencils to use for its gradient and its Laplacian. */
export type Differences = Record<'field' | 'slope' | 'laplacian', Expr>;

/**
 * ∇·J by the chain rule, from the normal in the cell itself. Fluxes on faces would smooth the anisotropy over two
 * cells, which a tip of a few cells feels. It needs a field as straight as a distance, and an axis for each dimension.
 * With q = Σnᵢ⁴, mᵢ = nᵢ³, b = a − 16εq, and the second derivatives H in the crystal's axes:
 *   ∇·J = (b n + 16ε m)·H·(b n + 16ε m) + a [b tr H + (48εq − b) n·H·n + 48ε (Σnᵢ²Hᵢᵢ − 2 m·H·n)]
 */
export function anisotropicDivergence(
  { field, slope, laplacian }: Differences,
  strength: number,
  axes: Expr[][],
): { a: Expr; divergence: Expr } {
  if (axes.length === 1 || strength === 0) return { a: formula`1`, divergence: laplacian };
  const [xy, xz, yz] = [formula`dxy(${field})`, formula`dx(dz(${field}))`, formula`dy(dz(${field}))`];
  const onGrid = [
    [formula`dxx(${field})`, xy, xz],
    [xy, formula`dyy(${field})`, yz],
    [xz, yz, formula`dzz(${field})`],
  ];
  const dot = (u: Expr[], v: Expr[]): Expr => total(axes.map((_, i) => formula`${u[i]} * ${v[i]}`));
  const times = (matrix: Expr[][], v: Expr[]): Expr[] => axes.map((_, i) => dot(matrix[i], v));
  const turned = axes.map((axis) => times(onGrid, axis));
  const H = axes.map((_, i) => axes.map((_, j) => dot(axes[Math.min(i, j)], turned[Math.max(i, j)])));
  // The normal is left unscaled, which saves a root: `inverse` scales each quadratic form instead.
  const n = axes.map(([x, y, z]) => formula`dot(${slope}, vec(${x}, ${y}, ${z}))`);
  const inverse = formula`1 / (${FLAT} + ${dot(n, n)})`;
  const squares = n.map((component) => formula`${component}^2 * ${inverse}`);
  const m = n.map((component, i) => formula`${component} * ${squares[i]}`);
  const [nHn, mHn, mHm] = [dot(n, times(H, n)), dot(m, times(H, n)), dot(m, times(H, m))];
  const q = dot(squares, squares);
  const a = formula`${1 - 3 * strength} + ${4 * strength} * ${q}`;
  const b = formula`${a} - ${16 * strength} * ${q}`;
  const diagonal = H.map((row, i) => row[i]);
  const forms = formula`(${b}^2 + ${a} * (${48 * strength} * ${q} - ${b})) * ${nHn}
    + ${32 * strength} * (${b} - 3 * ${a}) * ${mHn} + ${(16 * strength) ** 2} * ${mHm}`;
  const traces = formula`${b} * ${laplacian} + ${48 * strength} * ${dot(squares, diagonal)}`;
  return { a, divergence: formula`${inverse} * ${forms} + ${a} * ${traces}` };
}
