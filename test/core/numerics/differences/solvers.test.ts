import { Matrix, solve } from 'ml-matrix';
import { expect, test } from 'vitest';
import { sampleOn, type Wall } from '#core/language/grid/grid.ts';
import { randomSequence } from '#core/language/stencil/noise.ts';
import { AlternatingDirections } from '#core/numerics/differences/adi.ts';
import { DiffusionSystem } from '#core/numerics/differences/diffusion.ts';
import { addInflow, latticeOf } from '#core/numerics/differences/lattice.ts';
import { largestMagnitude } from '#core/numerics/linear/vectors.ts';

function randomSystem(cells: number[], periodic: boolean[], conductance: number) {
  const random = randomSequence(7);
  const lattice = latticeOf(cells, periodic);
  const system = new DiffusionSystem(cells, lattice);
  system.mass.set(system.mass.map(() => 0.5 + random()));
  for (const face of system.faces) face.set(face.map(() => conductance * (0.2 + random())));
  return { lattice, system, rightSide: system.mass.map(() => random() - 0.5), x: new Float64Array(lattice.count) };
}

const SHAPES: [number[], boolean[]][] = [
  [[17], [false]],
  [[17], [true]],
  [
    [9, 6],
    [false, true],
  ],
  [
    [7, 13],
    [true, false],
  ],
  [
    [5, 4, 7],
    [true, false, true],
  ],
];

test.each(SHAPES)('diffusion on %j cells, periodic %j, equals a dense solve', (cells, periodic) => {
  for (const conductance of [0, 0.01, 0.5, 1000]) {
    const { lattice, system, rightSide, x } = randomSystem(cells, periodic, conductance);
    const columns = Array.from(x, (_, column) => {
      const unit = x.map((_, row) => Number(row === column));
      const inflow = new Float64Array(x.length);
      addInflow(lattice, system.faces, unit, inflow);
      return Array.from(unit, (value, row) => system.mass[row] * value - inflow[row]);
    });
    const exact = solve(new Matrix(columns), Matrix.columnVector([...rightSide])).getColumn(0);
    system.solve(rightSide, x);
    expect(largestMagnitude(x.map((value, cell) => value - exact[cell]))).toBeLessThan(1e-9);
  }
});

test('multigrid keeps the count of iterations level as the grid is refined', () => {
  const [coarse, fine] = [33, 260].map((side) => {
    const { system, rightSide, x } = randomSystem([side, side], [false, false], side ** 2);
    return system.solve(rightSide, x, 1e-8);
  });
  expect(fine).toBeLessThanOrEqual(1.5 * coarse);
  expect(fine).toBeLessThan(25);
});

test('a right-hand side that is not finite gives NaN, not an endless loop or zero', () => {
  const { system, rightSide, x } = randomSystem([8, 8], [false, false], 10);
  system.solve(rightSide.fill(NaN, 3, 4), x);
  expect(largestMagnitude(x)).toBeNaN();
});

test.each<[Wall, Wall, (x: number) => number, number]>([
  ['mirror', 'mirror', (x) => Math.cos(Math.PI * x), Math.PI],
  ['periodic', 'periodic', (x) => Math.sin(2 * Math.PI * x + 1), 2 * Math.PI],
  ['mirror', 'fixed', (x) => Math.cos((Math.PI * x) / 2), Math.PI / 2],
])('ADI decays a mode between %s and %s walls at second order', (lower, upper, mode, wavenumber) => {
  const [coarse, fine] = [20, 40].map((side) => {
    const walls = [lower, upper] as const;
    const grid = { cells: [side, side], spacing: [1 / side, 1 / side], origin: [0, 0], walls: [walls, walls] };
    const start = sampleOn(grid, (x, y) => mode(x) * mode(y));
    const u = start.map((value) => value - 1);
    const conduction = new AlternatingDirections(grid, 0.02 * side, -1);
    for (let step = 0; step < side; step++) conduction.step(u, new Float64Array(u.length));
    return largestMagnitude(u.map((value, cell) => value + 1 - start[cell] * Math.exp(-0.04 * wavenumber ** 2)));
  });
  expect(Math.log2(coarse / fine)).toBeCloseTo(2, 1);
});
