import FFT from 'fft.js';

/** Returns the discrete Fourier transform of `length` complex numbers, real and imaginary parts in turn. */
type Transform = (data: Float64Array) => Float64Array;

function multiplyInto(target: Float64Array, a: Float64Array, b: Float64Array, count: number): void {
  for (let at = 0; at < 2 * count; at += 2) {
    const real = a[at] * b[at] - a[at + 1] * b[at + 1];
    target[at + 1] = a[at] * b[at + 1] + a[at + 1] * b[at];
    target[at] = real;
  }
}

/** For any length: by Bluestein's convolution where it is no power of two. The result is reused by the next call. */
export function transformOf(length: number): Transform {
  const direct = length > 1 && Number.isInteger(Math.log2(length));
  const size = direct ? length : 2 ** Math.ceil(Math.log2(2 * length));
  const fft = new FFT(size);
  const [padded, spectrum, kernel] = [0, 1, 2].map(() => new Float64Array(2 * size));
  if (direct) {
    return (data) => {
      fft.transform(spectrum, data);
      return spectrum;
    };
  }

  const chirp = new Float64Array(2 * length);
  for (let n = 0; n < length; n++) {
    const angle = (Math.PI * ((n * n) % (2 * length))) / length;
    chirp.set([Math.cos(angle), -Math.sin(angle)], 2 * n);
    for (const at of [n, (size - n) % size]) padded.set([Math.cos(angle), Math.sin(angle)], 2 * at);
  }
  fft.transform(kernel, padded);
  return (data) => {
    multiplyInto(padded.fill(0), data, chirp, length);
    fft.transform(spectrum, padded);
    multiplyInto(spectrum, spectrum, kernel, size);
    fft.inverseTransform(padded, spectrum);
    multiplyInto(spectrum, padded, chirp, length);
    return spectrum;
  };
}
