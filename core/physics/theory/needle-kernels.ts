import { scaledBesselK } from '#core/numerics/functions/special.ts';

/**
 * g = 2G, the steady field of a source that moves with the needle, and its derivatives in the height y of the field
 * point over the source and in the source's distance s from the axis. Lengths are in Ivantsov radii.
 */
export type Field = Record<'g' | 'y' | 's' | 'yy' | 'sy', number>;
export type Kernel = (peclet: number, x: number, s: number, y: number) => Field;

/** Sources whose field has fallen by exp(−CUTOFF) are left out. */
export const CUTOFF = 30;

/** Adds g = exp(−Py) f(r), given f, f′/r and f″, each with that factor. `along` is the part of r in the direction of s. */
function addSource(
  field: Field,
  peclet: number,
  along: number,
  y: number,
  r: number,
  f: number,
  first: number,
  second: number,
): void {
  const bend = (second - first) / (r * r);
  field.g += f;
  field.y += first * y - peclet * f;
  field.s -= first * along;
  field.yy += peclet * (peclet * f - 2 * first * y) + first + bend * y * y;
  field.sy += along * (peclet * first - bend * y);
}

/** In 2-D, G = exp(−Py) K₀(Pr)/2π. */
export const lineSource: Kernel = (peclet, x, s, y) => {
  const field = { g: 0, y: 0, s: 0, yy: 0, sy: 0 };
  const r = Math.sqrt((x - s) ** 2 + y * y);
  if (peclet * (y + r) > CUTOFF) return field;
  const [k0, k1] = scaledBesselK(peclet * r);
  const decay = Math.exp(-peclet * (y + r)) / Math.PI;
  const first = (-peclet * decay * k1) / r;
  addSource(field, peclet, x - s, y, r, decay * k0, first, peclet * peclet * decay * k0 - first);
  return field;
};

/** Round the ring, the midpoint rule runs over an angle that crowds the points where the ring is nearest. */
const RING_POINTS = 24;
const RING_TANGENTS = Float64Array.from({ length: RING_POINTS }, (_, index) =>
  Math.tan(((index + 0.5) * Math.PI) / (2 * RING_POINTS)),
);

/** In 3-D, G = exp(−P(y + r))/4πr, summed round the ring of radius s. */
export const ringSource: Kernel = (peclet, x, s, y) => {
  const field = { g: 0, y: 0, s: 0, yy: 0, sy: 0 };
  const nearest = (x - s) ** 2 + y * y;
  if (s <= 0 || peclet * (y + Math.sqrt(nearest)) > CUTOFF) return field;
  const crowding = (nearest / (nearest + 4 * x * s)) ** 0.25;
  for (const tangent of RING_TANGENTS) {
    const square = (crowding * tangent) ** 2;
    const halfSine = square / (1 + square);
    const share = (s * crowding * (1 + tangent * tangent)) / ((1 + square) * RING_POINTS);
    const r = Math.sqrt(nearest + 4 * x * s * halfSine);
    const f = (share * Math.exp(-peclet * (y + r))) / r;
    const rate = peclet + 1 / r;
    addSource(field, peclet, x - s - 2 * x * halfSine, y, r, f, (-f * rate) / r, f * (rate * rate + 1 / (r * r)));
  }
  return field;
};
