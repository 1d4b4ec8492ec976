import { InputError } from '#core/errors.ts';
import { type Grid, sidesOf, triple, type Triple } from '#core/language/grid/grid.ts';
import { samplerOf } from '#core/numerics/measure/sampling.ts';
import type { MeshFields } from '#core/numerics/mesh/mesh.ts';
import type { FrameEntry } from '#core/project/run.ts';
import { fieldOf, type Front, frontOf, isSpatial } from '#core/project/stored-run.ts';
import type { FieldInfo } from '#core/simulation/simulation.ts';
import { type Aim, aimAt, basisOf, OBLIQUE } from '../../view/aim.ts';
import { colorSamples, colorVertices } from '../../view/colormaps.ts';
import { isosurface, type TriangleMesh } from '../../view/isosurface.ts';
import { boundingGrid, surfaceOf } from '../../view/mesh.ts';
import { mirrorAxes, mirrorGrid, reflections } from '../../view/mirror.ts';
import { viewed } from '../../view/pick.ts';
import { boxEdgeEnds } from '../../view/shapes.ts';
import { extentOf } from '../axis.ts';
import { withColorBar } from '../color-bar.ts';
import { HAIRLINE, type Item, path, type Rect } from '../display.ts';
import type { PanelOf } from '../document.ts';
import { NO_MARGINS, type Panel } from '../layout.ts';
import { rgbOf } from '../pictures.ts';
import { Rasteriser, SUPERSAMPLING } from '../rasteriser.ts';
import { type Context, type LoadedPanel, scaleFrames, shownFrame } from './context.ts';
import { coloringOf, overlays } from './picture.ts';

type Settings = PanelOf<'surface'>;

const METAL = [150, 178, 214];
const MOST_SAMPLES = 2 ** 26;
const MOST_PIXELS = 3000;
/** Beside and above the body, as shares of its size, which leaves the corners to the labels. */
const BORDER = [0.04, 0.12];
/** In points. */
const MESH_LINE = 0.2;
const EDGE_PIECES = 200;

interface Body {
  mesh: TriangleMesh;
  /** Of the colouring field, at the vertices. */
  values: Float32Array;
  grid: Grid;
  mirrored: number[];
  /** For a run on a surface, which is drawn as it is. */
  sheet?: MeshFields;
}

async function sheetOf({ run }: Context, { index }: FrameEntry, field: FieldInfo): Promise<Body> {
  const sheet = (await run.frame({ index, fields: [], withMesh: true })).onMesh!;
  const values = new Float32Array(sheet.fields[field.name]);
  return { mesh: surfaceOf(sheet.mesh), values, grid: boundingGrid(sheet.mesh), mirrored: [], sheet };
}

async function bodyOf(
  settings: Settings,
  context: Context,
  { index }: FrameEntry,
  field: FieldInfo,
  front: Front,
): Promise<Body> {
  const { run, maxSamples = Infinity } = context;
  const { grid, fields, stored } = await run.frame({
    index,
    fields: [...new Set([field.name, front.field])],
    maxSamples: Math.min(MOST_SAMPLES, Math.max(2 ** 21, maxSamples)),
  });
  const mesh = isosurface(grid, fields[front.field], front.level, { inside: front.solid });
  const [{ positions }, sample] = [mesh, samplerOf({ grid, values: fields[field.name] })];
  const values = new Float32Array(positions.length / 3).map((_, at) =>
    sample(positions[3 * at], positions[3 * at + 1], positions[3 * at + 2]),
  );
  return { mesh, values, grid, mirrored: settings.mirror ? mirrorAxes(stored, run.simulation.grid) : [] };
}

/** Without those on the caps that mirroring hides inside the body. */
function outerValues({ mesh: { positions }, values, grid, mirrored }: Body): Float32Array {
  const isOnWall = (vertex: number, axis: number): boolean =>
    positions[3 * vertex + axis] < grid.origin[axis] + 0.01 * grid.spacing[axis];
  return values.filter((_, vertex) => !mirrored.some((axis) => isOnWall(vertex, axis)));
}

/** The view is orthographic, so a scale bar holds. */
function aimOf(settings: Settings, { sheet }: Body, front?: Front): Aim {
  const home = sheet ? aimAt(sheet, front) : OBLIQUE;
  const angle = (name: keyof Aim): number =>
    settings[name] === 'auto' ? home[name] : (settings[name] * Math.PI) / 180;
  return { azimuth: angle('azimuth'), elevation: angle('elevation') };
}

/** The ends of the twelve edges of the box. */
function edgesOf({ grid, mirrored }: Body, basis: Triple[]): Float32Array {
  const whole = mirrorGrid(grid, mirrored);
  const ends = boxEdgeEnds((axis, side) => whole.origin[axis] + side * sidesOf(whole)[axis]);
  return viewed(ends, basis, [1, 1, 1], grid.origin);
}

/** The part of the view plane that holds the bodies, or their boxes. */
function windowOf(bodies: readonly Body[], basis: Triple[], withBox: boolean): Rect {
  const boxed = withBox || bodies.every(({ values }) => values.length === 0);
  const [across, down] = [0, 1].map((row) =>
    extentOf(
      bodies.flatMap((body) => {
        const { mesh, mirrored, grid } = body;
        if (!boxed && mesh.positions.length === 0) return [];
        return reflections(mirrored).map((signs) => {
          const points = boxed ? edgesOf(body, basis) : viewed(mesh.positions, basis, signs, grid.origin);
          return extentOf([points.filter((_, at) => at % 3 === row)]);
        });
      }),
    ),
  );
  const sizes = [across[1] - across[0], down[1] - down[0]];
  const [width, height] = sizes.map(
    (size, axis) => Math.max(size, 0.5 * Math.max(...sizes)) + 2 * BORDER[axis] * Math.max(...sizes),
  );
  return { x: (across[0] + across[1] - width) / 2, y: (down[0] + down[1] - height) / 2, width, height };
}

/** The stretches of the edges that no surface hides, in the rasteriser's samples. */
function visibleEdges(ends: Float32Array, raster: Rasteriser): number[][] {
  const lines: number[][] = [];
  for (let at = 0; at < ends.length; at += 6) {
    let line: number[] | undefined;
    for (let piece = 0; piece <= EDGE_PIECES; piece++) {
      const [x, y, z] = triple(
        (axis) => ends[at + axis] + ((ends[at + 3 + axis] - ends[at + axis]) * piece) / EDGE_PIECES,
      );
      if (raster.hides(x, y, z)) line = undefined;
      else if (line) line.splice(2, 2, x, y);
      else lines.push((line = [x, y]));
    }
  }
  return lines;
}

export async function surfacePanel(settings: Settings, context: Context): Promise<LoadedPanel> {
  const { run, type, dpi } = context;
  if (!isSpatial(run.simulation)) throw new InputError('kind', 'A 3-D view needs a 3-D run.', 'Use a field map.');
  const [field, entry] = [fieldOf(run, settings.field), shownFrame(context, settings.frame)];
  const { mesh: domain, physics } = run.simulation;
  const level = settings.level === 'auto' ? undefined : settings.level;
  const front = domain?.kind === 'surface' ? undefined : frontOf(run, field, level);
  const load = (at: FrameEntry): Promise<Body> =>
    front ? bodyOf(settings, context, at, field, front) : sheetOf(context, at, field);
  const body = await load(entry);
  const ends = scaleFrames(context).filter((_, at, all) => at === 0 || at === all.length - 1);
  const scaling = ends.length > 0 ? await Promise.all(ends.map(load)) : [body];
  const basis = basisOf(aimOf(settings, scaling.at(-1)!, physics.front));
  // A field has one value all over its own level surface.
  const coloring = field.name === front?.field ? undefined : coloringOf(settings, field, scaling.map(outerValues));
  const pixels =
    coloring &&
    (body.sheet
      ? colorVertices(body.sheet, field, coloring.scale, physics.front)
      : colorSamples(body.values, coloring.scale));
  const colors = pixels
    ? rgbOf(pixels, body.values.length, 1).rgb
    : new Uint8Array(3 * body.values.length).map((_, at) => METAL[at % 3]);
  const view = windowOf(scaling, basis, settings.box);

  function draw(plot: Rect): Item[] {
    const perPoint = Math.min(dpi / 72, MOST_PIXELS / Math.max(plot.width, plot.height));
    const [width, height] = [plot.width, plot.height].map((side) => SUPERSAMPLING * Math.ceil(side * perPoint));
    const raster = new Rasteriser(width, height);
    const [corner, scales] = [
      [view.x, view.y, 0],
      [width / view.width, height / view.height, width / view.width],
    ];
    const inSamples = (points: Float32Array): Float32Array =>
      points.map((value, at) => (value - corner[at % 3]) * scales[at % 3]);
    const { positions, normals, triangles } = body.mesh;
    const sheet = body.sheet && { edgeWidth: settings.mesh ? MESH_LINE * perPoint * SUPERSAMPLING : 0 };
    for (const signs of reflections(body.mirrored)) {
      const points = inSamples(viewed(positions, basis, signs, body.grid.origin));
      raster.draw({ points, normals: viewed(normals, basis, signs, [0, 0, 0]), colors, triangles, sheet });
    }
    const edges = (settings.box ? visibleEdges(inSamples(edgesOf(body, basis)), raster) : []).map((line) =>
      line.map((value, at) =>
        at % 2 ? plot.y + (value * plot.height) / height : plot.x + (value * plot.width) / width,
      ),
    );
    return [
      { kind: 'image', box: plot, picture: raster.picture(), smooth: true },
      path(edges, { stroke: '#707070', lineWidth: HAIRLINE }),
      ...overlays(settings, context, plot, view.width, entry.time),
    ];
  }
  const panel: Panel = { aspect: view.height / view.width, margins: () => NO_MARGINS, draw };
  return { ...withColorBar(panel, coloring, settings.colorBar, type), time: entry.time };
}
