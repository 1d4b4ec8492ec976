import { coordinateOf } from '#core/language/grid/grid.ts';
import { isSpatial, type StoredRun } from '#core/project/stored-run.ts';
import { extentOf } from '#core/results/figure/axis.ts';
import { compose } from '#core/results/figure/compose.ts';
import { type ImageItem, type Item, path, type Picture, rectangle } from '#core/results/figure/display.ts';
import { FIGURE_FORMAT, readFigure } from '#core/results/figure/document.ts';
import { colorAt } from '#core/results/view/colormaps.ts';
import type { FieldInfo } from '#core/simulation/simulation.ts';
import { pngOf, rasterise } from '#native/files/figure/bitmaps.ts';
import { FONT_METRICS } from '#native/files/figure/fonts.ts';

/** In pixels: twice the size at which the gallery shows it. */
const SIDE = 216;
const WHOLE = { x: 0, y: 0, width: SIDE, height: SIDE };
const PROFILES = 5;
const MARGIN = 1.4;

/** Whether the solid starts on the corner alone, where mirror walls make it a part of a whole crystal. */
function growsFromCorner({ simulation: { grid, physics, initial, observables, mesh } }: StoredRun): boolean {
  const { front } = physics;
  if (!front || mesh?.kind === 'surface' || !observables.some(({ name }) => name === 'tipPosition')) return false;
  const sample = initial(front.field);
  const isAbove = (i: number, j: number): boolean =>
    sample(coordinateOf(grid, 0, i), coordinateOf(grid, 1, j), coordinateOf(grid, 2, 0)) > front.level;
  return isAbove(0, 0) !== isAbove(grid.cells[0] - 1, 0) && isAbove(0, 0) !== isAbove(0, grid.cells[1] - 1);
}

function imagesIn(items: readonly Item[]): ImageItem[] {
  return items.flatMap((item) => (item.kind === 'clip' ? imagesIn(item.items) : item.kind === 'image' ? [item] : []));
}

/** The middle square of a picture, or else all of it with its edges drawn out. Each pixel is the mean of those that it covers. */
function squareOf({ width, height, rgb }: Picture, whole: boolean): Picture {
  const side = (whole ? Math.max : Math.min)(width, height);
  const cover = (index: number, extent: number): number[] => {
    const [from, to] = [index, index + 1].map((edge) => Math.floor((extent - side) / 2 + (edge * side) / SIDE));
    return Array.from({ length: Math.max(1, to - from) }, (_, offset) =>
      Math.min(extent - 1, Math.max(0, from + offset)),
    );
  };
  const means = Uint8Array.from({ length: 3 * SIDE * SIDE }, (_, at) => {
    const [rows, columns] = [cover(Math.floor(at / 3 / SIDE), height), cover(Math.floor(at / 3) % SIDE, width)];
    const values = rows.flatMap((row) => columns.map((column) => rgb[3 * (row * width + column) + (at % 3)]));
    return 0.5 + values.reduce((sum, value) => sum + value) / values.length;
  });
  return { width: SIDE, height: SIDE, rgb: means };
}

/** A box that has transformed throughout shows nothing, so this is the last frame with much of the run's contrast. */
async function lastVariedFrame(run: StoredRun, { name }: FieldInfo): Promise<number> {
  const variances: number[] = [];
  for (const { index } of run.frames) {
    const values = Float64Array.from((await run.frame({ index, fields: [name] })).fields[name]).filter(Number.isFinite);
    const mean = values.reduce((sum, value) => sum + value) / values.length;
    variances.push(values.reduce((sum, value) => sum + (value - mean) ** 2, 0));
  }
  return variances.findLastIndex((variance) => variance >= 0.3 * Math.max(...variances));
}

/** The part of the box around a crystal on its corner, which may be tiny in it. */
async function cropToCrystal(run: StoredRun, index: number): Promise<number[]> {
  const { field, level } = run.simulation.physics.front!;
  const { grid, fields } = await run.frame({ index, fields: [field] });
  const row = fields[field].subarray(0, grid.cells[0]);
  const tip = row.findLastIndex((value) => value > level === row[0] > level);
  const share = Math.min(1, (MARGIN * (tip + 1)) / row.length);
  return [0, share, 0, share];
}

async function mapOf(run: StoredRun, field: FieldInfo): Promise<Picture> {
  const kind = isSpatial(run.simulation) ? 'surface' : 'field';
  const bare = { colorBar: 'none', scaleBar: 'none', timeLabel: false };
  const mirror = growsFromCorner(run);
  const frame = mirror ? run.frames.length - 1 : await lastVariedFrame(run, field);
  const crop = mirror && kind === 'field' ? { crop: await cropToCrystal(run, frame) } : {};
  const panel = { kind, field: field.name, frame, mirror, ...crop, ...bare };
  const figure = readFigure({ format: FIGURE_FORMAT, dpi: 200, panels: [panel] });
  const { items, problems } = await compose(figure, { openRun: async () => run, metrics: FONT_METRICS });
  if (problems.length) throw new Error(problems[0].cause);
  return squareOf(imagesIn(items)[0].picture, 'crop' in crop);
}

async function profilesOf(run: StoredRun, { name }: FieldInfo): Promise<Picture> {
  const shares = Array.from({ length: PROFILES }, (_, index) => (index + 1) / PROFILES);
  const frames = shares.map((share) =>
    run.frame({ index: Math.round(share * (run.frames.length - 1)), fields: [name] }),
  );
  const profiles = (await Promise.all(frames)).map(({ fields }) => fields[name]);
  const [low, high] = extentOf(profiles);
  const heightOf = (value: number): number => SIDE * (0.85 - (0.7 * (value - low)) / (high - low || 1));
  const lines = profiles.map((values, index) => {
    const points = [...values].flatMap((value, cell) => [(SIDE * cell) / (values.length - 1), heightOf(value)]);
    return path([points], { stroke: colorAt('viridis', 0.25 + 0.75 * shares[index]), lineWidth: 3 });
  });
  const items = [rectangle(WHOLE, { fill: '#1c2340' }), ...lines];
  return rasterise({ title: '', width: SIDE, height: SIDE, items }, 72);
}

/** A square PNG of a run's first field: its last frame, or in 1-D several. */
export async function thumbnailOf(run: StoredRun): Promise<Uint8Array> {
  const { grid, fields } = run.simulation;
  return pngOf(await (grid.cells.length === 1 ? profilesOf : mapOf)(run, fields[0]), 72);
}
