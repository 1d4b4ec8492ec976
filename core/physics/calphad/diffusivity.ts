import type { PhaseCurve } from './binary-phase.ts';
import { GAS_CONSTANT, VACANCY } from './database.ts';
import type { PhaseModel } from './phase-model.ts';
import { Polynomial } from './polynomial.ts';
import { coefficientsAt } from './terms.ts';

/** exp(Σ/RT) over the parameters of these kinds, in m²/s; undefined where the phase has none for the element. */
function arrhenius(
  model: PhaseModel,
  kinds: readonly string[],
  element: string,
  state: { temperature: number; y: ArrayLike<number> },
): number | undefined {
  const terms = model.sumOf(({ kind, diffusing }) => kinds.includes(kind) && diffusing === element);
  if (terms.products.length === 0) return undefined;
  const sum = new Polynomial(terms.products).value(coefficientsAt(terms, state.temperature), state.y);
  return Math.exp(sum / (GAS_CONSTANT * state.temperature));
}

/**
 * The chemical diffusivity in m²/s, from mobilities and the thermodynamic factor: Darken's relation for a
 * substitutional solute, Ågren's for an interstitial one. Undefined where the database lacks a mobility that it needs.
 */
export function interdiffusivity(curve: PhaseCurve, elements: readonly string[], x: number): number | undefined {
  const { model } = curve.phase;
  const { temperature } = curve.energy;
  const { y, curvature } = curve.at(x);
  const state = { temperature, y };
  const stated = arrhenius(model, ['DQ', 'DF'], elements[1], state);
  if (stated !== undefined) return stated;
  const factor = (x * (1 - x) * curvature) / (GAS_CONSTANT * temperature);
  const tracers = elements.map((element) => arrhenius(model, ['MQ', 'MF'], element, state));
  const holds = (group: number[], name: string): number | undefined =>
    group.find((index) => model.sites[index].constituent === name);
  for (const [index, element] of elements.entries()) {
    const own = model.sublattices.find((group) => group.length === 2 && holds(group, element) !== undefined);
    const vacancy = own && holds(own, VACANCY);
    const tracer = tracers[index];
    if (vacancy !== undefined) return tracer && tracer * y[vacancy] * (index === 1 ? 1 - x : x) * factor;
  }
  const [solvent, solute] = tracers;
  return solvent === undefined || solute === undefined ? undefined : (x * solvent + (1 - x) * solute) * factor;
}
