import { mkdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { InputError } from '#core/errors.ts';
import { readSlurmJob, slurmSpec } from '#core/project/slurm.ts';
import { namesIn, writeWhole } from '#native/files/storage/files.ts';
import { clusterFiles } from '../../services/cluster.ts';
import { type CaseOptions, loadCase, withCaseOptions } from '../cases.ts';
import { printResult, type Register } from '../command.ts';

export const register: Register = (program) => {
  const command = withCaseOptions(program.command('cluster <case>'))
    .description('write a case or preset with a Slurm script, as a project to copy to a cluster')
    .requiredOption('--out <dir>', 'the folder to make');
  for (const [key, spec] of Object.entries(slurmSpec.members)) {
    const flag = `--${key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
    if (spec.kind === 'boolean') command.option(flag, spec.help);
    else
      command.option(
        `${flag} <${spec.kind === 'text' ? 'name' : 'n'}>`,
        spec.help,
        spec.default ? String(spec.default) : undefined,
      );
  }
  command.action(async (name: string, { out, set, ...job }: CaseOptions & { out: string }) => {
    const files = clusterFiles(await loadCase(name, { set }), readSlurmJob(job));
    if ((await namesIn(out)).length > 0) throw new InputError(out, 'The folder is not empty.', 'Choose a new one.');
    for (const [path, text] of Object.entries(files)) {
      await mkdir(dirname(join(out, path)), { recursive: true });
      await writeWhole(join(out, path), text);
    }
    const next = `Copy ${out} to the cluster, and there run "sbatch job.sh" in it.`;
    printResult(command, { folder: out, files: Object.keys(files) }, next);
  });
};
