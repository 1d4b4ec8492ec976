import type { Problem } from '#core/errors.ts';
import type { Case } from '#core/project/case.ts';
import type { InitialState } from '#core/project/initial/section.ts';
import type { ExportRequest } from '#core/results/export/request.ts';
import type { Rect } from '#core/results/figure/display.ts';
import type { Figure, FigureFile } from '#core/results/figure/document.ts';
import type { RunRef } from './runs.ts';

export interface FigurePreview {
  png: Uint8Array;
  /** In points, as are the slots of the panels. */
  width: number;
  height: number;
  slots: Rect[];
  /** Why a panel could not be drawn, by its index. A figure with such a panel is not exported. */
  problems: (Problem & { panel: number })[];
  warnings: string[];
}

export interface FigureApi {
  'figures.list': (input: { project: string }) => { figures: { id: string; figure: Figure }[]; problems: Problem[] };
  /** Returns the id of the new figure. */
  'figures.add': (input: { project: string; figure: Figure }) => string;
  'figures.save': (input: { project: string; id: string; figure: Figure }) => null;
  'figures.delete': (input: { project: string; id: string }) => null;
  /** The figure, `pixels` wide. With `moment` it is the picture of a movie at that simulated time. */
  'figures.preview': (input: { project: string; figure: Figure; pixels: number; moment?: number }) => FigurePreview;
  'figures.export': (input: { project: string; figure: Figure; format: FigureFile }) => Uint8Array;
  /** The data of a run as one file. `others` are further runs of the project, for the formats that take several. */
  'exports.data': (input: RunRef & { request: ExportRequest; others?: string[] }) => Uint8Array;
  /** The entries for the `initial` section of `case`, from a VTK image or a picture. `field` takes that one only. */
  'initial.fromFile': (input: { case: Case; name: string; bytes: Uint8Array; field?: string }) => InitialState;
  'initial.fromRun': (input: RunRef & { case: Case; frame: number; field?: string }) => InitialState;
}
