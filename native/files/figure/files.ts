import type { FigurePreview } from '#core/api/figures.ts';
import { InputError } from '#core/errors.ts';
import { compose, type ComposeOptions } from '#core/results/figure/compose.ts';
import { POINTS_PER_MM } from '#core/results/figure/display.ts';
import type { Figure, FigureFile } from '#core/results/figure/document.ts';
import { svgOf } from '#core/results/figure/svg.ts';
import { pngOf, rasterise, tiffOf } from './bitmaps.ts';
import { FONT_METRICS, webFontsOf } from './fonts.ts';
import { pdfOf } from './pdf.ts';

type OpenRun = ComposeOptions['openRun'];

export interface ExportedFigure {
  bytes: Uint8Array;
  /** In mm. */
  width: number;
  height: number;
  warnings: string[];
}

/** Refuses a figure with a panel that cannot be drawn. */
export async function exportFigure(figure: Figure, format: FigureFile, openRun: OpenRun): Promise<ExportedFigure> {
  if (figure.panels.length === 0) throw new InputError('panels', 'The figure has no panel.', 'Add one.');
  const bitmapDpi = format === 'png' || format === 'tiff' ? figure.dpi : undefined;
  const drawing = await compose(figure, { openRun, metrics: FONT_METRICS, bitmapDpi });
  for (const { panel, place, cause, remedy } of drawing.problems) {
    throw new InputError(figure.panels.length > 1 ? `Panel ${panel + 1}, ${place}` : place, cause, remedy);
  }
  const writers = {
    svg: async () => Buffer.from(svgOf(drawing, { fonts: await webFontsOf(drawing) })),
    pdf: () => pdfOf(drawing),
    png: () => pngOf(rasterise(drawing, figure.dpi), figure.dpi),
    tiff: () => tiffOf(rasterise(drawing, figure.dpi), figure.dpi),
  };
  const { height, warnings } = drawing;
  return { bytes: await writers[format](), width: figure.width, height: height / POINTS_PER_MM, warnings };
}

export async function previewFigure(
  figure: Figure,
  pixels: number,
  openRun: OpenRun,
  moment?: number,
): Promise<FigurePreview> {
  const bitmapDpi = (72 * pixels) / (figure.width * POINTS_PER_MM);
  const drawing = await compose(figure, { openRun, metrics: FONT_METRICS, bitmapDpi, moment });
  const { width, height, slots, problems, warnings } = drawing;
  return { png: pngOf(rasterise(drawing, bitmapDpi), bitmapDpi), width, height, slots, problems, warnings };
}
