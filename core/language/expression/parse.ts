import { type Expr, FormulaError, type Operand, substitute } from './tree.ts';

const FORMULA_LIMITS = { characters: 20_000, nesting: 100, operators: 1000 };

interface Token {
  text: string;
  kind: 'number' | 'name' | 'symbol' | 'end';
  at: number;
}

const TOKEN = /\s*(?:((?:\d+\.?\d*|\.\d+)(?:[eE][+\-−]?\d+)?)|([\p{L}_][\p{L}\d_]*)|(\*\*|<=|>=|\S))/uy;
const SPELLINGS = new Map(
  Object.entries({ '**': '^', '−': '-', '–': '-', '×': '*', '·': '*', '≤': '<=', '≥': '>=', π: 'pi', log: 'ln' }),
);
export const PRECEDENCE: ReadonlyMap<string, number> = new Map(
  Object.entries({ or: 1, and: 2, '<': 3, '<=': 3, '>': 3, '>=': 3, '+': 4, '-': 4, '*': 5, '/': 5, '^': 7 }),
);
/** A sign binds less tightly than a power: -x^2 is -(x^2). */
export const SIGN_PRECEDENCE = 6;

function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  TOKEN.lastIndex = 0;
  for (let match = TOKEN.exec(text); match; match = TOKEN.exec(text)) {
    const raw = match[1] ?? match[2] ?? match[3];
    const kind = match[1] ? 'number' : match[2] ? 'name' : 'symbol';
    tokens.push({ text: SPELLINGS.get(raw) ?? raw, kind, at: TOKEN.lastIndex - raw.length });
  }
  tokens.push({ text: '', kind: 'end', at: text.length });
  return tokens;
}

class Parser {
  private readonly tokens: Token[];
  private position = 0;
  private operators = 0;

  constructor(text: string) {
    this.tokens = tokenize(text);
  }

  whole(): Expr {
    const tree = this.binary(0, 0);
    const rest = this.peek();
    if (rest.kind === 'end') return tree;
    const remedy =
      rest.text === ',' ? 'Write decimals with a point.' : 'Check the brackets, and write products with *.';
    throw new FormulaError(rest.at, `Unexpected "${rest.text}".`, remedy);
  }

  private peek(): Token {
    return this.tokens[this.position];
  }

  private accept(text: string): boolean {
    const found = this.peek().text === text;
    if (found) this.position++;
    return found;
  }

  private close(opening: Token): void {
    if (this.accept(')')) return;
    const { at, kind, text } = this.peek();
    if (kind === 'end') throw new FormulaError(opening.at, 'This bracket is never closed.', 'Add ")".');
    throw new FormulaError(at, `Unexpected "${text}".`, 'Write products with *, and decimals with a point.');
  }

  private binary(minimum: number, depth: number): Expr {
    let left = this.operand(depth);
    for (;;) {
      const { text: op, at } = this.peek();
      const precedence = PRECEDENCE.get(op);
      if (precedence === undefined || precedence < minimum) return left;
      this.operators++;
      if (this.operators > FORMULA_LIMITS.operators) {
        throw new FormulaError(at, `The formula has over ${FORMULA_LIMITS.operators} operators.`, 'Split it up.');
      }
      this.position++;
      const right = this.binary(op === '^' ? precedence : precedence + 1, depth + 1);
      left = { kind: 'call', op, args: [left, right], at };
    }
  }

  private operand(depth: number): Expr {
    const token = this.tokens[this.position++];
    const { text, kind, at } = token;
    if (depth > FORMULA_LIMITS.nesting) {
      throw new FormulaError(at, `The formula is nested over ${FORMULA_LIMITS.nesting} deep.`, 'Split it up.');
    }
    if (kind === 'number') {
      const value = Number(text.replace('−', '-'));
      if (!Number.isFinite(value)) throw new FormulaError(at, `${text} is too large.`, 'Check its exponent.');
      return { kind: 'number', value };
    }
    if (kind === 'name') return this.nameOrCall(token, depth);
    if (text === '+') return this.binary(SIGN_PRECEDENCE, depth + 1);
    if (text === '-') return { kind: 'call', op: 'neg', args: [this.binary(SIGN_PRECEDENCE, depth + 1)], at };
    if (text === '(') {
      const inner = this.binary(0, depth + 1);
      this.close(token);
      return inner;
    }
    const cause = kind === 'end' ? 'The formula ends too soon.' : `Unexpected "${text}".`;
    throw new FormulaError(at, cause, 'A number, a name or a bracket belongs here.');
  }

  private nameOrCall({ text, at }: Token, depth: number): Expr {
    const opening = this.peek();
    if (!this.accept('(')) return text === 'pi' ? { kind: 'number', value: Math.PI } : { kind: 'name', name: text, at };
    const args: Expr[] = [];
    if (this.peek().text !== ')') {
      do args.push(this.binary(0, depth + 1));
      while (this.accept(','));
    }
    this.close(opening);
    return { kind: 'call', op: text, args, at };
  }
}

/** Parses text into a tree. Names and functions are resolved later, by whoever gives the tree its meaning. */
export function parseFormula(text: string): Expr {
  if (text.length > FORMULA_LIMITS.characters) {
    throw new FormulaError(undefined, `The formula has over ${FORMULA_LIMITS.characters} characters.`, 'Split it up.');
  }
  return new Parser(text).whole();
}

/** A formula in source code: formula`${D} * lap(u)`. Interpolated values enter as trees, never as text. */
export function formula(strings: TemplateStringsArray, ...operands: Operand[]): Expr {
  const text = strings.reduce((joined, part, index) => `${joined} __${index - 1} ${part}`);
  return substitute(parseFormula(text), Object.fromEntries(operands.map((operand, index) => [`__${index}`, operand])));
}
