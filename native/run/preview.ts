import { type Box, cellCount, slicesOf, wholeBox, withRange } from '#core/language/grid/grid.ts';
import type { FrameView } from '#core/project/stored-run.ts';
import type { Solver } from '#core/simulation/solver.ts';
import type { Communicator } from '#native/engine/communicator.ts';
import {
  copyRow,
  countsOf,
  gridOfSelection,
  rowsOf,
  selectAtMost,
  type Selection,
} from '#native/files/storage/thinning.ts';
import { COPY_CELLS } from './recorder.ts';

const PREVIEW_SAMPLES = 512 * 512;

/** The parts of a box that hold selected cells. In 3-D the planes between them are not even copied. */
function partsOf(owned: Box, { stride }: Selection): Box[] {
  if (stride === 1 || owned.to[2] === 1) return slicesOf(owned, COPY_CELLS);
  const planes = Array.from({ length: owned.to[2] - owned.from[2] }, (_, index) => owned.from[2] + index);
  return planes.filter((k) => k % stride === 0).map((k) => withRange(owned, 2, k, k + 1));
}

async function thinned(
  solver: Solver,
  field: string,
  selection: Selection,
  ranks: Communicator,
): Promise<Float32Array> {
  if (solver.thinned && solver.stateFields.includes(field)) {
    return new Float32Array(await solver.thinned(field, selection.stride));
  }
  const values = new Float32Array(cellCount(countsOf(selection)));
  let [first, end] = [values.length, 0];
  for (const part of partsOf(solver.owned, selection)) {
    const samples = await solver.read(field, part);
    for (const row of rowsOf(selection, part)) {
      copyRow(samples, values, row, selection.stride);
      [first, end] = [Math.min(first, row.target), row.target + row.count];
    }
  }
  if (ranks.size === 1) return values;
  // Slabs follow one another in storage order, so their shares just join.
  return new Float32Array(
    new Uint8Array(Buffer.concat(ranks.allGather(new Uint8Array(values.slice(first, end).buffer)))).buffer,
  );
}

/** Collective. The present fields, thinned to be small. */
export async function takePreview(solver: Solver, names: string[], communicator: Communicator): Promise<FrameView> {
  const { step, time, grid } = solver;
  const selection = selectAtMost(wholeBox(grid.cells), PREVIEW_SAMPLES);
  const fields: FrameView['fields'] = {};
  for (const name of names) fields[name] = await thinned(solver, name, selection, communicator);
  return { step, time, grid: gridOfSelection(grid, selection), stored: grid, fields, onMesh: solver.meshFields?.() };
}
