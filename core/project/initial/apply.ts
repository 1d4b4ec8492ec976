import { InputError } from '#core/errors.ts';
import { compileFormula } from '#core/language/expression/evaluate.ts';
import { parseFormula } from '#core/language/expression/parse.ts';
import { namesIn } from '#core/language/expression/tree.ts';
import { cellCount, type Grid, type Sampler, type Samples, sidesOf, triple } from '#core/language/grid/grid.ts';
import { cellNoise, stepKey, streamKey } from '#core/language/stencil/noise.ts';
import { formatNumber } from '#core/language/text/numbers.ts';
import { unpackSamples } from '#core/language/text/packing.ts';
import { samplerOf } from '#core/numerics/measure/sampling.ts';
import type { Finding, Simulation } from '#core/simulation/simulation.ts';
import { phaseMapping } from './phases.ts';
import { type Imported, INITIAL_LIMITS, INITIAL_VARIABLES, type InitialField, type InitialState } from './section.ts';

/** A case is prepared at every keystroke, so as much data as one case can hold stays unpacked. */
const recent: { data: Imported; values: Samples }[] = [];

export function samplesOf(data: Imported, place: string): Samples {
  const count = cellCount(data.cells);
  const known = recent.find(
    (entry) =>
      entry.values.length === count && entry.data.precision === data.precision && entry.data.samples === data.samples,
  );
  if (known) return known.values;
  const values = unpackSamples(data.samples, count, data.precision, place);
  recent.push({ data, values });
  const held = (): number => recent.reduce((sum, entry) => sum + entry.values.length, 0);
  while (recent.length > INITIAL_LIMITS.fields || held() > INITIAL_LIMITS.allSamples) recent.shift();
  return values;
}

/** Data of fewer dimensions is extruded. NaN beyond data that keeps its size. */
function placed(data: Imported, grid: Grid, place: string): Sampler {
  const { cells } = data;
  const sides = sidesOf(data.fit === 'keep' ? data : grid);
  const walls = cells.map(() => ['fixed', 'fixed'] as const);
  const byIndex = samplerOf({
    grid: { cells, walls, spacing: [1, 1, 1], origin: [-0.5, -0.5, -0.5] },
    values: samplesOf(data, place),
  });
  // Rounding must not blur a frame that is put back on its own grid.
  const index = (axis: number, at: number): number => {
    const exact = ((at - grid.origin[axis]) / sides[axis]) * cells[axis] - 0.5;
    return Math.abs(exact - Math.round(exact)) < 1e-6 ? Math.round(exact) : exact;
  };
  const inside: Sampler = (x, y, z) => byIndex(index(0, x), index(1, y), index(2, z));
  const end = triple((axis) => (axis < cells.length ? grid.origin[axis] + sides[axis] : Infinity));
  return data.fit === 'keep' ? (x, y, z) => (x > end[0] || y > end[1] || z > end[2] ? NaN : inside(x, y, z)) : inside;
}

interface Context {
  simulation: Simulation;
  seed: number;
  /** The model's own initial state of the field. */
  own: () => Sampler;
}

export const usesPhase = (formula: string): boolean => namesIn(parseFormula(formula)).has('phase');

const PHASE = INITIAL_VARIABLES.indexOf('phase');

function startOf(name: string, field: InitialField, { simulation, seed, own }: Context): Sampler {
  const [{ formula, data }, { grid }] = [field, simulation];
  const tree = parseFormula(formula);
  const evaluate = compileFormula(tree, INITIAL_VARIABLES);
  const names = namesIn(tree);
  const imported = data && placed(data, grid, `initial.${name}.data`);
  const fallback = (data ? data.fit === 'keep' : names.has('value')) ? own() : undefined;
  const phaseOf = names.has('phase') ? phaseMapping(simulation, name, field) : undefined;
  const sides = sidesOf(grid);
  const values = new Float64Array(INITIAL_VARIABLES.length);
  values.set([...triple((axis) => sides[axis] ?? 0), grid.spacing[0], 1e-9, 1e-6], INITIAL_VARIABLES.indexOf('Lx'));
  const stream = [...name].reduce((key, letter) => streamKey(key + letter.charCodeAt(0)), 0);
  const ofStep = stepKey(seed, -2);
  const cellAlong = (axis: number, at: number): number =>
    axis < grid.cells.length ? Math.floor((at - grid.origin[axis]) / grid.spacing[axis]) : 0;
  const [usesRandom, usesRadius] = [names.has('random'), names.has('r')];
  return (x, y, z) => {
    const value = imported ? imported(x, y, z) : (fallback?.(x, y, z) ?? 0);
    if (imported && fallback && Number.isNaN(value)) return fallback(x, y, z);
    values[0] = value;
    if (phaseOf) values[PHASE] = phaseOf(value);
    if (usesRandom) {
      const cell = cellAlong(0, x) + grid.cells[0] * (cellAlong(1, y) + (grid.cells[1] ?? 1) * cellAlong(2, z));
      values[1] = 2 * cellNoise(ofStep, stream, cell);
    }
    values[2] = x;
    values[3] = y;
    values[4] = z;
    if (usesRadius) values[5] = Math.sqrt(x * x + y * y + z * z);
    const result = evaluate(values);
    if (Number.isFinite(result)) return result;
    const point = [x, y, z].slice(0, grid.cells.length).map((at) => formatNumber(at));
    const remedy = 'Look for a division by zero, or a root or logarithm of a negative number.';
    throw new InputError(`initial.${name}.formula`, `It has no finite value at (${point.join(', ')}).`, remedy);
  };
}

/** The centres of a few cells on each axis, the outermost among them. */
function probePoints(grid: Grid): number[][] {
  const along = (axis: number): number[] =>
    axis < grid.cells.length
      ? [0, 0.3, 0.5, 0.8, 1].map((part) => {
          return grid.origin[axis] + (Math.round(part * (grid.cells[axis] - 1)) + 0.5) * grid.spacing[axis];
        })
      : [0];
  return along(0).flatMap((x) => along(1).flatMap((y) => along(2).map((z) => [x, y, z])));
}

function findingsOn(
  name: string,
  { data, formula, invert }: InitialField,
  sampler: Sampler,
  { grid, fields }: Simulation,
): Finding[] {
  const findings: Finding[] = [];
  const warn = (cause: string, remedy: string): number =>
    findings.push({ severity: 'warning', place: `initial.${name}`, cause, remedy });
  const probed = probePoints(grid).map(([x, y, z]) => sampler(x, y, z));
  const { kind, range: [low, high] = [-Infinity, Infinity] } = fields.find((field) => field.name === name)!;
  const stray = probed.find((value) => value < low - 0.1 * (high - low) || value > high + 0.1 * (high - low));
  if (kind === 'phase' && stray !== undefined) {
    warn(`${name} starts at ${formatNumber(stray)} in places.`, `Keep it between ${low} and ${high}.`);
  }
  if (invert && !usesPhase(formula))
    warn('The formula does not use phase, so nothing is inverted.', 'Write phase in place of value.');
  if (!data) return findings;
  const sides = sidesOf(grid);
  const scales = data.cells.map((count, axis) => sides[axis] / (count * (data.spacing[axis] ?? 1)));
  if (data.fit === 'keep' && Math.min(...scales) < 0.99) {
    warn('The imported data is larger than the box, and is cut off.', 'Add cells, or let it fill the box.');
  } else if (data.fit === 'stretch' && Math.max(...scales) > 1.05 * Math.min(...scales)) {
    const shapes = `${data.cells.join(' × ')} samples are distorted on ${grid.cells.join(' × ')} cells.`;
    warn(`The imported ${shapes}`, 'Give the box the same proportions.');
  }
  return findings;
}

/** The fields that an initial state can set. */
export function settableFields({ fields }: Simulation): Simulation['fields'] {
  return fields.filter((field) => !field.derived);
}

function checkField(name: string, { data }: InitialField, simulation: Simulation): void {
  const place = `initial.${name.slice(0, 40)}`;
  const names = settableFields(simulation).map((field) => field.name);
  if (!names.includes(name)) {
    throw new InputError(place, 'The model does not start from such a field.', `Choose from ${names.join(', ')}.`);
  }
  const dimensions = simulation.grid.cells.length;
  if (data && data.cells.length > dimensions) {
    const cause = `The imported data is ${data.cells.length}-D and the domain is ${dimensions}-D.`;
    throw new InputError(place, cause, 'Remove the data, or give the domain as many dimensions.');
  }
}

/** The simulation with the case's `initial` section in place of the model's own initial state. */
export function withInitialState(simulation: Simulation, state: InitialState, seed: number): Simulation {
  const entries = Object.entries(state);
  if (entries.length === 0) return simulation;
  const { initial, follow } = simulation;
  const given = new Map<string, Sampler>();
  const findings = [...simulation.findings];
  const inModelOrder = (name: string): number => simulation.fields.findIndex((field) => field.name === name);
  const unset = (name: string): Sampler => (given.size > 0 && follow?.(name, given)) || initial(name);
  for (const [name, field] of entries.sort(([a], [b]) => inModelOrder(a) - inModelOrder(b))) {
    checkField(name, field, simulation);
    const sampler = startOf(name, field, { simulation, seed, own: () => unset(name) });
    findings.push(...findingsOn(name, field, sampler, simulation));
    given.set(name, sampler);
  }
  return { ...simulation, findings, initial: (name) => given.get(name) ?? unset(name) };
}
