/** One plane of a picture as its file holds it, top row first. */
export interface Pixels {
  width: number;
  height: number;
  /** From 0 for black to 1 for white, by the number of the pixel. */
  brightness: (pixel: number) => number;
}

/** What a decoder finds. The planes are all of one size, and are decoded one at a time. */
export interface Planes {
  planes: (() => Pixels)[];
  /** As EXIF numbers them; 1 is upright. */
  orientation?: number;
  /** Along a row, down a column, and between planes: in metres if `calibrated`, and else in proportion. */
  spacing?: number[];
  calibrated?: boolean;
}

/** Which part of a file with several to take, each counted from 0, or back from −1. */
export interface PartChoice {
  channel?: number;
  frame?: number;
  slice?: number;
}

export const luminance = (red: number, green: number, blue: number): number =>
  0.2126 * red + 0.7152 * green + 0.0722 * blue;

/** Red, green, blue and alpha, on white. */
export function rgbaPixels(width: number, height: number, data: ArrayLike<number>, full: number): Pixels {
  const brightness = (pixel: number): number => {
    const cover = data[4 * pixel + 3] / full;
    return (cover * luminance(data[4 * pixel], data[4 * pixel + 1], data[4 * pixel + 2])) / full + (1 - cover);
  };
  return { width, height, brightness };
}
