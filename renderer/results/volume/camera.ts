import { mat4 } from 'gl-matrix';
import type { Grid } from '#core/language/grid/grid.ts';
import { type Aim, basisOf, OBLIQUE } from '#core/results/view/aim.ts';
import { mirrorGrid } from '#core/results/view/mirror.ts';

/** It looks at the middle of the box, with z up, and has no perspective, so that one scale bar holds everywhere. */
export interface Camera extends Aim {
  zoom: number;
  /** Of the box on the screen, to the right and up, in radii of the box. */
  shift: readonly [number, number];
}

export interface Bounds {
  /** The box of a volume, or the one around a surface. */
  stored: Grid;
  /** How far a surface reaches from the middle of its box. */
  reach?: number;
}

export const cameraFrom = (aim = OBLIQUE): Camera => ({ ...aim, zoom: 1, shift: [0, 0] });

/** A surface may fill its ball, as a box does not, so it gets a wider one. */
const SURFACE_ROOM = 1.08;

/** The ball around the domain and its mirror images. */
export function ballOf(
  { stored, reach }: Bounds,
  mirror: readonly number[],
): { centre: number[]; radius: number; sides: number[] } {
  const { cells, spacing, origin } = mirrorGrid(stored, mirror);
  const sides = cells.map((count, axis) => count * spacing[axis]);
  const radius = reach ? SURFACE_ROOM * reach : Math.hypot(...sides) / 2;
  return { sides, centre: sides.map((side, axis) => origin[axis] + side / 2), radius };
}

/** The radii of the box that one pixel stands for. */
export function pixelOf({ zoom }: Camera, width: number, height: number): number {
  return 1.9 / (zoom * Math.min(width, height));
}

export function rotationOf(aim: Aim): mat4 {
  const [right, down, towards] = basisOf(aim);
  return [...[0, 1, 2].flatMap((axis) => [right[axis], -down[axis], towards[axis], 0]), 0, 0, 0, 1] as mat4;
}

export function projectionOf(camera: Camera, width: number, height: number): mat4 {
  const [across, up] = [width, height].map((pixels) => (pixels * pixelOf(camera, width, height)) / 2);
  const [x, y] = camera.shift;
  return mat4.ortho(mat4.create(), -across - x, across - x, -up - y, up - y, -1.1, 1.1);
}
