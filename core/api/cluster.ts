import type { SlurmJob } from '#core/project/slurm.ts';

export interface ClusterApi {
  /** A ZIP archive of a project with one case and a Slurm script. When it comes back, it opens with its run. */
  'cluster.export': (input: { project: string; caseId: string; job: SlurmJob }) => Uint8Array;
}
