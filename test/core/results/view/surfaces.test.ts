import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { exportData } from '#core/results/export/data.ts';
import { compose } from '#core/results/figure/compose.ts';
import { figureOf } from '#core/results/figure/starters.ts';
import { atVertices, compacted } from '#core/numerics/mesh/mesh.ts';
import { sphereMesh } from '#core/numerics/mesh/shapes.ts';
import { aimAt, basisOf, OBLIQUE } from '#core/results/view/aim.ts';
import { surfaceOf } from '#core/results/view/mesh.ts';
import { pickTriangle, positionAtHit, valueAtHit, viewed } from '#core/results/view/pick.ts';
import { FONT_METRICS } from '#native/files/figure/fonts.ts';
import { executeRun } from '#native/run/driver.ts';
import { createRun, openRun } from '#native/files/storage/run-folder.ts';
import { caseOf } from '../../../support/cases.ts';
import { pythonWith } from '../../../support/programs.ts';
import { scratchPaths } from '../../../support/runs.ts';

const scratch = scratchPaths(afterAll);
const ball = sphereMesh([0, 0, 0], 2, 3);
const isHigh = (at: number) => ball.points[3 * ball.cells[at - (at % 3)] + 2] > 1;
const cap = compacted({ ...ball, cells: ball.cells.filter((_, at) => isHigh(at)) }).mesh;
const front = { field: 'phi', level: 0.5, solid: 'above' };

test('the home view faces the solid, or else the outside of a cap, however it is wound', () => {
  const aim = (mesh, phi) => aimAt({ mesh, fields: { phi: atVertices(mesh, phi) } }, front);
  const { azimuth, elevation } = aim(ball, (x, y) => Number(y < -1.5));
  expect([azimuth, elevation].map((angle) => Math.round(angle * 10) + 0)).toEqual([-16, 0]);
  expect(aim(ball, (x) => Number(Math.abs(x) > 1.5))).toBe(OBLIQUE);
  for (const cells of [cap.cells, cap.cells.toReversed()])
    expect(aim({ ...cap, cells }, () => 0).elevation).toBeGreaterThan(1.5);
});

test('a pick finds the near side of a sphere, the inside of a cap, and nothing beside them', () => {
  const pick = (mesh, elevation, right) => {
    const points = viewed(mesh.points, basisOf({ azimuth: -Math.PI / 2, elevation }), [1, 1, 1], [0, 0, 0]);
    return pickTriangle(points, surfaceOf(mesh).triangles, right, 0);
  };
  for (const [mesh, z] of [
    [ball, -1.6],
    [cap, 1.6],
  ]) {
    const hit = pick(mesh, -Math.PI / 2, 1.2);
    positionAtHit(hit, mesh.points).forEach((along, axis) => expect(along).toBeCloseTo([1.2, 0, z][axis], 1));
    expect(
      valueAtHit(
        hit,
        atVertices(mesh, (x) => 5 * x),
      ),
    ).toBeCloseTo(6, 5);
  }
  expect(pick(ball, 0.3, 2.01)).toBeUndefined();
});

describe('a run on a sphere', () => {
  const folder = scratch();
  const python = pythonWith('numpy', 'scipy', 'vtkmodules');
  const exported = async (name: string, request = {}) => {
    writeFileSync(scratch(name), await exportData([await openRun(folder)], { format: name.split('.')[1], ...request }));
    return scratch(name);
  };
  beforeAll(async () => {
    const sections = { domain: { radius: 12, level: 3 }, time: { end: 0.1 }, output: { frames: 1 } };
    const changes = { 'solid.seeds': [{ position: [0, 1, 0] }], initial: { temperature: { formula: 'x / 100' } } };
    await createRun(folder, caseOf('sphere-dendrites', sections, changes), { targetStep: 4 });
    await executeRun({ folder, device: {} });
  });

  test.skipIf(!python)('SciPy, NumPy and VTK find the same surface and fields in every format', async () => {
    const files = [
      await exported('all.mat', { frame: 'all' }),
      await exported('all.npz', { frame: 'all' }),
      await exported('fields.csv'),
      await exported('triangles.csv', { triangles: true }),
      await exported('mesh.stl'),
      join(folder, 'frames', readdirSync(join(folder, 'frames')).sort().at(-1)),
    ];
    const read = python(
      `import numpy as np, scipy.io
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader as Frame
from vtkmodules.vtkIOGeometry import vtkSTLReader as Stl
from vtkmodules.util.numpy_support import vtk_to_numpy as array
def opened(kind, name):
    reader = kind(); reader.SetFileName(name); reader.Update(); return reader.GetOutput()
m, z, frame = scipy.io.loadmat(sys.argv[1]), np.load(sys.argv[2]), opened(Frame, sys.argv[6])
rows, joins = [np.loadtxt(name, delimiter=',', skiprows=1) for name in sys.argv[3:5]]
same = lambda first, *others: all(np.array_equal(first, other) for other in others)
a, b, c = z['vertices'][z['triangles']].transpose(1, 0, 2)
print(json.dumps({
  'vertices': same(z['vertices'], m['vertices'], rows[:, :3], array(frame.GetPoints().GetData())),
  'triangles': same(z['triangles'], m['triangles'] - 1, joins, array(frame.GetCells().GetConnectivityArray()).reshape(-1, 3)),
  'phi': same(z['phi'][1], m['phi'][:, 1], rows[:, 3], array(frame.GetPointData().GetArray('phi'))),
  'start': np.allclose(z['temperature'][0], z['vertices'][:, 0] / 100),
  'area': np.linalg.norm(np.cross(b - a, c - a), axis=1).sum() / 2 / (4 * np.pi * 144),
  'stl': opened(Stl, sys.argv[5]).GetNumberOfPoints()}))`,
      ...files,
    );
    expect(read).toEqual({
      vertices: true,
      triangles: true,
      phi: true,
      start: true,
      area: expect.closeTo(1, 1),
      stl: 642,
    });
    expect(readFileSync(files[2], 'utf8')).toMatch(/^x,y,z,phi,temperature,crystal\n/);
  });

  test('frames on different meshes are not stacked', async () => {
    const run = await openRun(folder);
    const frame = async ({ index }) => ({ onMesh: { mesh: [ball, cap][index], fields: {} } });
    await expect(exportData([{ ...run, frame }], { format: 'npz', frame: 'all' })).rejects.toThrow('mesh changes');
  });

  test('a figure faces the crystal, and shows the melt dark from behind', async () => {
    const middleOf = async (view) => {
      const figure = figureOf([{ kind: 'surface', field: 'crystal', ...view }], { dpi: 30 });
      const { items } = await compose(figure, { openRun: () => openRun(folder), metrics: FONT_METRICS });
      const { width, height, rgb } = items.find(({ kind }) => kind === 'image').picture;
      const at = 3 * ((height >> 1) * width + (width >> 1));
      return Math.max(...rgb.subarray(at, at + 3));
    };
    expect(await middleOf({})).toBeGreaterThan(150);
    expect(await middleOf({ azimuth: -90, elevation: 0 })).toBeLessThan(60);
  });
});
