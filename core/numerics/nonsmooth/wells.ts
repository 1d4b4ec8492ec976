/** The artanh of the last number below 1. A logarithmic well that would settle beyond it is on its bound. */
const LAST_ARTANH = Math.atanh(1 - 2 ** -53);
/** A node at which the well curves this much more than the concave part is left to Gauss–Seidel. */
const STIFF = 1e6;

/** The convex part φ of a double well, which is taken node by node and never smoothed. */
export interface Well {
  /** Values stay within ± this. */
  readonly bound: number;
  value(u: number): number;
  /** On a bound it is the least of the slopes there. */
  slope(u: number): number;
  /** Infinite where Newton's method must leave a node alone. */
  curvature(u: number): number;
  /** The u at which stiffness·u + volume·φ′(u) = pull. */
  settle(stiffness: number, pull: number, volume: number): number;
}

/** (θ/2)[(1 + u) ln(1 + u) + (1 − u) ln(1 − u)] on [−1, 1]. At θ = 0 it is the obstacle. */
export class LogarithmicWell implements Well {
  readonly bound = 1;
  private readonly theta: number;
  private readonly stiff: number;

  /** `concave` is the curvature of the rest of the potential. */
  constructor(theta: number, concave: number) {
    this.theta = theta;
    this.stiff = STIFF * Math.max(concave, theta);
  }

  value(u: number): number {
    if (this.theta === 0) return 0;
    const side = Math.abs(u);
    return (this.theta / 2) * ((1 + side) * Math.log1p(side) + (side < 1 ? (1 - side) * Math.log1p(-side) : 0));
  }

  slope(u: number): number {
    return this.theta === 0 ? 0 : this.theta * (Math.abs(u) < 1 ? Math.atanh(u) : Math.sign(u) * LAST_ARTANH);
  }

  curvature(u: number): number {
    const room = (1 - u) * (1 + u);
    return this.theta < this.stiff * room ? this.theta / room : Infinity;
  }

  settle(stiffness: number, pull: number, volume: number): number {
    if (this.theta === 0) return Math.max(-1, Math.min(1, pull / stiffness));
    // In z = artanh u the equation is concave, so Newton's method rises to the root from any point below it.
    const entropy = volume * this.theta;
    const force = Math.abs(pull);
    let z = Math.max(force / (stiffness + entropy), (force - stiffness) / entropy);
    while (z < LAST_ARTANH) {
      const u = Math.tanh(z);
      const room = (1 - u) * (1 + u);
      const rise = (force - stiffness * u - entropy * z) / (stiffness * room + entropy);
      if (!(rise > 1e-8)) return Math.sign(pull) * Math.min(1, u + room * rise);
      z += rise;
    }
    return Math.sign(pull);
  }
}

/** a·u⁴/4. */
export class QuarticWell implements Well {
  readonly bound = Infinity;
  private readonly height: number;

  constructor(height: number) {
    this.height = height;
  }

  value(u: number): number {
    return (this.height * u * u * u * u) / 4;
  }

  slope(u: number): number {
    return this.height * u * u * u;
  }

  curvature(u: number): number {
    return 3 * this.height * u * u;
  }

  settle(stiffness: number, pull: number, volume: number): number {
    // Cardano's root, in a form that cancels nothing.
    const third = stiffness / (3 * volume * this.height);
    const half = pull / (2 * volume * this.height);
    const square = Math.cbrt(Math.abs(half) + Math.sqrt(half * half + third * third * third)) ** 2;
    return (2 * half) / (square + third + (third * third) / square);
  }
}

/** In place. */
export function clampTo(bound: number, u: Float64Array): Float64Array {
  for (let node = 0; node < u.length; node++) u[node] = Math.max(-bound, Math.min(bound, u[node]));
  return u;
}
