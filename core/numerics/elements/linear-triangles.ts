/*
 * The loops of `Space` written out for linear triangles, where implicit steps spend much of their time. The rule has
 * two sets of three points. At point k of a set, the function of corner k is `own` and the two others are `other`.
 */
import { RULES } from './basis.ts';

const SETS = [0, 3].map((first) => {
  const [own, other] = RULES[3].points[first];
  return { weight: RULES[3].weights[first], other, lead: own - other };
});
/** Each function is `other`, plus `lead` at its own point. */
const [{ weight: WEIGHT_1, other: OTHER_1, lead: LEAD_1 }, { weight: WEIGHT_2, other: OTHER_2, lead: LEAD_2 }] = SETS;

export function interpolateOnTriangles(cells: Int32Array, u: Float64Array, values: Float64Array): Float64Array {
  for (let start = 0, point = 0; start < cells.length; start += 3, point += 6) {
    const a = u[cells[start]];
    const b = u[cells[start + 1]];
    const c = u[cells[start + 2]];
    const first = OTHER_1 * (a + b + c);
    const second = OTHER_2 * (a + b + c);
    values[point] = first + LEAD_1 * a;
    values[point + 1] = first + LEAD_1 * b;
    values[point + 2] = first + LEAD_1 * c;
    values[point + 3] = second + LEAD_2 * a;
    values[point + 4] = second + LEAD_2 * b;
    values[point + 5] = second + LEAD_2 * c;
  }
  return values;
}

/** Adds ∫ f φᵢ. */
export function addLoadOnTriangles(
  vector: Float64Array,
  cells: Int32Array,
  areas: Float64Array,
  f: Float64Array,
): Float64Array {
  for (let cell = 0, point = 0; cell < areas.length; cell++, point += 6) {
    const first = WEIGHT_1 * areas[cell];
    const second = WEIGHT_2 * areas[cell];
    const shared =
      first * OTHER_1 * (f[point] + f[point + 1] + f[point + 2]) +
      second * OTHER_2 * (f[point + 3] + f[point + 4] + f[point + 5]);
    for (let k = 0; k < 3; k++)
      vector[cells[3 * cell + k]] += shared + first * LEAD_1 * f[point + k] + second * LEAD_2 * f[point + 3 + k];
  }
  return vector;
}

/** Adds ∫ f φᵢ φⱼ. */
export function addMassOnTriangles(
  matrix: Float64Array,
  slots: Int32Array,
  areas: Float64Array,
  f: Float64Array,
): Float64Array {
  for (let cell = 0, point = 0, at = 0; cell < areas.length; cell++, point += 6, at += 9) {
    const first = WEIGHT_1 * areas[cell];
    const second = WEIGHT_2 * areas[cell];
    const a1 = first * f[point];
    const b1 = first * f[point + 1];
    const c1 = first * f[point + 2];
    const a2 = second * f[point + 3];
    const b2 = second * f[point + 4];
    const c2 = second * f[point + 5];
    const half = (OTHER_1 * OTHER_1 * (a1 + b1 + c1) + OTHER_2 * OTHER_2 * (a2 + b2 + c2)) / 2;
    const a = half + OTHER_1 * LEAD_1 * a1 + OTHER_2 * LEAD_2 * a2;
    const b = half + OTHER_1 * LEAD_1 * b1 + OTHER_2 * LEAD_2 * b2;
    const c = half + OTHER_1 * LEAD_1 * c1 + OTHER_2 * LEAD_2 * c2;
    matrix[slots[at]] += 2 * a + LEAD_1 * LEAD_1 * a1 + LEAD_2 * LEAD_2 * a2;
    matrix[slots[at + 1]] += a + b;
    matrix[slots[at + 2]] += a + c;
    matrix[slots[at + 3]] += a + b;
    matrix[slots[at + 4]] += 2 * b + LEAD_1 * LEAD_1 * b1 + LEAD_2 * LEAD_2 * b2;
    matrix[slots[at + 5]] += b + c;
    matrix[slots[at + 6]] += a + c;
    matrix[slots[at + 7]] += b + c;
    matrix[slots[at + 8]] += 2 * c + LEAD_1 * LEAD_1 * c1 + LEAD_2 * LEAD_2 * c2;
  }
  return matrix;
}
