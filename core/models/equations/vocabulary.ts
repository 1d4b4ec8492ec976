import { InputError } from '#core/errors.ts';
import { unknownName } from '#core/language/expression/evaluate.ts';
import { FUNCTIONS } from '#core/language/expression/functions.ts';
import { parseFormula } from '#core/language/expression/parse.ts';
import { type Expr, FormulaError, rewrite, toExpr } from '#core/language/expression/tree.ts';
import { atFormula } from '#core/language/parameters/read.ts';
import { OPERATORS } from '#core/language/stencil/operators.ts';
import type { Settings } from './parameters.ts';

const BUILT_IN = ['x', 'y', 'z', 't', 'dt', 'spacing'];
const RESERVED = new Set([...BUILT_IN, ...FUNCTIONS.keys(), ...OPERATORS.keys(), 'pi', 'π', 'log', 'noise', 'next']);

/** Of one formula with its definitions written out. */
const EXPANSION_LIMITS = { terms: 20_000, depth: 400 };

export function checkName(name: string, place: string, taken: Iterable<string>): void {
  if (!/^\p{L}[\p{L}\d_]*$/u.test(name)) {
    throw new InputError(
      place,
      `"${name}" cannot be a name.`,
      'Start with a letter, and go on with letters, digits or _.',
    );
  }
  if (RESERVED.has(name) || name in {})
    throw new InputError(place, `"${name}" has a meaning already.`, 'Choose another name.');
  if ([...taken].includes(name)) throw new InputError(place, `"${name}" is used twice.`, 'Choose another name.');
}

function checkSize(root: Expr): void {
  const sizes = new Map<Expr, [terms: number, depth: number]>();
  rewrite(root, (node) => {
    const below = node.kind === 'call' ? node.args.map((arg) => sizes.get(arg)!) : [];
    const [terms, depth] = [
      below.reduce((sum, [count]) => sum + count, 1),
      1 + Math.max(0, ...below.map(([, deep]) => deep)),
    ];
    if (terms > EXPANSION_LIMITS.terms || depth > EXPANSION_LIMITS.depth) {
      const cause = `Written out, this has over ${EXPANSION_LIMITS.terms} terms or is over ${EXPANSION_LIMITS.depth} deep.`;
      throw new FormulaError(undefined, cause, 'Simplify it.');
    }
    sizes.set(node, [terms, depth]);
    return node;
  });
}

/** The names of a case. It reads formulas into trees in which only fields, position and time are left as names. */
export class Vocabulary {
  readonly fields: string[] = [];
  private readonly meanings = new Map<string, Expr>();

  constructor({ parameters, equations }: Settings) {
    if (equations.fields.length === 0) throw new InputError('equations.fields', 'There is no field.', 'Add one.');
    equations.fields.forEach(({ name }, index) => {
      checkName(name, `equations.fields.${index}.name`, this.fields);
      this.fields.push(name);
    });
    parameters.forEach(({ name, value }, index) => this.define(name, `parameters.${index}.name`, toExpr(value)));
  }

  define(name: string, place: string, meaning: Expr): void {
    checkName(name, place, [...this.fields, ...this.meanings.keys()]);
    // An error inside it is reported where it is used, so its own positions would mislead.
    this.meanings.set(
      name,
      rewrite(meaning, (node) => (node.kind === 'number' ? node : { ...node, at: undefined })),
    );
  }

  /** Reads a formula and hands it to `use`. What goes wrong in either is put down to `place`. */
  read<T>(text: string, place: string, use: (tree: Expr) => T): T {
    return atFormula(place, () => {
      const tree = rewrite(parseFormula(text.trim() ? text : '0'), (node) => {
        if (node.kind !== 'name' || this.fields.includes(node.name) || BUILT_IN.includes(node.name)) return node;
        const meaning = this.meanings.get(node.name);
        if (!meaning) throw unknownName(node, [...this.fields, ...this.meanings.keys(), 'x', 'y', 'z', 't']);
        return meaning;
      });
      checkSize(tree);
      return use(tree);
    });
  }
}
