export interface Transfer {
  /** The rank that gets `send`, and the one whose message of the same tag fills `receive`. Either may be absent. */
  send?: { to: number; bytes: Uint8Array };
  receive?: { from: number; bytes: Uint8Array };
  tag: number;
}

/** The ranks of one job. Calls are synchronous, come from the main thread, and every rank makes them in one order. */
export interface Communicator {
  readonly rank: number;
  readonly size: number;
  /** This rank's place among those on its machine, for sharing out GPUs, and its share of the cores if it has not all. */
  readonly local: { rank: number; size: number; cores?: number };
  /** Every rank's bytes, by rank. Lengths may differ. */
  allGather(bytes: Uint8Array): Uint8Array[];
  /** Starts the transfers and returns a function that waits for them. The buffers must stay in place till then. */
  startExchange(transfers: readonly Transfer[]): () => void;
}

export const ALONE: Communicator = {
  rank: 0,
  size: 1,
  local: { rank: 0, size: 1 },
  allGather: (bytes) => [bytes],
  startExchange(transfers) {
    for (const { send, receive } of transfers) if (send && receive) receive.bytes.set(send.bytes);
    return () => {};
  },
};
