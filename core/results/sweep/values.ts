import { InputError } from '#core/errors.ts';
import { specAt, valueAt } from '#core/language/parameters/paths.ts';
import { childPath, readNumber } from '#core/language/parameters/read.ts';
import type { GroupSpec, Measure, Spec } from '#core/language/parameters/spec.ts';
import { splitNumber } from '#core/language/text/numbers.ts';

export type SweepValue = number | string | boolean;
export const MAX_SWEEP_RUNS = 400;

/** One setting that a sweep can vary. */
export interface Variable {
  path: string;
  label: string;
  /** For a number. */
  measure?: Measure;
  /** For a choice: stored value → label. */
  options?: Record<string, string>;
}

const FRACTION: Measure = { above: 0, below: 1, displayUnit: 'at%' };
const SWITCH = { true: 'On', false: 'Off' };

function variablesIn(spec: Spec, path: string, root: unknown, owner = ''): Variable[] {
  if (spec.applies && !spec.applies((place) => valueAt(root, place))) return [];
  const label = owner + spec.label;
  const keys = Object.keys(valueAt(root, path) ?? {});
  const members = (parent: GroupSpec['members'], at: string, prefix: string): Variable[] =>
    Object.entries(parent).flatMap(([key, member]) => variablesIn(member, childPath(at, key), root, prefix));
  const entry = (key: string, name: string, measure: Measure): Variable => ({
    path: childPath(path, key),
    label: `${label}, ${name}`,
    measure,
  });
  switch (spec.kind) {
    case 'number':
    case 'automatic':
      return [{ path, label, measure: spec }];
    case 'choice':
    case 'boolean':
      return [{ path, label, options: spec.kind === 'choice' ? spec.options : SWITCH }];
    case 'vector':
      return keys.map((key, axis) => entry(key, 'xyz'[axis] ?? String(axis + 1), spec));
    case 'composition':
      return keys.map((key) => entry(key, key[0] + key.slice(1).toLowerCase(), FRACTION));
    case 'group':
      return members(spec.members, path, owner);
    case 'list':
      return keys.flatMap((key, index) => {
        const name = valueAt(root, `${path}.${key}.name`);
        return members(spec.members, childPath(path, key), `${spec.itemLabel} ${name ?? index + 1}: `);
      });
    default:
      return [];
  }
}

/** The settings of a case that its form shows as a number or a choice. */
export function variablesOf(spec: GroupSpec, settings: unknown): Variable[] {
  return variablesIn(spec, '', settings);
}

/** Any other path that holds a number, such as one inside a material, is a plain number named by its path. */
export function variableAt(spec: GroupSpec, settings: unknown, typed: string): Variable {
  const path = typed.trim().replace(/\[(\d+)\]/g, '.$1');
  specAt(spec, path);
  const listed = variablesOf(spec, settings).find((known) => known.path.toLowerCase() === path.toLowerCase());
  if (listed) return listed;
  if (typeof valueAt(settings, path) === 'number') return { path, label: path, measure: {} };
  const remedy = 'Vary a single number or choice, such as parameters.temperature or domain.cells.0.';
  throw new InputError(path, 'This is not a setting that a sweep can vary.', remedy);
}

export function checkRunCount(count: number, place: string): void {
  if (count <= MAX_SWEEP_RUNS) return;
  throw new InputError(place, `That makes over ${MAX_SWEEP_RUNS} runs.`, 'Use fewer values, or a longer step.');
}

/** Semicolons, or commas followed by a space, leave room for decimal commas. */
function splitList(text: string): string[] {
  const separator = [/[;\n\t]/, /,\s+/].find((pattern) => pattern.test(text)) ?? ',';
  return text.split(separator).flatMap((item) => item.trim() || []);
}

function unitOfLast(items: string[], place: string): string | undefined {
  return items.map((item) => splitNumber(item, place)?.[1]).findLast(Boolean);
}

function readRange(measure: Measure, parts: string[], place: string, assumed?: string): number[] {
  const unit = unitOfLast(parts.slice(0, 2), place) ?? unitOfLast(parts, place) ?? assumed;
  const [from, to] = parts.slice(0, 2).map((end) => readNumber(measure, end, place, unit));
  const step = Math.abs(readNumber({ unit: measure.unit, integer: measure.integer }, parts[2], place, unit));
  if (step === 0) throw new InputError(place, 'The step is zero.', 'Write it like 760 to 780 step 5.');
  const count = Math.floor(Math.abs(to - from) / step + 1e-9) + 1;
  checkRunCount(count, place);
  const digits = Math.min(100, Math.max(0, 10 - Math.floor(Math.log10(step))));
  return Array.from({ length: count }, (_, index) =>
    Number((from + Math.sign(to - from) * index * step).toFixed(digits)),
  );
}

function readChoice(options: Record<string, string>, item: string, place: string): SweepValue {
  const typed = item.toLowerCase();
  const key = Object.keys(options).find((name) => [name, options[name]].some((text) => text.toLowerCase() === typed));
  if (key !== undefined) return options === SWITCH ? key === 'true' : key;
  const remedy = `Choose from ${Object.keys(options).join(', ')}.`;
  throw new InputError(place, `"${item.slice(0, 40)}" is not one of the choices.`, remedy);
}

/**
 * Reads `760, 770, 780`, `2.5, 5, 10 nm` or `760 to 780 step 5`. A bare number takes the last unit that is given,
 * or else `assumed`, or else SI.
 */
export function readValues({ path, measure = {}, options }: Variable, text: string, assumed?: string): SweepValue[] {
  if (text.length > 20_000) throw new InputError(path, 'The list of values is too long.', 'Shorten it.');
  const items = splitList(text.trim().replace(/^\[(.*)\]$/s, '$1'));
  const range = text.trim().split(/\s(?:to|step)\s/i);
  if (!items.length || (!options && range.length !== 1 && range.length !== 3)) {
    const cause = items.length ? 'A range needs its two ends and a step.' : 'There are no values.';
    throw new InputError(path, cause, 'Write a list like 760, 770, 780 or a range like 760 to 780 step 5.');
  }
  checkRunCount(items.length, path);
  if (options) return [...new Set(items.map((item) => readChoice(options, item, path)))];
  if (items.some((item) => /\d\s+\d/.test(item))) {
    throw new InputError(
      path,
      'Digits on both sides of a space could be one value or two.',
      'Put commas between values.',
    );
  }
  if (range.length === 3) return [...new Set(readRange(measure, range, path, assumed))];
  const unit = unitOfLast(items, path) ?? assumed;
  return [...new Set(items.map((item) => readNumber(measure, item, path, unit)))];
}
