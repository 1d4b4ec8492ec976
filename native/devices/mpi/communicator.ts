import { hostname } from 'node:os';
import type { Communicator, Transfer } from '#native/engine/communicator.ts';
import { Failure } from '#native/files/storage/failure.ts';
import { appointDeputy } from '../programs/programs.ts';
import { ownAllowance, shareOfCores } from './cores.ts';
import type { Launch } from './launch.ts';
import { loadMpi, type MpiLibrary } from './library.ts';
import { gatherValues } from './values.ts';

/** The process has other threads, but only the main one calls MPI. */
const THREAD_FUNNELED = 1;
/** Room for a status in any MPI. */
const STATUS_BYTES = 32;

/** This process's place in an MPI job, or in none. */
export interface Job {
  communicator: Communicator;
  /** Aborts, with the error as its reason, if a task that is no rank of this job turns out to want the same folder. */
  contested?: AbortSignal;
  /** Collective. */
  leave(): void;
  /** Ends every rank. */
  abort(code: number): void;
}

interface Workspace {
  requests: Uint8Array;
  slots: Uint8Array[];
  statuses: Uint8Array;
}

function allGather({ call, world, byte }: MpiLibrary, size: number, bytes: Uint8Array): Uint8Array[] {
  const lengths = new Int32Array(size);
  call.Allgather(Int32Array.of(bytes.length), 4, byte, lengths, 4, byte, world);
  let total = 0;
  const starts = lengths.map((length) => (total += length) - length);
  const joined = new Uint8Array(total);
  if (total > 0) call.Allgatherv(bytes, bytes.length, byte, joined, lengths, starts, byte, world);
  return Array.from(starts, (start, rank) => joined.subarray(start, start + lengths[rank]));
}

function exchanger({ call, world, byte, requestBytes }: MpiLibrary): Communicator['startExchange'] {
  // Exchanges come several times a step, so the arrays for their requests are used again.
  const workspaces = new Map<number, Workspace[]>();
  return (transfers: readonly Transfer[]) => {
    const most = 2 * transfers.length;
    const idle = workspaces.get(most) ?? workspaces.set(most, []).get(most)!;
    const workspace = idle.pop() ?? workspaceFor(most, requestBytes);
    let count = 0;
    for (const { receive: part, tag } of transfers) {
      if (part) call.Irecv(part.bytes, part.bytes.length, byte, part.from, tag, world, workspace.slots[count++]);
    }
    for (const { send: part, tag } of transfers) {
      if (part) call.Isend(part.bytes, part.bytes.length, byte, part.to, tag, world, workspace.slots[count++]);
    }
    return () => {
      if (count > 0) call.Waitall(count, workspace.requests, workspace.statuses);
      idle.push(workspace);
    };
  };
}

function workspaceFor(count: number, requestBytes: number): Workspace {
  const requests = new Uint8Array(new ArrayBuffer(count * requestBytes));
  const slots = Array.from({ length: count }, (_, index) => requests.subarray(index * requestBytes));
  return { requests, slots, statuses: new Uint8Array(count * STATUS_BYTES) };
}

export async function connect(launch: Launch): Promise<Job> {
  await appointDeputy();
  const mpi = loadMpi(launch.families);
  const { call, world } = mpi;
  call.Init_thread(null, null, THREAD_FUNNELED, new Int32Array(1));
  const [rank, size] = [call.Comm_rank, call.Comm_size].map((ask) => {
    const answer = new Int32Array(1);
    ask(world, answer);
    return answer[0];
  });
  if (size === 1 && launch.size) {
    const cause = `The library does not see the ranks that the launcher started. It is ${mpi.file}.`;
    throw new Failure({ place: 'MPI', cause, remedy: launch.remedy! });
  }
  const ranks = { rank, size, allGather: (bytes: Uint8Array) => allGather(mpi, size, bytes) };
  const places = gatherValues(ranks, { host: hostname(), ...ownAllowance() });
  const own = places[rank];
  const neighbours = places.filter(({ host }) => host === own.host);
  return {
    communicator: {
      ...ranks,
      local: { rank: neighbours.indexOf(own), size: neighbours.length, cores: shareOfCores(own, neighbours) },
      startExchange: exchanger(mpi),
    },
    leave: () => call.Finalize(),
    abort: (code) => call.Abort(world, code),
  };
}
