/* The form of the fit to the steady needles. `npm run fit-needles` finds its coefficients. */

/** For ln σ, and for ln of the tip's radius over (1 − 15ε) times Ivantsov's. */
export type NeedleFit = Record<'sigma' | 'sharpness', number[]>;

/** The supersaturations, anisotropies and partitions that were fitted. */
export const FITTED = { supersaturation: [0.02, 0.85], anisotropy: [0.005, 0.06], partition: [0, 3] } as const;

const DEGREE = 4;

/** Each term's powers of the variables, up to a total of `degree`. */
function powersOf(variables: number, degree: number): number[][] {
  if (variables === 0) return [[]];
  return Array.from({ length: degree + 1 }, (_, power) =>
    powersOf(variables - 1, degree - power).map((rest) => [power, ...rest]),
  ).flat();
}
const [SYMMETRIC, ONE_SIDED] = [powersOf(2, DEGREE), powersOf(3, DEGREE)];

/** The partition enters the boundary integral only as kP. */
export function fitTerms(peclet: number, anisotropy: number, partition?: number): number[] {
  const variables = [
    Math.log(anisotropy / 0.02),
    Math.log1p(peclet),
    Math.log1p(((partition ?? 0) * peclet) / (1 + peclet)),
  ];
  return (partition === undefined ? SYMMETRIC : ONE_SIDED).map((powers) =>
    powers.reduce((product, power, index) => product * variables[index] ** power, 1),
  );
}
