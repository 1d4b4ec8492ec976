import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ALLOYS } from '#core/physics/alloys/index.ts';
import { modelById } from '#core/project/models.ts';
import { PRESETS } from '#core/project/presets.ts';
import { binaryAlloy } from '#core/physics/calphad/alloy.ts';
import { problemOf } from '#core/errors.ts';
import { valueAt } from '#core/language/parameters/paths.ts';
import { caseSpec, readCase, withSettings } from '#core/project/case.ts';
import { expectTrueAdvice, judge } from '../../../support/advice.ts';
import { presetWith } from '../../../support/cases.ts';

/** `ADVICE_SEARCH=50` tries fifty times as many cases. */
const SEARCH = Number(process.env.ADVICE_SEARCH ?? 1);

/** Even in the logarithm. fast-check's own doubles crowd about zero. */
const spread = (low, high) =>
  fc.noBias(fc.nat(1e6)).map((part) => Number((low * (high / low) ** (part / 1e6)).toPrecision(4)));
const sometimes = (arbitrary, otherwise) =>
  fc.oneof({ weight: 2, arbitrary: fc.constant(otherwise) }, { weight: 1, arbitrary });

const alloyCases = fc.record({
  alloy: fc.constantFrom(...ALLOYS.map(({ id }) => id)),
  solute: fc.oneof(
    spread(1e-4, 0.1),
    spread(0.1, 0.9),
    spread(1e-3, 0.5).map((rest) => 1 - rest),
  ),
  undercooling: fc.oneof(
    spread(0.01, 30),
    spread(10, 500),
    spread(0.01, 100).map((above) => -above),
  ),
  cells: fc.constantFrom([600], [32, 32], [200, 100], [640, 640], [64, 64, 64]),
  scheme: sometimes(fc.constant('plain'), 'isotropic'),
  width: sometimes(spread(1e-10, 1e-6), 'auto'),
  spacing: sometimes(spread(1e-10, 1e-6), 'auto'),
  step: sometimes(spread(1e-12, 1e-5), 'auto'),
  end: spread(1e-6, 1e-2),
  radius: sometimes(spread(1e-10, 1e-5), 'auto'),
  x: sometimes(spread(1e-8, 1e-5), 0),
  layer: sometimes(spread(1e-9, 1e-5), 0),
  randomSeeds: sometimes(fc.nat(30), 0),
  nucleationSites: sometimes(fc.nat(5), 0),
  nucleationUndercooling: spread(1, 400),
  coolingRate: sometimes(spread(1, 1e7), 0),
  gradient: sometimes(spread(1e3, 1e8), 0),
  pullingSpeed: sometimes(spread(1e-5, 0.1), 0),
  movingWindow: sometimes(fc.boolean(), false),
});

function alloyCase(drawn) {
  const { alloy, solute, undercooling, cells, width, spacing, step, end, radius, x, layer } = drawn;
  const { randomSeeds, nucleationSites, nucleationUndercooling, coolingRate, gradient, pullingSpeed, movingWindow } =
    drawn;
  const { material: build, interfaceEnergy, liquidDiffusivity, molarVolume } = ALLOYS.find(({ id }) => id === alloy);
  const material = build();
  const liquidus = binaryAlloy(material).liquidus(solute) ?? 800;
  const temperature = Math.max(0.6 * liquidus, liquidus - undercooling);
  const composition = { [material.elements[1]]: solute };
  return readCase({
    ...{ format: 1, model: 'kks', material },
    parameters: { temperature, composition, interfaceWidth: width, interfaceEnergy, liquidDiffusivity, molarVolume },
    domain: { cells, spacing },
    time: { end, step },
    solver: { scheme: drawn.scheme },
    solid: { seeds: [{ position: [x, 0] }], radius, layer, randomSeeds, nucleationSites, nucleationUndercooling },
    thermal: { coolingRate, gradient, pullingSpeed, movingWindow },
  });
}

/** The path and the declaration of every setting that a form would show as a number, a switch or a choice. */
function leavesOf(settings, members, parent = '') {
  return Object.entries(members).flatMap(([key, spec]) => {
    const path = parent + key;
    if (['output', 'seed'].includes(path) || spec.applies?.((place) => valueAt(settings, place)) === false) return [];
    if (spec.kind === 'group') return leavesOf(settings, spec.members, `${path}.`);
    if (spec.kind === 'list')
      return valueAt(settings, path).length ? leavesOf(settings, spec.members, `${path}.0.`) : [];
    return ['number', 'automatic', 'vector', 'boolean', 'choice'].includes(spec.kind) ? [{ path, spec }] : [];
  });
}

const OTHERS = PRESETS.filter(({ model }) => model !== 'kks');
const MODELS = [...new Set(OTHERS.map(({ model }) => model))];
/** Most advice is about these. */
const ADVISED = /step$|spacing|radius|semiAxes|layer|[wW]idth|undercooling|temperature|mean|cells/;
const change = fc.record({ pick: fc.noBias(fc.nat(1e6)), isAdvised: fc.boolean(), factor: spread(1 / 50, 50) });
const presetCases = fc.record({
  preset: fc
    .constantFrom(...MODELS)
    .chain((id) => fc.constantFrom(...OTHERS.filter(({ model }) => model === id).map(({ id }) => id))),
  changes: fc.array(change, { minLength: 1, maxLength: 4 }),
});

function perturbed(settings, { pick, isAdvised, factor }) {
  const all = leavesOf(settings, caseSpec(modelById(settings.model)).members);
  const leaves = all.filter(({ path }) => !isAdvised || ADVISED.test(path));
  const { path, spec } = leaves[pick % leaves.length];
  const old = valueAt(settings, path);
  const scaled = (value) => {
    const bounded = Math.min(spec.max ?? Infinity, Math.max(spec.min ?? -Infinity, (value || 0.1) * factor));
    return spec.integer ? Math.round(bounded) : bounded;
  };
  const options = Object.keys(spec.options ?? {});
  const value = {
    boolean: () => !old,
    choice: () => options[Math.floor(pick / leaves.length) % options.length],
    vector: () => old.map(scaled),
    number: () => scaled(old),
    automatic: () => scaled(old === 'auto' ? judge(settings).simulation?.automatic[path] : old),
  }[spec.kind]();
  try {
    return withSettings(settings, { [path]: value });
  } catch (error) {
    problemOf(error);
    return settings;
  }
}

const presetCase = ({ preset, changes }) => changes.reduce(perturbed, presetWith(preset));

describe('advice that is followed removes its finding', () => {
  test.each([
    ['for library alloys', alloyCases, alloyCase, 120, 10],
    ['for the other models', presetCases, presetCase, 400, 25],
  ])('%s', { timeout: 300_000 * SEARCH }, async (_, arbitrary, caseOf, count, leastKinds) => {
    const kinds = new Set();
    const property = fc.property(arbitrary, (drawn) =>
      expectTrueAdvice(caseOf(drawn)).forEach((kind) => kinds.add(kind)),
    );
    await fc.assert(property, { seed: 14, numRuns: count * SEARCH, endOnFailure: true });
    expect(kinds.size).toBeGreaterThanOrEqual(leastKinds);
  });
});
