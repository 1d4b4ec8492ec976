/* Fits the forecast of core/physics/theory/needle-forecast.ts to solutions of the boundary integral. It takes a few minutes. */
import { writeFileSync } from 'node:fs';
import { Matrix, solve } from 'ml-matrix';
import { FITTED, fitTerms, type NeedleFit } from '#core/physics/theory/needle-fit.ts';
import { steadyDendrites } from '#core/physics/theory/steady-dendrite.ts';

const SUPERSATURATIONS = [FITTED.supersaturation[0], 0.2, 0.4, 0.55, 0.67, 0.76, 0.82, FITTED.supersaturation[1]];
const ANISOTROPIES = [FITTED.anisotropy[0], 0.007, 0.011, 0.017, 0.026, 0.038, 0.05, FITTED.anisotropy[1]];
const PARTITIONS = [FITTED.partition[0], 0.4, 1, 2, FITTED.partition[1]];

function fit(dimensions: number, partitions: (number | undefined)[]): NeedleFit {
  const samples = partitions.flatMap((partition) =>
    SUPERSATURATIONS.flatMap((supersaturation) => {
      const needles = steadyDendrites(supersaturation, ANISOTROPIES, { partition, dimensions });
      if (needles.length < ANISOTROPIES.length) {
        throw new Error(`No needle in ${dimensions}-D at Ω = ${supersaturation} and k = ${partition}.`);
      }
      return needles.map(({ peclet, sigma, tipRadius, ivantsovRadius }, index) => ({
        terms: fitTerms(peclet, ANISOTROPIES[index], partition),
        sigma,
        sharpness: tipRadius / (ivantsovRadius * (1 - 15 * ANISOTROPIES[index])),
      }));
    }),
  );
  const terms = new Matrix(samples.map((sample) => sample.terms));
  const coefficients = (name: keyof NeedleFit): number[] => {
    const values = Matrix.columnVector(samples.map((sample) => Math.log(sample[name])));
    const found = solve(terms, values);
    const misfit = terms.mmul(found).sub(values).abs().max();
    console.log(`${dimensions}-D, ${samples.length} needles, ${name}: at most ${(100 * misfit).toFixed(2)} % off`);
    return found.getColumn(0).map((value) => Number(value.toFixed(6)));
  };
  return { sigma: coefficients('sigma'), sharpness: coefficients('sharpness') };
}

const fits = {
  symmetric: [2, 3].map((dimensions) => fit(dimensions, [undefined])),
  oneSided: [2, 3].map((dimensions) => fit(dimensions, PARTITIONS)),
};
writeFileSync(new URL('../core/physics/theory/needle-fit.json', import.meta.url), JSON.stringify(fits));
