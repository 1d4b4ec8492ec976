import { InputError } from '#core/errors.ts';
import { readValue } from '#core/language/parameters/read.ts';
import { boolean, group, number, text, type ValueOf } from '#core/language/parameters/spec.ts';

const count = (label: string, help: string, value: number): ReturnType<typeof number> =>
  number({ label, help, integer: true, min: 1, max: 100_000, default: value, essential: true });
const name = (label: string, help: string): ReturnType<typeof text> =>
  text({ label, help, default: '', maxLength: 64, essential: true });

export const slurmSpec = group(
  { label: 'Cluster job', help: 'What to ask Slurm for.' },
  {
    nodes: count('Nodes', 'How many machines.', 1),
    ranksPerNode: count('Ranks per node', 'One for each GPU, or one for each socket without GPUs.', 2),
    threads: count('Threads per rank', 'The cores of each rank.', 8),
    gpus: boolean({ label: 'Use GPUs', help: 'Ask for one GPU for each rank.', default: false, essential: true }),
    hours: number({
      label: 'Hours',
      help: 'The time limit. The run stops with a checkpoint shortly before it.',
      min: 0.1,
      max: 10_000,
      default: 12,
      essential: true,
    }),
    partition: name('Partition', 'Leave it empty for the default one.'),
    account: name('Account', 'Leave it empty for the default one.'),
  },
);

export type SlurmJob = ValueOf<typeof slurmSpec>;

export const SLURM_CASE_FILE = 'cases/case-1.json';
const RUN_FOLDER = 'runs/run-1';

export function readSlurmJob(given: unknown): SlurmJob {
  const job = readValue(slurmSpec, given);
  for (const key of ['partition', 'account'] as const) {
    if (/^[\w.,@-]*$/.test(job[key])) continue;
    throw new InputError(key, 'This is not a name that Slurm takes.', 'Use letters, digits and . , @ _ - only.');
  }
  return job;
}

/**
 * Lines that set `launch`, for whichever MPI is loaded when the job starts. Only Open MPI ties a rank to one core unless
 * told not to, and Cray's mpirun refuses that option. Only srun can give each rank a GPU of its own.
 */
function launchLines({ gpus }: SlurmJob): string[] {
  const srun = `srun -n "$SLURM_NTASKS" --cpus-per-task="$SLURM_CPUS_PER_TASK"${gpus ? ' --gpus-per-task=1' : ''}`;
  const mpirun = 'mpirun -n "$SLURM_NTASKS"';
  const plugin = (name: string): string => (gpus ? `; pmi=${name}` : '');
  const lines = [
    'case "$(mpirun --version 2>&1)" in',
    `  *"Open MPI"* | *OpenRTE*) launch=(${mpirun} --bind-to none)${plugin('pmix')} ;;`,
    `  *HYDRA* | *Intel*) launch=(${mpirun})${plugin('pmi2')} ;;`,
    `  *) launch=(${srun})${plugin('')} ;;`,
    'esac',
  ];
  if (!gpus) return lines;
  return [
    ...lines,
    "# srun binds one GPU to each rank. Under mpirun the ranks take their node's GPUs in turn.",
    'if [[ -n $pmi && "$(srun --mpi=list 2>&1)" == *"$pmi"* ]]; then',
    `  launch=(${srun} --mpi="$pmi")`,
    'fi',
  ];
}

/** A script that starts the run, or resumes it when it is submitted again. */
export function slurmScript(title: string, job: SlurmJob): string {
  const minutes = Math.round(job.hours * 60);
  const margin = Math.min(15, Math.max(2, minutes / 20));
  const requests = {
    'job-name': title.normalize('NFKD').replace(/\W+/g, '-').slice(0, 40).replace(/^-|-$/g, '') || 'liquidus',
    nodes: job.nodes,
    'ntasks-per-node': job.ranksPerNode,
    'cpus-per-task': job.threads,
    'gpus-per-node': job.gpus && job.ranksPerNode,
    time: minutes,
    partition: job.partition,
    account: job.account,
  };
  const device = job.gpus ? '--backend webgpu' : '--threads "$SLURM_CPUS_PER_TASK"';
  return [
    '#!/bin/bash',
    ...Object.entries(requests).flatMap(([key, value]) => (value ? [`#SBATCH --${key}=${value}`] : [])),
    '',
    '# Submit from this folder with "sbatch job.sh". If the time runs out, submit it again and the run goes on.',
    'set -euo pipefail',
    'cd "$SLURM_SUBMIT_DIR"',
    '# Load Node and Open MPI or MPICH here, as in: module load nodejs openmpi',
    '',
    `if [ -f ${RUN_FOLDER}/run.json ]; then`,
    `  task=(resume ${RUN_FOLDER})`,
    'else',
    `  task=(run ${SLURM_CASE_FILE} --out ${RUN_FOLDER})`,
    'fi',
    ...launchLines(job),
    `"\${launch[@]}" liquidus "\${task[@]}" ${device} \\`,
    `  --max-seconds ${Math.round(60 * (minutes - margin))}\n`,
  ].join('\n');
}
