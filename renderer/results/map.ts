import type { Frame, Grid } from '#core/language/grid/grid.ts';
import { mirrorGrid, reflections } from '#core/results/view/mirror.ts';
import type { Area } from './legends.ts';

export type Point = readonly [number, number];

/** The point in the middle of a map, and the length that one CSS pixel stands for. */
export interface Viewport {
  centre: Point;
  pixel: number;
}

/** A part of the plane, by its lower and upper corner. */
export interface Region {
  from: Point;
  to: Point;
}

export interface Overlay {
  /** Each is x and y in turn. */
  paths: readonly ArrayLike<number>[];
  color: string;
  /** Listed in a key. */
  label?: string;
  /** A measurement's mark: dashed, and drawn once rather than in every mirror image. */
  mark?: boolean;
  thin?: boolean;
}

/** Coloured samples. A finer layer may lie over a coarse one. */
export interface Layer {
  grid: Grid;
  image: OffscreenCanvas;
}

export interface MapScene {
  /** The whole domain, of which layers are parts or thinned copies. */
  domain: Grid;
  mirror: readonly number[];
  layers: readonly Layer[];
  overlays: readonly Overlay[];
  smooth: boolean;
}

const lengthOf = (grid: Grid, axis: number): number => grid.cells[axis] * grid.spacing[axis];
const point = (entry: (axis: number) => number): Point => [entry(0), entry(1)];

export function layerOf({ grid }: Frame, pixels: Uint8ClampedArray<ArrayBuffer>): Layer {
  const image = new OffscreenCanvas(grid.cells[0], grid.cells[1]);
  image.getContext('2d')!.putImageData(new ImageData(pixels, grid.cells[0]), 0, 0);
  return { grid, image };
}

export function fittedViewport(domain: Grid, mirror: readonly number[], area: Area): Viewport {
  const whole = mirrorGrid(domain, mirror);
  return {
    centre: point((axis) => whole.origin[axis] + lengthOf(whole, axis) / 2),
    pixel: Math.max(lengthOf(whole, 0) / area.width, lengthOf(whole, 1) / area.height),
  };
}

export function pointAt({ centre, pixel }: Viewport, area: Area, left: number, top: number): Point {
  return [
    centre[0] + (left - area.left - area.width / 2) * pixel,
    centre[1] - (top - area.top - area.height / 2) * pixel,
  ];
}

/** The point of the domain that a point of the picture shows, if any. */
export function unmirrored(at: Point, domain: Grid, mirror: readonly number[]): Point | undefined {
  const offset = point((axis) => (mirror.includes(axis) ? Math.abs : Number)(at[axis] - domain.origin[axis]));
  const inside = offset.every((distance, axis) => distance >= 0 && distance <= lengthOf(domain, axis));
  return inside ? point((axis) => domain.origin[axis] + offset[axis]) : undefined;
}

/** The part of the domain that can be seen, directly or in a mirror. */
export function visibleRegion(view: Viewport, area: Area, domain: Grid, mirror: readonly number[]): Region {
  const spans = [area.width, area.height].map((pixels, axis) => {
    const [middle, half] = [view.centre[axis] - domain.origin[axis], (pixels * view.pixel) / 2];
    const folded = mirror.includes(axis) ? Math.abs(middle) : middle;
    return [folded - half, folded + half].map((end) => domain.origin[axis] + end);
  });
  return { from: point((axis) => spans[axis][0]), to: point((axis) => spans[axis][1]) };
}

function stroke(
  context: CanvasRenderingContext2D,
  { paths, color, mark, thin }: Overlay,
  origin: Point,
  pixel: number,
): void {
  context.beginPath();
  for (const path of paths) {
    for (let at = 0; at < path.length; at += 2) {
      context[at ? 'lineTo' : 'moveTo']((path[at] - origin[0]) / pixel, (path[at + 1] - origin[1]) / pixel);
    }
  }
  if (mark) {
    Object.assign(context, { strokeStyle: '#000000a0', lineWidth: 3.5 }).stroke();
    context.setLineDash([6, 3]);
  }
  Object.assign(context, {
    strokeStyle: color,
    lineWidth: mark ? 1.75 : thin ? 0.6 : 1.25,
    lineJoin: 'round',
  }).stroke();
  context.setLineDash([]);
}

/** Paints the map, and returns the part of `area` that it covers. */
export function paintMap(context: CanvasRenderingContext2D, scene: MapScene, view: Viewport, area: Area): Area {
  const { domain, mirror } = scene;
  const origin = point((axis) => domain.origin[axis]);
  // On a whole device pixel, so that no seam shows between mirror images.
  const snapped = (position: number): number => Math.round(position * devicePixelRatio) / devicePixelRatio;
  const x = snapped(area.left + area.width / 2 + (origin[0] - view.centre[0]) / view.pixel);
  const y = snapped(area.top + area.height / 2 - (origin[1] - view.centre[1]) / view.pixel);
  const [width, height] = point((axis) => lengthOf(domain, axis) / view.pixel);

  function inImages(signs: readonly (readonly number[])[], paint: () => void): void {
    for (const sign of signs) {
      context.save();
      context.transform(sign[0], 0, 0, -sign[1], x, y);
      paint();
      context.restore();
    }
  }

  context.save();
  context.beginPath();
  context.rect(area.left, area.top, area.width, area.height);
  context.clip();
  context.imageSmoothingEnabled = scene.smooth;
  inImages(reflections(mirror), () => {
    context.beginPath();
    context.rect(0, 0, width, height);
    context.clip();
    for (const { grid, image } of scene.layers) {
      const [left, bottom] = point((axis) => (grid.origin[axis] - origin[axis]) / view.pixel);
      context.drawImage(image, left, bottom, lengthOf(grid, 0) / view.pixel, lengthOf(grid, 1) / view.pixel);
    }
    for (const overlay of scene.overlays) if (!overlay.mark) stroke(context, overlay, origin, view.pixel);
  });
  for (const overlay of scene.overlays) {
    if (overlay.mark) inImages([[1, 1]], () => stroke(context, overlay, origin, view.pixel));
  }
  context.restore();

  const within = (value: number, from: number, length: number): number =>
    Math.min(from + length, Math.max(from, value));
  const [left, right] = [mirror.includes(0) ? x - width : x, x + width].map((at) => within(at, area.left, area.width));
  const [top, foot] = [y - height, mirror.includes(1) ? y + height : y].map((at) => within(at, area.top, area.height));
  return right - left > 20 && foot - top > 4 ? { left, top, width: right - left, height: foot - top } : area;
}
