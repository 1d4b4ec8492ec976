/**
 * The sharp-interface sphere in an undercooled melt, from its Green's function (Wheeler, Murray and Schaefer 1993).
 * Lengths are in critical radii r*, times in r*²/κ, and u = (T − T_M)/ΔT starts at −1 everywhere:
 *   dρ/dt = −4ξ (u + 1/ρ),   u(t) = −1 + (1/Δ) ∫ G(ρ(t), ρ(t′), t − t′) dρ(t′).
 */
export interface SphereProblem {
  /** Δ, in units of L/c. */
  undercooling: number;
  /** ξ. */
  mobility: number;
  startRadius: number;
  endTime: number;
}

export interface SphereHistory {
  time: number[];
  radius: number[];
  surfaceTemperature: number[];
}

/** √s G(r, r′, s), which is smooth. */
function kernel(r: number, source: number, age: number): number {
  const spread = (distance: number): number => Math.exp(-(distance * distance) / (4 * age));
  return (source * (spread(r - source) - spread(r + source))) / (2 * r * Math.sqrt(Math.PI));
}

/** The history ends early if the sphere melts away. The work grows with the square of `steps`. */
export function growingSphere(problem: SphereProblem, steps = 1200): SphereHistory {
  const { undercooling, mobility, startRadius, endTime } = problem;
  const step = endTime / steps;
  const history: SphereHistory = { time: [0], radius: [startRadius], surfaceTemperature: [-1] };
  const { radius } = history;
  const speeds = [4 * mobility * (1 - 1 / startRadius)];
  for (let n = 1; n <= steps; n++) {
    const guess = radius[n - 1] + step * speeds[n - 1];
    if (!(guess > 0)) break;
    // 1/√s is integrated exactly over each interval, and the newest speed is implicit.
    const weight = (interval: number, end: number): number =>
      (2 *
        Math.sqrt(step) *
        (Math.sqrt(n - interval + 1) - Math.sqrt(n - interval)) *
        kernel(guess, (radius[interval - 1] + end) / 2, (n - interval + 0.5) * step)) /
      undercooling;
    let known = -1;
    for (let i = 1; i < n; i++) known += (weight(i, radius[i]) * (speeds[i - 1] + speeds[i])) / 2;
    const newest = weight(n, guess);
    // Under 1/√s the newer end of the last interval weighs two thirds.
    known += (newest * speeds[n - 1]) / 3;
    const speed = (-4 * mobility * (known + 1 / guess)) / (1 + (8 * mobility * newest) / 3);
    const next = radius[n - 1] + (step * (speeds[n - 1] + speed)) / 2;
    if (!(next > 0)) break;
    speeds.push(speed);
    radius.push(next);
    history.time.push(n * step);
    history.surfaceTemperature.push(known + (2 * newest * speed) / 3);
  }
  return history;
}
