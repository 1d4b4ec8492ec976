import type { FrameView } from '#core/project/stored-run.ts';
import type { Range } from '#core/results/figure/axis.ts';
import type { Triple } from '#core/language/grid/grid.ts';
import type { MeshFields } from '#core/numerics/mesh/mesh.ts';
import type { Aim } from '#core/results/view/aim.ts';
import type { ColorScale } from '#core/results/view/colormaps.ts';
import type { FieldInfo, Physics } from '#core/simulation/simulation.ts';
import type { Bounds, Camera } from './camera.ts';

/** Fields in a box, and the level set of them that is drawn. */
export interface Volume {
  frame: FrameView;
  surface: NonNullable<Physics['front']>;
  /** The natural range of the surface's field. */
  range: FieldInfo['range'];
}

export interface Content {
  /** A mesh is a surface, and is drawn as it is. */
  body: Volume | MeshFields;
  field: FieldInfo;
  front: Physics['front'];
}

export interface Loaded extends Bounds {
  field: FieldInfo;
  hasSurface: boolean;
  /** The whole volume's. That on its level set is so narrow that it would show the grid's ripple. */
  extent: Range;
  home: Aim;
}

export interface Look {
  scale: ColorScale;
  mirror: number[];
  surface: boolean;
  /** Those of a run's mesh. */
  edges: boolean;
  /** `share` runs from 0 to 1 along the axis. */
  slices: { normal: number; share: number }[];
  /** Points of the surface that get a ring. */
  marks: Triple[];
}

export interface Shot extends Look {
  camera: Camera;
  width: number;
  height: number;
  pixelRatio: number;
  /** Of the box's edges: red, green and blue from 0 to 1. */
  ink: number[];
}

/** What the drawing worker does. It takes calls in order. */
export interface SceneCalls {
  load(content: Content): Loaded;
  draw(shot: Shot): ImageBitmap;
  /** The point of the surface at a pixel of a shot, counted from the top left. */
  pick(request: { shot: Shot; pixel: number[] }): { at: Triple; value: number } | undefined;
}

export type SceneRequest = { [Name in keyof SceneCalls]: [Name, Parameters<SceneCalls[Name]>[0]] }[keyof SceneCalls];
export type SceneReply = { value: unknown } | { failure: string };
