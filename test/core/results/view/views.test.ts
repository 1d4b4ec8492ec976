import { describe, expect, test } from 'vitest';
import { sampleOn } from '#core/language/grid/grid.ts';
import { colorField, colormapTable, colorSamples, colorScaleOf } from '#core/results/view/colormaps.ts';
import { contourLines } from '#core/results/view/contours.ts';
import { isosurface } from '#core/results/view/isosurface.ts';
import { mirrorAxes, mirrorFrame } from '#core/results/view/mirror.ts';
import { scaleBar, ticksOf } from '#core/results/view/scale.ts';
import { sliceFrame } from '#core/results/view/slice.ts';
import { gridOf, frameOf } from '../../../support/fields.ts';

function volumeOf({ positions, triangles }) {
  let volume = 0;
  for (let first = 0; first < triangles.length; first += 3) {
    const [a, b, c] = [0, 1, 2].map((corner) => positions.subarray(3 * triangles[first + corner]));
    for (const [i, j, k] of ['012', '120', '201']) volume += (a[i] * (b[j] * c[k] - b[k] * c[j])) / 6;
  }
  return volume;
}

/** Closed and consistently wound: each edge is walked exactly once in each direction. */
function expectClosed({ triangles }) {
  const edges = Array.from(triangles, (from, at) => [from, triangles[at % 3 === 2 ? at - 2 : at + 1]]);
  const walked = new Set(edges.map(String));
  expect(edges.length).toBeGreaterThan(0);
  expect(walked.size).toBe(edges.length);
  expect(edges.filter(([from, to]) => !walked.has(`${to},${from}`))).toEqual([]);
}

describe('isosurfaces', () => {
  test('an eighth of a ball is closed at the walls, with its volume and outward normals', () => {
    const grid = gridOf([24, 22, 20]);
    const mesh = isosurface(grid, sampleOn(grid, Math.hypot), 15, { inside: 'below' });
    expectClosed(mesh);
    expect(volumeOf(mesh) / ((Math.PI / 6) * 15 ** 3)).toBeCloseTo(1, 2);
    for (let at = 0; at < mesh.positions.length; at += 3) {
      const point = [...mesh.positions.subarray(at, at + 3)];
      const outward = point.reduce((sum, along, axis) => sum + (along / 15) * mesh.normals[at + axis], 0);
      if (Math.min(...point) > 0) expect(outward).toBeGreaterThan(0.99);
    }
  });

  test('noise, which meets every case of a cube, gives a closed surface', () => {
    const grid = gridOf([18, 17, 16], 'periodic');
    const noise = sampleOn(grid, (x, y, z) => Math.sin(1e3 * Math.sin(12.9 * x + 78.2 * y * x + 37.7 * z * y)));
    expectClosed(isosurface(grid, noise, 0));
  });

  test('a full box is its walls', () => {
    const mesh = isosurface(gridOf([4, 5, 6]), new Float32Array(120).fill(1), 0.5);
    expectClosed(mesh);
    expect(volumeOf(mesh)).toBeCloseTo(120, 6);
  });
});

test('a circle is one closed contour, and a quarter circle ends on the walls', () => {
  const grid = gridOf([40, 30]);
  const around = (cx, cy) =>
    contourLines(
      grid,
      sampleOn(grid, (x, y) => Math.hypot(x - cx, y - cy)),
      10,
    );
  const [circle, ...others] = around(21, 14);
  expect([circle.closed, others]).toEqual([true, []]);
  for (let at = 0; at < circle.points.length; at += 2) {
    expect(Math.hypot(circle.points[at] - 21, circle.points[at + 1] - 14)).toBeCloseTo(10, 1);
  }
  const [{ points, closed }] = around(0, 0);
  expect([closed, points[0], points.at(-1)]).toEqual([false, 0, 0]);
});

test('mirroring and slicing keep each value at its place', () => {
  const even = (x, y, z) => x * x + 10 * y * y + 100 * z * z;
  const frame = frameOf(gridOf([4, 5, 6]), { f: even });
  const whole = mirrorFrame(frame, [0, 2]);
  expect(whole.grid.cells).toEqual([8, 5, 12]);
  expect(whole.fields.f).toEqual(sampleOn(whole.grid, even));
  const cut = sliceFrame(frame, 1, 3);
  expect(cut.fields.f).toEqual(sampleOn(cut.grid, (x, z) => even(x, 3.5, z)));
  expect(mirrorAxes({ ...frame.grid, origin: [7, 0, 0] }, frame.grid)).toEqual([1, 2]);
});

describe('colours', () => {
  test.each(['viridis', 'cividis', 'magma', 'inferno', 'plasma', 'gray'])('%s brightens steadily', (name) => {
    const table = colormapTable(name);
    const lightness = [0, 64, 128, 192, 255].map((level) => {
      const [r, g, b] = [...table.subarray(4 * level)].map((channel) => ((channel / 255 + 0.055) / 1.055) ** 2.4);
      return Math.cbrt(0.2126 * r + 0.7152 * g + 0.0722 * b);
    });
    const steps = lightness.slice(1).map((value, index) => value - lightness[index]);
    expect(Math.min(...steps) / Math.max(...steps)).toBeGreaterThan(0.6);
  });

  test('values beyond the range take its end colours, and a NaN none', () => {
    const pixels = colorSamples([-1, 2, NaN], { colormap: 'viridis', range: [0, 1] });
    expect([...pixels]).toEqual([0x44, 0x01, 0x54, 255, 0xfd, 0xe7, 0x25, 255, 0, 0, 0, 0]);
  });

  test('grains differ in the solid and not in the melt', () => {
    const field = { name: 'grain', kind: 'grain' };
    const fields = { grain: [1, 2, 1, 2], phi: [1, 1, 0, 0] };
    const front = { field: 'phi', level: 0.5, solid: 'above' };
    const pixels = new Uint32Array(colorField({ fields }, field, colorScaleOf(field, [fields.grain]), front).buffer);
    expect(new Set(pixels).size).toBe(3);
    expect(pixels[2]).toBe(pixels[3]);
  });
});

test('scale bars and ticks are round numbers in readable units', () => {
  expect([3.7e-7, 1e-6, 9.9e-6].map((length) => scaleBar(length, 'm').text)).toEqual(['200 nm', '1 µm', '5 µm']);
  const { unit, ticks } = ticksOf([-Math.PI / 4, Math.PI / 4], 'rad');
  expect([unit, ...ticks.map(({ text }) => text)]).toEqual(['°', '−40', '−20', '0', '20', '40']);
});
