import { InputError } from '../errors.ts';
import { ownEquations } from './equations/index.ts';
import { kks } from './kks/index.ts';
import { levelSet } from './level-set/index.ts';
import type { Model } from '../simulation/model.ts';
import { karmaRappel } from './karma-rappel/index.ts';
import { wheeler } from './wheeler/index.ts';
import { popov } from './popov/index.ts';
import { liOrientation } from './li-orientation/index.ts';
import { guillen } from './guillen/index.ts';
import { thermosolutal } from './thermosolutal/index.ts';
import { rapidSolidification } from './rapid-solidification/index.ts';
import { cahnHilliard } from './cahn-hilliard/index.ts';
import { allenCahn } from './allen-cahn/index.ts';
import { surfaceGrowth } from './surface-growth/index.ts';
import { polycrystal } from './polycrystal/index.ts';
import { coupledFilms } from './coupled-films/index.ts';
import { sphereDendrites } from './sphere-dendrites/index.ts';

export const MODELS: readonly Model[] = [
  kks,
  ownEquations,
  karmaRappel,
  wheeler,
  popov,
  liOrientation,
  guillen,
  thermosolutal,
  rapidSolidification,
  cahnHilliard,
  coupledFilms,
  levelSet,
  sphereDendrites,
  allenCahn,
  surfaceGrowth,
  polycrystal,
];

export function modelById(id: unknown): Model {
  const model = MODELS.find((candidate) => candidate.id === id);
  if (model) return model;
  const cause = typeof id === 'string' ? `There is no model "${id.slice(0, 40)}".` : 'The case names no model.';
  throw new InputError('model', cause, `Choose from ${MODELS.map((known) => known.id).join(', ')}.`);
}
