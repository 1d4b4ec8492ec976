import { basename } from 'node:path';
import { Option } from 'commander';
import { InputError } from '#core/errors.ts';
import { atFormula, readNumber } from '#core/language/parameters/read.ts';
import { formatNumber } from '#core/language/text/numbers.ts';
import { type Case, prepareCase, readCase } from '#core/project/case.ts';
import { samplesOf, usesPhase } from '#core/project/initial/apply.ts';
import { asPhases, pictureField, targetField } from '#core/project/initial/import.ts';
import { phaseValuesOf, solidShare } from '#core/project/initial/phases.ts';
import {
  type Imported,
  INITIAL_LIMITS,
  type InitialField,
  type InitialState,
  thresholdSpec,
} from '#core/project/initial/section.ts';
import type { Simulation } from '#core/simulation/simulation.ts';
import { isImage } from '#native/files/import/image.ts';
import { initialFromFile, initialFromRun, refuseParts } from '#native/files/import/initial.ts';
import type { PartChoice } from '#native/files/import/pixels.ts';
import { jsonText, readWhole } from '#native/files/storage/files.ts';
import { isRunFolder } from '#native/files/storage/record.ts';
import { type CaseOptions, loadCase, refuseToReplace, withCaseOptions } from '../cases.ts';
import { describeFinding, printAside, printResult, type Register } from '../command.ts';
import { FRAME_HELP, frameNumber, writeOutput } from '../outputs.ts';

interface Options extends CaseOptions, PartChoice {
  out: string;
  from?: string;
  field?: string;
  formula?: string;
  threshold?: string;
  invert?: boolean;
  fit?: Imported['fit'];
  overwrite?: boolean;
}

/** `named` is the field that a picture goes to, if not the usual one. */
async function importedFrom(settings: Case, options: Options, named?: string): Promise<InitialState> {
  const { from, frame, field } = options;
  if (from === undefined) {
    refuseParts(options);
    return {};
  }
  if (await isRunFolder(from)) {
    refuseParts({ ...options, frame: undefined });
    return initialFromRun(settings, from, frame ?? -1, field);
  }
  const bytes = await readWhole(from, INITIAL_LIMITS.fileBytes);
  return initialFromFile(settings, basename(from), bytes, isImage(bytes) ? named : field, options);
}

function thresholdOf(text = 'auto'): InitialField['threshold'] {
  return text === 'auto' ? undefined : text === 'none' ? text : readNumber(thresholdSpec, text, '--threshold');
}

async function stateOf(settings: Case, options: Options): Promise<InitialState> {
  const { from, field, formula, threshold, invert, fit } = options;
  const flag = threshold !== undefined ? '--threshold' : invert ? '--invert' : undefined;
  if (from === undefined && (flag || fit))
    throw new InputError(flag ?? '--fit', 'It applies to imported data.', 'Give the source as --from.');
  if (from === undefined && formula === undefined) {
    throw new InputError('initial', 'There is nothing to start from.', 'Give --from, --formula or both.');
  }
  const simulation = prepareCase({ ...settings, initial: {} });
  const isOfValue = formula !== undefined && !atFormula('--formula', () => usesPhase(formula));
  if (flag && isOfValue)
    throw new InputError(flag, 'It shapes phase, which the formula does not use.', 'Write phase in place of value.');
  const { name } = field || isOfValue ? targetField(simulation, field) : pictureField(simulation);
  const state = await importedFrom(settings, options, name);
  for (const { data } of Object.values(state)) if (data && fit) data.fit = fit;
  if (isOfValue) return { ...state, [name]: { formula, data: state[name]?.data } };
  if (!flag && formula === undefined) return state;
  return {
    ...state,
    [name]: { ...asPhases(state[name] ?? {}, thresholdOf(threshold), invert), formula: formula ?? 'phase' },
  };
}

/** What became of a picture, in figures and in words. */
function phasesOf(simulation: Simulation, state: InitialState): [object, string] {
  const [name, field] = Object.entries(state).find(([, { threshold }]) => threshold !== undefined) ?? [];
  const values = name && phaseValuesOf(simulation, name);
  if (!values || !field?.data) return [{}, ''];
  const { threshold, invert, data } = field;
  const [[matrix, solid], share] = [values, solidShare(samplesOf(data, name), field)];
  const part =
    threshold === 'none' ? (invert ? 'Black' : 'White') : `What is ${invert ? 'not ' : ''}above ${threshold}`;
  const words =
    `\n${part} is the solid or the particles (${name} = ${formatNumber(solid)}), ${formatNumber(100 * share, 3)} % of the data. ` +
    `The matrix has ${name} = ${formatNumber(matrix)}.${invert ? '' : ' --invert swaps them.'}`;
  return [{ phases: { field: name, threshold, invert, matrix, solid, share } }, words];
}

export const register: Register = (program) => {
  const command = withCaseOptions(program.command('initial <case>'))
    .description('give a case or preset an initial state from a formula, an earlier run, a .vti file or a picture')
    .requiredOption('--out <case>', 'the file to write, which may be the case itself')
    .option('--from <source>', "a run's folder, or a .vti, PNG, JPEG or TIFF file")
    .option('--frame <n>', `of a run: ${FRAME_HELP}; or of a TIFF with several times`, frameNumber)
    .option('--channel <n>', 'of a TIFF with several, from 0', frameNumber)
    .option('--slice <n>', 'take one slice of a TIFF stack, from 0 (default: the whole volume)', frameNumber)
    .option('--threshold <value>', 'the brightness that parts the phases, "auto" (default for a picture) or "none"')
    .option('--invert', 'the dark parts are the solid or the particles, not the bright ones')
    .addOption(new Option('--fit <how>', 'fill the box, or keep the size of the data').choices(['stretch', 'keep']))
    .option('--field <name>', 'set this field only (default: all that the source has, or else the phase field)')
    .option('--formula <text>', 'of x, y, z, r, Lx, Ly, Lz, dx, random, value for the imported data, and phase')
    .option('--overwrite', 'replace another file of that name');
  command.action(async (name: string, options: Options) => {
    const { out } = options;
    await refuseToReplace(name, options);
    const original = await loadCase(name, options);
    const state = await stateOf(original, options);
    const settings = readCase({ ...original, initial: { ...original.initial, ...state } });
    const simulation = prepareCase(settings);
    const findings = simulation.findings.filter(({ place }) => place.startsWith('initial'));
    await writeOutput(out, jsonText(settings));
    for (const finding of findings) printAside(describeFinding(finding));
    const fields = Object.keys(state);
    const [figures, words] = phasesOf(simulation, state);
    printResult(
      command,
      { file: out, fields, ...figures },
      `Wrote ${out}, with a new start for ${fields.join(' and ')}.${words}`,
    );
  });
};
