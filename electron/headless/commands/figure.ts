import { dirname, extname, resolve } from 'node:path';
import { InvalidArgumentError, Option } from 'commander';
import { InputError } from '#core/errors.ts';
import { withValue } from '#core/language/parameters/paths.ts';
import { parseQuantity } from '#core/language/parameters/units.ts';
import { formatNumber } from '#core/language/text/numbers.ts';
import type { StoredRun } from '#core/project/stored-run.ts';
import {
  type Figure,
  FIGURE_FILES,
  type FigureFile,
  JOURNAL_WIDTHS,
  PANEL_SPECS,
  readFigure,
} from '#core/results/figure/document.ts';
import { figureOf, pictureKindFor } from '#core/results/figure/starters.ts';
import { COLORMAPS } from '#core/results/view/colormaps.ts';
import { readFigureFile } from '#native/files/figure/document.ts';
import { exportFigure } from '#native/files/figure/files.ts';
import { inside, jsonText } from '#native/files/storage/files.ts';
import { openRun } from '#native/files/storage/run-folder.ts';
import { type CaseOptions, parseAssignment, withCaseOptions } from '../cases.ts';
import { numberFrom, printAside, printResult, printWarning, type Register } from '../command.ts';
import { collectNames, FRAME_HELP, frameNumber, writeOutput } from '../outputs.ts';

interface Options extends CaseOptions {
  out: string;
  figure?: string;
  field?: string[];
  chart?: string[];
  diagram?: boolean;
  gibbs?: boolean;
  slice?: { normal: string; position: number };
  profile?: boolean;
  frame?: number;
  colormap?: string;
  mirror?: boolean;
  outline?: boolean;
  width?: number;
  columns?: number;
  dpi?: number;
}

function parseSlice(text: string): Options['slice'] {
  const [, normal, position = '0'] = /^([xyz])(?:=(.+))?$/.exec(text) ?? [];
  if (!normal) throw new InvalidArgumentError('Write it like z, or z=0.5 for the middle of the box.');
  return { normal, position: numberFrom(0, 1)(position) };
}

const parseWidth = (text: string): number =>
  Object.hasOwn(JOURNAL_WIDTHS, text) ? JOURNAL_WIDTHS[text].width : parseQuantity(text, { unit: 'mm' }, '--width');

function formatOf(out: string): FigureFile | 'json' {
  const extension = extname(out).slice(1).toLowerCase().replace(/^tif$/, 'tiff');
  const format = [...FIGURE_FILES, 'json' as const].find((known) => known === extension);
  if (format) return format;
  throw new InputError(
    out,
    'The extension names no format.',
    'Use .svg, .pdf, .png or .tiff, or .json to save the figure itself.',
  );
}

function panelsOf({ simulation }: StoredRun, options: Options): object[] {
  const { chart = [], diagram, gibbs, slice, profile } = options;
  const { field = chart.length > 0 || diagram || gibbs ? [] : [''] } = options;
  if (slice && simulation.grid.cells.length < 3)
    throw new InputError('--slice', 'Only a 3-D run has slices.', 'Leave it out.');
  const kind = profile ? 'profile' : slice ? 'field' : pictureKindFor(simulation);
  return [
    ...field.map((name) => ({ kind, field: name, ...slice })),
    ...chart.map((observable) => ({ kind: 'chart', y: [{ observable }] })),
    ...(diagram ? [{ kind: 'diagram' }] : []),
    ...(gibbs ? [{ kind: 'gibbs' }] : []),
  ];
}

/** Each option goes to the figure, or to every panel that has such a setting. */
function withOptions(
  figure: Figure,
  { frame, colormap, mirror, outline, width, columns, dpi, set = [] }: Options,
): Figure {
  const given = (settings: object, known: object): object =>
    Object.fromEntries(Object.entries(settings).filter(([key, value]) => value !== undefined && key in known));
  const panels = figure.panels.map((panel) => ({
    ...panel,
    ...given({ frame, colormap, mirror, outline }, PANEL_SPECS[panel.kind].members),
  }));
  const changed = { ...figure, ...given({ width, columns, dpi }, figure), panels };
  return readFigure(
    set.map(parseAssignment).reduce((current, [path, value]) => withValue(current, path, value), changed),
  );
}

export const register: Register = (program) => {
  const command = program
    .command('figure <dir>')
    .description('draw fields and charts of a run, with no display')
    .requiredOption('--out <file>', '.svg, .pdf, .png or .tiff; .json saves the figure, to edit and draw again')
    .option(
      '--field <names>',
      'a panel for each: a profile in 1-D, a map in 2-D, the lit interface in 3-D',
      collectNames,
    )
    .option('--chart <names>', 'a panel for each of these observables against time', collectNames)
    .option('--diagram', "a panel with the alloy's phase diagram")
    .option('--gibbs', "a panel with the alloy's Gibbs energies")
    .addOption(
      new Option('--figure <file>', 'draw a saved figure from this run').conflicts([
        'field',
        'chart',
        'diagram',
        'gibbs',
        'slice',
        'profile',
      ]),
    )
    .option('--frame <n>', FRAME_HELP, frameNumber)
    .option('--slice <axis[=fraction]>', 'in 3-D, a map of the plane across this axis', parseSlice)
    .addOption(new Option('--profile', 'the fields along the x axis').conflicts('slice'))
    .option('--mirror', 'reflect about the symmetry walls')
    .option('--outline', 'draw the interface on maps')
    .addOption(new Option('--colormap <name>', 'of maps and 3-D views').choices(Object.keys(COLORMAPS)))
    .option('--width <mm>', `90, or 190 for several panels; or ${Object.keys(JOURNAL_WIDTHS).join(', ')}`, parseWidth)
    .option('--columns <n>', 'panels in a row', numberFrom(1, 6, 'whole number'))
    .option('--dpi <n>', 'of PNG, TIFF and 3-D views (default: 600)', numberFrom(30, 2400));
  withCaseOptions(command).action(async (folder: string, options: Options) => {
    const [{ out }, format, run] = [options, formatOf(options.out), await openRun(folder)];
    const start = options.figure
      ? await readFigureFile(options.figure, printWarning)
      : figureOf(panelsOf(run, options), { title: run.record.title });
    const figure = withOptions(start, options);
    if (format === 'json') {
      await writeOutput(out, jsonText(figure));
      return printResult(command, { file: out, format }, `Wrote ${out}.`);
    }
    // Panels that name another run than the figure's find it beside this one, as in a project.
    const open = async (id: string): Promise<StoredRun> =>
      id === figure.run ? run : openRun(await inside(dirname(resolve(folder)), id));
    const { bytes, width, height, warnings } = await exportFigure(figure, format, open);
    await writeOutput(out, bytes);
    for (const warning of warnings) printAside(`warning: ${warning}`);
    printResult(
      command,
      { file: out, format, width, height },
      `Wrote ${out}, ${formatNumber(width)} × ${formatNumber(height)} mm.`,
    );
  });
};
