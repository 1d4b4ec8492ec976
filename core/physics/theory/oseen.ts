import { erfcx, scaledE1 } from '#core/numerics/functions/special.ts';
import { findRoot } from '#core/numerics/nonlinear/roots.ts';

const INTERVALS = 400;

/**
 * Oseen's flow onto the tip of a needle, in the parabolic coordinate s, which is 1 on the needle. This is the share of
 * the far speed that the needle holds back there. `half` is Re/2.
 */
function heldBack(s: number, half: number, dimensions: number): number {
  const decay = Math.exp(-half * (s - 1));
  return dimensions === 3
    ? (decay * scaledE1(half * s) + (1 - decay) / (half * s)) / scaledE1(half)
    : (decay * erfcx(Math.sqrt(half * s)) + (1 - decay) / Math.sqrt(Math.PI * half * s)) / erfcx(Math.sqrt(half));
}

/**
 * Ivantsov's relation with a flow of speed u onto the tip: the supersaturation for the Péclet numbers VR/2D and uR/2D,
 * and Re = R(u + V)/ν.
 */
export function oseenSupersaturation(peclet: number, flowPeclet: number, reynolds: number, dimensions: number): number {
  // Simpson's rule in ln s, out to where the integrand has died away even with no flow.
  const step = Math.log1p(30 / peclet) / INTERVALS;
  const inflow = (at: number): number => {
    const s = Math.exp(at * step);
    return s * (1 - heldBack(s, reynolds / 2, dimensions));
  };
  let [sum, carried, before] = [0, 0, 0];
  for (let node = 0; node <= INTERVALS; node++) {
    const s = Math.exp(node * step);
    const here = inflow(node);
    if (node > 0) carried += (step * (before + 4 * inflow(node - 0.5) + here)) / 6;
    before = here;
    const weight = node === 0 || node === INTERVALS ? 1 : 2 + 2 * (node % 2);
    sum += weight * (dimensions === 3 ? 1 : Math.sqrt(s)) * Math.exp(-peclet * (s - 1) - flowPeclet * carried);
  }
  return (peclet * sum * step) / 3;
}

/** A flow of `ratio` times the tip's speed, in a melt of this Prandtl or Schmidt number ν/D. */
export interface Flow {
  ratio: number;
  prandtl: number;
}

export function supersaturationInFlow(peclet: number, { ratio, prandtl }: Flow, dimensions: number): number {
  return oseenSupersaturation(peclet, ratio * peclet, (2 * peclet * (1 + ratio)) / prandtl, dimensions);
}

/** The inverse of `supersaturationInFlow`; NaN if there is no such needle. */
export function pecletInFlow(supersaturation: number, flow: Flow, dimensions: number): number {
  const misfit = (logPeclet: number): number =>
    Math.log(supersaturationInFlow(Math.exp(logPeclet), flow, dimensions) / supersaturation);
  return Math.exp(findRoot(misfit, -25, 12, 1e-9));
}
