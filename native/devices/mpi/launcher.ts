import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { InputError } from '#core/errors.ts';

export interface Launcher {
  /** Such as `Open MPI 4.1.4`. */
  name: string;
  /** The command and its options, up to the count of ranks. */
  command: string[];
}

/** `LIQUIDUS_MPIRUN` names another launcher than the one on the path. */
export async function findLauncher(command = process.env.LIQUIDUS_MPIRUN || 'mpirun'): Promise<Launcher | undefined> {
  const answer = await promisify(execFile)(command, ['--version'], { timeout: 10_000 }).catch(() => undefined);
  if (!answer) return undefined;
  const version = /\d+\.\d+(\.\d+)?/.exec(answer.stdout)?.[0] ?? '';
  if (!/Open ?(MPI|RTE)/.test(answer.stdout)) {
    return { name: `${answer.stdout.includes('HYDRA') ? 'MPICH' : 'MPI'} ${version}`.trim(), command: [command] };
  }
  // Open MPI would tie each rank, with all its threads, to one core. In a container the only user is often root.
  const options = [
    '--bind-to',
    'none',
    '--oversubscribe',
    ...(process.getuid?.() === 0 ? ['--allow-run-as-root'] : []),
  ];
  return { name: `Open MPI ${version}`, command: [command, ...options] };
}

/** The command that runs a program on some ranks of this machine. */
export async function launchCommand(ranks: number, program: string[]): Promise<string[]> {
  if (ranks === 1) return program;
  const launcher = await findLauncher();
  if (!launcher) throw new InputError('ranks', 'No mpirun was found.', 'Install Open MPI or MPICH, or use one rank.');
  return [...launcher.command, '-n', String(ranks), ...program];
}
