import { AdaptiveFields } from '#core/numerics/elements/adaptive.ts';
import { startBisection } from '#core/numerics/elements/bisection.ts';
import type { Space } from '#core/numerics/elements/space.ts';
import { atVertices } from '#core/numerics/mesh/mesh.ts';
import type { SchemeRun } from '#core/simulation/scheme.ts';
import type { Problem } from '../problem.ts';
import { type Pair, potentialOn } from './mixed-step.ts';

/** How often a step is repeated on a finer mesh. */
export const MOST_REFINEMENTS = 2;
/** Empirical. A level takes two bisections, and the marks need further rounds to find the interface. */
const STARTING_ROUNDS_PER_LEVEL = 6;

/** The composition and its potential on a mesh that changes. */
export type AdaptivePair = AdaptiveFields<keyof Pair>;

/** Those of a checkpoint, or else the starting state on a mesh that is refined wherever `marks` says. */
export function adaptivePairOf(
  { domain, finest, mixture, settings: { method } }: Problem,
  { simulation, saved }: SchemeRun,
  marks: (pair: AdaptivePair) => number[],
): AdaptivePair {
  if (saved) {
    const { points, cells, parents, u, mu } = saved.arrays;
    return AdaptiveFields.restore({ points, cells, parents, u, mu }, finest, domain!.kind === 'line' ? 2 : 3);
  }
  const start = simulation.initial('composition');
  const mesh = domain!.mesh();
  const sampled = atVertices(mesh, start);
  const bisected = method.levels > 0 ? startBisection(mesh) : { ...mesh, parents: new Int32Array(0) };
  const pair = new AdaptiveFields(bisected, { u: sampled, mu: sampled }, finest);
  for (let round = 0; round < STARTING_ROUNDS_PER_LEVEL * method.levels; round++) {
    const cells = marks(pair);
    if (cells.length === 0) break;
    pair.refine(cells);
    pair.fields.u = atVertices(pair.space.mesh, start);
  }
  pair.fields.u = pair.space.project(start);
  pair.fields.mu = potentialOn(pair.space, mixture, pair.fields.u);
  return pair;
}

/** Gives what `make` builds on the mesh of the moment, which is built again only when that has changed. */
export function onCurrentMesh<Made>(pair: AdaptivePair, make: (space: Space) => Made): () => Made {
  let latest: { space: Space; made: Made } | undefined;
  return () => {
    if (latest?.space !== pair.space) latest = { space: pair.space, made: make(pair.space) };
    return latest.made;
  };
}
