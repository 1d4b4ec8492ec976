import koffi from 'koffi';
import { Failure } from '#native/files/storage/failure.ts';
import type { Family } from './launch.ts';

const FILES: Record<Family, string[]> = {
  openmpi: ['libmpi.so.40', 'libmpi.40.dylib', '/opt/homebrew/lib/libmpi.40.dylib'],
  mpich: ['libmpich.so.12', 'libmpi.so.12', 'libmpi.12.dylib', '/opt/homebrew/lib/libmpi.12.dylib'],
  cray: ['libmpi_gnu.so.12', 'libmpi_cray.so.12'],
};

/** MPICH and its descendants share these numbers. Open MPI's handles are the addresses of symbols instead. */
const MPICH_HANDLES = { world: 0x44000000, byte: 0x4c00010d };

/** The parameters of the calls that we make. H is a handle. */
const SIGNATURES = {
  Init_thread: 'void *, void *, int, void *',
  Finalize: '',
  Abort: 'H, int',
  Comm_rank: 'H, void *',
  Comm_size: 'H, void *',
  Allgather: 'void *, int, H, void *, int, H, H',
  Allgatherv: 'void *, int, H, void *, void *, void *, H, H',
  Isend: 'void *, int, H, int, int, H, void *',
  Irecv: 'void *, int, H, int, int, H, void *',
  Waitall: 'int, void *, void *',
};

export interface MpiLibrary {
  file: string;
  /** Each throws unless MPI reports success. */
  call: Record<keyof typeof SIGNATURES, (...args: unknown[]) => void>;
  world: unknown;
  byte: unknown;
  requestBytes: number;
}

function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** The first that is installed. `LIQUIDUS_MPI_LIBRARY` names another, or one that is not on the loader's path. */
export function loadMpi(families: readonly Family[]): MpiLibrary {
  const named = process.env.LIQUIDUS_MPI_LIBRARY;
  const files = named ? [named] : families.flatMap((family) => FILES[family]);
  // Open MPI's plug-ins look for its symbols among the global ones.
  let library: ReturnType<typeof koffi.load> | undefined;
  const file = files.find((name) => (library = attempt(() => koffi.load(name, { global: true }))));
  if (!file || !library) {
    const remedy = "Load your MPI's module, or set LIQUIDUS_MPI_LIBRARY to the path of its library.";
    throw new Failure({ place: 'MPI', cause: `None of ${files.join(', ')} could be loaded.`, remedy });
  }
  return bind(file, library);
}

function bind(file: string, library: ReturnType<typeof koffi.load>): MpiLibrary {
  const addresses = attempt(() => ({
    world: library.symbol('ompi_mpi_comm_world'),
    byte: library.symbol('ompi_mpi_byte'),
  }));
  const calls = Object.entries(SIGNATURES).map(([name, parameters]) => {
    const call = library.func(`int MPI_${name}(${parameters.replaceAll('H', addresses ? 'void *' : 'int')})`);
    const checked = (...args: unknown[]): void => {
      const status = call(...args);
      if (status !== 0) throw new Error(`MPI_${name} returned error ${status}.`);
    };
    return [name, checked];
  });
  return { file, call: Object.fromEntries(calls), ...(addresses ?? MPICH_HANDLES), requestBytes: addresses ? 8 : 4 };
}
