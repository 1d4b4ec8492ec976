import { join } from 'node:path';
import { z } from 'zod';
import type { SolverState } from '#core/numerics/solver-state.ts';
import type { Checkpoint } from '#core/simulation/solver.ts';
import { damaged } from './failure.ts';
import { jsonText, readJson } from './files.ts';
import { imagePath, stepOfImage } from './frame-list.ts';
import { readNewest } from './newer.ts';
import { openImage } from './vti-read.ts';

export const CHECKPOINT_FOLDER = 'checkpoint';
/** Written after the fields that it names, so that the checkpoint before it holds until the new one is whole. */
export const STATE_FILE = 'state.json';

const ARRAY_TYPES = { u8: Uint8Array, f32: Float32Array, f64: Float64Array };

const stateSchema = z.object({
  format: z.literal(1),
  fields: z.string().refine((name) => stepOfImage(name) !== undefined),
  values: z.record(z.string(), z.json()),
  arrays: z.record(z.string(), z.object({ type: z.enum(['u8', 'f32', 'f64']), base64: z.string() })),
});

/** `fields` is the name of the image that holds the state fields. */
export function stateText(fields: string, { values, arrays }: SolverState): string {
  const encoded = Object.entries(arrays).map(([name, array]) => {
    const type = array instanceof Uint8Array ? 'u8' : array instanceof Float32Array ? 'f32' : 'f64';
    return [name, { type, base64: Buffer.from(array.buffer, array.byteOffset, array.byteLength).toString('base64') }];
  });
  return jsonText({ format: 1, fields, values, arrays: Object.fromEntries(encoded) });
}

/** Undefined if the run has none yet. */
export async function readCheckpoint(folder: string): Promise<Checkpoint | undefined> {
  const file = `${CHECKPOINT_FOLDER}/${STATE_FILE}`;
  const remedy = `Restore it, or delete ${join(folder, CHECKPOINT_FOLDER)} to compute again from the start.`;
  const state = await readNewest(folder, file, (path) => readJson(path, stateSchema, remedy));
  if (!state) return undefined;
  const { step, time, grid, read } = await openImage(await imagePath(folder, CHECKPOINT_FOLDER, state.fields), remedy);
  const arrays = Object.entries(state.arrays).map(([name, { type, base64 }]) => {
    const { buffer } = new Uint8Array(Buffer.from(base64, 'base64'));
    if (buffer.byteLength % ARRAY_TYPES[type].BYTES_PER_ELEMENT !== 0) throw damaged(join(folder, file), remedy);
    return [name, new ARRAY_TYPES[type](buffer)];
  });
  return {
    step,
    time,
    grid,
    values: state.values,
    arrays: Object.fromEntries(arrays),
    read: (field, box) => read(field, { box, stride: 1 }),
  };
}
