import { mat4 } from 'gl-matrix';
import { cellAt } from '#core/language/grid/cells.ts';
import { straighten } from '#core/results/analysis/area.ts';
import { solidOf } from '#core/results/analysis/measurement.ts';
import { samplerOf, sideOf } from '#core/numerics/measure/sampling.ts';
import { extentOf } from '#core/results/figure/axis.ts';
import { coordinateOf, triple, type Triple } from '#core/language/grid/grid.ts';
import { aimAt, basisOf, OBLIQUE } from '#core/results/view/aim.ts';
import { colorField, colorSamples, colorVertices } from '#core/results/view/colormaps.ts';
import { isosurface, type TriangleMesh } from '#core/results/view/isosurface.ts';
import { boundingGrid, edgeEnds, reachOf, surfaceOf } from '#core/results/view/mesh.ts';
import { reflections } from '#core/results/view/mirror.ts';
import { pickTriangle, positionAtHit, valueAtHit, viewed } from '#core/results/view/pick.ts';
import { boxEdgeEnds } from '#core/results/view/shapes.ts';
import { planeAxes, sliceFrame } from '#core/results/view/slice.ts';
import { ballOf, pixelOf, projectionOf, rotationOf } from './camera.ts';
import { commandsOn, type Placement } from './commands.ts';
import type { Content, Loaded, SceneCalls, Shot, Volume } from './messages.ts';

const MESH_INK = [0.45, 0.45, 0.45];
const RING_PIXELS = 26;

/** The triangles that are drawn, with the field at their vertices. */
interface Held extends Content {
  loaded: Loaded;
  mesh: TriangleMesh;
  values: ArrayLike<number>;
  edges?: Float32Array;
  coloredFor?: string;
}

/** The field at each vertex. A grain is read from the cell just inside, since grains do not blend. */
function valuesOn(
  { positions, normals }: TriangleMesh,
  { grid, fields }: Volume['frame'],
  field: Content['field'],
): Float32Array {
  const values = fields[field.name];
  const sampler = samplerOf({ grid, values });
  return Float32Array.from({ length: positions.length / 3 }, (_, vertex) => {
    const at = triple((axis) => positions[3 * vertex + axis]);
    if (field.kind !== 'grain') return sampler(...at);
    const [i, j, k] = at.map((along, axis) =>
      cellAt(grid, axis, along - normals[3 * vertex + axis] * grid.spacing[axis]),
    );
    return values[i + grid.cells[0] * (j + grid.cells[1] * k)];
  });
}

function prepared(content: Content): Held {
  const { body, field, front } = content;
  if ('mesh' in body) {
    const values = body.fields[field.name];
    const bounds = { stored: boundingGrid(body.mesh), reach: reachOf(body.mesh) };
    const loaded = { ...bounds, field, hasSurface: true, extent: extentOf([values]), home: aimAt(body, front) };
    return { ...content, loaded, mesh: surfaceOf(body.mesh), values };
  }
  const { frame, surface, range } = body;
  const solid = straighten(solidOf({ grid: frame.grid, values: frame.fields[surface.field] }, surface, range));
  const mesh = isosurface(frame.grid, solid.values, 0);
  const [hasSurface, extent] = [mesh.triangles.length > 0, extentOf([frame.fields[field.name]])];
  const loaded = { field, hasSurface, extent, stored: frame.stored, home: OBLIQUE };
  return { ...content, loaded, mesh, values: valuesOn(mesh, frame, field) };
}

/** Holds one surface on the GPU. Mirror images are the same triangles drawn again. */
export class Scene implements SceneCalls {
  private readonly canvas = new OffscreenCanvas(1, 1);
  private readonly commands = commandsOn(this.canvas);
  private readonly buffers = {
    position: this.commands.regl.buffer(0),
    normal: this.commands.regl.buffer(0),
    color: this.commands.regl.buffer(0),
    triangles: this.commands.regl.elements([]),
  };
  private readonly image = this.commands.regl.texture();
  private held!: Held;

  load(content: Content): Loaded {
    const { mesh, loaded } = (this.held = prepared(content));
    if (loaded.hasSurface) {
      this.buffers.position({ data: mesh.positions, type: 'float' });
      this.buffers.normal({ data: mesh.normals, type: 'float' });
      this.buffers.triangles({ data: mesh.triangles, primitive: 'triangles' });
    }
    return loaded;
  }

  pick({ shot, pixel }: Parameters<SceneCalls['pick']>[0]): ReturnType<SceneCalls['pick']> {
    const { camera, width, height, mirror, surface } = shot;
    const { loaded, mesh, values, field } = this.held;
    const [{ centre, radius }, { origin }, basis] = [ballOf(loaded, mirror), loaded.stored, basisOf(camera)];
    const [right, down] = viewed(centre, basis, [1, 1, 1], origin);
    const x = right + radius * ((pixel[0] - width / 2) * pixelOf(camera, width, height) - camera.shift[0]);
    const y = down + radius * ((pixel[1] - height / 2) * pixelOf(camera, width, height) + camera.shift[1]);
    const hits = (surface ? reflections(mirror) : []).flatMap((signs) => {
      const hit = pickTriangle(viewed(mesh.positions, basis, signs, origin), mesh.triangles, x, y);
      return hit ? [{ ...hit, signs }] : [];
    });
    const [nearest] = hits.sort((a, b) => b.depth - a.depth);
    if (!nearest) return undefined;
    const at = positionAtHit(nearest, mesh.positions);
    return {
      at: triple((axis) => origin[axis] + nearest.signs[axis] * (at[axis] - origin[axis])),
      value: valueAtHit(nearest, values, field.kind === 'grain'),
    };
  }

  draw(shot: Shot): ImageBitmap {
    const { width, height, camera, mirror } = shot;
    const { regl, lines, rings } = this.commands;
    if (regl._gl.isContextLost()) throw new Error('The graphics device was lost. Leave this page and open it again.');
    if (this.canvas.width !== width || this.canvas.height !== height) Object.assign(this.canvas, { width, height });
    regl.poll();
    regl.clear({ color: [0, 0, 0, 0], depth: 1 });

    const { body, loaded } = this.held;
    const { stored } = loaded;
    const { centre, radius, sides } = ballOf(loaded, mirror);
    const projection = projectionOf(camera, width, height);
    const placed = (signs: Triple): Placement => {
      const toEye = rotationOf(camera);
      mat4.translate(
        toEye,
        toEye,
        triple((axis) => (stored.origin[axis] * (1 - signs[axis]) - centre[axis]) / radius),
      );
      mat4.scale(
        toEye,
        toEye,
        triple((axis) => signs[axis] / radius),
      );
      return { toEye, projection };
    };
    const whole = placed([1, 1, 1]);
    if (shot.surface && loaded.hasSurface) this.drawSurface(shot, placed);
    if ('mesh' in body) {
      if (shot.edges) lines({ ...whole, ends: (this.held.edges ??= edgeEnds(body.mesh)), ink: MESH_INK });
      const centres = Float32Array.from(shot.marks.flat());
      if (centres.length > 0) rings({ ...whole, centres, size: RING_PIXELS * shot.pixelRatio });
    } else {
      const ends = boxEdgeEnds((axis, side) => centre[axis] + (side - 0.5) * sides[axis]);
      lines({ ...whole, ends: Float32Array.from(ends), ink: shot.ink });
      for (const slice of shot.slices)
        this.drawSlice(body, shot, slice, reflections(mirror.filter((axis) => axis !== slice.normal)).map(placed));
    }
    return this.canvas.transferToImageBitmap();
  }

  private drawSurface({ scale, mirror }: Shot, placed: (signs: Triple) => Placement): void {
    const { body, field, front, values, coloredFor } = this.held;
    const isSheet = 'mesh' in body;
    if (coloredFor !== JSON.stringify(scale)) {
      const colors = isSheet ? colorVertices(body, field, scale, front) : colorSamples(values, scale);
      this.buffers.color({ data: new Uint8Array(colors.buffer), type: 'uint8' });
      this.held.coloredFor = JSON.stringify(scale);
    }
    for (const signs of reflections(mirror)) {
      const winding = signs[0] * signs[1] * signs[2] > 0 ? 'ccw' : 'cw';
      this.commands.surface({ ...placed(signs), ...this.buffers, winding, isSheet, hidesBack: !isSheet });
    }
  }

  private drawSlice(
    { frame }: Volume,
    { scale }: Shot,
    { normal, share }: Shot['slices'][number],
    placements: Placement[],
  ): void {
    const { field, front } = this.held;
    const { grid, stored } = frame;
    const depth = coordinateOf(stored, normal, share * (stored.cells[normal] - 1));
    const plane = sliceFrame(frame, normal, cellAt(grid, normal, depth));
    const [width, height] = plane.grid.cells;
    const filter = field.kind === 'grain' ? 'nearest' : 'linear';
    const data = new Uint8Array(colorField(plane, field, scale, front).buffer);
    this.image({ width, height, data, min: filter, mag: filter });
    const axes = planeAxes(normal);
    const corners = [0, 1, 2, 3].map((bits) =>
      [0, 1, 2].map((axis) =>
        axis === normal ? depth : grid.origin[axis] + ((bits >> axes.indexOf(axis)) & 1) * sideOf(grid, axis),
      ),
    );
    for (const placement of placements) this.commands.slice({ ...placement, corners, image: this.image });
  }
}
