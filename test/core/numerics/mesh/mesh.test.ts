import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readMeshFile } from '#core/numerics/mesh/formats.ts';
import { importMesh, unpackMesh } from '#core/numerics/mesh/imported.ts';
import { atVertices, edgesOf, meshCellCount, normalOf, vertexCount } from '#core/numerics/mesh/mesh.ts';
import { rasterise } from '#core/numerics/mesh/raster.ts';
import { boxMesh, discMesh, sphereMesh, teeMesh } from '#core/numerics/mesh/shapes.ts';
import { stlOf } from '#core/results/export/stl.ts';
import { randomSequence } from '#core/language/stencil/noise.ts';
import { surfaceOf } from '#core/results/view/mesh.ts';
import { AdaptiveFields } from '#core/numerics/elements/adaptive.ts';
import { startBisection } from '#core/numerics/elements/bisection.ts';
import { Space } from '#core/numerics/elements/space.ts';
import { SparseLu } from '#core/numerics/linear/sparse-lu.ts';
import { combined, multiplyBlocks } from '#core/numerics/linear/sparse.ts';
import { dot } from '#core/numerics/linear/vectors.ts';

const box = (cells, spacing = 1) => ({ cells, spacing: cells.map(() => spacing), origin: cells.map(() => 0) });
const areaOf = (mesh) => new Space(mesh).volumes.reduce((sum, volume) => sum + volume);
/** 1 for a disc and 2 for a sphere; a hanging vertex or a crack changes it. */
const euler = (mesh) => vertexCount(mesh) - edgesOf(mesh).count + meshCellCount(mesh);
const bytesOf = (text) => new TextEncoder().encode(text);

test.each([
  ['T', teeMesh(box([50, 60], 2), false), 4000, 1],
  ['disc', discMesh([1, 2], 3, 40), 9 * Math.PI, 1],
  ['sphere', sphereMesh([0, 0, 0], 2, 5), 16 * Math.PI, 2],
])('the %s has its area, and no crack', (_, mesh, area, characteristic) => {
  expect(areaOf(mesh) / area).toBeCloseTo(1, 3);
  expect(euler(mesh)).toBe(characteristic);
});

test('on a sphere, a spherical harmonic has its eigenvalue', () => {
  const space = new Space(sphereMesh([0, 0, 0], 1, 4));
  const u = atVertices(space.mesh, (x, y, z) => x * y * z);
  expect(dot(u, space.times(space.stiffness, u)) / dot(u, space.times(space.mass, u)) / 12).toBeCloseTo(1, 1.8);
});

test('refining and coarsening keep the mesh conforming and the integral exact, and can be undone', () => {
  const first = discMesh([0, 0], 1, 4);
  const random = randomSequence(3);
  const carried = new AdaptiveFields(
    startBisection(first),
    { u: atVertices(first, (x, y) => 2 + Math.sin(3 * x) * y) },
    1e-3,
  );
  const integral = () => dot(carried.space.volumes, carried.fields.u);
  const start = integral();
  for (let round = 0; round < 12; round++) {
    carried.refine(carried.refinable(() => random() < 0.15));
    carried.fields.u = carried.space.solveMass(carried.space.times(carried.space.mass, carried.fields.u));
    carried.coarsen(() => random() < 0.8);
    expect(euler(carried.space.mesh)).toBe(1);
    expect(integral() / start).toBeCloseTo(1, 12);
  }
  const most = carried.space.size;
  while (carried.coarsen(() => true));
  expect(carried.space.size).toBeLessThan(most / 5);
  expect(integral() / start).toBeCloseTo(1, 12);
});

test('the direct solver inverts an unsymmetric matrix of blocks', () => {
  const { pattern, mass, stiffness, size } = new Space(teeMesh(box([15, 18]), true), 2);
  const blocks = [
    [mass, combined(3, stiffness)],
    [combined(-1, stiffness, -0.5, mass), mass],
  ];
  const x = new Float64Array(2 * size).map(randomSequence(1));
  const product = new Float64Array(2 * size);
  multiplyBlocks(pattern, blocks, x, product);
  const found = new SparseLu(pattern, 2).factor(blocks).solve(product);
  expect(Math.max(...found.map((value, index) => Math.abs(value - x[index])))).toBeLessThan(1e-9);
});

test('a linear field is sampled exactly, with no value outside the mesh', () => {
  const mesh = discMesh([0, 0], 1, 6);
  const samples = rasterise(
    mesh,
    atVertices(mesh, (x, y) => x + 2 * y),
    { ...box([10, 10], 0.2), origin: [-1, -1] },
  );
  expect(samples[0]).toBeNaN();
  expect(samples[6 * 10 + 7]).toBeCloseTo(0.5 + 2 * 0.3, 6);
});

describe('import', () => {
  const OBJ = 'v 0 0 0\nv 2 0 0\nv 2 1 0\nv 0 1 0\nf 1/1 2/2 3/3 4/4\n';
  const GMSH_2 =
    '$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4\n1 0 0 0\n2 2 0 0\n3 2 1 0\n7 0 1 0\n$EndNodes\n' +
    '$Elements\n3\n1 1 2 0 1 1 2\n2 2 2 0 1 1 2 3\n3 2 2 0 1 1 3 7\n$EndElements\n';
  const GMSH_4 =
    '$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Nodes\n2 4 1 4\n0 1 0 1\n1\n0 0 0\n2 1 0 3\n2\n3\n4\n2 0 0\n2 1 0\n0 1 0\n$EndNodes\n' +
    '$Elements\n2 3 1 3\n1 1 1 1\n1 1 2\n2 1 2 2\n2 1 2 3\n3 1 3 4\n$EndElements\n';
  const facet = (...corners) =>
    `facet normal 0 0 1\nouter loop\n${corners.map((corner) => `vertex ${corner} 5\n`).join('')}endloop\nendfacet\n`;
  const STL = `solid plate\n${facet('0 0', '2 0', '2 1')}${facet('0 0', '2 1', '0 1')}endsolid\n`;

  test.each([
    ['OBJ', bytesOf(OBJ)],
    [
      'OBJ from Windows, with decimal commas',
      Buffer.from(
        `\ufeff${OBJ.replaceAll('2 ', '2,0 ').replaceAll('2/2,0', '2/2').replaceAll('\n', '\r\n')}`,
        'utf16le',
      ),
    ],
    ['Gmsh 2', bytesOf(GMSH_2)],
    ['Gmsh 4', bytesOf(GMSH_4)],
    ['text STL', bytesOf(STL)],
    ['binary STL', stlOf(surfaceOf(boxMesh({ ...box([1, 1]), spacing: [2, 1] })), 1, '')],
  ])('%s gives the plate', (_, bytes) => {
    const mesh = unpackMesh(importMesh(bytes, 'plate'), 'domain.mesh');
    expect([vertexCount(mesh), meshCellCount(mesh), areaOf(mesh)]).toEqual([4, 2, expect.closeTo(2, 12)]);
  });

  const fixture = (name: string) => readFileSync(new URL(`../../../fixtures/meshes/${name}`, import.meta.url));

  test.each([
    ['L-ngon.obj', 6, 4, 3],
    ['collinear.obj', 5, 3, 2],
    ['binary41.msh', 81, 122, 1.75],
    ['order3.msh', 81, 122, 1.75],
    ['binary22-order4.msh', 6, 4, 2],
    ['binary22-parametric.msh', 6, 4, 2],
    ['binary41-order2-parametric.msh', 6, 4, 2],
    ['text22-order5-incomplete.msh', 6, 4, 2],
  ])('%s has %i vertices, %i triangles and an area of %d', (name, vertices, triangles, area) => {
    const imported = importMesh(fixture(name), name);
    const mesh = unpackMesh(imported, '');
    expect([vertexCount(mesh), meshCellCount(mesh), areaOf(mesh)]).toEqual([
      vertices,
      triangles,
      expect.closeTo(area, 12),
    ]);
    expect(imported.repairs).toBe(name.includes('order') ? 'elements of higher order taken by their corners' : '');
  });

  test('a solid is not taken for its skin, and a binary file that is cut short is refused', () => {
    for (const name of ['solid-cube.msh', 'binary22-solid.msh'])
      expect(() => importMesh(fixture(name), name)).toThrow(/mesh of a solid/);
    expect(() => importMesh(fixture('binary41.msh').subarray(0, -99), 'a')).toThrow(/byte \d+: The file ends too soon/);
  });

  test('a polygon keeps its area and all its corners, from any corner, either way round, in any plane', () => {
    // A comb with corners on its straight sides, and a square that is slit to reach its hole.
    const comb = '0 0,1 0,2 0,5 0,5 3,4 3,4 1,3 1,3 3,2 3,2 1,1 1,1 3,0 3,0 2,0 1';
    const frame = '0 0,3 0,3 3,0 3,0 0,1 1,1 2,2 2,2 1,1 1';
    for (const [outline, vertices, area] of [
      [comb, 16, 11],
      [frame, 8, 8],
    ]) {
      const corners = outline.split(',').map((corner) => corner.split(' ').map(Number));
      for (let first = 0; first < 2 * corners.length; first++) {
        const order = corners.map((_, at) => corners[(first + at) % corners.length]);
        if (first >= corners.length) order.reverse();
        const points = order.map(([x, y]) => (first % 2 ? [x, y, 0] : [0.6 * x, y, 0.8 * x]).join(' '));
        const obj = `v ${points.join('\nv ')}\nf \\\n${points.map((_, at) => at + 1).join(' ')}`;
        const stl = `solid\nfacet normal 0 0 1\nouter loop\nvertex ${points.join('\nvertex ')}\nendloop`;
        for (const text of [obj, stl]) {
          const mesh = unpackMesh(importMesh(bytesOf(text), 'a'), '');
          expect([vertexCount(mesh), areaOf(mesh)]).toEqual([vertices, expect.closeTo(area, 10)]);
        }
      }
    }
    const dart = GMSH_2.replace('2 2 0 0', '2 0.5 0.5 0').replace(/\$Elements[^]*/, '$Elements\n1\n1 3 0 1 2 3 7\n');
    expect(areaOf(unpackMesh(importMesh(bytesOf(dart), 'a'), ''))).toBeCloseTo(0.75, 12);
  });

  test('duplicate vertices, repeated triangles and flipped ones are mended, and reported', () => {
    const imported = importMesh(bytesOf(`${OBJ}v 2.0000001 1 0\nv 3 0 0\nf 2 5 6\nf 3 2 1\n`), 'rough.obj');
    expect(imported.repairs).toBe(
      '1 duplicate vertex merged, 1 empty or repeated triangle dropped, 1 flipped triangle turned over',
    );
    const { points, cells } = unpackMesh(imported, '');
    for (let at = 0; at < cells.length; at += 3)
      expect(normalOf(points, ...cells.subarray(at, at + 3))[2]).toBeGreaterThan(0);
  });

  test.each([
    [`${OBJ}v 1 1 4\nf 1 3 5\n`, /More than two triangles share the edge at \(0, 0, 0\)/],
    [`${OBJ}v 5 0 0\nv 6 0 0\nv 6 1 0\nf 5 6 7\n`, /separate pieces/],
    [`${OBJ}v 1 0.5 0\nf 2 1 5\n`, /folded/],
    [`${OBJ}v 1 0 0\nf 2 1 5\n`, /on one line/],
    [`${OBJ}f 1 2 9\n`, /line 6: This face uses a vertex/],
    [OBJ.replace('2 1 0', '2 one 0'), /line 3: "one" is not a number/],
    [GMSH_2.slice(0, 70), /ends too soon|needs 4 numbers/],
    [GMSH_2.replace('2.2 0', '2.2 1'), /binary Gmsh/],
    ['v 0 0 0\nv 3 0 0\nv 0 1 0\nv 1 1 0\nf 1 2 3 4', /line 5: This face crosses itself/],
    [GMSH_2.replace('2 2 2 0 1', '2 34 2 0 1'), /type 34 are not read/],
    ['v 0 0 0\n', /no triangles/],
    ['temperature,phase\n', /no Gmsh, OBJ or STL/],
  ])('%# a mesh that cannot be used is refused with the cause', (text, cause) => {
    expect(() => importMesh(bytesOf(text), 'bad')).toThrow(cause);
  });

  test('a file past the limit is refused before it is read', () => {
    expect(() => readMeshFile(new Uint8Array(61e6), 'huge.stl')).toThrow(/over 60 MB/);
  });
});
