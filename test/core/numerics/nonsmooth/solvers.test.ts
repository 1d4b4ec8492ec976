import { expect, test } from 'vitest';
import { KFold, smoothedL1 } from '#core/physics/anisotropy/forms.ts';
import { atVertices } from '#core/numerics/mesh/mesh.ts';
import { boxMesh, capMesh, cubesMesh } from '#core/numerics/mesh/shapes.ts';
import { preflight } from '#core/project/preflight.ts';
import { AdaptiveFields } from '#core/numerics/elements/adaptive.ts';
import { startBisection } from '#core/numerics/elements/bisection.ts';
import { NodalElements } from '#core/numerics/elements/nodal.ts';
import { GradientEnergy } from '#core/numerics/nonsmooth/gradient-energy.ts';
import { MeshTransfer } from '#core/models/cahn-hilliard/schemes/nonsmooth/mesh-transfer.ts';
import { Tnnmg } from '#core/numerics/nonsmooth/tnnmg.ts';
import { LogarithmicWell, QuarticWell } from '#core/numerics/nonsmooth/wells.ts';
import { combined } from '#core/numerics/linear/sparse.ts';
import { dot, largestMagnitude } from '#core/numerics/linear/vectors.ts';
import { parallelTransport } from '#core/models/surface-growth/equations.ts';
import { presetWith } from '../../../support/cases.ts';

const box = (...cells) => ({ cells, spacing: cells.map(() => 1 / cells[0]), origin: cells.map(() => 0) });
const scatter = (index) => ((Math.sin(12.9898 * index + 1) * 43758.5453) % 1) * 0.999;

test.each([
  ['an obstacle in 2-D', new NodalElements(boxMesh(box(17, 12)), 2), new KFold(3, 0.124), new LogarithmicWell(0, 1)],
  [
    'a logarithm in 3-D',
    new NodalElements(cubesMesh(box(6, 5, 4)), 6),
    smoothedL1(3, 1e-3),
    new LogarithmicWell(0.1, 1),
  ],
  ['a quartic on a cap', new NodalElements(capMesh([0, 0, 0], 1, 1, 6)), smoothedL1(3, 1e-3), new QuarticWell(1)],
])('TNNMG never raises J, and ends in one place from any start: %s', (_, elements, anisotropy, well) => {
  const gradient = new GradientEnergy(elements, anisotropy, 0.01);
  const pull = atVertices(elements.mesh, (x, y, z) => 3 * Math.sin(7 * x + z) * Math.cos(5 * y));
  const energy = { matrix: combined(0.1, elements.mass), load: elements.times(elements.mass, pull), gradient, well };
  const valueAt = (u) =>
    elements.squareIn(energy.matrix, u) / 2 -
    dot(energy.load, u) +
    gradient.valueAt(u) +
    elements.lumped(u, (v) => well.value(v));
  const solver = new Tnnmg(elements);
  const ends = [() => 1, () => -1, (_, node) => scatter(node)].map((start) => {
    const u = pull.map(start);
    for (let cycle = 0, before = valueAt(u); cycle < 10; cycle++, before = valueAt(u)) {
      solver.minimise(energy, u, Infinity);
      expect(valueAt(u)).toBeLessThanOrEqual(before + 1e-14);
    }
    expect(solver.minimise(energy, u, 1e-11)).toBeLessThan(100);
    return u;
  });
  for (const end of ends.slice(1)) expect(largestMagnitude(combined(1, end, -1, ends[0]))).toBeLessThan(1e-9);
  if (well.bound === 1) expect(largestMagnitude(ends[0])).toBeLessThanOrEqual(1);
});

test('tetrahedra fill their box, and give a linear field its energy', () => {
  const elements = new NodalElements(cubesMesh(box(5, 4, 3)), 6);
  const field = atVertices(elements.mesh, (x, y, z) => x + 2 * y - 3 * z);
  expect(elements.volume).toBeCloseTo(0.48, 12);
  expect(elements.squareIn(elements.stiffness, field)).toBeCloseTo(14 * 0.48, 10);
});

test.each([1e-9, 0.1, 100])('a logarithmic well settles on its root at θ = %d', (theta) => {
  const well = new LogarithmicWell(theta, 1);
  for (const u of [-0.999999, -0.3, 0, 0.9])
    expect(well.settle(2, 2 * u + 3 * theta * Math.atanh(u), 3)).toBeCloseTo(u, 12);
  expect(well.settle(2, 2 + 300 * theta, 3)).toBe(1);
});

test('an old field is integrated exactly on a mesh that is finer in some places and coarser in others', () => {
  const mesh = startBisection(boxMesh(box(4, 4)));
  const [old, next] = [(x) => x < 0.6, (x, y) => y < 0.4].map((holds) => {
    const adapted = new AdaptiveFields(mesh, {}, 1 / 16);
    const isMarked = (cell) => holds(...adapted.mesh.points.subarray(3 * adapted.mesh.cells[3 * cell]));
    for (let round = 0; round < 3; round++) adapted.refine(adapted.refinable(isMarked));
    return adapted;
  });
  const values = atVertices(old.mesh, (x, y) => Math.sin(9 * x * y));
  const { load } = new MeshTransfer(old.mesh, values).onto(next.mesh);
  // This function is linear on the cells of both meshes.
  const kinked = (x, y) => 1 + Math.abs(x - 0.25) - 2 * y;
  const exact = dot(atVertices(old.mesh, kinked), old.space.times(old.space.mass, values));
  expect(dot(atVertices(next.mesh, kinked), load)).toBeCloseTo(exact, 14);
});

test('a carried frame stays orthonormal, and its z axis normal to the sphere', () => {
  const place = [2 / 7, -3 / 7, -6 / 7];
  const frame = [0, 1, 2].map((axis) => Float64Array.from(parallelTransport([0, 0, 0].with(axis, 1), place)));
  frame.forEach((a, i) => frame.forEach((b, j) => expect(dot(a, b)).toBeCloseTo(Number(i === j), 12)));
  place.forEach((part, axis) => expect(frame[2][axis]).toBeCloseTo(part, 12));
});

test.each([
  ['shrinking-wulff-shape', { 'anisotropy.strength': 0.13 }, 'anisotropy.strength'],
  ['shrinking-wulff-shape', { 'time.step': 0.0064 }, 'time.step'],
  ['shrinking-wulff-shape', { 'domain.cells': [16, 16, 16] }, 'anisotropy.form'],
  ['dumbbell-on-axis', { 'body.axis': [0, 0, 0] }, 'body.axis'],
  ['deep-quench', { 'method.name': 'spectral' }, 'method.name'],
  ['deep-quench', { 'method.fullyImplicit': true }, 'time.step'],
  ['deep-quench', { 'parameters.freeEnergy': 'tails' }, 'parameters.freeEnergy'],
  ['snow-crystals-carried', { 'domain.shape': 'sphere' }, 'variation.frame'],
  ['snow-crystal-on-cap', { 'solid.seeds': [{ position: [0, 0, -1] }] }, 'solid.seeds.0.position'],
  ['snow-crystal-on-cap', { 'parameters.problem': 'allen-cahn', 'parameters.kinetics': 0 }, 'parameters.kinetics'],
])('%s with %o is refused at %s', (preset, changes, place) => {
  const { findings } = preflight(presetWith(preset, changes), { memoryBytes: 16e9, threads: 2 });
  expect(findings[0]).toMatchObject({ severity: 'error', place });
});
