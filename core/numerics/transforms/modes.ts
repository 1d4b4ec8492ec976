import { cellCount, type Grid } from '#core/language/grid/grid.ts';
import { transformOf } from './fourier.ts';

/** Transforms two real lines of an array in place with one complex transform. They may be the same line. */
type PairTransform = (data: Float64Array, first: number, second: number, stride: number) => void;

interface AxisModes {
  forward: PairTransform;
  inverse: PairTransform;
  wavenumbers: Float64Array;
}

/** Hartley's transform: real, its own inverse up to a factor, and diagonal for even operators as Fourier's is. */
function periodicModes(count: number, length: number): AxisModes {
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
  const wavenumbers = Float64Array.from({ length: count }, (_, k) => (2 * Math.PI * Math.min(k, count - k)) / length);
  return { forward: hartley(0.5 / count), inverse: hartley(0.5), wavenumbers };
}

/** Cosines on cell centres, by Makhoul's reordering. */
function mirrorModes(count: number, length: number): AxisModes {
  const transform = transformOf(count);
  const packed = new Float64Array(2 * count);
  const places = Int32Array.from({ length: count }, (_, n) => 2 * (n % 2 ? count - (n + 1) / 2 : n / 2));
  const [cosines, sines] = [Math.cos, Math.sin].map((wave) =>
    Float64Array.from(places, (_, k) => wave((Math.PI * k) / (2 * count))),
  );
  return {
    wavenumbers: Float64Array.from(places, (_, k) => (Math.PI * k) / length),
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
  /** |k|² of each mode. */
  readonly squares: Float64Array;
  private readonly cells: readonly number[];
  private readonly axes: AxisModes[];

  constructor({ cells, spacing, walls }: Grid) {
    this.cells = cells;
    this.axes = cells.map((count, axis) =>
      (walls[axis][0] === 'periodic' ? periodicModes : mirrorModes)(count, count * spacing[axis]),
    );
    this.squares = new Float64Array(cellCount(cells));
    this.axes.forEach(({ wavenumbers }, axis) => {
      const stride = cellCount(cells.slice(0, axis));
      for (let mode = 0; mode < this.squares.length; mode++)
        this.squares[mode] += wavenumbers[Math.floor(mode / stride) % cells[axis]] ** 2;
    });
  }

  /** In place. */
  transform(data: Float64Array, way: 'forward' | 'inverse'): Float64Array {
    this.cells.forEach((count, axis) => {
      const stride = cellCount(this.cells.slice(0, axis));
      const lines = data.length / count;
      const startOf = (line: number): number => (line % stride) + Math.floor(line / stride) * stride * count;
      const transform = this.axes[axis][way];
      for (let line = 0; line < lines; line += 2)
        transform(data, startOf(line), startOf(Math.min(line + 1, lines - 1)), stride);
    });
    return data;
  }
}
