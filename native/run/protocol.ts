import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import type { RunUpdate } from '#core/api/runs.ts';
import { decodeMessage, encodeMessage } from '#core/api/wire.ts';
import type { Problem } from '#core/errors.ts';
import type { RunRecord } from '#core/project/run.ts';
import type { DeviceChoice } from '#core/simulation/device.ts';
import type { ValidationResult } from '#core/simulation/validation/result.ts';

/** What a compute process can be asked to do, and what it answers. */
export interface Jobs {
  run: (job: { folder: string; device: DeviceChoice; targetStep?: number; previews: boolean }) => {
    record: RunRecord;
    /** The most memory that the first rank held. */
    peakBytes: number;
  };
  validate: (job: { id: string; device: DeviceChoice }) => ValidationResult[];
}

export type JobKind = keyof Jobs;
export type JobInput<Kind extends JobKind> = Parameters<Jobs[Kind]>[0];
export type JobResult<Kind extends JobKind> = ReturnType<Jobs[Kind]>;

export type LastMessage = { result: unknown } | { problem: Problem; isInput: boolean };
export type ComputeMessage = { update: RunUpdate } | { isExpendable: boolean } | LastMessage;

/** Messages travel as lines on the standard streams, which are all that mpirun passes on. Libraries print there too. */
const MARK = 'liquidus:';

export function lineOf(message: unknown): string {
  return `\n${MARK}${Buffer.from(encodeMessage(message).buffer).toString('base64')}\n`;
}

export function onMessages<Message>(input: Readable, receive: (message: Message) => void): void {
  createInterface({ input, crlfDelay: Infinity }).on('line', (line) => {
    if (!line.startsWith(MARK)) return;
    let message: unknown;
    try {
      message = decodeMessage(Buffer.from(line.slice(MARK.length), 'base64'));
    } catch {
      // A process that is killed leaves half a line. Its end is reported by other means.
      return;
    }
    receive(message as Message);
  });
}
