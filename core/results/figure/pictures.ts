import type { Picture } from './display.ts';

/** Lays pixels with straight alpha on white paper. `first` is the row that they start with. */
export function rgbOf(
  rgba: ArrayLike<number>,
  width: number,
  height: number,
  first: 'top' | 'bottom' = 'top',
): Picture {
  const rgb = new Uint8Array(width * height * 3);
  for (let row = 0, to = 0; row < height; row++) {
    const start = 4 * width * (first === 'top' ? row : height - 1 - row);
    for (let from = start; from < start + 4 * width; from += 4) {
      const cover = rgba[from + 3] / 255;
      for (let channel = 0; channel < 3; channel++) rgb[to++] = 255.5 + cover * (rgba[from + channel] - 255);
    }
  }
  return { width, height, rgb };
}
