import { InputError } from '#core/errors.ts';
import * as registered from '#core/models/index.ts';
import type { Model } from '#core/simulation/model.ts';

const rankOf = ({ rank = Number.MAX_SAFE_INTEGER }: Model): number => rank;

export const MODELS: readonly Model[] = Object.values(registered).sort((a, b) => rankOf(a) - rankOf(b));

export function modelById(id: unknown): Model {
  const model = MODELS.find((candidate) => candidate.id === id);
  if (model) return model;
  const cause = typeof id === 'string' ? `There is no model "${id.slice(0, 40)}".` : 'The case names no model.';
  throw new InputError('model', cause, `Choose from ${MODELS.map((known) => known.id).join(', ')}.`);
}
