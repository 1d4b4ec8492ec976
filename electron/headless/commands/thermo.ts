import type { Command } from 'commander';
import { InputError } from '#core/errors.ts';
import { readNumber } from '#core/language/parameters/read.ts';
import { formatNumber } from '#core/language/text/numbers.ts';
import { BinaryPhase } from '#core/physics/calphad/binary-phase.ts';
import { checkDatabase, defectsOf, phaseWarnings, rangeWarning, reportPhases } from '#core/physics/calphad/check.ts';
import { materialFrom, standardPhases } from '#core/physics/calphad/compose.ts';
import { diagramCsv, scheilCsv } from '#core/physics/calphad/csv.ts';
import { DIAGRAM_LIMITS, naturalTemperatures, phaseDiagram } from '#core/physics/calphad/diagram.ts';
import { PhaseModel } from '#core/physics/calphad/phase-model.ts';
import { describeReaction } from '#core/physics/calphad/reactions.ts';
import { scheilOfSystem } from '#core/physics/calphad/scheil.ts';
import { subsystem } from '#core/physics/calphad/subsystem.ts';
import { BinarySystem } from '#core/physics/calphad/system.ts';
import { commonTangents } from '#core/physics/calphad/tangent.ts';
import type { Defect } from '#core/physics/calphad/tdb/commands.ts';
import { writeTdb } from '#core/physics/calphad/tdb/write.ts';
import { exists, jsonText, writeWhole } from '#native/files/storage/files.ts';
import { numberFrom, printAside, printResult, type Register, table } from '../command.ts';
import { type DatabaseOptions, openDatabase, type OpenDatabase, requirePair } from '../databases.ts';
import { existsAlready } from '../outputs.ts';

interface Options extends DatabaseOptions {
  phase: string;
  phases?: string[];
  temperature: number;
  x: number;
  from?: number;
  to?: number;
  out?: string;
  overwrite?: boolean;
}

type Action = (opened: OpenDatabase, options: Options) => Promise<[value: unknown, text: string]>;

/** A compound's composition may be typed to three decimals. */
const COMPOUND_TOLERANCE = 1e-3;
const LISTED_DEFECTS = 5;

const names = (text: string): string[] =>
  text
    .toUpperCase()
    .split(/[\s,;]+/)
    .filter(Boolean);
const kelvin = (flag: string) => (text: string) =>
  readNumber({ unit: 'K', absolute: true, min: DIAGRAM_LIMITS.lowest, max: DIAGRAM_LIMITS.highest }, text, flag);
const describeDefect = ({ line, severity, message }: Defect): string =>
  `${severity}: ${line ? `line ${line}: ` : ''}${message}`;

/** Says what the file and these phases leave out or take as zero. */
function warn(
  opened: OpenDatabase,
  phases: readonly Pick<BinaryPhase, 'name' | 'model'>[],
  temperatures: readonly number[],
): void {
  const { defects } = checkDatabase(opened);
  const isLong = defects.length > LISTED_DEFECTS;
  // However long the list, what bears on these phases is never folded into a count.
  const listed = isLong ? new Set(phases.flatMap(({ model }) => defectsOf(opened, model))) : defects;
  for (const defect of listed) printAside(describeDefect({ ...defect, severity: 'warning' }));
  if (isLong) printAside(`warning: The file has ${defects.length} defects; "liquidus thermo check" lists them.`);
  for (const { name, model } of phases) {
    const outside = temperatures.flatMap((temperature) => rangeWarning(opened.database, model, temperature) ?? []);
    for (const text of [...phaseWarnings(model).map((own) => `${name}: ${own}`), ...outside])
      printAside(`warning: ${text}`);
  }
}

function chosenPhases({ database, elements }: OpenDatabase, { phases }: Options): string[] {
  if (phases) return phases;
  for (const { name, standard, problem } of reportPhases(database, elements)) {
    if (standard && problem) printAside(`warning: ${name} is left out. ${problem}`);
  }
  return standardPhases(database, elements);
}

function systemFor(opened: OpenDatabase, options: Options): BinarySystem {
  return new BinarySystem(opened.database, requirePair(opened), chosenPhases(opened, options));
}

async function save({ out, overwrite }: Options, text: () => string): Promise<void> {
  if (out === undefined) return;
  if (!overwrite && (await exists(out))) throw existsAlready(out);
  await writeWhole(out, text());
}

const gibbs: Action = async (opened, { phase: name, temperature, x }) => {
  const phase = new BinaryPhase(opened.database, name.toUpperCase(), requirePair(opened));
  const [from, to] = phase.range;
  const slack = phase.isCompound ? COMPOUND_TOLERANCE : 1e-9;
  if (x < from - slack || x > to + slack) {
    const range = phase.isCompound
      ? `at ${formatNumber(from, 6)}`
      : `from ${formatNumber(from, 6)} to ${formatNumber(to, 6)}`;
    throw new InputError(
      '--x',
      `${phase.name} does not exist at ${x}.`,
      `Its mole fraction of ${opened.elements[1]} lies ${range}.`,
    );
  }
  warn(opened, [phase], [temperature]);
  const { g } = phase.at(temperature).at(x);
  return [{ gibbs: g }, `${g.toFixed(3)} J/mol`];
};

const tieLines: Action = async (opened, { phases: pair = [], temperature }) => {
  if (pair.length !== 2) throw new InputError('--phases', 'Two phases are needed.', 'Write it like FCC_A1,LIQUID.');
  const elements = requirePair(opened);
  const phases = [...new Set(pair)].map((name) => new BinaryPhase(opened.database, name, elements));
  warn(opened, phases, [temperature]);
  const ends = phases[1]
    ? commonTangents(phases[0].at(temperature), phases[1].at(temperature))
    : new BinarySystem(opened.database, elements, pair)
        .isotherm(temperature)
        .tangents.map(({ left, right }) => [left, right]);
  const lines = ends.map((line) => line.map(({ x }) => x));
  const text = table([pair, ...lines.map((line) => line.map((x) => formatNumber(x, 7)))]);
  return [
    { tieLines: lines },
    lines.length > 0 ? text : `${pair.join(' and ')} have no common tangent at ${temperature} K.`,
  ];
};

const diagram: Action = async (opened, options) => {
  const system = systemFor(opened, options);
  const natural = naturalTemperatures(system);
  const result = phaseDiagram(system, { temperatures: [options.from ?? natural[0], options.to ?? natural[1]] });
  const { elements, temperatures, regions, reactions, labels } = result;
  const stable = system.phases.filter(({ name, model }) =>
    labels.some(({ phase }) => phase === name || phase === model.disordered?.name),
  );
  warn(opened, stable, temperatures);
  await save(options, () => diagramCsv(result));
  const rows = reactions.map((reaction) => [
    reaction.temperature.toFixed(2),
    reaction.kind,
    describeReaction(reaction),
    [...reaction.reactants, ...reaction.products].map(({ x }) => x.toFixed(5)).join(' '),
  ]);
  return [
    { elements, temperatures, regions, reactions },
    table([['T (K)', 'Kind', 'On cooling', `x(${elements[1]})`], ...rows]),
  ];
};

const scheil: Action = async (opened, options) => {
  const system = systemFor(opened, options);
  const curve = scheilOfSystem(system, options.x);
  if (curve.points.length === 0) {
    throw new InputError(
      '--x',
      'No solid is the first to form from this melt.',
      'Try another composition, or more phases.',
    );
  }
  const formed = system.phases.filter(({ name }) => curve.points.some(({ phase }) => phase === name));
  warn(opened, formed, []);
  await save(options, () => scheilCsv(curve, opened.elements[1]));
  const rows = curve.points.map(({ temperature, solidFraction, liquid, solid, phase }) => [
    temperature.toFixed(2),
    ...[solidFraction, liquid, solid].map((fraction) => fraction.toFixed(5)),
    phase,
  ]);
  return [curve, table([['T (K)', 'Solid', 'x liquid', 'x solid', 'Phase'], ...rows])];
};

const check: Action = async (opened) => {
  const { database, elements } = opened;
  const { defects, undefinedFunctions } = checkDatabase(opened);
  const phases = reportPhases(database, elements).map((report) => ({ ...report, usable: !report.problem }));
  const rows = phases.map(({ name, problem, standard, warnings }) => [
    name,
    problem ? 'unusable' : standard ? 'usable' : 'on request',
    problem ?? warnings.join(' '),
  ]);
  const summary = `${phases.filter(({ usable }) => usable).length} of ${phases.length} phases are usable for ${elements.join(', ')}.`;
  const text = [table(rows), defects.map(describeDefect).join('\n'), summary].filter(Boolean).join('\n\n');
  return [{ elements, phases, undefinedFunctions, defects }, text];
};

const extract: Action = async (opened, options) => {
  const { database, elements, source } = opened;
  const phases = chosenPhases(opened, options);
  const sound = reportPhases(database, elements).filter(({ name, problem }) => !problem && phases.includes(name));
  const models = sound.map(({ name }) => ({ name, model: new PhaseModel(database, name, elements) }));
  warn(opened, models, []);
  for (const { name } of database.phases.filter((phase) => phase.conditional && phases.includes(phase.name))) {
    printAside(`warning: ${name} is written without its conditions, as it is for ${elements.join(', ')} together.`);
  }
  await save(options, () =>
    /\.json$/i.test(options.out ?? '')
      ? jsonText(materialFrom(database, { elements: requirePair(opened), phases, source }))
      : writeTdb(subsystem(database, elements, phases), `${elements.join('-')}, from ${source}`),
  );
  return [{ file: options.out, phases }, `Wrote ${options.out}.`];
};

export const register: Register = (program) => {
  const thermo = program.command('thermo').description('Gibbs energies, tie lines and diagrams of a database');
  const add = (name: string, description: string, action: Action): Command => {
    const command = thermo
      .command(name)
      .description(description)
      .argument('<db>', 'a TDB file, a case file, a library alloy such as al-mg, or "unaries"')
      .option('--elements <A,B>', 'the solvent, then the solute', names)
      .option('--table <file>', 'Redlich–Kister terms to use in place of those of the database');
    return command.action(async (db: string, options: Options) => {
      try {
        printResult(command, ...(await action(await openDatabase(db, options), options)));
      } catch (error) {
        const inFile = error instanceof InputError && error.place.startsWith('line ');
        throw inFile ? new InputError(`${db}, ${error.place}`, error.cause, error.remedy) : error;
      }
    });
  };
  const temperature = ['--temperature <T>', 'in K, or with a unit as in "497 °C"', kelvin('--temperature')] as const;
  const fraction = ['--x <X>', 'the mole fraction of the solute', numberFrom(0, 1)] as const;
  const phases = ['--phases <list>', 'the phases that take part (default: all that are usable)', names] as const;
  const overwrite = ['--overwrite', 'replace the file if it exists'] as const;

  add('gibbs', 'the Gibbs energy of a phase, in J per mole of atoms', gibbs)
    .requiredOption('--phase <name>', 'the phase')
    .requiredOption(...temperature)
    .requiredOption(...fraction);
  add('tie-lines', 'the common tangents of two phases, metastable ones included', tieLines)
    .requiredOption('--phases <S,L>', 'the solid, then the liquid', names)
    .requiredOption(...temperature);
  add('diagram', 'the invariant reactions and the boundaries of a binary diagram', diagram)
    .option(...phases)
    .option('--from <T>', 'the lowest temperature', kelvin('--from'))
    .option('--to <T>', 'the highest temperature', kelvin('--to'))
    .option('--out <file>', 'write the boundaries as CSV')
    .option(...overwrite);
  add('scheil', 'solidification with a mixed liquid and no diffusion in the solid', scheil)
    .requiredOption(...fraction)
    .option(...phases)
    .option('--out <file>', 'write the curve as CSV')
    .option(...overwrite);
  add('check', 'the usable phases of a database, and its defects by line', check);
  add('extract', 'write the part of a database that some elements need', extract)
    .requiredOption('--out <file>', "a TDB file, or a case's material if the name ends in .json")
    .option(...phases)
    .option(...overwrite);
};
