import { PRESETS } from '#core/project/presets.ts';
import { printResult, type Register, table } from '../command.ts';

export const register: Register = (program) => {
  const command = program.command('presets').description('list the ready-made cases');
  command.action(() => {
    const presets = PRESETS.map(({ id, title, model, source }) => ({ id, title, model, source }));
    printResult(command, presets, table([['Preset', 'Title', 'Model', 'Source'], ...presets.map(Object.values)]));
  });
};
