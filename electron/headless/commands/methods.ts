import { methodsOf } from '#core/results/export/methods.ts';
import { openRun } from '#native/files/storage/run-folder.ts';
import { printResult, type Register } from '../command.ts';

export const register: Register = (program) => {
  const command = program
    .command('methods <dir>')
    .description('describe a run in a paragraph for a paper, with BibTeX');
  command.action(async (folder: string) => {
    const run = await openRun(folder);
    const methods = methodsOf(run.case, run.simulation, run.record);
    printResult(command, methods, `${methods.paragraph}\n\n${methods.bibtex.trimEnd()}`);
  });
};
