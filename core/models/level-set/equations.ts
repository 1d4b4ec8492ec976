/*
 * Müller (2005), Eqs. 2.38, 7.1 and 7.2. Φ is positive in the solid, n = −∇Φ/|∇Φ| and κ = ∇·n. u is the thesis's
 * ϑ − U, which is zero at the melting point, and 15ε₄ is its ε. α is the angle from the crystal's axis to n.
 *
 *   ∂u/∂t = D∇²u                          in both phases    `CutCellHeat`
 *   u = −d₀(1 − 15ε₄ cos 4α) κ            on Φ = 0          `gibbsThomson`
 *   V = D(∂ₙu|solid − ∂ₙu|liquid)         on Φ = 0          `FrontSpeed`
 *   ∂Φ/∂t = V|∇Φ|,   ∇V·∇Φ = 0            off the front     `createLevelSet`, `march`
 */
import { foldStiffness } from '#core/physics/anisotropy/k-fold.ts';
import type { Settings } from './parameters.ts';

/** The temperature of the front, from its outward normal and its curvature in 1/cell. */
export type FrontTemperature = (normalX: number, normalY: number, curvature: number) => number;

export function gibbsThomson({ parameters, solid }: Settings, spacing: number): FrontTemperature {
  const { capillaryLength, anisotropy } = parameters;
  const [cos, sin] = [Math.cos(solid.angle), Math.sin(solid.angle)];
  return (x, y, curvature) => {
    // cos 4α = 1 − 8 (cos α sin α)².
    const harmonic = 1 - 8 * ((cos * x + sin * y) * (cos * y - sin * x)) ** 2;
    return (-capillaryLength * foldStiffness(4, anisotropy, harmonic) * curvature) / spacing;
  };
}
