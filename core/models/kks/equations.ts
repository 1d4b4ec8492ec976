/*
 * The Kim–Kim–Suzuki model of a binary alloy with Kim's anti-trapping current, as in eqs. 2–7 of Tennyson, Karthik and
 * Phanikumar (2015), with the sign in Δf corrected. φ is 1 in the solid, and x is the mole fraction of the solute.
 *
 *   ∂φ/∂t = (M/a²) [ ε² ∇·J − W g′(φ) + p′(φ) Δf ] + 16 A g(φ) ξ
 *   ∂x/∂t = ∇·[ D_L (1 − h) ∇x_L + D_S h ∇x_S + α (ε/√(2W)) (x_L − x_S) (∂φ/∂t) ∇φ/|∇φ| ]
 *       x = h x_S + (1 − h) x_L,    G_S′(x_S) = G_L′(x_L) = μ
 *  v_m Δf = G_L(x_L) − G_S(x_S) − μ (x_L − x_S)
 *
 * The paper leaves the functions open. Here g = φ²(1 − φ)², p = φ³(10 − 15φ + 6φ²) and h = φ. The anisotropy a(n) is
 * cubic, J = ∂(½a²|∇φ|²)/∂∇φ, and ξ is white noise. The thin-interface limit gives the parameters for a chosen width W0:
 *
 *   W = 3√2 σ/W0,    ε² = W W0²,    1/M = (3 a₂ W0²/D_L + 3√2 W0 β) ζ,    ζ = G_L″ (x_L − x_S)²/v_m on the tie line
 *
 * Formulas have lengths in W0 and times in τ0 = 1/(M W). `split.ts` solves the last two equations, for `gap` = x_L − x_S
 * and `drive` = 30 Δf/W. `schemes/` puts the first two on a grid, and `program.ts` makes a step of them.
 */
import { formula } from '#core/language/expression/parse.ts';
import type { Expr } from '#core/language/expression/tree.ts';

/** a₂ = ∫ p(φ)/φ dφ, from 0 to 1. */
const A2 = 47 / 60;

/** W, the height of the double well. */
export const barrierOf = (sigma: number, W0: number): number => (3 * Math.SQRT2 * sigma) / W0;

/** τ0 = 1/(M W). With β = 0 the interface has no kinetic undercooling. */
export function relaxationTimeOf({
  W0,
  W,
  DL,
  beta,
  zeta,
}: Record<'W0' | 'W' | 'DL' | 'beta' | 'zeta', number>): number {
  return ((3 * A2 * W0 ** 2) / DL + 3 * Math.SQRT2 * W0 * beta) * (zeta / W);
}

/** `drive` for a v_m Δf of one. It holds the 30 of p′ = 30 φ²(1 − φ)². */
export const driveScaleOf = (molarVolume: number, W: number): number => 30 / (molarVolume * W);

/** α. A solid that diffuses traps less, in the ratio of k D_S to D_L, with k = dx_S/dx_L. */
export const antiTrappingOf = (k: number, DS: number, DL: number): number => Math.max(0, 1 - (k * DS) / DL);

/** `well`, which is √g. */
export const WELL = formula`phi * (1 - phi)`;

/** −g′ + p′ Δf/W, where −g′ = φ(1 − φ)(4φ − 2). The factor that they share is taken out, which saves a product. */
export const BULK_FORCE = formula`well * (4 * phi - 2 + well * drive)`;

/** What the bracket of the phase equation adds in a step. `relaxation` is τ0 at the cell's temperature. */
export const phaseChange = (force: Expr, a: Expr): Expr => formula`dt * ${force} / (relaxation * ${a}^2)`;

/** x_L − x and x − x_S. They are stored in place of x_L and x_S, since each vanishes in its own phase. */
export const LIQUID_EXCESS = formula`h * gap`;
export const SOLID_DEFICIT = formula`(1 - h) * gap`;
export const X_LIQUID = formula`composition + liquidExcess`;
export const X_SOLID = formula`composition - solidDeficit`;
