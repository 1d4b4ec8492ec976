import { InputError } from '#core/errors.ts';
import { cellCount, coordinateOf, type Frame, type Grid, type Samples, triple } from '#core/language/grid/grid.ts';
import { toSignificant } from '#core/language/text/numbers.ts';
import { vertexCount } from '#core/numerics/mesh/mesh.ts';
import type { FrameEntry } from '#core/project/run.ts';
import { fieldOf, frameAt, frontOf, seriesQuantities, type StoredRun } from '#core/project/stored-run.ts';
import { isosurface, type TriangleMesh } from '../view/isosurface.ts';
import { surfaceOf } from '../view/mesh.ts';
import { mirrorAxes, mirrorFrame, mirrorGrid } from '../view/mirror.ts';
import { column, joinBytes, type NumericArray, scalar, type Variables } from './arrays.ts';
import { type Column, csvOf } from './csv.ts';
import { matOf } from './mat.ts';
import { npzOf } from './npz.ts';
import { EXPORT_LIMITS, type ExportRequest, requireRoom } from './request.ts';
import { stlOf } from './stl.ts';
import { meshVariables, surfaceFrames, triangleColumns, vertexColumns } from './surface.ts';

const isOnSurface = ({ simulation }: StoredRun): boolean => simulation.mesh?.kind === 'surface';

function fieldsOf(run: StoredRun, { fields }: ExportRequest): string[] {
  return fields?.length ? fields.map((name) => fieldOf(run, name).name) : run.simulation.fields.map(({ name }) => name);
}

function entriesOf(run: StoredRun, { frame = -1, format }: ExportRequest): FrameEntry[] {
  const last = frameAt(run, frame === 'all' ? -1 : frame);
  if (frame !== 'all') return [last];
  if (format === 'mat' || format === 'npz') return run.frames;
  throw new InputError('frame', `A ${format} file holds one frame.`, 'Choose one, or export as mat or npz.');
}

async function framesOf(run: StoredRun, request: ExportRequest, fields: string[]): Promise<Frame[]> {
  const entries = entriesOf(run, request);
  const grid = await run.grid(entries.at(-1)!.index);
  const axes = request.mirror ? mirrorAxes(grid, run.simulation.grid) : [];
  const { cells } = mirrorGrid(grid, axes);
  if (request.format === 'csv' && cellCount(cells) > EXPORT_LIMITS.rows) {
    throw new InputError('format', `${cells.join(' × ')} cells are too many for a table.`, 'Export as mat or npz.');
  }
  requireRoom(cellCount(cells) * fields.length * entries.length * 4);
  const frames: Frame[] = [];
  for (const { index } of entries) {
    const frame = await run.frame({ index, fields });
    if (String([frame.grid.cells, frame.grid.origin]) !== String([grid.cells, grid.origin])) {
      throw new InputError('frame', 'The grid moves from frame to frame.', 'Export one frame at a time.');
    }
    frames.push(mirrorFrame(frame, axes));
  }
  return frames;
}

const centresOf = (grid: Grid, axis: number): Float64Array =>
  new Float64Array(grid.cells[axis]).map((_, cell) => toSignificant(coordinateOf(grid, axis, cell), 14));

/** All frames of a field in one array. For MATLAB y varies fastest, as `meshgrid` and `imagesc` expect. */
function stacked(frames: readonly Frame[], name: string, yFastest: boolean): Samples {
  const [nx, ny] = triple((axis) => frames[0].grid.cells[axis] ?? 1);
  const first = frames[0].fields[name];
  const values = new (first instanceof Float32Array ? Float32Array : Float64Array)(first.length * frames.length);
  for (const [index, { fields }] of frames.entries()) {
    const [source, target] = [fields[name], values.subarray(index * first.length)];
    if (!yFastest) target.set(source);
    for (let layer = 0; yFastest && layer < source.length; layer += nx * ny) {
      for (let j = 0; j < ny; j++) for (let i = 0; i < nx; i++) target[layer + i * ny + j] = source[layer + j * nx + i];
    }
  }
  return values;
}

/** Where the values lie, the names of a field's indices, and the fields. */
interface Arrays {
  places: Variables;
  axes: string[];
  fields: [string, NumericArray][];
}

async function surfaceArrays(run: StoredRun, request: ExportRequest): Promise<Arrays> {
  const [entries, matlab] = [entriesOf(run, request), request.format === 'mat'];
  const { mesh, fields } = await surfaceFrames(run, entries, fieldsOf(run, request));
  const all = request.frame === 'all';
  const [axes, shape] = [['time', 'vertex'].slice(all ? 0 : 1), [entries.length, vertexCount(mesh)].slice(all ? 0 : 1)];
  return {
    places: meshVariables(mesh, matlab),
    axes: matlab ? axes.toReversed() : axes,
    fields: Object.entries(fields).map(([name, values]) => [name, { shape, values }]),
  };
}

async function gridArrays(run: StoredRun, request: ExportRequest): Promise<Arrays> {
  const [names, matlab, all] = [fieldsOf(run, request), request.format === 'mat', request.frame === 'all'];
  const frames = await framesOf(run, request, names);
  const [{ grid }] = frames;
  const sizes = { x: grid.cells[0], y: grid.cells[1], z: grid.cells[2], time: all ? frames.length : undefined };
  const order = matlab ? (['y', 'x', 'z', 'time'] as const) : (['time', 'z', 'y', 'x'] as const);
  const axes = order.filter((axis) => sizes[axis] !== undefined);
  const shape = (matlab ? axes.toReversed() : axes).map((axis) => sizes[axis]!);
  return {
    places: Object.fromEntries(grid.cells.map((_, axis) => ['xyz'[axis], column(centresOf(grid, axis))])),
    axes,
    fields: names.map((name) => [name, { shape, values: stacked(frames, name, matlab) }]),
  };
}

async function variablesOf(run: StoredRun, request: ExportRequest): Promise<Variables> {
  const { places, axes, fields } = await (isOnSurface(run) ? surfaceArrays : gridArrays)(run, request);
  const entries = entriesOf(run, request);
  const clock = (key: 'time' | 'step'): NumericArray =>
    request.frame === 'all' ? column(entries.map((entry) => entry[key])) : scalar(entries[0][key]);
  const others: Variables = {
    ...places,
    time: clock('time'),
    step: clock('step'),
    series: { members: Object.fromEntries(seriesQuantities(run).map(({ name }) => [name, column(run.series[name])])) },
    // Plain `axes` and `title` would hide MATLAB's functions of those names.
    axisOrder: axes.join(','),
    runTitle: run.record.title,
    lengthUnit: run.simulation.units.length,
    timeUnit: run.simulation.units.time,
    caseJson: JSON.stringify(run.case),
  };
  const named = fields.map(([name, array]) => [Object.hasOwn(others, name) ? `${name}_field` : name, array]);
  return { ...Object.fromEntries(named), ...others };
}

/** One row for each cell, with x varying fastest. */
export function frameColumns({ grid, fields }: Frame): Column[] {
  const coordinates = grid.cells.map((count, axis): Column => {
    const [centres, stride] = [centresOf(grid, axis), cellCount(grid.cells.slice(0, axis))];
    return [
      'xyz'[axis],
      new Float64Array(cellCount(grid.cells)).map((_, cell) => centres[Math.floor(cell / stride) % count]),
    ];
  });
  return [...coordinates, ...Object.entries(fields)];
}

/** The rows of all the runs, each with the name of its run. A run has NaN for an observable that it lacks. */
function seriesTable(runs: readonly StoredRun[]): Uint8Array[] {
  const names = [...new Set(runs.flatMap((run) => seriesQuantities(run).map(({ name }) => name)))];
  return runs.map(({ series, record }, index) => {
    const columns = names.map((name): Column => [
      name,
      Object.hasOwn(series, name) ? series[name] : series.step.map(() => NaN),
    ]);
    return csvOf([...columns, ['run', record.title]], index === 0);
  });
}

async function tableOf(run: StoredRun, request: ExportRequest): Promise<Column[]> {
  if (!isOnSurface(run)) {
    if (request.triangles) throw new InputError('triangles', 'The run is not on a surface.', 'Export its fields.');
    return frameColumns((await framesOf(run, request, fieldsOf(run, request)))[0]);
  }
  const surface = await surfaceFrames(run, entriesOf(run, request), fieldsOf(run, request));
  return request.triangles ? triangleColumns(surface.mesh) : vertexColumns(surface);
}

async function bodyOf(run: StoredRun, request: ExportRequest): Promise<TriangleMesh> {
  if (isOnSurface(run)) {
    if (request.level !== undefined)
      throw new InputError('level', 'On a surface a level is a line, which STL cannot hold.', 'Leave it out.');
    return surfaceOf((await surfaceFrames(run, entriesOf(run, request), [])).mesh);
  }
  const domain = run.simulation.grid;
  if (domain.cells.length < 3) {
    throw new InputError(
      'format',
      `STL holds a surface in 3-D, and the run is ${domain.cells.length}-D.`,
      'Export as mat, npz or csv.',
    );
  }
  const front = frontOf(run, fieldOf(run, request.fields?.[0]), request.level);
  const [{ grid, fields }] = await framesOf(run, request, [front.field]);
  const mesh = isosurface(grid, fields[front.field], front.level, { inside: front.solid });
  if (mesh.triangles.length === 0) {
    throw new InputError(
      'frame',
      `${front.field} never crosses ${front.level} in this frame.`,
      'Choose another frame or level.',
    );
  }
  return mesh;
}

/** The data of the first run as one file. Only a table of series takes more runs than one. */
export async function exportData(runs: readonly StoredRun[], request: ExportRequest): Promise<Uint8Array> {
  const [run] = runs;
  if (request.format === 'csv' && request.series) return joinBytes(seriesTable(runs));
  if (runs.length > 1) throw new InputError('format', 'This file holds one run.', 'Export the runs one by one.');
  if (request.format === 'stl') {
    const body = await bodyOf(run, request);
    // In metres the whole body would be smaller than the tolerance of a mesh program.
    return run.simulation.units.length === 'm' ? stlOf(body, 1e6, 'micrometres') : stlOf(body, 1, '');
  }
  if (request.format === 'csv') return csvOf(await tableOf(run, request));
  return (request.format === 'mat' ? matOf : npzOf)(await variablesOf(run, request));
}
