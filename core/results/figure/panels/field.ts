import { InputError } from '#core/errors.ts';
import { type Box, type Frame, type Grid, sidesOf, triple } from '#core/language/grid/grid.ts';
import type { FrameEntry } from '#core/project/run.ts';
import { fieldOf, type Front, frontOf } from '#core/project/stored-run.ts';
import { colorField, fieldsToColor } from '../../view/colormaps.ts';
import { contourLines } from '../../view/contours.ts';
import { edgeLines } from '../../view/mesh.ts';
import { mirrorAxes, mirrorFrame } from '../../view/mirror.ts';
import { gridAlong, planeAxes } from '../../view/slice.ts';
import type { AxisRequest } from '../axis.ts';
import { withColorBar } from '../color-bar.ts';
import { INK, type Item, PAPER, path, type Picture, type Rect, rectangle } from '../display.ts';
import type { PanelOf } from '../document.ts';
import { AxisFrame, RULE } from '../frame.ts';
import { NO_MARGINS, type Panel } from '../layout.ts';
import { rgbOf } from '../pictures.ts';
import { cellAtFraction, type Context, framesUpTo, type LoadedPanel, scaleFrames, shownFrame } from './context.ts';
import { coloringOf, overlays } from './picture.ts';

type Settings = PanelOf<'field'>;

/** Points of a contour that are nearer than this on the page are merged. */
const RESOLUTION = 0.15;
const MESH_LINE = 0.12;

const axesOf = ({ normal }: Settings, grid: Grid): number[] =>
  planeAxes(grid.cells.length === 3 ? 'xyz'.indexOf(normal) : 2);

function boxOf(settings: Settings, grid: Grid): Box {
  const { crop, position } = settings;
  if (crop[0] >= crop[1] || crop[2] >= crop[3]) {
    throw new InputError('crop', 'Nothing is left of the picture.', 'Give left below right, and bottom below top.');
  }
  const shown = axesOf(settings, grid);
  const from = triple((axis) =>
    cellAtFraction(grid, axis, shown.includes(axis) ? crop[2 * shown.indexOf(axis)] : position),
  );
  const end = (axis: number): number =>
    shown.includes(axis) ? Math.round(crop[2 * shown.indexOf(axis) + 1] * grid.cells[axis]) : 0;
  return { from, to: triple((axis) => Math.max(from[axis] + 1, end(axis))) };
}

/** The part of a frame that the panel shows, as a 2-D frame. */
async function planeOf(
  settings: Settings,
  { run, maxSamples }: Context,
  { index }: FrameEntry,
  fields: string[],
): Promise<Frame> {
  const stored = await run.grid(index);
  const [box, shown] = [boxOf(settings, stored), axesOf(settings, stored)];
  const view = await run.frame({ index, fields, box, maxSamples });
  const cut = (axis: number): boolean => box.to[axis] - box.from[axis] < stored.cells[axis];
  const walls = stored.walls.map((pair, axis) => (cut(axis) ? (['fixed', 'fixed'] as const) : pair));
  const symmetric = mirrorAxes(stored, run.simulation.grid).filter((axis) => settings.mirror && box.from[axis] === 0);
  const mirrored = [0, 1].filter((axis) => symmetric.includes(shown[axis]));
  return mirrorFrame({ ...view, grid: gridAlong({ ...view.grid, walls }, shown) }, mirrored);
}

function contoursOf({ grid, fields }: Frame, { field, level }: Front): number[][] {
  return contourLines(grid, fields[field], level).map(({ points }) => points);
}

function onPage(line: readonly number[], grid: Grid, plot: Rect): number[] {
  const scale = plot.width / sidesOf(grid)[0];
  const points: number[] = [];
  for (let at = 0; at < line.length; at += 2) {
    const x = plot.x + (line[at] - grid.origin[0]) * scale;
    const y = plot.y + plot.height - (line[at + 1] - grid.origin[1]) * scale;
    if (at === line.length - 2 || !(Math.hypot(x - points.at(-2)!, y - points.at(-1)!) < RESOLUTION)) points.push(x, y);
  }
  return points;
}

/** Black or white, whichever stands out from the picture under the lines. */
function inkOver({ width, height, rgb }: Picture, lines: readonly number[][], grid: Grid): string {
  let lightness = 0;
  for (const line of lines) {
    const points = onPage(line, grid, { x: 0, y: 0, width, height });
    for (let at = 0; at < points.length; at += 2) {
      const pixel = 3 * (Math.floor(points[at + 1]) * width + Math.floor(points[at]));
      lightness += 0.3 * rgb[pixel] + 0.59 * rgb[pixel + 1] + 0.11 * rgb[pixel + 2] - 110 || 0;
    }
  }
  return lightness < 0 ? PAPER : INK;
}

export async function fieldPanel(settings: Settings, context: Context): Promise<LoadedPanel> {
  const { run, type } = context;
  const { physics, units, grid: domain } = run.simulation;
  if (domain.cells.length === 1) throw new InputError('kind', 'A 1-D run has no map.', 'Use a profile.');
  const [field, entry] = [fieldOf(run, settings.field), shownFrame(context, settings.frame)];
  const front = settings.outline || settings.history > 0 ? frontOf(run, field) : undefined;
  const names = [...new Set([...fieldsToColor(field, physics.front), ...(front ? [front.field] : [])])];
  const frame = await planeOf(settings, context, entry, names);
  const samples = [];
  for (const other of scaleFrames(context))
    samples.push((await planeOf(settings, context, other, [field.name])).fields[field.name]);
  const coloring = coloringOf(settings, field, samples.length > 0 ? samples : [frame.fields[field.name]]);
  const { grid } = frame;
  const picture = rgbOf(
    colorField(frame, field, coloring.scale, physics.front),
    grid.cells[0],
    grid.cells[1],
    'bottom',
  );

  const earlier: number[][][] = [];
  for (const other of front ? framesUpTo(run, entry, settings.history + 2).slice(1, -1) : []) {
    earlier.push(contoursOf(await planeOf(settings, context, other, [front!.field]), front!));
  }
  const outlines = [
    { lines: earlier.flat(), lineWidth: 0.35 },
    { lines: front && settings.outline ? contoursOf(frame, front) : [], lineWidth: 0.5 },
  ].filter(({ lines }) => lines.length > 0);
  const stroke = inkOver(picture, outlines[0]?.lines ?? [], grid);

  const withMesh = settings.mesh && run.simulation.mesh?.kind === 'plane';
  const mesh = withMesh ? (await run.frame({ index: entry.index, fields: [], withMesh })).onMesh?.mesh : undefined;
  if (mesh) outlines.unshift({ lines: edgeLines(mesh), lineWidth: MESH_LINE });

  const sides = sidesOf(grid);
  const [x, y] = axesOf(settings, domain).map((name, axis): AxisRequest => {
    const extent = [grid.origin[axis], grid.origin[axis] + sides[axis]] as const;
    const magnitude = Math.max(...grid.origin.flatMap((corner, other) => [-corner, corner + sides[other]]));
    return { quantity: { label: '', symbol: 'xyz'[name], unit: units.length }, extent, magnitude, tight: true };
  });
  const axes = settings.axes ? new AxisFrame(x, y, type, 'outward') : undefined;
  const panel: Panel = {
    aspect: sides[1] / sides[0],
    margins: (size) => axes?.margins(size) ?? NO_MARGINS,
    draw(plot): Item[] {
      const items = outlines.map(({ lines, lineWidth }) =>
        path(
          lines.map((line) => onPage(line, grid, plot)),
          { stroke, lineWidth },
        ),
      );
      return [
        { kind: 'image', box: plot, picture, smooth: settings.smooth },
        { kind: 'clip', box: plot, items },
        ...overlays(settings, context, plot, sides[0], entry.time),
        ...(axes?.draw(plot) ?? [rectangle(plot, RULE)]),
      ];
    },
  };
  return { ...withColorBar(panel, coloring, settings.colorBar, type), time: entry.time };
}
