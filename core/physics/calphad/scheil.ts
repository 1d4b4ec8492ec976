import { naturalTemperatures, systemOf } from './diagram.ts';
import type { Material } from './material.ts';
import { BinarySystem, type PhaseState, stateOf } from './system.ts';

export interface ScheilPoint {
  temperature: number;
  /** Of all atoms. */
  solidFraction: number;
  /** Mole fractions of the solute in the liquid, and in the solid that is forming. */
  liquid: number;
  solid: number;
  phase: string;
}

export interface ScheilCurve {
  /** From the liquidus down. Empty if no solid forms first, as when the melt splits into two liquids. */
  points: ScheilPoint[];
  /** The liquid that is left at the last point, and freezes there if that is a eutectic. */
  remainingLiquid: number;
}

const LAST_LIQUID = 1e-3;
const RESOLUTION = 1e-4;

interface Pool {
  from: number;
  to: number;
  /** The tie lines at its edges, as [liquid, neighbour]. */
  edges: ([PhaseState, PhaseState] | undefined)[];
}

/** The ranges of composition that are wholly liquid. */
function poolsAt(system: BinarySystem, temperature: number): Pool[] {
  const { fields, tangents } = system.isotherm(temperature);
  return fields.flatMap(({ curve, from, to }, index): Pool[] => {
    if (!stateOf(curve.points[0]).liquid) return [];
    const [before, after] = [tangents[index - 1], tangents[index]];
    const left: Pool['edges'][number] = before && [stateOf(before.right), stateOf(before.left)];
    return [{ from, to, edges: [left, after && [stateOf(after.left), stateOf(after.right)]] }];
  });
}

function findLiquidus(system: BinarySystem, x0: number): { temperature: number; pool: Pool } | undefined {
  const holding = (at: number): Pool | undefined => poolsAt(system, at).find(({ from, to }) => from <= x0 && x0 <= to);
  let [cold, hot] = naturalTemperatures(system);
  let pool = holding(hot);
  while (pool && hot - cold > RESOLUTION / 100) {
    const middle = (cold + hot) / 2;
    const found = holding(middle);
    if (found) [hot, pool] = [middle, found];
    else cold = middle;
  }
  return pool && { temperature: hot, pool };
}

/** Scheil and Gulliver's solidification, through peritectics: a mixed liquid, and no diffusion in the solid. */
export function scheilOfSystem(system: BinarySystem, x0: number): ScheilCurve {
  const start = findLiquidus(system, x0);
  const side = start && x0 - start.pool.from < start.pool.to - x0 ? 0 : 1;
  const pointAt = (temperature: number, pool: Pool | undefined, remaining: number): ScheilPoint | undefined => {
    const [melt, crystal] = pool?.edges[side] ?? [];
    if (!melt || !crystal || crystal.liquid) return undefined;
    return { temperature, solidFraction: 1 - remaining, liquid: melt.x, solid: crystal.x, phase: crystal.phase };
  };
  let last = start && pointAt(start.temperature, start.pool, 1);
  if (!start || !last || Math.abs(last.liquid - x0) > 1e-3) return { points: [], remainingLiquid: 1 };
  const points = [last];
  let { pool } = start;
  let [remaining, step] = [1, 0.1];
  for (let round = 0; round < 2000 && remaining > LAST_LIQUID && step > RESOLUTION && last.temperature > 100; round++) {
    const temperature: number = last.temperature - step;
    const inside = poolsAt(system, temperature).filter(({ from, to }) => from <= pool.to && to >= pool.from);
    const next = inside.at(side === 0 ? 0 : -1);
    const point = pointAt(temperature, next, remaining);
    // d ln f = −dxL / (xL − xS), which the logarithmic mean of the gaps integrates exactly for a constant k.
    const [before, after] = [last.liquid - last.solid, point ? point.liquid - point.solid : NaN];
    const gap = Math.abs(after / before - 1) < 1e-9 ? before : (after - before) / Math.log(after / before);
    const fall = point ? (point.liquid - last.liquid) / gap : NaN;
    const abrupt = point?.phase !== last.phase || fall * Math.sqrt(remaining) > 0.03;
    if (!next || !point || !(fall >= 0) || (abrupt && step > 4 * RESOLUTION)) {
      step /= 2;
      continue;
    }
    remaining *= Math.exp(-fall);
    points.push((last = { ...point, solidFraction: 1 - remaining }));
    pool = next;
    step = Math.min(1.5 * step, 4);
  }
  return { points, remainingLiquid: remaining };
}

/** With `pair`, only the material's solid forms, as in a simulation; else every phase of its diagram can. */
export function scheilCurve(material: Material, x0: number, phases: 'all' | 'pair' = 'all'): ScheilCurve {
  const { database, elements, solid, liquid } = material;
  const system = phases === 'all' ? systemOf(material) : new BinarySystem(database, elements, [solid, liquid]);
  return scheilOfSystem(system, x0);
}
