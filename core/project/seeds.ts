import { InputError } from '#core/errors.ts';
import { valueAt } from '#core/language/parameters/paths.ts';
import { childPath } from '#core/language/parameters/read.ts';
import type { ListSpec, Members } from '#core/language/parameters/spec.ts';
import { toSignificant } from '#core/language/text/numbers.ts';
import { type Case, prepareCase, withSettings } from './case.ts';
import { modelById } from './models.ts';
import type { RunRecord } from './run.ts';

export interface SeedList {
  path: string;
  spec: ListSpec;
}

/** The list whose rows a click places, if the case has one that applies. */
export function seedListOf(members: Members, settings: unknown, parent = ''): SeedList | undefined {
  return Object.entries(members)
    .map(([key, spec]) => {
      const path = childPath(parent, key);
      if (spec.applies && !spec.applies((place) => valueAt(settings, place))) return undefined;
      if (spec.kind === 'group') return seedListOf(spec.members, settings, path);
      return spec.kind === 'list' && spec.role === 'seeds' ? { path, spec } : undefined;
    })
    .find(Boolean);
}

/** That list, if its seeds may be born while the run goes. */
export function lateSeedListOf(settings: Case): SeedList | undefined {
  const list = seedListOf(modelById(settings.model).sections, settings);
  return list && 'birth' in list.spec.members ? list : undefined;
}

/** Whether a run waits at its checkpoint, with nothing stored beyond it. */
export function isAtRest({ status }: RunRecord): boolean {
  return status === 'paused' || status === 'stopped' || status === 'completed';
}

/** A run's case with a seed that is born at its next step, so that the case still gives the same run from the start. */
export function withLateSeed(settings: Case, record: RunRecord, position: number[]): Case {
  const list = lateSeedListOf(settings);
  if (!list) throw new InputError('', 'This model takes seeds at the start only.', 'Add it in Set-up, and run again.');
  if (!isAtRest(record)) throw new InputError('', 'A seed is added to a run that is paused.', 'Pause it first.');
  const birth = toSignificant((record.step + 1) * prepareCase(settings).timeStep, 12);
  const seeded = withSettings(settings, {
    [list.path]: [...(valueAt(settings, list.path) as object[]), { position, birth }],
  });
  const error = prepareCase(seeded).findings.find(({ severity }) => severity === 'error');
  if (error) throw new InputError('', error.cause, 'Click another place.');
  return seeded;
}
