import { childPath } from '#core/language/parameters/read.ts';
import type { Members } from '#core/language/parameters/spec.ts';
import { MODELS } from '#core/project/models.ts';
import { PRESETS } from '#core/project/presets.ts';
import type { Model } from '#core/simulation/model.ts';
import { markdownTable } from './table.ts';

const LONGEST_DEFAULT = 30;

function rowsOf(members: Members, path = ''): string[][] {
  return Object.entries(members).flatMap(([key, spec]) => {
    const own = childPath(path, key);
    if (spec.kind === 'group') return rowsOf(spec.members, own);
    const given = spec.kind === 'data' ? '' : JSON.stringify(spec.default);
    const choices = spec.kind === 'choice' ? ` One of ${Object.keys(spec.options).join(', ')}.` : '';
    const row = [
      `\`${own}\``,
      given && given.length <= LONGEST_DEFAULT ? `\`${given}\`` : '',
      ('unit' in spec && spec.unit) || '',
      `${spec.label}. ${spec.help}${choices}`,
    ];
    return [row, ...(spec.kind === 'list' ? rowsOf(spec.members, childPath(own, 'N')) : [])];
  });
}

function sectionOf({ id, title, summary, sections }: Model): string {
  const presets = PRESETS.filter(({ model }) => model === id).map((preset) => `\`${preset.id}\``);
  return [
    `## ${title}`,
    `Model \`${id}\`. ${summary} [Method and limits](../core/models/${id}/README.md).`,
    `Presets: ${presets.join(', ')}.`,
    markdownTable(['Setting', 'Default', 'Unit', 'Meaning'], rowsOf(sections)),
  ].join('\n\n');
}

export function settingsPage(): string {
  const lead =
    'Every model with its settings, by the paths that case files, `--set` and sweeps use. ' +
    '`npm run docs` writes this page from the models’ declarations.';
  return `${['# Models and their settings', lead, ...MODELS.map(sectionOf)].join('\n\n')}\n`;
}
