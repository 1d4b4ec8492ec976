import { cellCount, type Grid } from '#core/language/grid/grid.ts';
import { periodicAxes } from '../differences/lattice.ts';
import { transformOf } from './fourier.ts';

export type Way = 'forward' | 'inverse';

/** Transforms two real lines of an array in place with one complex transform. They may be the same line. */
type PairTransform = (data: Float64Array, first: number, second: number, stride: number) => void;

type AxisModes = Record<Way, PairTransform>;

/** Hartley's transform: real, its own inverse up to a factor, and diagonal for even operators as Fourier's is. */
function periodicModes(count: number): AxisModes {
  const transform = transformOf(count);
  const packed = new Float64Array(2 * count);
  const hartley =
    (scale: number): PairTransform =>
    (data, first, second, stride) => {
      for (let n = 0; n < count; n++) {
        packed[2 * n] = data[first + n * stride];
        packed[2 * n + 1] = data[second + n * stride];
      }
      const z = transform(packed);
      for (let k = 0; k < count; k++) {
        const back = k === 0 ? 0 : 2 * (count - k);
        data[first + k * stride] = scale * (z[2 * k] + z[back] - z[2 * k + 1] + z[back + 1]);
        data[second + k * stride] = scale * (z[2 * k + 1] + z[back + 1] + z[2 * k] - z[back]);
      }
    };
  return { forward: hartley(0.5 / count), inverse: hartley(0.5) };
}

/** Makhoul's reordering: the even cells ascending, then the odd ones descending. */
export const cosinePlace = (n: number, count: number): number => (n % 2 ? count - (n + 1) / 2 : n / 2);

/** Cosines on cell centres. */
function mirrorModes(count: number): AxisModes {
  const transform = transformOf(count);
  const packed = new Float64Array(2 * count);
  const places = Int32Array.from({ length: count }, (_, n) => 2 * cosinePlace(n, count));
  const [cosines, sines] = [Math.cos, Math.sin].map((wave) =>
    Float64Array.from(places, (_, k) => wave((Math.PI * k) / (2 * count))),
  );
  return {
    forward(data, first, second, stride) {
      for (let n = 0; n < count; n++) {
        packed[places[n]] = data[first + n * stride];
        packed[places[n] + 1] = data[second + n * stride];
      }
      const z = transform(packed);
      const scale = 0.5 / count;
      for (let k = 0; k < count; k++) {
        const back = k === 0 ? 0 : 2 * (count - k);
        data[first + k * stride] =
          scale * (cosines[k] * (z[2 * k] + z[back]) + sines[k] * (z[2 * k + 1] - z[back + 1]));
        data[second + k * stride] =
          scale * (cosines[k] * (z[2 * k + 1] + z[back + 1]) - sines[k] * (z[2 * k] - z[back]));
      }
    },
    inverse(data, first, second, stride) {
      for (let k = 0; k < count; k++) {
        const back = (count - k) * stride;
        const real = data[first + k * stride] + (k === 0 ? 0 : data[second + back]);
        const imaginary = data[second + k * stride] - (k === 0 ? 0 : data[first + back]);
        // The conjugate, so that a forward transform does the job.
        packed[2 * k] = cosines[k] * real - sines[k] * imaginary;
        packed[2 * k + 1] = -sines[k] * real - cosines[k] * imaginary;
      }
      const z = transform(packed);
      for (let n = 0; n < count; n++) {
        data[first + n * stride] = z[places[n]];
        data[second + n * stride] = -z[places[n] + 1];
      }
    },
  };
}

/** The eigenfunctions of the Laplacian on a grid with mirror or periodic walls. Mode 0 is the mean. */
export class Modes {
  private readonly grid: Grid;
  private readonly periodic: boolean[];
  private readonly axes: AxisModes[] = [];

  constructor(grid: Grid) {
    this.grid = grid;
    this.periodic = periodicAxes(grid);
  }

  /** |k|² of each mode. */
  fillSquares(table: Float64Array): void {
    const { cells, spacing } = this.grid;
    this.tabulate(table, 0, (k, axis) => {
      const halfWaves = this.periodic[axis] ? 2 * Math.min(k, cells[axis] - k) : k;
      return { times: 1, plus: ((Math.PI * halfWaves) / (cells[axis] * spacing[axis])) ** 2 };
    });
  }

  /** Parseval's theorem: the mean over the cells of a product is the sum over the modes of the product times these. */
  fillWeights(table: Float64Array): void {
    this.tabulate(table, 1, (k, axis) => ({ times: this.periodic[axis] || k === 0 ? 1 : 2, plus: 0 }));
  }

  /** Along one axis, in place and in plain TypeScript. It takes any length. */
  transformAlong(axis: number, data: Float64Array, way: Way): void {
    const { cells } = this.grid;
    const [count, stride] = [cells[axis], cellCount(cells.slice(0, axis))];
    const lines = data.length / count;
    const startOf = (line: number): number => (line % stride) + Math.floor(line / stride) * stride * count;
    const transform = (this.axes[axis] ??= (this.periodic[axis] ? periodicModes : mirrorModes)(count))[way];
    for (let line = 0; line < lines; line += 2)
      transform(data, startOf(line), startOf(Math.min(line + 1, lines - 1)), stride);
  }

  /** A value for each mode, built up axis by axis from its number k along each. */
  private tabulate(
    table: Float64Array,
    first: number,
    change: (k: number, axis: number) => { times: number; plus: number },
  ): void {
    table[0] = first;
    this.grid.cells.forEach((count, axis, cells) => {
      const stride = cellCount(cells.slice(0, axis));
      // Downwards, since all are made from the entries at k = 0.
      for (let k = count - 1; k >= 0; k--) {
        const { times, plus } = change(k, axis);
        for (let below = 0; below < stride; below++) table[k * stride + below] = times * table[below] + plus;
      }
    });
  }
}
