import { deserialize, serialize } from 'node:v8';
import type { Communicator } from '#native/engine/communicator.ts';

type Ranks = Pick<Communicator, 'rank' | 'size' | 'allGather'>;

/** Collective. Every rank's plain data, by rank. */
export function gatherValues<Value>(ranks: Ranks, own: Value): Value[] {
  if (ranks.size === 1) return [own];
  // Arrays come back as views of these bytes, so each share gets a buffer of its own.
  return ranks.allGather(serialize(own)).map((share) => deserialize(Buffer.from(new Uint8Array(share).buffer)));
}

/** Collective. The first rank alone calls `get`, and all have its plain data. If it throws, the job must be ended. */
export async function fromFirstRank<Value>(ranks: Ranks, get: () => Value | Promise<Value>): Promise<Value> {
  return gatherValues(ranks, ranks.rank === 0 ? await get() : undefined)[0] as Value;
}
