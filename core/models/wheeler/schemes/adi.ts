import { cellNoise, stepKey, streamKey } from '#core/language/stencil/noise.ts';
import { AlternatingDirections } from '#core/numerics/differences/adi.ts';
import { meanOf } from '#core/numerics/linear/vectors.ts';
import { crossingsOf, reachAlongX, valueAt } from '#core/numerics/measure/front.ts';
import { expandedDivergenceAt } from '#core/physics/anisotropy/four-fold-expanded.ts';
import { type Scheme, type SchemeRun, startingField } from '#core/simulation/scheme.ts';
import { driveOf, liquidShare, tilt } from '../equations.ts';
import { kelvinOf, type Scales, tipRadiusOf } from '../scales.ts';

/** A cell this near to 0 or 1, with neighbours as near, is left as it is. */
const AT_REST = 1e-9;

/** Forward Euler for φ with the gradient term expanded as in the paper. `heat` gets the latent heat of the step. */
function stepPhase(
  scales: Scales,
  step: number,
  phi: Float64Array,
  u: Float64Array,
  next: Float64Array,
  heat: Float64Array,
): void {
  const { grid, width, stefan, anisotropy, noise } = scales;
  const [nx, ny] = grid.cells;
  const rate = (scales.mobility * scales.timeStep) / scales.timeUnit;
  const perSquare = (width / grid.spacing[0]) ** 2;
  const drive = driveOf(scales);
  const [ofStep, ofStream] = [stepKey(scales.seed, step), streamKey(0)];
  for (let j = 0, cell = 0; j < ny; j++) {
    const up = j + 1 < ny ? nx : 0;
    const down = j > 0 ? -nx : 0;
    for (let i = 0; i < nx; i++, cell++) {
      const east = i + 1 < nx ? cell + 1 : cell;
      const west = i > 0 ? cell - 1 : cell;
      const here = phi[cell];
      const xx = phi[east] + phi[west] - 2 * here;
      const yy = phi[cell + up] + phi[cell + down] - 2 * here;
      const well = here * (1 - here);
      if (Math.abs(xx + yy) + Math.abs(well) < AT_REST) {
        next[cell] = here;
        heat[cell] = 0;
        continue;
      }
      const x = phi[east] - phi[west];
      const y = phi[cell + up] - phi[cell + down];
      const xy = (phi[east + up] - phi[west + up] - phi[east + down] + phi[west + down]) / 4;
      const gradientTerm = perSquare * expandedDivergenceAt(x, y, xx, yy, xy, anisotropy);
      const kick = noise > 0 ? noise * cellNoise(ofStep, ofStream, cell) : 0;
      next[cell] = here + rate * (well * (tilt(here, u[cell], drive) + kick) + gradientTerm);
      heat[cell] = (liquidShare(here) - liquidShare(next[cell])) / stefan;
    }
  }
}

function measure(scales: Scales, phi: Float64Array, u: Float64Array): Record<string, number> {
  const { grid } = scales;
  const [nx] = grid.cells;
  const axis = phi.subarray(0, nx);
  const tip = crossingsOf(axis, 0.5, [nx]).at(-1);
  const spacing = grid.spacing[0] / scales.width;
  const slope = valueAt(tip, (cell) => axis[Math.min(cell + 1, nx - 1)] - axis[Math.max(cell - 1, 0)]);
  const bend = valueAt(tip, (cell) => phi[cell + nx] - phi[cell]);
  const tipU = valueAt(tip, (cell) => u[cell]);
  return {
    tipPosition: reachAlongX(axis, 0.5, grid),
    tipRadius: tipRadiusOf(slope / (2 * spacing), bend / spacing ** 2, scales),
    tipTemperature: kelvinOf(scales, tipU),
    solidFraction: 1 - meanOf(phi),
    enthalpy: scales.stefan * meanOf(u) + meanOf(phi.map(liquidShare)),
  };
}

/** The scheme of Wheeler, Murray and Schaefer in 2-D: explicit for φ, alternating directions for heat. */
export function createWheelerDendrite(scales: Scales, { simulation }: SchemeRun): Scheme {
  const [phi, u] = [startingField(simulation, 'phi'), startingField(simulation, 'u')];
  const state = { phi, u };
  const heat = new Float64Array(u.length);
  let spare: Float64Array = new Float64Array(u.length);
  const fourier = (scales.timeStep / scales.timeUnit) * (scales.width / scales.grid.spacing[0]) ** 2;
  const conduction = new AlternatingDirections(scales.grid, fourier, -1);
  return {
    state,
    outputs: { temperature: () => u.map((value) => kelvinOf(scales, value)) },
    advance(step) {
      stepPhase(scales, step, state.phi, u, spare, heat);
      [state.phi, spare] = [spare, state.phi];
      conduction.step(u, heat);
    },
    observe: () => measure(scales, state.phi, u),
  };
}
