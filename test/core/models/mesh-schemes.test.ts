import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { wholeBox } from '#core/language/grid/grid.ts';
import { importMesh } from '#core/numerics/mesh/imported.ts';
import { prepareCase } from '#core/project/case.ts';
import { openSolver } from '#native/run/open-solver.ts';
import { openRun } from '#native/files/storage/run-folder.ts';
import { presetWith, seriesOf } from '../../support/cases.ts';
import { pythonWith } from '../../support/programs.ts';
import { liquidus, resultsOf, scratchPaths } from '../../support/runs.ts';

const scratch = scratchPaths(afterAll);
const coarse = (cells, spacing, others) => ({ 'domain.cells': [cells, cells], 'domain.spacing': spacing, ...others });

test.each([
  ['spinodal', coarse(24, 1, { 'parameters.degenerate': true })],
  ['unmixing-line', {}],
  ['unmixing-line', { 'method.name': 'recovery', 'time.step': 0.02 }],
  ['unmixing-disc', coarse(12, 0.025)],
  ['regular-solution', coarse(6, 1 / 64)],
  ['unmixing-strips', coarse(12, 1 / 128)],
  ['merging-bubbles', coarse(8, 0.25, { 'time.end': 0.1 })],
  ['elastic-unmixing', coarse(5, 0.05, { 'method.levels': 1 })],
  [
    'adaptive-discs',
    { 'method.levels': 2, 'parameters.height': 2.5, 'parameters.gradientEnergy': 0.1, 'time.step': 1e-4 },
  ],
  ['coupled-films', coarse(10, 0.03)],
  ['shrinking-wulff-shape', coarse(24, 1 / 12)],
  ['deep-quench', coarse(8, 0.04, { 'method.levels': 1, 'method.uniform': true })],
  ['faceted-particles', coarse(6, 1 / 8, { 'method.levels': 2 })],
  ['four-grains', coarse(8, 2, { 'solid.seeds': [{ position: [4, 4], radius: 6, angle: 0.1 }], 'time.step': 1 })],
  ['snow-crystal-on-cap', { 'domain.cells': [12, 12], 'parameters.width': 0.04, 'time.step': 2e-3 }],
])('%s goes on from a checkpoint bit for bit', async (preset, changes) => {
  const simulation = prepareCase(presetWith(preset, changes));
  const unbroken = await openSolver(simulation);
  await unbroken.advance(3);
  const fields = {};
  for (const name of unbroken.stateFields) fields[name] = await unbroken.read(name, unbroken.owned);
  const checkpoint = { ...structuredClone(await unbroken.saveState()), step: 3, read: async (name) => fields[name] };
  const resumed = await openSolver(simulation, { checkpoint });
  const ends = [];
  for (const solver of [unbroken, resumed]) {
    await solver.advance(3);
    ends.push([await solver.observe(), await solver.read(simulation.fields[0].name, wholeBox(solver.grid.cells))]);
    await solver.dispose();
  }
  expect(ends[1]).toEqual(ends[0]);
});

test('a faceted crystal grows on a torus of the user’s, and its heat is kept as the mesh follows it', async () => {
  const [around, across] = [36, 12];
  const at = (i, j) => 1 + (i % around) * across + (j % across);
  const lines = Array.from({ length: around * across }, (_, n) => {
    const [i, j] = [Math.floor(n / across), n % across];
    const [u, v] = [(2 * Math.PI * i) / around, (2 * Math.PI * j) / across];
    const point = [Math.cos(u), Math.sin(u)].map((part) => part * (1 + 0.4 * Math.cos(v)));
    const face = [at(i, j), at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)];
    return [`v ${point.join(' ')} ${0.4 * Math.sin(v)}`, `f ${face.join(' ')}`];
  });
  const obj = [0, 1].flatMap((kind) => lines.map((pair) => pair[kind])).join('\n');
  const settings = presetWith('snow-crystal-on-cap', {
    domain: { shape: 'imported', mesh: importMesh(Buffer.from(obj), 'torus.obj') },
    parameters: { width: 0.08, tension: 0.1, heatCapacity: 1, ambient: -1, release: 'even' },
    solid: { seeds: [{ position: [1, 0, 0.4] }], radius: 0.4 },
    time: { end: 0.1, step: 0.005 },
    'solver.tolerance': 1e-8,
  });
  const { solidFraction, meanEnthalpy, nodes } = await seriesOf(settings, {}, 1);
  expect(solidFraction[1]).toBeGreaterThan(1.5 * solidFraction[0]);
  expect(nodes[1]).toBeGreaterThan(nodes[0]);
  expect(meanEnthalpy[1]).toBeCloseTo(meanEnthalpy[0], 9);
});

const python = pythonWith('vtkmodules');
const whole = scratch();

test('an imported mesh runs, resumes, is measured and drawn from the command line', async () => {
  const [obj, file, broken] = [scratch('wedge.obj'), scratch('wedge.json'), scratch()];
  const corners = Array.from({ length: 49 }, (_, n) => `v ${(n % 7) * 0.05} ${Math.floor(n / 7) * 0.05} 0`);
  const faces = Array.from({ length: 41 }, (_, n) => n + 1).flatMap((n) =>
    n % 7 && n % 7 > n / 7 ? [`f ${n} ${n + 1} ${n + 8} ${n + 7}`] : [],
  );
  writeFileSync(obj, [...corners, ...faces].join('\n'));
  const changes = [
    'method.levels=1',
    'time.end=4e-4',
    'time.step=1e-4',
    'parameters.start=0.2*cos(20*x)',
    'output.frames=2',
  ].flatMap((change) => ['--set', change]);
  expect(
    (await liquidus('mesh', 'adaptive-discs', '--from', obj, '--out', file, ...changes, '--json')).json.triangles,
  ).toBe(42);
  expect((await liquidus('run', file, '--out', whole, '--json')).json.status).toBe('completed');
  await liquidus('run', file, '--out', broken, '--steps', '2');
  await liquidus('resume', broken, '--steps', '4');
  expect(await resultsOf(broken)).toEqual(await resultsOf(whole));
  const { readings } = (await liquidus('measure', whole, 'interface', '--json')).json;
  expect(readings.area).toBeGreaterThan(0.05);
  expect((await liquidus('figure', whole, '--field', 'indicator', '--out', scratch('wedge.png'))).code).toBe(0);
});

test.skipIf(!python)('VTK reads the frames of that run', async () => {
  const { onMesh } = await (await openRun(whole)).frame({ index: 2, fields: [], withMesh: true });
  const read = python(
    `from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader
r = vtkXMLUnstructuredGridReader(); r.SetFileName(sys.argv[1]); r.Update(); g = r.GetOutput()
a = g.GetPointData().GetArray('composition')
print(json.dumps([g.GetNumberOfCells(), g.GetCellType(0), [a.GetValue(i) for i in range(a.GetNumberOfValues())]]))`,
    join(whole, 'frames', readdirSync(join(whole, 'frames')).sort().at(-1)),
  );
  expect(read).toEqual([onMesh.mesh.cells.length / 3, 5, [...onMesh.fields.composition]]);
});
