import type { Warn } from '#core/errors.ts';
import { parseJsonFile } from '#core/project/case-file.ts';
import { type Figure, readFigure } from '#core/results/figure/document.ts';
import { readWhole } from '../storage/files.ts';

const MAX_FIGURE_BYTES = 1e6;

/** Reads a saved figure however it was saved. Every fault names the file. */
export async function readFigureFile(path: string, warn?: Warn): Promise<Figure> {
  return parseJsonFile(await readWhole(path, MAX_FIGURE_BYTES), path, readFigure, warn);
}
