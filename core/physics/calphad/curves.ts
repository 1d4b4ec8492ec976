import { findRoot } from '#core/numerics/nonlinear/roots.ts';
import type { BinaryAlloy } from './alloy.ts';
import type { PhaseCurve } from './binary-phase.ts';
import type { BinarySystem } from './system.ts';

/** Energies in J per mole of atoms, less the straight line between the stable states of the two pure elements. */
export interface GibbsCurves {
  temperature: number;
  /** A compound has one point. */
  curves: { phase: string; x: number[]; g: number[] }[];
  /** The line that was subtracted, at x = 0 and x = 1. */
  reference: [number, number];
  /** The phases that are stable at some composition. */
  stable: string[];
  /** The stable common tangents. */
  tangents: { x: [number, number]; g: [number, number] }[];
}

const INNER_POINTS = 60;

function outline(curve: PhaseCurve): { x: number; g: number }[] {
  const { isCompound, freedom, range } = curve.phase;
  if (isCompound) return [curve.at(range[0])];
  if (freedom === 1) return curve.points;
  const along = Array.from(
    { length: INNER_POINTS + 1 },
    (_, at) => range[0] + ((range[1] - range[0]) * at) / INNER_POINTS,
  );
  return along.map((x) => curve.at(x));
}

export function gibbsCurves(system: BinarySystem, temperature: number): GibbsCurves {
  const { tangents, fields } = system.isotherm(temperature);
  const [first, last] = [fields[0], fields[fields.length - 1]];
  const reference: [number, number] = [first.curve.at(first.from).g, last.curve.at(last.to).g];
  const level = ({ x, g }: { x: number; g: number }): number => g - reference[0] * (1 - x) - reference[1] * x;
  return {
    temperature,
    reference,
    stable: [...new Set(fields.map(({ curve }) => curve.phase.name))],
    curves: system.phases.map((phase) => {
      const points = outline(phase.at(temperature));
      return { phase: phase.name, x: points.map(({ x }) => x), g: points.map(level) };
    }),
    tangents: tangents.map(({ left, right }) => ({ x: [left.x, right.x], g: [level(left), level(right)] })),
  };
}

/** One branch of the lens of an alloy's solid and liquid, stable or not, at rising temperatures. */
export interface Lens {
  temperatures: number[];
  solidus: number[];
  liquidus: number[];
  /** Where the two have the same Gibbs energy; NaN where the solid's range does not reach that far. */
  t0: number[];
}

const LENS_STEPS = 90;

/** The solidus and liquidus with their metastable extensions, and the T0 line. */
export function lenses(alloy: BinaryAlloy, [from, to]: readonly [number, number]): Lens[] {
  const temperatures = [from];
  const count = (temperature: number): number => alloy.tieLines(temperature).length;
  for (let step = 1; step <= LENS_STEPS; step++) {
    const upper = from + ((to - from) * step) / LENS_STEPS;
    let [cold, hot] = [temperatures[temperatures.length - 1], upper];
    if (count(cold) !== count(hot)) {
      for (let round = 0; round < 12; round++) {
        const middle = (cold + hot) / 2;
        if (count(middle) === count(cold)) cold = middle;
        else hot = middle;
      }
      temperatures.push(cold, hot);
    }
    temperatures.push(upper);
  }
  const found: Lens[] = [];
  let open: Lens[] = [];
  for (const temperature of temperatures) {
    const [solid, liquid] = [alloy.curve('solid', temperature), alloy.curve('liquid', temperature)];
    const free = new Set(open);
    open = alloy.tieLines(temperature).map(([xS, xL]) => {
      const continues = ({ solidus, liquidus }: Lens): boolean => {
        const [s, l] = [solidus[solidus.length - 1], liquidus[liquidus.length - 1]];
        return (l - s) * (xL - xS) > 0 && Math.abs(s - xS) < 0.15 && Math.abs(l - xL) < 0.15;
      };
      const lens = [...free].find(continues) ?? { temperatures: [], solidus: [], liquidus: [], t0: [] };
      if (!free.delete(lens)) found.push(lens);
      const reach = Math.max(solid.range[0], Math.min(solid.range[1], xL));
      lens.temperatures.push(temperature);
      lens.solidus.push(xS);
      lens.liquidus.push(xL);
      lens.t0.push(findRoot((x) => solid.at(x).g - liquid.at(x).g, xS, reach, 1e-6));
      return lens;
    });
  }
  return found;
}
