/*
 * Hoppe and Winkle (2019), with the temperature taken into the coefficients. Θ is the orientation, φ the crystallinity and
 * c the composition; X is L or S.
 *
 *   F = ∫ εφ²s²|∇φ|²/2 + εc²|∇c|²/2 + w(c) g(φ) + ω(φ)[fS(c) + HN] + [1 − ω(φ)] fL(c)
 *   ∂Θ/∂t = −MΘ δF/δΘ,   ∂φ/∂t = −Mφ δF/δφ,   ∂c/∂t = Mc ∇²(δF/δc)
 *
 *   fX′ = WX c(c − 1)(c − ½ − bX),   fX(0) = 0
 *   g = φ²(1 − φ)²/4,   w = wL + (wS − wL)c
 *   ω = εr + 2(2 − 3εr)φ² − 4(1 − εr)φ³ + φ⁴ on [0, 1], and level beyond
 *   N = √(κ + |∇Θ|²),   s = 1 + s₀ cos(mϑ − 2πΘ),   ϑ = atan2(φ_y, φ_x)
 *
 * The torque on Θ is that of Eqs. 21 and 46, not of Eq. 9a. The README lists the other corrections.
 */
import type { Settings } from './parameters.ts';

type Parameters = Settings['parameters'];

/** Of fX: WX, and ½ + bX, which is where its top lies. */
export interface Well {
  height: number;
  top: number;
}

/** fX(c), or its derivative of an order up to 3. */
export function mixing({ height, top }: Well, c: number, order: number): number {
  if (order === 0) return height * c * c * ((c * c) / 4 - ((1 + top) * c) / 3 + top / 2);
  if (order === 1) return height * c * (c - 1) * (c - top);
  return height * (order === 2 ? 3 * c * c - 2 * (1 + top) * c + top : 6 * c - 2 * (1 + top));
}

/** g(φ), or its first or second derivative. */
export function barrier(phi: number, order: number): number {
  const both = phi * (1 - phi);
  return order === 0 ? (both * both) / 4 : order === 1 ? both * (0.5 - phi) : 0.5 - 3 * both;
}

/** w(c). */
export const barrierHeight = ({ liquidBarrier, solidBarrier }: Parameters, c: number): number =>
  liquidBarrier + (solidBarrier - liquidBarrier) * c;

/** ω(φ), or its first or second derivative. `floor` is εr. */
export function crystalline(phi: number, floor: number, order: number): number {
  if (phi < 0 || phi > 1) return order > 0 ? 0 : phi < 0 ? floor : 1 - floor;
  const square = 2 * (2 - 3 * floor);
  const cube = -4 * (1 - floor);
  if (order === 0) return floor + phi * phi * (square + phi * (cube + phi));
  return order === 1 ? phi * (2 * square + phi * (3 * cube + 4 * phi)) : 2 * square + phi * (6 * cube + 12 * phi);
}

/** HN, from the gradient of Θ. */
export const disorder = ({ misorientation, smoothing }: Parameters, x: number, y: number): number =>
  misorientation * Math.sqrt(smoothing + x ** 2 + y ** 2);
