import { InputError } from '#core/errors.ts';
import { isLiquid } from './database.ts';
import { lowerHull } from './hull.ts';
import type { Material } from './material.ts';
import { type Reaction, reactionOf, type Tie } from './reactions.ts';
import { BinarySystem, stateOf } from './system.ts';

/** A two-phase field: the ends of its tie lines, as mole fractions of the solute, at rising temperatures. */
export interface Region {
  phases: [string, string];
  liquid: [boolean, boolean];
  temperatures: number[];
  left: number[];
  right: number[];
}

/** Plain data, in K and mole fractions. What lies between the regions is a single phase. */
export interface PhaseDiagram {
  elements: string[];
  temperatures: [number, number];
  regions: Region[];
  reactions: Reaction[];
  /** Where one phase fills the whole width: its name, and the temperature from which it does. */
  alone: { phase: string; from: number }[];
  /** A place for the name of each single-phase field, and the field's width there. */
  labels: { phase: string; x: number; temperature: number; width: number }[];
}

export interface DiagramOptions {
  temperatures?: [number, number];
  steps?: number;
}

export const DIAGRAM_LIMITS = { lowest: 1, highest: 10_000, steps: 2000 };
/** K. How closely a reaction is bracketed. */
const RESOLUTION = 2e-4;
/** A boundary that moves further than this between two isotherms gets another between them. */
const LONGEST_MOVE = 0.012;
/** Bounds the work on data whose equilibria never settle. */
const EXTRA_ISOTHERMS = 1500;

interface Level {
  temperature: number;
  ties: Tie[];
  fields: { phase: string; from: number; to: number }[];
}

function levelAt(system: BinarySystem, temperature: number): Level {
  const { tangents, fields } = system.isotherm(temperature);
  const ties = tangents.map(({ left, right }): Tie => [stateOf(left), stateOf(right)]);
  const names = (index: number): string[] => [ties[index]?.[0].phase, ties[index - 1]?.[1].phase].filter(Boolean);
  return {
    temperature,
    ties,
    fields: fields.map(({ curve, from, to }, index) => {
      const [phase = curve.phase.model.disordered?.name ?? curve.phase.name] = names(index);
      return { phase, from, to };
    }),
  };
}

const samePhases = (a: Tie, b: Tie): boolean => a[0].phase === b[0].phase && a[1].phase === b[1].phase;
const distance = (a: Tie, b: Tie): number => Math.max(Math.abs(a[0].x - b[0].x), Math.abs(a[1].x - b[1].x));
const sameTopology = (a: Level, b: Level): boolean =>
  a.fields[0].phase === b.fields[0].phase &&
  a.ties.length === b.ties.length &&
  a.ties.every((tie, index) => samePhases(tie, b.ties[index]));

/** From well below the first liquid to a little above the last solid. */
export function naturalTemperatures(system: BinarySystem): [number, number] {
  let firstLiquid: number | undefined;
  for (let temperature = 200; temperature <= 6000; temperature += temperature < 2000 ? 25 : 100) {
    const hull = lowerHull(system.phases.flatMap((phase) => phase.at(temperature).hull));
    const molten = hull.map(({ curve }) => isLiquid(curve.phase.model.phase));
    if (molten.includes(true)) firstLiquid ??= temperature;
    if (firstLiquid === undefined || molten.includes(false)) continue;
    const from = Math.max(Math.min(300, firstLiquid - 100), 50 * Math.floor((0.66 * firstLiquid) / 50));
    return [from, 50 * Math.ceil((1.03 * temperature) / 50)];
  }
  return [300, firstLiquid === undefined ? 2000 : 4000];
}

function scan(system: BinarySystem, [from, to]: [number, number], steps: number): Level[] {
  const levels = [levelAt(system, from)];
  let budget = EXTRA_ISOTHERMS;
  const reach = (upper: Level): void => {
    const lower = levels[levels.length - 1];
    const gap = upper.temperature - lower.temperature;
    const finer = sameTopology(lower, upper)
      ? gap > (to - from) / steps / 64 && lower.ties.some((tie, at) => distance(tie, upper.ties[at]) > LONGEST_MOVE)
      : gap > RESOLUTION;
    if (!finer || budget <= 0) return void levels.push(upper);
    budget--;
    reach(levelAt(system, lower.temperature + gap / 2));
    reach(upper);
  };
  for (let step = 1; step <= steps; step++) reach(levelAt(system, from + ((to - from) * step) / steps));
  return levels;
}

/** For each tie line of the upper level, the index of the one that it continues in the lower, or −1. */
function continuations(lower: Level, upper: Level): number[] {
  if (sameTopology(lower, upper)) return [...upper.ties.keys()];
  return upper.ties.map((tie) => {
    const reach = 1e-4 + 0.02 * (tie[1].x - tie[0].x);
    return lower.ties.findIndex((other) => samePhases(tie, other) && distance(tie, other) < reach);
  });
}

/** Several reactions can share a temperature, so the tie lines that end or begin are grouped by where they touch. */
function reactionsBetween(below: Tie[], above: Tie[], temperature: number): Reaction[] {
  const groups: Tie[][] = [];
  let edge = -Infinity;
  for (const tie of [...below, ...above].sort((a, b) => a[0].x - b[0].x)) {
    if (tie[0].x > edge + 0.02) groups.push([]);
    groups[groups.length - 1].push(tie);
    edge = Math.max(edge, tie[1].x);
  }
  return groups.flatMap((group) => {
    const [upper, lower] = [above, below].map((side) => side.filter((tie) => group.includes(tie)));
    const reaction = reactionOf(upper, lower);
    return reaction ? [{ ...reaction, temperature }] : [];
  });
}

function labelsOf(levels: Level[], [from, to]: [number, number]): PhaseDiagram['labels'] {
  const phases = Map.groupBy(
    levels.flatMap(({ temperature, fields }) => fields.map((field) => ({ ...field, temperature }))),
    ({ phase }) => phase,
  );
  return [...phases].flatMap(([phase, spans]) => {
    const sides = Map.groupBy(spans, (span) => span.from + span.to > 1);
    // A phase that is stable at both edges but never across the middle, as in Ag–Cu, is named on each side.
    const split = sides.size === 2 && spans.every((span) => span.to < 0.45 || span.from > 0.55);
    return (split ? [...sides.values()] : [spans]).map((own) => {
      const [lowest, highest] = [own[0].temperature, own[own.length - 1].temperature];
      const room = (span: (typeof own)[number]): number =>
        (span.to - span.from + 0.01) *
        Math.min((span.temperature - lowest) / (to - from), (highest - span.temperature) / (to - from), 0.12) *
        (1 - (0.1 * Math.abs(2 * span.temperature - lowest - highest)) / (to - from));
      const best = own.reduce((a, b) => (room(b) > room(a) ? b : a));
      return { phase, x: (best.from + best.to) / 2, temperature: best.temperature, width: best.to - best.from };
    });
  });
}

export function phaseDiagram(system: BinarySystem, options: DiagramOptions = {}): PhaseDiagram {
  const { temperatures = naturalTemperatures(system), steps = 100 } = options;
  const { lowest, highest } = DIAGRAM_LIMITS;
  if (!(lowest <= temperatures[0] && temperatures[0] < temperatures[1] && temperatures[1] <= highest)) {
    throw new InputError('temperatures', `The range must rise, within ${lowest} to ${highest} K.`, 'Correct it.');
  }
  const levels = scan(system, temperatures, steps);
  const regions: Region[] = [];
  const reactions: Reaction[] = [];
  let open: Region[] = [];
  levels.forEach((level, index) => {
    const lower = levels[index - 1] ?? { ...level, ties: [] };
    const links = continuations(lower, level);
    open = level.ties.map(([left, right], at) => {
      let region = open[links[at]];
      if (!region) {
        const phases: Region['phases'] = [left.phase, right.phase];
        regions.push((region = { phases, liquid: [left.liquid, right.liquid], temperatures: [], left: [], right: [] }));
      }
      region.temperatures.push(level.temperature);
      region.left.push(left.x);
      region.right.push(right.x);
      return region;
    });
    if (index === 0 || level.temperature - lower.temperature > RESOLUTION) return;
    const ended = lower.ties.filter((_, at) => !links.includes(at));
    const begun = level.ties.filter((_, at) => links[at] < 0);
    reactions.push(...reactionsBetween(ended, begun, (lower.temperature + level.temperature) / 2));
  });
  const alone = levels
    .filter((level, index) => level.ties.length === 0 && (index === 0 || !sameTopology(levels[index - 1], level)))
    .map(({ fields, temperature }) => ({ phase: fields[0].phase, from: temperature }));
  const labels = labelsOf(levels, temperatures);
  return { elements: [...system.elements], temperatures, regions, reactions: reactions.reverse(), alone, labels };
}

/** Every phase of a material that is not suspended. */
export function systemOf({ database, elements, solid, liquid }: Material): BinarySystem {
  const names = database.phases.filter(({ name, suspended }) => !suspended || name === solid || name === liquid);
  return new BinarySystem(
    database,
    elements,
    names.map(({ name }) => name),
  );
}

/** The tie line of a region at a temperature within it, by interpolation. */
function tieLineIn({ temperatures, left, right }: Region, temperature: number): [number, number] | undefined {
  const index = temperatures.findIndex((own) => own >= temperature);
  if (index < 0 || temperature < temperatures[0]) return undefined;
  if (index === 0) return [left[0], right[0]];
  const share = (temperature - temperatures[index - 1]) / (temperatures[index] - temperatures[index - 1]);
  const between = (x: number[]): number => x[index - 1] + share * (x[index] - x[index - 1]);
  return [between(left), between(right)];
}

/** The one or two phases at a point of a diagram, read from its lines. */
export function phasesAt(diagram: PhaseDiagram, temperature: number, x: number): { phase: string; x: number }[] {
  const ties = diagram.regions.flatMap((region) => {
    const ends = tieLineIn(region, temperature);
    return ends ? [ends.map((own, side) => ({ phase: region.phases[side], x: own }))] : [];
  });
  const across = ties.find(([left, right]) => left.x < x && x < right.x);
  if (across) return across;
  const nearest = ties
    .flat()
    .sort((a, b) => Math.abs(a.x - x) - Math.abs(b.x - x))
    .at(0);
  const alone = diagram.alone.findLast(({ from }) => from <= temperature);
  const phase = nearest?.phase ?? alone?.phase;
  return phase === undefined ? [] : [{ phase, x }];
}
