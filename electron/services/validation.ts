import { z } from 'zod';
import type { ValidationApi } from '#core/api/validation.ts';
import type { ValidationResult } from '#core/simulation/validation/result.ts';
import { type ComputeProcess, startCompute } from '#native/run/process.ts';
import { VERSION } from '#native/version.ts';
import { type Context, deviceInput, type Handlers } from './service.ts';

const keptSchema = z.object({
  version: z.literal(VERSION),
  cases: z.record(z.string(), z.array(z.custom<ValidationResult>((result) => typeof result === 'object'))),
});

export function validationHandlers({ workspace, closing }: Context): Handlers<ValidationApi> {
  const going = new Set<ComputeProcess<unknown>>();
  const cancel = async (): Promise<void> => {
    for (const process of going) process.kill();
    going.clear();
  };
  closing.addEventListener('abort', cancel);
  return {
    'validation.list': {
      input: z.null(),
      async run() {
        const { validationCases } = await import('#core/project/validation.ts');
        const kept = (await workspace.read('validation', keptSchema))?.cases ?? {};
        return (await validationCases()).map(({ id, title, source, full = false }) => ({
          id,
          title,
          source,
          full,
          results: kept[id],
        }));
      },
    },
    'validation.run': {
      input: z.object({ id: z.string().max(200), device: deviceInput }),
      async run(job) {
        const process = startCompute('validate', job);
        going.add(process);
        try {
          const results = await process.result;
          const keep = workspace.update('validation', keptSchema, (kept) => ({
            version: VERSION,
            cases: { ...kept?.cases, [job.id]: results },
          }));
          // A read-only workspace costs only the memory of them.
          await keep.catch(() => {});
          return results;
        } catch (error) {
          if (going.has(process)) throw error;
          return null;
        } finally {
          going.delete(process);
        }
      },
    },
    'validation.cancel': { input: z.null(), run: cancel },
  };
}
