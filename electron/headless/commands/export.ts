import { join } from 'node:path';
import { Option } from 'commander';
import { zipSync } from 'fflate';
import { InputError } from '#core/errors.ts';
import { formatBytes } from '#core/language/parameters/units.ts';
import { parseNumber } from '#core/language/text/numbers.ts';
import { EXPORT_FORMATS, type ExportRequest } from '#core/results/export/request.ts';
import { dataFile } from '#native/files/export/data-file.ts';
import { pfhubFiles } from '#native/files/export/pfhub.ts';
import { printAside, printResult, type Register } from '../command.ts';
import { collectNames, FRAME_HELP, frameNumber, writeOutput } from '../outputs.ts';

type Options = Omit<ExportRequest, 'fields'> & { out: string; field?: string[] };

/** The options that each format takes. */
const TAKES = {
  mat: ['frame', 'field', 'mirror'],
  npz: ['frame', 'field', 'mirror'],
  csv: ['frame', 'field', 'mirror', 'series', 'triangles'],
  stl: ['frame', 'field', 'mirror', 'level'],
  pfhub: ['benchmark'],
};

export const register: Register = (program) => {
  const command = program
    .command('export <dir...>')
    .description("write a run's data for another program; --series and PFHub's problems 7 and 8 take several runs")
    .addOption(
      new Option('--format <name>', 'the kind of file').choices(Object.keys(EXPORT_FORMATS)).makeOptionMandatory(),
    )
    .requiredOption('--out <file>', 'the file to write; for pfhub a folder or a .zip')
    .option('--frame <n>', `${FRAME_HELP}; all for mat and npz`, (text) => (text === 'all' ? text : frameNumber(text)))
    .option('--field <names>', 'these fields only', collectNames)
    .option('--mirror', 'reflect about the symmetry walls')
    .addOption(
      new Option('--series', 'csv: the observables against time, not the fields').conflicts([
        'frame',
        'field',
        'mirror',
      ]),
    )
    .addOption(
      new Option('--triangles', 'csv of a surface: the rows that each triangle joins, not the fields').conflicts([
        'series',
        'field',
      ]),
    )
    .option('--level <value>', 'stl: the surface on which --field has this value, not the interface', (text) =>
      parseNumber(text, '--level'),
    )
    .option('--benchmark <id>', "pfhub: the problem, such as 3a, if the case's title does not name it");
  command.action(async (folders: string[], { out, format, ...options }: Options) => {
    const stray = Object.keys(options).find((key) => !TAKES[format].includes(key));
    if (stray) throw new InputError(`--${stray}`, `It does not apply to ${format}.`, 'Leave it out.');
    if (format !== 'pfhub') {
      const bytes = await dataFile(folders, { format, ...options, fields: options.field });
      await writeOutput(out, bytes);
      return printResult(
        command,
        { file: out, format, bytes: bytes.length },
        `Wrote ${out}, ${formatBytes(bytes.length)}.`,
      );
    }
    const { files, gaps } = await pfhubFiles(folders, options.benchmark);
    if (/\.zip$/i.test(out)) await writeOutput(out, zipSync(files));
    else for (const [name, bytes] of Object.entries(files)) await writeOutput(join(out, name), bytes);
    for (const gap of gaps) printAside(`warning: ${gap}`);
    const names = Object.keys(files);
    printResult(command, { file: out, format, files: names, missing: gaps }, `Wrote ${names.join(', ')} to ${out}.`);
  });
};
