import { circlePoints } from '../view/shapes.ts';

/** A laid-out figure, which every file format draws in the same way. Lengths are points, and y runs down. */

export const POINTS_PER_MM = 72 / 25.4;

export interface Rect {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** Three bytes for each pixel, top row first. */
export interface Picture {
  width: number;
  height: number;
  rgb: Uint8Array;
}

/** `symbols` holds the mathematical signs that the text faces lack. */
export const FACES = ['regular', 'italic', 'bold', 'symbols'] as const;
export type Face = (typeof FACES)[number];

export interface Paint {
  stroke?: string;
  lineWidth?: number;
  dash?: readonly number[];
  fill?: string;
  fillOpacity?: number;
}

export interface PathItem extends Paint {
  kind: 'path';
  /** Each line is x0, y0, x1, y1, … */
  lines: number[][];
  closed?: boolean;
}

/** A stretch of text in one face and size. `x` and `rise` are measured from the start of its item's baseline. */
export interface TextRun {
  text: string;
  face: Face;
  size: number;
  x: number;
  rise: number;
}

export interface TextItem {
  kind: 'text';
  x: number;
  y: number;
  runs: TextRun[];
  color: string;
  /** Reads from bottom to top. */
  upright?: boolean;
}

export interface ImageItem {
  kind: 'image';
  box: Rect;
  picture: Picture;
  /** Whether a viewer should interpolate between pixels. */
  smooth: boolean;
}

export interface ClipItem {
  kind: 'clip';
  box: Rect;
  items: Item[];
}

export type Item = PathItem | TextItem | ImageItem | ClipItem;

export interface Drawing {
  title: string;
  width: number;
  height: number;
  items: Item[];
}

export const INK = '#000000';
export const PAPER = '#ffffff';
/** Journals ask for lines no thinner than this. */
export const HAIRLINE = 0.5;

export function path(lines: number[][], paint: Paint, closed = false): PathItem {
  return { kind: 'path', lines, closed, ...paint };
}

export function rectangle({ x, y, width, height }: Rect, paint: Paint): PathItem {
  return path([[x, y, x + width, y, x + width, y + height, x, y + height]], paint, true);
}

export function disc(x: number, y: number, radius: number, paint: Paint): PathItem {
  return path([circlePoints(x, y, radius, 24).slice(0, -2)], paint, true);
}

export function textRunsOf(items: readonly Item[]): TextRun[] {
  return items.flatMap((item) =>
    item.kind === 'clip' ? textRunsOf(item.items) : item.kind === 'text' ? item.runs : [],
  );
}

/** A length to a thousandth of a point. */
export const short = (value: number): string => String(Math.round(value * 1000) / 1000);

/** In the syntax of SVG, which the PDF writer reads too. */
export function pathData({ lines, closed }: PathItem): string {
  return lines
    .filter((line) => line.length >= 4)
    .map(
      (line) =>
        line.map((at, index) => (index % 2 ? ',' : index ? 'L' : 'M') + short(at)).join('') + (closed ? 'Z' : ''),
    )
    .join('');
}
