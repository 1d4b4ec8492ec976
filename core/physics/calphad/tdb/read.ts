import { InputError } from '#core/errors.ts';
import {
  type ChemicalElement,
  constituentsOf,
  type Database,
  DEFAULT_LIMITS,
  type Located,
  type NamedFunction,
  type Parameter,
  parameterKey,
  parameterLabel,
  type Phase,
  piecesOf,
  type Piecewise,
  type Species,
  VACANCY,
} from '../database.ts';
import { isEnergyKind, isKnownKind, MOBILITY_KINDS } from '../kinds.ts';
import { type Amendment, applyAmendments, readAmendment } from './amendments.ts';
import {
  abbreviates,
  type Command,
  type Defect,
  opensCommand,
  splitCommands,
  TDB_LIMITS,
  tooMany,
} from './commands.ts';
import { readConstituents, readElement, readParameterHead, readPhase, readSpecies } from './declarations.ts';
import { permutationsOf, type Symmetry, symmetryDefect } from './permutations.ts';
import { type Habits, habitsOf, readRanges, tdbNumber } from './ranges.ts';

/** In the order in which they are carried out, since a file may give them in any. */
const KEYWORDS = [
  'TEMPERATURE_LIMITS',
  'ELEMENT',
  'SPECIES',
  'FUNCTION',
  'PHASE',
  'CONSTITUENTS',
  'ADD_CONSTITUENTS',
  'TYPE_DEFINITION',
  'ATTACH_CONTRIBUTION',
  'DEFAULT_COMMAND',
  'PARAMETER',
] as const;
type Keyword = (typeof KEYWORDS)[number];

const SKIPPED = [
  'DATABASE_INFORMATION',
  'DEFINE_SYSTEM_DEFAULT',
  'ASSESSED_SYSTEMS',
  'LIST_OF_REFERENCES',
  'ADD_REFERENCES',
  'REFERENCE_FILE',
  'REFERENCE_ELEMENT',
  'VERSION_DATE',
  'ADD_COMPOSITION_SET',
  'ZEROVOLUME_SPECIES',
  'BIBLIOGRAPHY',
];

export interface TdbFile {
  database: Database;
  /** What reading alone shows. `checkDatabase` adds the faults of formulas. */
  defects: Defect[];
}

const formulas = (value: Piecewise): string => JSON.stringify(piecesOf(value).map(({ formula }) => formula));

class Reader implements Record<Keyword, (command: Command) => void> {
  readonly defects: Defect[] = [];
  readonly elements = new Map<string, ChemicalElement>();
  readonly species = new Map<string, Species>();
  readonly functions = new Map<string, NamedFunction>();
  readonly phases = new Map<string, Phase>();
  readonly carriers = new Map<string, Phase[]>();
  private readonly definedCodes = new Set(['%']);
  private readonly parameters = new Map<string, Parameter>();
  private readonly amendments: Amendment[] = [];
  private readonly symmetries = new Map<Phase, Symmetry>();
  private readonly strangeKinds = new Set<string>();
  private readonly place: string;
  private readonly habits: Habits;
  private symbols: Set<string> | undefined;

  constructor(place: string, habits: Omit<Habits, 'limits'>) {
    this.place = place;
    this.habits = { ...habits, limits: DEFAULT_LIMITS };
  }

  readonly warn = (line: number | undefined, message: string, about?: Located): void => {
    if (this.defects.length > 2 * TDB_LIMITS.commands) throw tooMany(this.place, 2 * TDB_LIMITS.commands, 'defects');
    this.defects.push({ line, severity: 'warning', message, ...(about && { concerns: about.line }) });
  };

  TEMPERATURE_LIMITS({ text, line }: Command): void {
    const [from, to] = text.split(' ').map(tdbNumber);
    const { limits } = this.habits;
    if (!(from < to)) return this.warn(line, 'TEMPERATURE_LIMITS needs two rising temperatures, and is ignored.');
    if (limits !== DEFAULT_LIMITS && (from !== limits.from || to !== limits.to)) {
      this.warn(line, 'TEMPERATURE_LIMITS is given again; the last holds for the whole file.');
    }
    this.habits.limits = { from, to };
  }

  ELEMENT({ text, line }: Command): void {
    const element = readElement(text);
    if (element.name === VACANCY || element.name === '/-' || this.elements.has(element.name)) return;
    if (!/^[A-Z]\w{0,7}$/.test(element.name)) return this.warn(line, 'This element has no usable name.');
    if (this.elements.size >= TDB_LIMITS.names) return this.warn(line, `Only ${TDB_LIMITS.names} elements are read.`);
    if (element.mass === 0) this.warn(line, `${element.name} has no mass, so weight per cent is not available.`);
    this.elements.set(element.name, element);
  }

  SPECIES({ text, line }: Command): void {
    const species = readSpecies(text, line, (this.symbols ??= new Set(this.elements.keys())));
    const first = this.species.get(species.name);
    if (!first) this.species.set(species.name, species);
    else if (JSON.stringify({ ...first, line }) !== JSON.stringify(species)) {
      this.warn(line, `${species.name} is declared again with another formula; the first is kept.`);
    }
  }

  FUNCTION(command: Command): void {
    const [opening, name] = /^([^ ,#]*)#? ?/.exec(command.text) ?? ['', ''];
    const entry = { name, ...this.ranges(command, command.text.slice(opening.length)) };
    const first = this.functions.get(name);
    if (first) this.repeated(name, first, entry);
    else this.functions.set(name, entry);
  }

  PHASE({ text, line }: Command): void {
    const { phase, codes, symmetry, warnings } = readPhase(text, line);
    const first = this.phases.get(phase.name);
    if (first) return this.warn(line, `${phase.name} is declared again; the first is kept.`, first);
    for (const warning of warnings) this.warn(line, warning);
    if (symmetry) this.symmetries.set(phase, symmetry);
    this.phases.set(phase.name, phase);
    for (const code of new Set(codes)) {
      if (!this.carriers.has(code)) this.carriers.set(code, []);
      this.carriers.get(code)?.push(phase);
    }
  }

  CONSTITUENTS(command: Command, adding = false): void {
    const { name, lists } = readConstituents(command.text);
    const phase = this.phaseFor(name, command.line, 'its constituents are');
    if (!phase || phase.sublattices.length === 0) return;
    if (!adding && phase.sublattices[0].constituents.length > 0) {
      return this.warn(command.line, `The constituents of ${name} are given again; the first are kept.`, phase);
    }
    if (lists.length !== phase.sublattices.length || (!adding && lists.some((names) => names.length === 0))) {
      phase.defect ??= `Line ${command.line} does not give constituents for ${phase.sublattices.length} sublattices.`;
      return;
    }
    phase.sublattices.forEach(
      (own, index) => (own.constituents = [...new Set([...own.constituents, ...lists[index]])]),
    );
    const known = (entry: string): boolean => entry === VACANCY || this.elements.has(entry) || this.species.has(entry);
    const strangers = [...new Set(lists.flat())].filter((entry) => !known(entry)).join(', ');
    if (strangers) this.warn(command.line, `${name} has undeclared constituents, which are left out: ${strangers}.`);
  }

  ADD_CONSTITUENTS(command: Command): void {
    this.CONSTITUENTS(command, true);
  }

  TYPE_DEFINITION({ text, line }: Command): void {
    this.definedCodes.add(text[0]);
    const amendment = readAmendment(text, line, this.warn);
    if (amendment) this.amendments.push(amendment);
  }

  ATTACH_CONTRIBUTION({ text, line }: Command): void {
    const [name, disordered, kind] = text.split(' ');
    const phase = this.phaseFor(name, line, 'this contribution is');
    if (phase && kind === 'ORDER_DISORDER') phase.disorderedPart = disordered;
    else if (phase) phase.defect ??= `The contribution on line ${line} is not modelled.`;
  }

  DEFAULT_COMMAND({ text }: Command): void {
    const [action, ...names] = text.split(/[ ,]+/);
    if (!abbreviates(action, 'REJECT_PHASES')) return;
    for (const phase of names.map((name) => this.phases.get(name))) if (phase) phase.suspended = true;
  }

  PARAMETER(command: Command): void {
    const { line, text } = command;
    const head = readParameterHead(text);
    if (head && !head.parameter && !isEnergyKind(head.kind) && !MOBILITY_KINDS.includes(head.kind)) {
      return this.warn(line, `The name of this parameter cannot be read, but ${head.kind} is not used in any case.`);
    }
    if (!head?.parameter) return this.spoilPhasesIn(command, 'The name of this parameter cannot be read');
    const phase = this.phaseFor(head.phase, line, `${text.slice(0, text.indexOf(')') + 1)} is`);
    if (!phase) return;
    const parameter = { ...head.parameter, ...this.ranges(command, head.rest) };
    const label = parameterLabel(phase.name, parameter);
    const keyOf = (entry: Parameter): string => `${phase.name} ${parameterKey(entry)}`;
    const first = this.parameters.get(keyOf(parameter));
    if (first) return this.repeated(label, first, parameter);
    const { kind, order, constituents } = parameter;
    if (!isKnownKind(kind) && !this.strangeKinds.has(`${phase.name} ${kind}`)) {
      this.strangeKinds.add(`${phase.name} ${kind}`);
      this.warn(line, `The kind ${kind} is not known, and is taken as no part of the energy of ${phase.name}.`, phase);
    }
    const sorted = constituentsOf(parameter);
    const isSigned = order % 2 === 1 || (order > 0 && sorted.some(({ length }) => length > 2));
    if (isSigned && isEnergyKind(kind) && sorted.join(':') !== constituents) {
      this.warn(line, `${label} is read as ${sorted.join(':')}, in alphabetical order, with no change of sign.`);
    }
    const symmetry = this.symmetries.get(phase);
    for (const each of symmetry ? permutationsOf(parameter, symmetry) : [parameter]) {
      this.parameters.set(keyOf(each), each);
      phase.parameters.push(each);
    }
    if (this.parameters.size > TDB_LIMITS.commands) throw tooMany(this.place, TDB_LIMITS.commands, 'parameters');
  }

  /** A term that cannot be placed spoils any phase that it names, which would otherwise be wrong in silence. */
  spoilPhasesIn({ text, line }: Command, cause: string): void {
    const phases = text.split(/[ (,&:;)]+/, 12).flatMap((word) => this.phases.get(word) ?? []);
    for (const phase of phases) phase.defect ??= `${cause}, on line ${line}.`;
    this.defects.push({ line, severity: 'error', message: `${cause}: ${text.slice(0, 60)}` });
  }

  finish(): void {
    applyAmendments(this.amendments, this);
    for (const phase of this.phases.values()) {
      if (!phase.sublattices[0]?.constituents.length) phase.defect ??= 'The phase has no CONSTITUENT command.';
    }
    for (const [phase, symmetry] of this.symmetries) {
      const defect = symmetryDefect(phase, symmetry);
      if (defect) phase.defect ??= defect;
    }
    for (const [code, [first]] of this.carriers) {
      if (!this.definedCodes.has(code)) this.warn(first.line, `The type code ${code} of ${first.name} is not defined.`);
    }
  }

  private phaseFor(name: string, line: number, subject: string): Phase | undefined {
    const exact = this.phases.get(name);
    if (exact) return exact;
    const searching = this.defects.length < TDB_LIMITS.names;
    const candidates = searching ? [...this.phases.keys()].filter((full) => abbreviates(name, full)) : [];
    // A name that ends in a digit is a formula or a structure of its own, rather than the start of another.
    if (candidates.length === 1 && !/\d$/.test(name)) {
      this.warn(line, `${name} is read as the phase ${candidates[0]}.`);
      return this.phases.get(candidates[0]);
    }
    this.warn(line, `The phase ${name.slice(0, 40)} is not declared, so ${subject} not used.`);
    return undefined;
  }

  private ranges({ line, closed }: Command, text: string): Omit<NamedFunction, 'name'> {
    const { warnings, ...result } = readRanges(text, this.habits, closed);
    for (const warning of warnings) this.warn(line, warning);
    return { ...result, line };
  }

  private repeated(label: string, first: Omit<NamedFunction, 'name'>, again: Omit<NamedFunction, 'name'>): void {
    const isSame = formulas(first.value) === formulas(again.value);
    const message = `${label} is given again with ${isSame ? 'the same' : 'a different'} value; the one on line ${first.line} is kept.`;
    this.warn(again.line, message, isSame ? undefined : first);
  }
}

/** Reads the dialects of Thermo-Calc, OpenCalphad, pycalphad and MatCalc. `place` names the file in errors. */
export function readTdb(text: string, place = ''): TdbFile {
  const early: Defect[] = [];
  const queues = new Map<Keyword, Command[]>(KEYWORDS.map((keyword) => [keyword, []]));
  const unknown: Command[] = [];
  const commands = splitCommands(text, place, early);
  for (const [index, command] of commands.entries()) {
    const [word] = /^[\w-]*/.exec(command.text) ?? [''];
    const matches = (full: string): boolean => word.length > 1 && abbreviates(word, full);
    const keyword = KEYWORDS.find(matches);
    const isTitle = index === 0 && !command.closed && !opensCommand(command.text);
    const known = isTitle ? SKIPPED.find(matches) : (keyword ?? SKIPPED.find(matches));
    if (!known) unknown.push(command);
    else if (!command.closed && (keyword || index < commands.length - 1)) {
      early.push({ line: command.line, severity: 'warning', message: `This ${known} command does not end with "!".` });
    }
    if (keyword && !isTitle) queues.get(keyword)?.push({ ...command, text: command.text.slice(word.length).trim() });
  }
  const entries = [...(queues.get('FUNCTION') ?? []), ...(queues.get('PARAMETER') ?? [])];
  const reader = new Reader(place, habitsOf(entries.map((entry) => entry.text)));
  for (const [keyword, queue] of queues) {
    const limit = keyword === 'FUNCTION' || keyword === 'PARAMETER' ? Infinity : TDB_LIMITS.declarations;
    if (queue.length > limit) throw tooMany(place, limit, `${keyword} commands`);
    for (const command of queue) reader[keyword](command);
  }
  for (const command of unknown) {
    if (/\w ?\([^()]{1,80},/.test(command.text.slice(0, 200)) && command.text.includes(';')) {
      reader.spoilPhasesIn(command, 'This looks like a parameter, but does not start with PARAMETER');
    } else reader.warn(command.line, `This is not a known command, and is skipped: ${command.text.slice(0, 40)}`);
  }
  reader.finish();
  if (reader.elements.size === 0) {
    throw new InputError(place, 'This is not a TDB file: it declares no ELEMENT.', 'Choose a thermodynamic database.');
  }
  const { elements, species, functions, phases, defects } = reader;
  return {
    database: {
      elements: [...elements.values()],
      species: [...species.values()],
      functions: [...functions.values()],
      phases: [...phases.values()],
    },
    defects: [...early, ...defects],
  };
}
