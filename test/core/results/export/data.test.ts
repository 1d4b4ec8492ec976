import { writeFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { caseOfPreset, presetById, PRESETS } from '#core/project/presets.ts';
import { exportData } from '#core/results/export/data.ts';
import { methodsOf } from '#core/results/export/methods.ts';
import { prepareCase, withSettings } from '#core/project/case.ts';
import { pythonWith, scratchFolder } from '../../../support/programs.ts';
import { AWKWARD_TITLE, madeUpRun } from '../../../support/stored-run.ts';

const file = scratchFolder(afterAll);
const python = pythonWith('scipy', 'numpy');
const vtk = pythonWith('vtkmodules');

/** The composition spells out its own place and time, in cells of 4 nm and in microseconds. */
function runOn(cells: number[], title = `${AWKWARD_TITLE} Δµ`) {
  const settings = withSettings(caseOfPreset(presetById('bench-kks-2d')), { 'domain.cells': cells });
  const fields = {
    composition: (x, y, z, t) => (x + 100 * y + 1e4 * z) / 4e-9 + t * 1e12,
    phi: (x, y, z) => 0.5 - 0.5 * Math.tanh((Math.hypot(x, y, z) - 60e-9) / 8e-9),
  };
  return madeUpRun(settings, [0, 1e-6], fields, { tipPosition: (t) => 3 * t }, title);
}

async function written(runs, request) {
  const path = file(`data.${request.format}`);
  writeFileSync(path, await exportData([runs].flat(), request));
  return path;
}

test.skipIf(!python).each([
  [[7], -1, 'x', [7, 1], 'x', [7]],
  [[7, 5], -1, 'y,x', [5, 7], 'y,x', [5, 7]],
  [[7, 5, 4], 0, 'y,x,z', [5, 7, 4], 'z,y,x', [4, 5, 7]],
  [[7, 5], 'all', 'y,x,time', [5, 7, 2], 'time,y,x', [2, 5, 7]],
])(
  'SciPy and NumPy find every value of %j, frame %s, in its place',
  async (cells, frame, matAxes, matShape, npzAxes, npzShape) => {
    const script = `import numpy as np, scipy.io
def report(data, text, tips):
    axes = text(data['axisOrder']).split(',')
    at = {'y': 0, 'z': 0, 'time': data['time'].ravel()[0]}
    at.update(zip(axes, np.meshgrid(*[data[axis].ravel() for axis in axes], indexing='ij')))
    expected = (at['x'] + 100 * at['y'] + 1e4 * at['z']) / 4e-9 + at['time'] * 1e12
    right = np.allclose(data['composition'].squeeze(), expected, rtol=1e-7, atol=0)
    model = json.loads(text(data['caseJson']))['model']
    return [','.join(axes), data['composition'].shape, right, text(data['runTitle']), tips.ravel().tolist(), model]
mat, npz = scipy.io.loadmat(sys.argv[1]), np.load(sys.argv[2], allow_pickle=False)
from_matlab = report(mat, lambda t: str(t[0]), mat['series']['tipPosition'][0, 0])
print(json.dumps([from_matlab, report(npz, str, npz['series_tipPosition'])]))`;
    const run = runOn(cells);
    const rest = [true, run.record.title, [0, 3e-6], 'kks'];
    expect(
      python!(script, await written(run, { format: 'mat', frame }), await written(run, { format: 'npz', frame })),
    ).toEqual([
      [matAxes, matShape, ...rest],
      [npzAxes, npzShape, ...rest],
    ]);
  },
);

const READ_CSV = "import csv; print(json.dumps(list(csv.reader(open(sys.argv[1], encoding='utf-8')))))";

test.skipIf(!python)('a table has a row for each cell', async () => {
  const [headings, ...rows] = python!(
    READ_CSV,
    await written(runOn([7, 5]), { format: 'csv', frame: 0, mirror: true }),
  );
  expect([headings, rows.length]).toEqual([['x', 'y', 'composition', 'phi'], 14 * 10]);
  for (const [x, y, value] of rows) expect((Math.abs(x) + 100 * Math.abs(y)) / 4e-9).toBeCloseTo(Number(value), 6);
});

test.skipIf(!python)('names of runs stay text in a table, and none becomes a formula', async () => {
  const runs = [runOn([7], AWKWARD_TITLE), runOn([7], '=1+1,\n2')];
  const rows = python!(READ_CSV, await written(runs, { format: 'csv', series: true }));
  expect(rows.map((row) => row.at(-1))).toEqual(['run', AWKWARD_TITLE, AWKWARD_TITLE, "'=1+1,\n2", "'=1+1,\n2"]);
  expect(rows[2].slice(0, 3).map(Number)).toEqual([10, 1e-6, 3e-6]);
});

test.skipIf(!vtk).each([false, true])(
  'VTK finds a closed ball of the right volume in the STL, mirrored: %s',
  async (mirror) => {
    const script = `from vtkmodules.vtkIOGeometry import vtkSTLReader
from vtkmodules.vtkFiltersCore import vtkFeatureEdges, vtkMassProperties
reader, edges, mass = vtkSTLReader(), vtkFeatureEdges(), vtkMassProperties()
reader.SetFileName(sys.argv[1]); edges.FeatureEdgesOff()
for step in edges, mass: step.SetInputConnection(reader.GetOutputPort()); step.Update()
print(json.dumps([edges.GetOutput().GetNumberOfCells(), mass.GetVolume()]))`;
    const [openEdges, volume] = vtk!(script, await written(runOn([20, 19, 18]), { format: 'stl', mirror }));
    expect(openEdges).toBe(0);
    expect(Math.abs(volume / (((4 * Math.PI) / 3) * 0.06 ** 3 * (mirror ? 1 : 1 / 8)) - 1)).toBeLessThan(0.01);
  },
);

test.each([
  [[7, 5], { format: 'stl' }, /run is 2-D/],
  [[7, 5], { format: 'csv', frame: 'all' }, /holds one frame/],
  [[7, 5, 4], { format: 'stl', fields: ['phi'], level: 2 }, /never crosses 2/],
  [[600, 600, 600], { format: 'npz' }, /1\.73 GB/],
  [[8000, 8000], { format: 'csv' }, /too many for a table/],
])('%j as %j is refused', async (cells, request, message) => {
  await expect(exportData([runOn(cells)], request)).rejects.toThrow(message);
});

test('the methods give the version, the settings with their units, and the sources', () => {
  const run = runOn([7, 5]);
  const { paragraph, bibtex } = methodsOf(run.case, run.simulation, run.record);
  for (const fact of [
    'Liquidus 0.1.0',
    'Tennyson et al., 2015',
    '7 × 5 cells of size 4 nm',
    '770 K',
    '0.18 of Mg',
    '5 nm',
  ]) {
    expect(paragraph).toContain(fact);
  }
  expect(bibtex).toMatch(
    /@article\{Tennyson2015,\n {2}author = \{Tennyson, P\. G\. and Karthik[^@]*pages = \{48--64\}/,
  );
});

test('every preset has methods with no gap in them', () => {
  for (const preset of PRESETS) {
    const settings = caseOfPreset(preset);
    const { paragraph, bibtex } = methodsOf(settings, prepareCase(settings), {
      version: '1',
      step: 1,
      time: 1,
      seed: 1,
    });
    expect(paragraph + bibtex, preset.id).not.toMatch(/undefined|NaN|\[object| –[;,.]/);
    expect(bibtex.split('{').length).toBe(bibtex.split('}').length);
  }
});
