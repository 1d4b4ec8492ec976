import { joinJob } from '#native/devices/mpi/job.ts';
import { fromFirstRank } from '#native/devices/mpi/values.ts';
import { createRun } from '#native/files/storage/run-folder.ts';
import { lookAhead } from '#native/run/look-ahead.ts';
import { clearedToRun, freeDiskBytes, thisMachine } from '#native/run/machine.ts';
import { type CaseOptions, loadCase, withCaseOptions } from '../cases.ts';
import { describeFinding, printAside, type Register } from '../command.ts';
import { runInForeground, type SteppingOptions, targetOf, withSteppingOptions } from '../foreground-run.ts';
import { awaitHeldFiles } from '../held-files.ts';

export const register: Register = (program) => {
  const command = program
    .command('run <case>')
    .description('run a case file or a preset')
    .requiredOption('--out <dir>', 'the folder for the results')
    .option('--overwrite', 'replace a run that is in that folder');
  withSteppingOptions(withCaseOptions(command));
  command.hook('postAction', () => awaitHeldFiles(command.opts().out));
  command.action(
    async (name: string, options: CaseOptions & SteppingOptions & { out: string; overwrite?: boolean }) => {
      const { out, overwrite } = options;
      const job = await joinJob(out);
      const [settings, machine] = await fromFirstRank(job.communicator, async () => {
        const machine = { ...thisMachine(job.communicator), freeDiskBytes: await freeDiskBytes(out) };
        return [await loadCase(name, options), machine] as const;
      });
      lookAhead(settings, options);
      const { findings, simulation, estimate } = clearedToRun(settings, machine);
      const targetStep = targetOf(options, simulation) ?? estimate.steps;
      if (job.communicator.rank === 0) {
        for (const finding of findings) printAside(describeFinding(finding));
        await createRun(out, settings, { targetStep, overwrite });
      }
      await runInForeground(command, out, simulation, job);
    },
  );
};
