import { prepareCase } from '#core/project/case.ts';
import { joinJob } from '#native/devices/mpi/job.ts';
import { fromFirstRank } from '#native/devices/mpi/values.ts';
import { readRecord } from '#native/files/storage/record.ts';
import { readRunCase } from '#native/files/storage/run-folder.ts';
import { lookAhead } from '#native/run/look-ahead.ts';
import type { Register } from '../command.ts';
import { runInForeground, withSteppingOptions } from '../foreground-run.ts';
import { awaitHeldFiles } from '../held-files.ts';

export const register: Register = (program) => {
  const command = withSteppingOptions(program.command('resume <dir>')).description(
    'go on with a run from its checkpoint',
  );
  command.hook('postAction', () => awaitHeldFiles(command.args[0]));
  command.action(async (folder: string) => {
    const job = await joinJob(folder);
    const settings = await fromFirstRank(job.communicator, () => readRecord(folder).then(() => readRunCase(folder)));
    lookAhead(settings, command.opts());
    await runInForeground(command, folder, prepareCase(settings), job);
  });
};
