/** A root of `f` between two points at which its signs differ, by the Illinois form of false position; else NaN. */
export function findRoot(f: (x: number) => number, from: number, to: number, tolerance = 1e-14): number {
  let [a, b, fa, fb] = [from, to, f(from), f(to)];
  if (fa === 0) return a;
  if (!(Math.sign(fa) * Math.sign(fb) <= 0)) return NaN;
  for (let round = 0; round < 300 && fb !== 0 && Math.abs(b - a) > tolerance * Math.abs(b); round++) {
    // Every fourth guess halves the bracket, which bounds the work on functions that are far from straight.
    const x = round % 4 === 3 ? (a + b) / 2 : b - (fb * (b - a)) / (fb - fa);
    const fx = f(x);
    if (Math.sign(fx) !== Math.sign(fb)) [a, fa] = [b, fb];
    else fa /= 2;
    [b, fb] = [x, fx];
  }
  return b;
}

/** Where `f` is least between two points, by golden section. It must have one minimum there. */
export function findMinimum(f: (x: number) => number, from: number, to: number, tolerance: number): number {
  const golden = (Math.sqrt(5) - 1) / 2;
  let [a, b] = [from, to];
  let x = a + golden * (b - a);
  let fx = f(x);
  while (Math.abs(b - a) > tolerance) {
    const y = a + golden * (x - a);
    const fy = f(y);
    if (fy < fx) [b, x, fx] = [x, y, fy];
    else [a, b] = [b, y];
  }
  return x;
}
