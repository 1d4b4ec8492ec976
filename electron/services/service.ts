import { z } from 'zod';
import type { ServiceEvent } from '#core/api/api.ts';
import { type Case, readCase } from '#core/project/case.ts';
import { BACKENDS, type DeviceChoice } from '#core/simulation/device.ts';
import type { ProjectStore } from './project-store.ts';
import type { RunQueue } from './run-queue.ts';
import type { Workspace } from './workspace.ts';

/** What the handlers of every feature share. */
export interface Context {
  workspace: Workspace;
  projects: ProjectStore;
  queue: RunQueue;
  emit(event: ServiceEvent): void;
  /** Aborted when the app closes. */
  closing: AbortSignal;
}

/** The renderer is not trusted, so each call says how its input is checked. */
export interface Handler<Input, Output> {
  input: z.ZodType<Input>;
  run(input: Input): Promise<Output>;
}

/** One handler for each call of a feature's API. A call that answers null may return nothing. */
export type Handlers<Feature> = {
  [M in keyof Feature]: Feature[M] extends (input: infer Input) => infer Output
    ? Handler<Input, [Output] extends [null] ? void | null : Output>
    : never;
};

/** The name of one file or folder, never a path. */
export const idInput = z
  .string()
  .max(255)
  .regex(/^[^./\\\0][^/\\\0]*$/, 'It must be a plain name');
export const titleInput = z.string().trim().min(1).max(200);
export const projectInput = z.object({ project: idInput });
export const runInput = projectInput.extend({ run: idInput });
export const caseInput: z.ZodType<Case> = z.unknown().transform((stored) => readCase(stored));

export const MAX_WORKERS = 1024;
const workers = z.int().min(1).max(MAX_WORKERS).optional();
export const deviceInput: z.ZodType<DeviceChoice> = z.object({
  backend: z.enum([...BACKENDS, 'auto']).optional(),
  threads: workers,
  adapter: z.string().max(200).optional(),
  ranks: workers,
});
