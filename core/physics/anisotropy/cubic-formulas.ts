/* a(n) = 1 − 3ε + 4ε Σnᵢ⁴ and the flux J = ∂(½a²|∇φ|²)/∂∇φ, as formulas for kernels. */
import { formula } from '#core/language/expression/parse.ts';
import { type Expr, total } from '#core/language/expression/tree.ts';

/** Keeps the normal finite where the gradient vanishes. */
export const NORMAL_GUARD = 1e-12;

const energyOf = (strength: number, q: Expr): Expr => formula`1 - 3 * ${strength} + 4 * ${strength} * ${q}`;

export interface CubicAnisotropy {
  /** a(n) = 1 + ε·harmonic. */
  a: Expr;
  /** What anisotropy adds to the flux ∇φ. */
  flux: Expr;
  /** 4 Σnᵢ⁴ − 3, which is cos 4θ in the plane. */
  harmonic: Expr;
}

/** Cubic anisotropy of the level sets of a field, for a crystal with these axes. */
export function cubicAnisotropy(field: Expr, strength: number, dimensions: number, axes: Expr[][]): CubicAnisotropy {
  if (dimensions === 1) return { a: formula`1`, flux: formula`vec(0)`, harmonic: formula`1` };
  const directions = axes.slice(0, dimensions).map(([x, y, z]) => formula`vec(${x}, ${y}, ${z})`);
  const slopes = directions.map((direction) => formula`dot(grad(${field}), ${direction})`);
  const inverse = formula`1 / (${total([formula`${NORMAL_GUARD}`, ...slopes.map((slope) => formula`${slope}^2`)])})`;
  const squares = slopes.map((slope) => formula`${slope}^2 * ${inverse}`);
  const q = total(squares.map((square) => formula`${square}^2`));
  const a = energyOf(strength, q);
  // a + 16 ε (n² − q), with a written out.
  const shared = formula`1 - 3 * ${strength} - 12 * ${strength} * ${q}`;
  // The −1 comes first, since a product is fused into a sum but not into the left side of a difference.
  const along = (axis: number): Expr =>
    formula`${directions[axis]} * (${slopes[axis]} * (-1 + ${a} * (${shared} + 16 * ${strength} * ${squares[axis]})))`;
  const flux = strength === 0 ? formula`vec(0)` : total(directions.map((_, axis) => along(axis)));
  return { a, flux, harmonic: formula`4 * ${q} - 3` };
}

/** A field, with the stencils to use for its gradient and its Laplacian. */
type Differences = Record<'field' | 'slope' | 'laplacian', Expr>;

/**
 * ∇·J by the chain rule, from the normal in the cell itself. Fluxes on faces would smooth the anisotropy over two
 * cells, which a tip of a few cells feels. It needs a field as straight as a distance, and an axis for each dimension.
 * With q = Σnᵢ⁴, mᵢ = nᵢ³, b = a − 16εq, and the second derivatives H in the crystal's axes:
 *   ∇·J = (b n + 16ε m)·H·(b n + 16ε m) + a [b tr H + (48εq − b) n·H·n + 48ε (Σnᵢ²Hᵢᵢ − 2 m·H·n)]
 */
export function cubicDivergence(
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
  const inverse = formula`1 / (${NORMAL_GUARD} + ${dot(n, n)})`;
  const squares = n.map((component) => formula`${component}^2 * ${inverse}`);
  const m = n.map((component, i) => formula`${component} * ${squares[i]}`);
  const [nHn, mHn, mHm] = [dot(n, times(H, n)), dot(m, times(H, n)), dot(m, times(H, m))];
  const q = dot(squares, squares);
  const a = energyOf(strength, q);
  const b = formula`${a} - 16 * ${strength} * ${q}`;
  const diagonal = H.map((row, i) => row[i]);
  const forms = formula`(${b}^2 + ${a} * (48 * ${strength} * ${q} - ${b})) * ${nHn}
    + 32 * ${strength} * (${b} - 3 * ${a}) * ${mHn} + (16 * ${strength})^2 * ${mHm}`;
  const traces = formula`${b} * ${laplacian} + 48 * ${strength} * ${dot(squares, diagonal)}`;
  return { a, divergence: formula`${inverse} * ${forms} + ${a} * ${traces}` };
}
