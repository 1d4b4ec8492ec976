import { strToU8, zipSync } from 'fflate';
import { z } from 'zod';
import type { ClusterApi } from '#core/api/cluster.ts';
import { InputError } from '#core/errors.ts';
import type { Case } from '#core/project/case.ts';
import { readSlurmJob, SLURM_CASE_FILE, type SlurmJob, slurmScript } from '#core/project/slurm.ts';
import { slabOf } from '#native/engine/slab.ts';
import { jsonText } from '#native/files/storage/files.ts';
import { clearedToRun } from '#native/run/machine.ts';
import { newProjectText, PROJECT_FILE, slugOf } from './project-files.ts';
import { type Context, type Handlers, idInput, projectInput } from './service.ts';

/** By path: a project that holds one case and the script that runs it. Refused now if it would fail in the queue. */
export function clusterFiles(settings: Case, job: SlurmJob): Record<string, string> {
  const { simulation } = clearedToRun(settings, { memoryBytes: Infinity, threads: job.threads });
  const size = job.nodes * job.ranksPerNode;
  if (size > 1 && simulation.plan().kind !== 'grid') {
    throw new InputError('ranksPerNode', 'This scheme runs in one process.', 'Ask for one node with one rank.');
  }
  slabOf(simulation.grid, { rank: 0, size });
  return {
    [PROJECT_FILE]: newProjectText(settings.title),
    [SLURM_CASE_FILE]: jsonText(settings),
    'job.sh': slurmScript(settings.title, job),
  };
}

export function clusterHandlers({ projects }: Context): Handlers<ClusterApi> {
  return {
    'cluster.export': {
      input: projectInput.extend({ caseId: idInput, job: z.unknown().transform((given) => readSlurmJob(given)) }),
      async run({ project, caseId, job }) {
        const settings = await projects.readCase(project, caseId);
        const files = Object.entries(clusterFiles(settings, job));
        return zipSync(
          Object.fromEntries(files.map(([path, text]) => [`${slugOf(settings.title)}/${path}`, strToU8(text)])),
        );
      },
    },
  };
}
