export type Family = 'openmpi' | 'mpich' | 'cray';

/** How this process was started. */
export interface Launch {
  /** The kinds of MPI that may speak the launcher's protocol, the likeliest first. None if it has no protocol. */
  families: Family[];
  /** How many processes it started, at least. Undefined if it may be one or several. */
  size?: number;
  /** What to do if the library that we find does not speak it. */
  remedy?: string;
}

const MATCHING_PAIR = 'Use the mpirun that came with the library, or set LIQUIDUS_MPI_LIBRARY.';
const otherPlugin = (name: string): string =>
  `Try "srun --mpi=${name}" or the library's own mpirun, or set LIQUIDUS_MPI_LIBRARY to another library.`;

/**
 * Reads the variables that each launcher sets. Those of mpirun come first, since its ranks inherit Slurm's too.
 * SLURM_NTASKS says nothing: a batch script has it, and is one process.
 */
export function launchOf(env = process.env): Launch {
  const count = (name: string): number | undefined => Number(env[name]) || undefined;
  const tasks = count('SLURM_STEP_NUM_TASKS');
  if (env.OMPI_COMM_WORLD_SIZE) {
    return { families: ['openmpi'], size: count('OMPI_COMM_WORLD_SIZE'), remedy: MATCHING_PAIR };
  }
  // Hydra's ranks have MPI_LOCALNRANKS. Without it, the protocol is srun's.
  if (env.MPI_LOCALNRANKS && env.PMI_SIZE)
    return { families: ['mpich'], size: count('PMI_SIZE'), remedy: MATCHING_PAIR };
  if (env.PALS_RANKID) {
    const remedy = 'Load the module cray-mpich-abi, or set LIQUIDUS_MPI_LIBRARY.';
    // Cray's own launcher may tell only of this node.
    const least = Math.max(Number(env.PALS_RANKID) + 1, count('PALS_LOCAL_SIZE') ?? 1);
    const size = count('PMI_SIZE') ?? tasks ?? (least > 1 ? least : undefined);
    return { families: ['cray', 'mpich', 'openmpi'], size, remedy };
  }
  if (env.PMI_SIZE) {
    const remedy = tasks ? otherPlugin('pmix') : MATCHING_PAIR;
    return { families: ['mpich', 'cray', 'openmpi'], size: count('PMI_SIZE'), remedy };
  }
  if (env.PMIX_RANK && tasks)
    return { families: ['openmpi', 'mpich', 'cray'], size: tasks, remedy: otherPlugin('pmi2') };
  return { families: [], size: tasks ?? 1 };
}
