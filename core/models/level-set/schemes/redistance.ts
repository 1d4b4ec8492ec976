import { BAND, march } from './marching.ts';
import { LocalShape, type Plane } from './plane.ts';

type Point = [number, number];

const MAX_ROUNDS = 30;

/** The weights of the four samples around a point for a cubic through them, then those for its slope. */
function cubicWeights(t: number, weights: Float64Array): void {
  weights[0] = (-t * (t - 1) * (t - 2)) / 6;
  weights[1] = ((t * t - 1) * (t - 2)) / 2;
  weights[2] = (-t * (t + 1) * (t - 2)) / 2;
  weights[3] = (t * (t * t - 1)) / 6;
  weights[4] = -(3 * t * t - 6 * t + 2) / 6;
  weights[5] = (3 * t * t - 4 * t - 1) / 2;
  weights[6] = -(3 * t * t - 2 * t - 2) / 2;
  weights[7] = (3 * t * t - 1) / 6;
}

const [ALONG_X, ALONG_Y] = [new Float64Array(8), new Float64Array(8)];

/** The point on the zero line of the bicubic interpolant that is nearest to (i, j), if the search for it settles. */
function nearestPoint(plane: Plane, phi: Float64Array, i: number, j: number, [x, y]: Point): Point | undefined {
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const distance = Math.sqrt((i - x) ** 2 + (j - y) ** 2);
    if (!(distance < BAND + 2)) return undefined;
    const left = Math.floor(x);
    const low = Math.floor(y);
    cubicWeights(x - left, ALONG_X);
    cubicWeights(y - low, ALONG_Y);
    let value = 0;
    let slopeX = 0;
    let slopeY = 0;
    for (let b = 0; b < 4; b++) {
      for (let a = 0; a < 4; a++) {
        const sample = phi[plane.at(left + a - 1, low + b - 1)];
        value += ALONG_X[a] * ALONG_Y[b] * sample;
        slopeX += ALONG_X[a + 4] * ALONG_Y[b] * sample;
        slopeY += ALONG_X[a] * ALONG_Y[b + 4] * sample;
      }
    }
    const square = slopeX * slopeX + slopeY * slopeY;
    const across = -value / square;
    // Undamped, the step along the front overshoots from further off than its radius of curvature.
    const along = ((j - y) * slopeX - (i - x) * slopeY) / (square * (1 + 0.25 * distance));
    x += across * slopeX - along * slopeY;
    y += across * slopeY + along * slopeX;
    const settled = along * along * square < 1e-6 || round === MAX_ROUNDS - 1;
    if (settled && across * across * square < 1e-6) return [x, y];
  }
  return undefined;
}

/**
 * Makes `phi` the signed distance to its own zero line, cut off at the band. Fast marching finds the band. Its
 * distances are too rough for a curvature, so each is then measured to the bicubic zero line (Chopp's way).
 */
export function redistance(plane: Plane, phi: Float64Array, spacing: number): void {
  const { nx, ny } = plane;
  const shape = new LocalShape();
  const distances = new Map<number, number>();
  const feet = new Map<number, Point>();

  function measure(cell: number, guess: Point, rough: number): void {
    const [i, j] = [cell % nx, Math.floor(cell / nx)];
    const foot = nearestPoint(plane, phi, i, j, guess);
    const distance = foot ? Math.hypot(foot[0] - i, foot[1] - j) : Infinity;
    const trusted = foot && Math.abs(distance - rough) < 0.5;
    feet.set(cell, trusted ? foot : guess);
    distances.set(cell, trusted ? distance : rough);
  }

  for (let j = 0, cell = 0; j < ny; j++) {
    for (let i = 0; i < nx; i++, cell++) {
      const solid = phi[cell] > 0;
      const cutX = phi[plane.at(i - 1, j)] > 0 !== solid || phi[plane.at(i + 1, j)] > 0 !== solid;
      if (!cutX && phi[plane.at(i, j - 1)] > 0 === solid && phi[plane.at(i, j + 1)] > 0 === solid) continue;
      const { slope, normalX, normalY } = shape.of(plane, phi, i, j);
      const depth = Math.max(-1, Math.min(1, phi[cell] / slope));
      measure(cell, [i + depth * normalX, j + depth * normalY], Math.abs(depth));
    }
  }
  for (const { cell, distance, nearer } of march(plane, distances)) measure(cell, feet.get(nearer)!, distance);
  for (let cell = 0; cell < phi.length; cell++) phi[cell] = (phi[cell] > 0 ? BAND : -BAND) * spacing;
  for (const [cell, distance] of distances) phi[cell] *= Math.min(1, Math.max(1e-9, distance / BAND));
}
