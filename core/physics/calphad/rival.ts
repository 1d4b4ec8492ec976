import { problemOf } from '#core/errors.ts';
import { binaryAlloy } from './alloy.ts';
import { BinaryPhase, type Point } from './binary-phase.ts';
import type { Material } from './material.ts';
import { remember } from './remember.ts';
import { stateOf } from './system.ts';

/** J/mol. The solid and the liquid themselves touch the tangent, to within much less than this. */
const UNDERCUT = 1e-3;
/** In K. The scan keeps to whole multiples of its step, so that all melts share its work. */
const SCAN = { step: 20, resolution: 0.005, lowest: 150, highest: 6000 };

/** A phase that a simulation of the solid and the liquid alone leaves out. */
export interface Rival {
  /** That of the solid or the liquid themselves if they have a miscibility gap, as in Ag–Cu. */
  phase: string;
  /** For a sentence: the phase's name, or such as `a second FCC_A1`. */
  label: string;
  /** Below this the liquid is saturated in it. */
  temperature: number;
  /** It forms from the melt before the solid does. Otherwise `temperature` is that of a eutectic or a peritectic. */
  isPrimary: boolean;
}

/** A fault in a phase that the simulation does not use is for the Material page to report. */
function unlessFaulty<Value>(compute: () => Value[]): Value[] {
  try {
    return compute();
  } catch (error) {
    problemOf(error);
    return [];
  }
}

function rivalsIn(material: Material): (x0: number) => Rival | undefined {
  const { database, elements, solid, liquid } = material;
  const alloy = binaryAlloy(material);
  const phases = database.phases
    .filter(({ name, suspended }) => !suspended || name === solid || name === liquid)
    .flatMap(({ name }) => unlessFaulty(() => [new BinaryPhase(database, name, elements)]));
  /** The phase that gains most by forming from this liquid, if any does. */
  const forming = remember((key: string): string | undefined => {
    const [temperature, x] = key.split(' ').map(Number);
    const { g, mu } = alloy.curve('liquid', temperature).at(x);
    const height = (point: Point): number => point.g - mu * point.x;
    const [lowest] = phases
      .flatMap((phase) => unlessFaulty(() => phase.at(temperature).undercutting(mu, g - mu * x - UNDERCUT)))
      .sort((a, b) => height(a) - height(b));
    return lowest && stateOf(lowest).phase;
  }, 1024);

  return remember((x0: number) => {
    const liquidus = alloy.liquidus(x0);
    if (liquidus === undefined) return undefined;
    const formingAt = (temperature: number): string | undefined => {
      const x = temperature >= liquidus ? x0 : alloy.tieLine(temperature, x0)?.[1];
      return x === undefined ? undefined : forming(`${temperature} ${x}`);
    };
    const isPrimary = formingAt(liquidus) !== undefined;
    const step = isPrimary ? SCAN.step : -SCAN.step;
    let [before, after] = [liquidus, step * (Math.floor(liquidus / step) + 1)];
    while ((formingAt(after) !== undefined) === isPrimary) {
      if (after < SCAN.lowest || after > SCAN.highest) return undefined;
      if (!isPrimary && !alloy.tieLine(after, x0)) break;
      [before, after] = [after, after + step];
    }
    let [cold, hot] = isPrimary ? [before, after] : [after, before];
    while (hot - cold > SCAN.resolution) {
      const middle = (cold + hot) / 2;
      // The tie line may end within a step below the eutectic.
      if (formingAt(middle) !== undefined || (!isPrimary && !alloy.tieLine(middle, x0))) cold = middle;
      else hot = middle;
    }
    const phase = formingAt(cold);
    if (phase === undefined) return undefined;
    return {
      phase,
      label: phase === solid || phase === liquid ? `a second ${phase}` : phase,
      temperature: hot,
      isPrimary,
    };
  }, 256);
}

const rivalsOfText = remember((text: string) => rivalsIn(JSON.parse(text) as Material), 12);

/**
 * The first of a material's other phases to form as a melt of x0 cools: from the melt itself, or below the liquidus
 * from the liquid on the tie line. Results are remembered.
 */
export function rivalOf(material: Material, x0: number): Rival | undefined {
  return rivalsOfText(JSON.stringify(material))(x0);
}
