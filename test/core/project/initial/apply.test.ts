import { describe, expect, test } from 'vitest';
import { caseOfPreset, presetById, PRESETS } from '#core/project/presets.ts';
import { sampleOn } from '#core/language/grid/grid.ts';
import { settableFields } from '#core/project/initial/apply.ts';
import { stateFromArrays } from '#core/project/initial/import.ts';
import { packSamples } from '#core/language/text/packing.ts';
import { prepareCase, readCase, withSettings } from '#core/project/case.ts';
import { preflight } from '#core/project/preflight.ts';
import { pngOf } from '#native/files/figure/bitmaps.ts';
import { initialFromFile } from '#native/files/import/initial.ts';
import { openSolver } from '#native/run/open-solver.ts';

const ALLOY = withSettings(caseOfPreset(presetById('bench-kks-2d')), { 'domain.cells': [12, 8] });
const findingsOf = (settings) => preflight(withSettings(ALLOY, settings), { memoryBytes: 1e12, threads: 1 }).findings;

function start(field: string, settings: object) {
  const simulation = prepareCase(readCase(JSON.parse(JSON.stringify(withSettings(ALLOY, settings)))));
  return [...sampleOn(simulation.grid, simulation.initial(field))];
}

describe('formulas', () => {
  test('lengths are those of the case', () => {
    expect(start('phi', { 'initial.phi': 'x < 8*nm or x > Lx - dx' }).slice(0, 12)).toEqual([
      1, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1,
    ]);
  });

  test('the composition follows the phase field, onto the tie line', () => {
    const composition = start('composition', { 'initial.phi': 'x > Lx/2' });
    expect(composition[0]).toBe(0.18);
    expect(composition[11]).toBeCloseTo(0.119875, 4);
  });

  test('noise is uniform, repeatable, and differs between seeds', () => {
    const noise = (seed: number) =>
      start('composition', { seed, 'domain.cells': [100, 100], 'initial.composition': 'random' });
    expect(noise(1)).toEqual(noise(1));
    expect(noise(1)).not.toEqual(noise(2));
    expect(noise(1).reduce((sum, value) => sum + value ** 2, 0) / 1e4).toBeCloseTo(1 / 3, 1.7);
  });

  test.each([
    [{ 'initial.psi': '1' }, 'error', /does not start from such a field/],
    [{ 'initial.phi': 'sqrt(x - Lx/2)' }, 'error', /no finite value at/],
    [{ 'initial.phi': '255' }, 'warning', /starts at 255/],
  ])('%j is found before the run', (settings, severity, cause) => {
    expect(findingsOf(settings)).toContainEqual(
      expect.objectContaining({ severity, cause: expect.stringMatching(cause) }),
    );
  });
});

describe('imported data', () => {
  const values = Float32Array.from({ length: 96 }, (_, cell) => (cell % 5 ? Math.sin(cell) ** 2 : 0));
  const data = { cells: [12, 8], spacing: [4e-9, 4e-9], values };
  const initial = stateFromArrays(prepareCase(ALLOY), [['phi', data]], 'a frame');

  test('comes back exactly on its own grid', () => {
    expect(start('phi', { initial })).toEqual([...values]);
  });

  test("keeps its size in a larger box, whose rest is the model's own", () => {
    const larger = { 'domain.cells': [24, 8] };
    const [phi, own] = [start('phi', { ...larger, initial }), start('phi', larger)];
    expect(phi.slice(24, 48)).toEqual([...values.slice(12, 24), ...own.slice(36, 48)]);
  });

  test('is interpolated linearly on a finer grid, and extruded in 3-D', () => {
    const finer = start('phi', { initial, 'domain.cells': [24, 16, 4], 'domain.spacing': 2e-9 });
    expect(finer[3 * 24 * 16 + 3]).toBeCloseTo(0.75 * values[1] + 0.25 * values[2], 12);
  });

  test('a picture fills the box the right way up', () => {
    const picture = pngOf({ width: 3, height: 2, rgb: new Uint8Array(18).fill(255, 0, 3) }, 72);
    const phi = start('phi', { initial: initialFromFile(ALLOY, 'a.png', picture) });
    expect([phi[0], phi[11], phi[84], phi[95]]).toEqual([0, 0, 1, 0]);
  });

  test('is refused when damaged, larger than it says, or past the limit', () => {
    for (const samples of ['not base64!', initial.phi.data.samples.slice(0, 40), packSamples(new Float32Array(1e6))]) {
      expect(findingsOf({ initial, 'initial.phi.data.samples': samples })[0].cause).toMatch(/damaged/);
    }
    expect(() => findingsOf({ initial, 'initial.phi.data.cells': [5000, 5000] })).toThrow(/more than a case can hold/);
    expect(findingsOf({ initial, 'domain.cells': [12] })[0].cause).toMatch(/2-D and the domain is 1-D/);
  });
});

const OF_EACH_MODEL = [...Map.groupBy(PRESETS, ({ model }) => model).values()].map(([{ id }]) => id);

/** A surface does not fill its grid, so it is compared at its vertices. */
async function foundAndAsked(solver, { grid, mesh, initial }, name) {
  const start = initial(name);
  if (mesh?.kind !== 'surface') return [await solver.read(name, solver.owned), sampleOn(grid, start)];
  const {
    mesh: { points },
    fields,
  } = solver.meshFields();
  return [fields[name], Float64Array.from(fields[name], (_, at) => start(...points.subarray(3 * at, 3 * at + 3)))];
}

test.each(OF_EACH_MODEL)('the solver of %s starts from every field that can be set', async (id) => {
  const preset = caseOfPreset(presetById(id));
  const { grid, fields } = prepareCase(preset);
  const cells = grid.cells.map((count) => Math.min(count, 64));
  // Coarse blocks would flatten the ramp at a mirror wall.
  const uniform = preset.solver?.scheme === 'adaptive' ? { 'solver.refinement': 0 } : {};
  const small = withSettings(preset, {
    ...(preset.domain.cells ? { 'domain.cells': cells } : { 'domain.level': 3 }),
    ...uniform,
  });
  for (const { name } of settableFields({ fields })) {
    if (preset.model === 'level-set' && name === 'phi') continue;
    // A ramp, which a mesh holds as exactly as a grid does.
    const ramp = `${0.9 * prepareCase(small).initial(name)(0, 0, 0)} + 0.01 * x / Lx`;
    const simulation = prepareCase(withSettings(small, { [`initial.${name}`]: ramp }));
    const solver = await openSolver(simulation, { backend: 'wasm', threads: 1 });
    const [found, asked] = await foundAndAsked(solver, simulation, name);
    await solver.dispose();
    const error = Math.max(
      ...asked
        .map((value, cell) => Math.abs(found[cell] - value) / (0.1 + Math.abs(value)))
        .sort()
        .slice(-1),
    );
    expect(error, name).toBeLessThan(1e-5);
  }
});

test('a level set starts as the distance from the zero line of its formula', async () => {
  const preset = caseOfPreset(presetById('level-set-dendrite'));
  const simulation = prepareCase(withSettings(preset, { 'domain.cells': [64, 64], 'initial.phi': '0.5 - x / Lx' }));
  const solver = await openSolver(simulation, { backend: 'wasm', threads: 1 });
  const phi = await solver.read('phi', solver.owned);
  await solver.dispose();
  for (const cell of [29, 31, 32, 34]) {
    expect(phi[20 * 64 + cell] / simulation.grid.spacing[0]).toBeCloseTo(31.5 - cell, 5);
  }
});
