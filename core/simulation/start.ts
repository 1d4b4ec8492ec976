import { compileFormula } from '#core/language/expression/evaluate.ts';
import { parseFormula } from '#core/language/expression/parse.ts';
import type { Sampler } from '#core/language/grid/grid.ts';
import { cellNoise, stepKey, streamKey } from '#core/language/stencil/noise.ts';

export const PLACE_VARIABLES = ['x', 'y', 'z'];
/** The names that a starting formula may use. */
export const START_VARIABLES = [...PLACE_VARIABLES, 'c0', 'random'];

/** `random` is uniform between -1 and 1, and the same within each cube of edge `grain`. */
export function startSampler(
  text: string,
  { mean, grain, seed, stream = 0 }: { mean: number; grain: number; seed: number; stream?: number },
): Sampler {
  const evaluate = compileFormula(parseFormula(text), START_VARIABLES);
  const [ofStep, ofStream] = [stepKey(seed, -4), streamKey(stream)];
  // Both centres and corners of cells lie well inside a cube.
  const cube = (coordinate: number): number => Math.floor(coordinate / grain + 0.25);
  return (x, y, z) =>
    evaluate([x, y, z, mean, 2 * cellNoise(ofStep, streamKey(ofStream + cube(z)), cube(x) + 65_536 * cube(y))]);
}
