import { join } from 'node:path';
import { z } from 'zod';
import { InputError } from '#core/errors.ts';
import type { RunRecord } from '#core/project/run.ts';
import { BACKENDS } from '#core/simulation/device.ts';
import { checkClaim } from './claim.ts';
import { exists, jsonText, readJson, writeWhole } from './files.ts';
import { lockHolder, ownClaim } from './lock.ts';
import { catchUp, HELD_FINDING, newerCopies, placingIn, readNewest, withHeldFiles } from './newer.ts';

export const RECORD_FILE = 'run.json';

const [count, seconds] = [z.int().min(0), z.number()];
const problem = z.object({ place: z.string(), cause: z.string(), remedy: z.string() });
const finding = z.looseObject({
  kind: z.string(),
  severity: z.enum(['error', 'warning', 'note']),
  ...problem.shape,
  settings: z.record(z.string(), z.unknown()).optional(),
  step: count.optional(),
  time: z.number().optional(),
});
/** Loose, so that entries from a later release survive. */
const recordSchema: z.ZodType<RunRecord> = z.looseObject({
  format: z.literal(1),
  title: z.string(),
  caseId: z.string().optional(),
  status: z.enum(['queued', 'running', 'paused', 'stopped', 'completed', 'failed', 'interrupted']),
  version: z.string(),
  created: z.string(),
  seed: z.number(),
  device: z
    .looseObject({
      backend: z.enum([...BACKENDS, 'cpu']),
      name: z.string(),
      precision: z.enum(['f32', 'f64']),
      threads: count,
      ranks: count,
      note: z.string().optional(),
    })
    .optional(),
  step: count,
  time: z.number(),
  targetStep: count,
  frames: count,
  timings: z.object({ solve: seconds, kernels: seconds, copies: seconds, communication: seconds, output: seconds }),
  observables: z.record(z.string(), z.union([z.number(), z.null().transform(() => NaN)])),
  failure: problem.optional(),
  findings: z.array(finding).optional(),
  warning: problem.optional(),
});

export async function isRunFolder(folder: string): Promise<boolean> {
  if (await exists(join(folder, RECORD_FILE))) return true;
  return (await newerCopies(folder)).some(({ file }) => file === RECORD_FILE);
}

/**
 * A run that claims to be running, with no process behind it, reads as `interrupted`. Files that were held catch up,
 * and those that still are come among the findings.
 */
export async function readRecord(folder: string): Promise<RunRecord> {
  const read = async (): Promise<RunRecord> => {
    const isRun = await isRunFolder(folder);
    const behind = isRun ? await catchUp(folder) : [];
    const record = isRun && (await readNewest(folder, RECORD_FILE, (path) => readJson(path, recordSchema)));
    if (record) return withHeldFiles(record, behind);
    throw new InputError(folder, `This is not a run: there is no ${RECORD_FILE} in it.`, 'Name the folder of a run.');
  };
  const record = await read();
  if (record.status !== 'running' || (await lockHolder(folder))) return record;
  // It may have ended properly between the two looks.
  const again = await read();
  return again.status === 'running' ? { ...again, status: 'interrupted' } : again;
}

export function recordText(record: RunRecord): string {
  return jsonText({ ...record, findings: record.findings?.filter(({ kind }) => kind !== HELD_FINDING) });
}

export async function writeRecord(folder: string, record: RunRecord): Promise<void> {
  await checkClaim(ownClaim(folder));
  await writeWhole(join(folder, RECORD_FILE), recordText(record), placingIn(folder));
}
