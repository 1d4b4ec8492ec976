import { expect } from 'vitest';
import { specAt, valueAt } from '#core/language/parameters/paths.ts';
import { parseQuantity } from '#core/language/parameters/units.ts';
import { caseSpec, withSettings } from '#core/project/case.ts';
import { modelById } from '#core/project/models.ts';
import { preflight } from '#core/project/preflight.ts';

const QUANTITY = /(?<![\w.-])-?\d+(?:\.\d+)?(?:e-?\d+)?(?![\w-])(?: (?:J\/cm³|[pnµm]?[ms]\b|K\b))?/g;
/** Advice in words alone: the setting, and the way that it is to go. */
const DIRECTIONS: [RegExp, string, number][] = [
  [/lower the temperature/i, 'parameters.temperature', -1],
  [/raise the temperature|less undercooling/i, 'parameters.temperature', 1],
  [/lower the undercooling/i, 'parameters.undercooling', -1],
  [/raise the undercooling/i, 'parameters.undercooling', 1],
  [/thinner (interface|one)/i, 'parameters.interfaceWidth', -1],
  [/shorten (it|the step)/i, 'time.step', -1],
];
const MOST_ROUNDS = 12;

export const judge = (settings) => preflight(settings, { memoryBytes: Infinity, threads: 1 });

/** A finding without its numbers and units. */
const kindOf = ({ place, cause }) =>
  `${place}: ${cause
    .split(':')[0]
    .match(/[a-z]{4,}/gi)
    ?.join(' ')}`;
const textOf = ({ place, cause, remedy }) => `${place}: ${cause} ${remedy}`;

const unitAt = (settings, path) => specAt(caseSpec(modelById(settings.model)), path).unit ?? '';

/** With nothing to apply, a user types the remedy's first value into the field at fault, or picks "auto" for it. */
function asRead(settings, simulation, finding) {
  const { place, remedy } = finding;
  const [first] = remedy.match(QUANTITY) ?? [];
  if (finding.settings || !first) return finding;
  const value = parseQuantity(first, { unit: unitAt(settings, place) }, place);
  return { ...finding, settings: { [place]: value === simulation?.automatic[place] ? 'auto' : value } };
}

/** The case after a user has typed in what the remedy says, which must be what Apply would set. */
function followed(settings, finding) {
  const printed = finding.remedy.replace('zero', '0').match(QUANTITY) ?? [];
  const typed = Object.entries(finding.settings).map(([path, value]) => {
    const unit = unitAt(settings, path);
    const read = printed.flatMap((text) => {
      try {
        return parseQuantity(text, { unit }, path);
      } catch {
        return [];
      }
    });
    const asPrinted = (own, old) => {
      if (typeof own !== 'number' || own === old) return own;
      const found = read.find((number) => Math.abs(number - own) <= 1e-13 * Math.abs(own));
      expect(found, `${own} is not in "${textOf(finding)}"`).toBeDefined();
      return found;
    };
    const old = valueAt(settings, path);
    return [path, Array.isArray(value) ? value.map((own, at) => asPrinted(own, old[at])) : asPrinted(value, old)];
  });
  return withSettings(settings, Object.fromEntries(typed));
}

function directionsOf(settings, simulation, finding): [string, number][] {
  const named = Object.entries(finding.settings ?? {}).flatMap(([path, value]) => {
    const old = valueAt(settings, path);
    if (Array.isArray(value)) return value.map((own, at) => [`${path}.${at}`, Math.sign(own - old[at])]);
    const [from, to] = [old, value].map((own) => (own === 'auto' ? simulation?.automatic[path] : own));
    return [[path, Math.sign(to - from)]];
  });
  return [...named, ...DIRECTIONS.filter(([words]) => words.test(finding.remedy)).map(([, path, way]) => [path, way])];
}

function expectAgreement(settings, findings, simulation) {
  const all = findings.flatMap((finding) =>
    directionsOf(settings, simulation, finding).map(([path, way]) => ({ path, way, text: textOf(finding) })),
  );
  for (const { path, way, text } of all) {
    const opposite = all.find((other) => other.path === path && other.way * way < 0);
    expect(opposite?.text, `against "${text}"`).toBeUndefined();
  }
}

/**
 * Each remedy that names a value removes its finding, no two pull a setting opposite ways, and
 * following one after another comes to an end. Returns the kinds that were followed.
 */
export function expectTrueAdvice(settings): string[] {
  const kinds = [];
  let current = settings;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const verdict = judge(current);
    const findings = verdict.findings.map((own) => asRead(current, verdict.simulation, own));
    expectAgreement(current, findings, verdict.simulation);
    let next;
    for (const finding of findings) {
      expect(textOf(finding)).not.toMatch(/NaN|undefined|Infinity|(?<!\w)–(?!\w)/);
      if (!finding.settings) continue;
      const mended = followed(current, finding);
      const after = judge(mended);
      const left = after.findings.find((other) => kindOf(other) === kindOf(finding));
      expect(left && textOf(left), `after "${textOf(finding)}"`).toBeUndefined();
      // A case that cannot be set up has no other findings, which is no cure.
      if (verdict.simulation)
        expect(after.simulation, `"${textOf(finding)}" leads to ${after.findings[0]?.cause}`).toBeDefined();
      kinds.push(kindOf(finding));
      next ??= mended;
    }
    if (!next) return kinds;
    current = next;
  }
  throw new Error(`The advice goes round in circles: ${kinds.slice(-4).join('; ')}`);
}
