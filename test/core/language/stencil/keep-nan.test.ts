import { afterAll, describe, expect, test } from 'vitest';
import { kernel } from '#core/language/stencil/stages.ts';
import { caseOfPreset, presetById } from '#core/project/presets.ts';
import { evaluate } from '#core/language/expression/evaluate.ts';
import { FUNCTIONS } from '#core/language/expression/functions.ts';
import { formula, parseFormula } from '#core/language/expression/parse.ts';
import { simplify } from '#core/language/expression/simplify.ts';
import { call, substitute, toExpr, variable } from '#core/language/expression/tree.ts';
import { prepareCase, withSettings } from '#core/project/case.ts';
import { compileKernels } from '#core/language/stencil/kernels.ts';
import { OPERATORS } from '#core/language/stencil/operators.ts';
import { openDevice } from '#native/devices/choose.ts';
import { cellFunction } from '#native/devices/webgpu/wgsl-cells.ts';
import { createGridSolver } from '#native/engine/grid-solver.ts';
import { executeRun } from '#native/run/driver.ts';
import { createRun } from '#native/files/storage/run-folder.ts';
import { AVAILABLE } from '../../../support/backends.ts';
import { scratchPaths, smallDendrite } from '../../../support/runs.ts';

const scratch = scratchPaths(afterAll);
const named = (texts) => texts.map((text) => [text, parseFormula(text)]);

/** Each function with `bad` in each place. The other arguments are such that the result depends on it. */
const POINTWISE = [...FUNCTIONS].flatMap(([op, { length }]) =>
  Array.from({ length }, (_, place) => {
    const others = { or: ['zero', 'zero'], if: [place === 2 ? 'zero' : 'half', 'half', 'zero'] }[op];
    const names = Array.from({ length }, (_, index) => (index === place ? 'bad' : (others?.[index] ?? 'half')));
    return [`${op}(${names})`, call(op, ...names.map((name) => variable(name)))];
  }),
);
const LOST = [
  ...POINTWISE,
  ...named(['zero^bad', 'bad^2', 'bad^0.3', '2^bad', 'min(bad, 1)', 'max(bad, 1)', 'clamp(bad, 0, 1)']),
  ...named(['if(bad < 1, half, zero)', 'if(bad > 1 or half > 1, half, zero)', 'if(half < 1 and bad < 1, half, zero)']),
];
const STENCILS = named([
  ...['sum(grad(bad))', 'div(grad(bad))', 'lap(bad)', 'mean(bad)', 'at(bad, 1)', 'norm(vec(bad))'],
  ...['dx', 'dy', 'dz', 'dxx', 'dyy', 'dzz', 'dxy'].map((op) => `${op}(bad)`),
  ...['dot(vec(bad), vec(half))', 'dot(vec(half), vec(bad))', 'strongest(bad, half)', 'strongest(x, bad)'],
  ...['strongest(x, if(y > 0 and y < 2, 0, bad))', 'div(strongest(x, bad) * grad(x))'],
  'div(tanh(max(bad, half)) * grad(x))',
]);
/** These guard against a NaN, and are all 1. */
const GUARDED = named([
  ...['if(half > 0, 1, bad)', 'if(zero > 0, bad, 1)', 'half > 0 or bad > 0', 'bad > 0 or half > 0'],
  ...['1 - (zero > 0 and bad > 0)', '1 - (bad > 0 and zero > 0)'],
]);
/** A NaN that is known when the kernel is built takes other paths. */
const FOLDED = LOST.map(([name, tree]) => [`${name}, folded`, substitute(tree, { bad: toExpr(NaN) })]);

const mirrored = (cells) => ({
  cells,
  walls: cells.map(() => ['mirror', 'mirror']),
  spacing: cells.map(() => 1),
  origin: cells.map(() => 0),
});
const BARE = { scales: { length: 1, time: 1 }, precision: 'f32', seed: 1, reductions: {}, observe: (sums) => sums };

/** One step that gives each formula a layer of 2 × 2 cells. All share one field, which keeps the shader small. */
async function valuesOf(backend, formulas, program, initial) {
  const f = formulas.reduceRight((rest, [, tree], index) => formula`if(x < ${index + 1}, ${tree}, ${rest})`, toExpr(0));
  const stages = [kernel({ f })];
  const whole = { ...BARE, state: { source: {}, half: {}, zero: {} }, stages, ...program };
  const simulation = { grid: mirrored([formulas.length, 2, 2]), timeStep: 1, initial };
  const solver = await createGridSolver(whole, simulation, { backend, threads: 1 }, openDevice);
  try {
    await solver.advance(1);
    const fields = {};
    const values = await solver.read('f', solver.owned);
    formulas.forEach(([name], x) => (fields[name] = values.filter((_, cell) => cell % formulas.length === x)));
    return { fields, observed: await solver.observe() };
  } finally {
    await solver.dispose();
  }
}

test('on the host, a NaN comes through each function unless it is guarded against', () => {
  const values = { bad: NaN, half: 0.5, zero: 0 };
  const kept = [...LOST, ...FOLDED].filter(([, tree]) => !Number.isNaN(evaluate(simplify(tree), values)));
  expect(kept.map(([name]) => name)).toEqual([]);
  for (const [name, tree] of GUARDED) expect(evaluate(tree, values), name).toBe(1);
});

test('the formulas here leave out no operator', () => {
  const used = STENCILS.flatMap(([text]) => text.match(/\w+(?=\()/g));
  expect(used).toEqual(expect.arrayContaining([...OPERATORS.keys()]));
});

describe.each(['wasm', 'native', 'webgpu'])('on %s', (backend) => {
  const check = test.skipIf(!AVAILABLE[backend]);
  const definitions = { bad: formula`sqrt(source)` };

  check.each(backend === 'wasm' ? ['f32', 'f64'] : ['f32'])(
    'a NaN comes through each function, operator and reduction in %s, unless it is guarded against',
    async (precision) => {
      const inOneCell = formula`if(x + y + z < 2, bad, half)`;
      const reductions = { most: { kind: 'max', of: inOneCell }, total: { kind: 'sum', of: inOneCell } };
      const lost = [...LOST, ...FOLDED, ...STENCILS];
      const { fields, observed } = await valuesOf(
        backend,
        [...lost, ...GUARDED],
        { precision, definitions, reductions, keepsNaN: true },
        (name) => () => ({ source: -1, half: 0.5, zero: 0 })[name],
      );
      expect(lost.map(([name]) => name).filter((name) => !fields[name].every(Number.isNaN))).toEqual([]);
      for (const [name] of GUARDED) expect(new Set(fields[name]), name).toEqual(new Set([1]));
      expect(observed).toEqual({ most: NaN, total: NaN });
    },
  );

  // The graph is rewritten before any back end sees it, so one of them will do.
  test.runIf(backend === 'wasm')('keeping a NaN changes no bit of any other result', async () => {
    const formulas = [...POINTWISE, ...STENCILS.slice(-4), ['sum', formula`half * bad + min(bad * zero, half) * 3`]];
    const initial = (name) => (x, y, z) => Math.round(4 + 4 * Math.sin(name.charCodeAt(0) * x + 3 * y + z)) / 9;
    const [plain, keeping] = [
      await valuesOf(backend, formulas, { definitions }, initial),
      await valuesOf(backend, formulas, { definitions, keepsNaN: true }, initial),
    ];
    expect(keeping.fields).toEqual(plain.fields);
  });

  check.each(['tanh(ln(0.5 - t))', ...(backend === 'wasm' ? ['if(min(sqrt(0.5 - t), u) > 0, 0.1, 0.2)'] : [])])(
    'the rate %s fails a run',
    async (rate) => {
      const folder = scratch();
      const changes = { 'domain.cells': [16, 8], 'time.end': 1, 'time.step': 0.125, 'equations.fields.0.rate': rate };
      await createRun(folder, withSettings(caseOfPreset(presetById('own-rates')), changes), { targetStep: 8 });
      expect(await executeRun({ folder, device: { backend, threads: 1 } })).toMatchObject({
        status: 'failed',
        failure: { cause: expect.stringContaining('v is no longer finite at step 6 ') },
      });
    },
  );

  check('one NaN among the quiet tiles of a built-in model outlasts their sorting', async () => {
    const simulation = prepareCase(smallDendrite());
    const program = simulation.plan().program;
    const [farX, farY] = [60.5, 45.5];
    const { spacing, origin } = simulation.grid;
    const isFar = (x, y) => Math.hypot((x - origin[0]) / spacing[0] - farX, (y - origin[1]) / spacing[1] - farY) < 0.5;
    const initial = (name) => (x, y, z) => (name === 'phi' && isFar(x, y) ? NaN : simulation.initial(name)(x, y, z));
    const solver = await createGridSolver(program, { ...simulation, initial }, { backend, threads: 1 }, openDevice);
    await solver.advance(20);
    const { solidFraction } = await solver.observe().finally(() => solver.dispose());
    expect(solidFraction).toBeNaN();
  });
});

test('a shader fences the sums that regrouping would undo, and no others', () => {
  const fencesIn = (text) => {
    const program = { ...BARE, state: { a: {}, b: {}, c: {} }, stages: [kernel({ f: parseFormula(text) })] };
    const { passes } = compileKernels(program, { grid: mirrored([4]), timeStep: 1, shareFaces: false });
    return cellFunction('f', passes[0].forms[0], { strides: [1, 0, 0] }).split('fence(').length - 1;
  };
  expect(['a + b - a', 'a - 3 * b - 0.001 * b', 'exp(a)', 'a + b - c'].map(fencesIn)).toEqual([1, 1, 1, 0]);
});
