import { mkdir } from 'node:fs/promises';
import { dirname } from 'node:path';
import { caseOfPreset, presetById } from '#core/project/presets.ts';
import { jsonText, readWhole, writeWhole } from '#native/files/storage/files.ts';
import { type CaseOptions, withAssignments, withCaseOptions } from '../cases.ts';
import { printResult, type Register } from '../command.ts';
import { existsAlready } from '../outputs.ts';

export const register: Register = (program) => {
  const command = withCaseOptions(program.command('new <preset>'))
    .description('write a preset as a case file, to edit and run')
    .requiredOption('--out <case>', 'the file to write')
    .option('--overwrite', 'replace the file if it exists');
  command.action(async (preset: string, options: CaseOptions & { out: string; overwrite?: boolean }) => {
    const { out, overwrite } = options;
    const text = jsonText(withAssignments(caseOfPreset(presetById(preset)), options));
    const before = overwrite ? undefined : await readWhole(out).catch(() => undefined);
    if (before?.length && !Buffer.from(text).equals(before)) throw existsAlready(out);
    await mkdir(dirname(out), { recursive: true });
    await writeWhole(out, text);
    printResult(command, { file: out }, `Wrote ${out}.`);
  });
};
