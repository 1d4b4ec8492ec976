import { InputError } from '#core/errors.ts';
import { compileFormula } from '#core/language/expression/evaluate.ts';
import { parseFormula } from '#core/language/expression/parse.ts';
import { FormulaError, namesIn } from '#core/language/expression/tree.ts';
import { type Database, type Located, type NamedFunction, piecesOf, type Piecewise, placeOf } from './database.ts';

const MAX_FUNCTION_DEPTH = 100;
/** Pa. */
const PRESSURE = 101_325;

export interface TemperatureFunction {
  at: (temperature: number) => number;
  /** The database's functions that it calls directly. */
  calls: string[];
  /** The range over which it is stated. */
  range: [number, number];
  /** The length of its longest chain of calls. */
  depth: number;
}

export class UndefinedFunctionError extends InputError {
  readonly missing: string[];

  constructor(place: string, missing: string[]) {
    const subject = missing.length > 1 ? `functions ${missing.join(', ')} are` : `function ${missing[0]} is`;
    super(place, `The ${subject} not defined.`, 'Add what is missing to the database, or correct the name.');
    this.missing = missing;
  }
}

const BUILT_IN = new Map<string, (temperature: number) => number>([
  ['T', (temperature) => temperature],
  ['P', () => PRESSURE],
  ['R', () => 8.31451],
  ['RTLNP', (temperature) => 8.31451 * temperature * Math.log(PRESSURE / 1e5)],
]);

function parse(formula: string, place: string): { names: string[]; evaluate: (values: Float64Array) => number } {
  const stray = /[^\w\s.+\-*/^()#]/.exec(formula)?.[0];
  if (stray) {
    const remedy = stray === ',' ? 'Write decimals with a point.' : 'Use numbers, names, + - * / ** and brackets.';
    throw new InputError(place, `The formula has an unexpected "${stray}".`, remedy);
  }
  try {
    const upper = formula.toUpperCase().replaceAll('#', '');
    const tree = parseFormula(upper.replace(/\b(LN|LOG|EXP|SQRT|ABS)(?= ?\()/g, (name) => name.toLowerCase()));
    const names = [...namesIn(tree)];
    return { names, evaluate: compileFormula(tree, names) };
  } catch (error) {
    throw error instanceof FormulaError ? new InputError(place, error.cause, error.remedy) : error;
  }
}

/** Compiles a database's functions when they are first needed. Each remembers its value at the last temperature. */
class FunctionTable {
  private readonly sources: Map<string, NamedFunction>;
  private readonly compiled = new Map<Located, TemperatureFunction | InputError>();
  private readonly open: string[] = [];

  constructor(functions: readonly NamedFunction[]) {
    this.sources = new Map(functions.map((entry) => [entry.name, entry]));
  }

  /** Throws an InputError that names the entry at fault, which may be a function further down. */
  compile(entry: Located & { value: Piecewise }, label: string): TemperatureFunction {
    let result = this.compiled.get(entry);
    if (!result) {
      try {
        result = this.build(entry, placeOf(entry, label));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        result = error;
      }
      this.compiled.set(entry, result);
    }
    if (result instanceof InputError) throw result;
    return result;
  }

  byName(name: string, caller = name): TemperatureFunction {
    const source = this.sources.get(name);
    if (!source) throw new UndefinedFunctionError(caller, [name]);
    if (this.open.includes(name)) {
      const circle = [...this.open.slice(this.open.indexOf(name)), name].join(' → ');
      throw new InputError(placeOf(source, name), `The functions call each other: ${circle}.`, 'Break the circle.');
    }
    if (this.open.length >= MAX_FUNCTION_DEPTH) throw tooDeep(caller);
    this.open.push(name);
    try {
      return this.compile(source, name);
    } finally {
      this.open.pop();
    }
  }

  /** The functions that these call, directly or not. */
  closure(names: Iterable<string>): Set<string> {
    const found = new Set(names);
    for (const name of found) for (const next of this.byName(name).calls) found.add(next);
    return found;
  }

  private build({ value, defect }: Located & { value: Piecewise }, place: string): TemperatureFunction {
    if (defect) throw new InputError(place, defect, 'Correct it in the file.');
    const calls = new Set<string>();
    let depth = 0;
    const pieces = piecesOf(value).map(({ from, to, formula }) => {
      const { names, evaluate } = parse(formula, place);
      const missing = names.filter((name) => !BUILT_IN.has(name) && !this.sources.has(name));
      if (missing.length > 0) throw new UndefinedFunctionError(place, missing);
      const inputs = names.map((name) => {
        const builtIn = BUILT_IN.get(name);
        if (builtIn && (name === 'T' || name === 'P' || !this.sources.has(name))) return builtIn;
        const callee = this.byName(name, place);
        calls.add(name);
        depth = Math.max(depth, callee.depth + 1);
        return callee.at;
      });
      return { from, to, inputs, evaluate, values: new Float64Array(names.length) };
    });
    if (depth > MAX_FUNCTION_DEPTH) throw tooDeep(place);
    const last = pieces[pieces.length - 1];
    let [knownAt, known] = [NaN, NaN];
    const at = (temperature: number): number => {
      if (temperature === knownAt) return known;
      const { inputs, evaluate, values } = pieces.find(({ to }) => temperature < to) ?? last;
      for (let index = 0; index < inputs.length; index++) values[index] = inputs[index](temperature);
      knownAt = temperature;
      return (known = evaluate(values));
    };
    return { at, calls: [...calls], range: [pieces[0].from, last.to], depth };
  }
}

function tooDeep(place: string): InputError {
  return new InputError(place, `Functions call each other over ${MAX_FUNCTION_DEPTH} deep.`, 'Merge some of them.');
}

const tables = new WeakMap<readonly NamedFunction[], FunctionTable>();

export function functionsOf({ functions }: Pick<Database, 'functions'>): FunctionTable {
  let table = tables.get(functions);
  if (!table) tables.set(functions, (table = new FunctionTable(functions)));
  return table;
}
