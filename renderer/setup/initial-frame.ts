import { type Frame, type Grid, sampleOn, slicesOf, volumeOf, wholeBox } from '#core/language/grid/grid.ts';
import type { Mesh } from '#core/numerics/mesh/mesh.ts';
import { rasterise } from '#core/numerics/mesh/raster.ts';
import type { Simulation } from '#core/simulation/simulation.ts';

/** The most samples along an axis: of a line, and of a plane. */
const SAMPLES = { line: 4096, plane: 400 };
/** A larger mesh takes too long to build at a keystroke, so its bounding box is shown. */
const MOST_VERTICES = 60_000;
const MOST_VISITS = 2e7;
const CELLS_IN_A_PIECE = 2000;
const MILLISECONDS_AT_A_TIME = 12;

/** The grid thinned for the screen. In 3-D it is the one plane of cells numbered `plane` along z. */
function previewGrid({ cells, spacing, origin, walls }: Grid, plane: number): Grid {
  const stride = Math.max(1, Math.max(...cells.slice(0, 2)) / (cells.length === 1 ? SAMPLES.line : SAMPLES.plane));
  const counts = cells.map((count, axis) => (axis === 2 ? 1 : Math.ceil(count / stride)));
  return {
    cells: counts,
    spacing: spacing.map((step, axis) => (axis === 2 ? step : (step * cells[axis]) / counts[axis])),
    origin: origin.map((start, axis) => (axis === 2 ? start + plane * spacing[2] : start)),
    walls,
  };
}

/** Long, thin or overlapping triangles take long to draw: each costs the cells of its bounding box. */
function isQuickToDraw({ corners, cells, points }: Mesh, { spacing }: Grid): boolean {
  let visits = 0;
  for (let start = 0; corners === 3 && start < cells.length; start += 3) {
    const [width, height] = [0, 1].map((axis) => {
      const along = [0, 1, 2].map((corner) => points[3 * cells[start + corner] + axis]);
      return (Math.max(...along) - Math.min(...along)) / spacing[axis];
    });
    visits += width * height;
  }
  return visits <= MOST_VISITS;
}

/** Samples the initial state a little at a time, so that typing goes on. Undefined once `signal` aborts. */
export async function initialFrame(
  simulation: Simulation,
  names: string[],
  plane: number,
  signal: AbortSignal,
): Promise<Frame | undefined> {
  const grid = previewGrid(simulation.grid, plane);
  const fields: Frame['fields'] = {};
  const built = simulation.mesh && simulation.mesh.vertices <= MOST_VERTICES ? simulation.mesh.build() : undefined;
  const mesh = built && isQuickToDraw(built, grid) ? built : undefined;
  const [x, y, z] = mesh
    ? [0, 1, 2].map((axis) =>
        rasterise(
          mesh,
          mesh.points.filter((_, at) => at % 3 === axis),
          grid,
        ),
      )
    : [];
  let since = performance.now();
  for (const name of names) {
    const sampler = simulation.initial(name);
    const values = (fields[name] = new Float32Array(grid.cells[0] * (grid.cells[1] ?? 1)));
    let filled = 0;
    const onMesh = (along: number, at: number): number =>
      Number.isNaN(along) ? NaN : sampler(along, y[filled + at], z[filled + at]);
    for (const box of slicesOf(wholeBox(grid.cells), CELLS_IN_A_PIECE)) {
      const piece = mesh ? x.subarray(filled, filled + volumeOf(box)).map(onMesh) : sampleOn(grid, sampler, box);
      values.set(piece, filled);
      filled += piece.length;
      if (performance.now() - since < MILLISECONDS_AT_A_TIME) continue;
      await new Promise((resolve) => setTimeout(resolve));
      if (signal.aborted) return undefined;
      since = performance.now();
    }
  }
  return { step: 0, time: 0, grid, fields };
}
