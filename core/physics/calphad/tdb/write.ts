import { type Database, parameterLabel, type Phase, piecesOf, type Piecewise } from '../database.ts';

const WIDTH = 78;
const STATE_OPTIONS = { liquid: ':L', gas: ':G' };
const TYPE_CODES = [..."ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789&'()*+-/<=>?[]^_{|}~"];

/** Thermo-Calc reads 78 columns. Lines break between words, and inside a formula before a sign. */
function command(...words: (string | number)[]): string {
  const lines = [''];
  for (const word of [...words, '!']) {
    for (const [index, part] of String(word)
      .split(/(?<![*(^]|[\d.]E)(?=[+-])/)
      .entries()) {
      if (lines[lines.length - 1].length + part.length >= WIDTH) lines.push('    ');
      lines[lines.length - 1] += index === 0 ? ` ${part}` : part;
    }
  }
  return lines.join('\n');
}

const number = (value: number): string => String(value).toUpperCase();

function ranges(value: Piecewise): string[] {
  const pieces = piecesOf(value);
  const body = pieces.flatMap(({ to, formula }, index) => {
    // Whatever would end the command or start a comment is no formula, and must not become a command of its own.
    const spelt = formula.toUpperCase().replace(/\s+/g, '').replaceAll('^', '**').replace(/[!$;]/g, '?');
    return [`${/^[+-]/.test(spelt) ? '' : '+'}${spelt};`, `${number(to)} ${index < pieces.length - 1 ? 'Y' : 'N'}`];
  });
  return [number(pieces[0].from), ...body];
}

function phaseCommands(phase: Phase, codeFor: (amendment: string) => string): string[] {
  const { name, state, magnetic, disorderedPart, sublattices } = phase;
  const amendments = [
    ...(magnetic ? [`${name} MAGNETIC ${magnetic.antiferromagnetic} ${magnetic.structure}`] : []),
    ...(disorderedPart ? [`${name} DIS_PART ${disorderedPart}`] : []),
  ];
  const title = name + (state ? STATE_OPTIONS[state] : '');
  const sites = sublattices.map((sublattice) => number(sublattice.sites));
  return [
    '',
    command('PHASE', title, `%${amendments.map(codeFor).join('')}`, sites.length, ...sites),
    command('CONSTITUENT', title, ':', ...sublattices.map(({ constituents }) => `${constituents.join()} :`)),
    ...phase.parameters.map((entry) => command('PARAMETER', parameterLabel(name, entry), ...ranges(entry.value))),
  ];
}

/** A TDB file of a sound database, such as a material's. `heading` becomes its opening comment. */
export function writeTdb(database: Database, heading: string): string {
  const amended = database.phases.flatMap(({ magnetic, disorderedPart }) => [magnetic, disorderedPart]).filter(Boolean);
  const definitions: string[] = [];
  const codeFor = (amendment: string): string => {
    // Codes are single characters; where they would run out, magnetic phases share theirs.
    const text = amended.length > TYPE_CODES.length ? amendment.replace(/^\S+(?= MAGNETIC)/, '@') : amendment;
    if (!definitions.includes(text)) definitions.push(text);
    return TYPE_CODES[definitions.indexOf(text)];
  };
  const phases = database.phases.flatMap((phase) => phaseCommands(phase, codeFor));
  const suspended = database.phases.filter((phase) => phase.suspended).map(({ name }) => name);
  const lines = [
    ...heading.split(/[\r\n]+/).map((line) => `$ ${line}`),
    '',
    command('ELEMENT /- ELECTRON_GAS 0 0 0'),
    command('ELEMENT VA VACUUM 0 0 0'),
    ...database.elements.map(({ name, reference, mass, enthalpy = 0, entropy = 0 }) =>
      command(
        'ELEMENT',
        name,
        reference?.replace(/[\s!$]/g, '_') || 'UNKNOWN',
        ...[mass, enthalpy, entropy].map(number),
      ),
    ),
    ...(database.species ?? []).map(({ name, atoms, charge }) => {
      const sign = charge ? `/${charge > 0 ? '+' : ''}${charge}` : '';
      return command('SPECIES', name, Object.entries(atoms).flat().join('') + sign);
    }),
    '',
    ...database.functions.map(({ name, value }) => command('FUNCTION', name, ...ranges(value))),
    '',
    command('TYPE_DEFINITION % SEQ *'),
    ...definitions.map((text, index) => command('TYPE_DEFINITION', TYPE_CODES[index], 'GES A_P_D', text)),
    command('DEFINE_SYSTEM_DEFAULT ELEMENT 2'),
    command('DEFAULT_COMMAND DEF_SYS_ELEMENT VA'),
    ...(suspended.length > 0 ? [command('DEFAULT_COMMAND REJECT_PHASE', ...suspended)] : []),
    ...phases,
  ];
  return `${lines.join('\n')}\n`;
}
