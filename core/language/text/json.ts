import { type JSONPath, printParseErrorCode, visit } from 'jsonc-parser';
import { InputError, type Warn } from '#core/errors.ts';

const JSON_LIMITS = { nesting: 64, values: 1_000_000 };
const LISTED_REPEATS = 10;

/** The index of the last character of a comment that starts at `at`, or `at` itself if none does. */
function endOfComment(text: string, at: number): number {
  const closing = text[at + 1] === '/' ? '\n' : text[at + 1] === '*' ? '*/' : undefined;
  if (closing === undefined) return at;
  const end = text.indexOf(closing, at + 2);
  return end < 0 ? text.length : end + closing.length - 1;
}

/** A parser cannot be interrupted, and takes minutes over some texts that are within the limit on bytes. */
export function checkJsonShape(text: string, name: string): void {
  let [depth, values, isQuoted] = [0, 0, false];
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"') isQuoted = !isQuoted;
    else if (isQuoted) at += Number(character === '\\');
    else if (character === '/') at = endOfComment(text, at);
    else if (character === ']' || character === '}') depth--;
    else if (character === '[' || character === '{' || character === ',') {
      depth += Number(character !== ',');
      values++;
      if (depth <= JSON_LIMITS.nesting && values <= JSON_LIMITS.values) continue;
      const cause = `It is nested over ${JSON_LIMITS.nesting} deep, or has over ${JSON_LIMITS.values} values.`;
      throw new InputError(name, cause, 'Check that it is the right file.');
    }
  }
}

const SYNTAX_FAULTS: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  PropertyNameExpected: 'a key in double quotes is expected',
  ValueExpected: 'a value is missing',
  ColonExpected: 'a colon is missing',
  CommaExpected: 'a comma is missing',
  CloseBraceExpected: 'a "}" is missing',
  CloseBracketExpected: 'a "]" is missing',
  EndOfFileExpected: 'more follows the last bracket',
  UnexpectedEndOfComment: 'a comment is never closed',
  UnexpectedEndOfString: 'a quotation mark is never closed',
  UnexpectedEndOfNumber: 'a number is cut short',
  InvalidUnicode: 'a backslash in text must be doubled',
  InvalidEscapeCharacter: 'a backslash in text must be doubled',
  InvalidCharacter: 'text holds a tab or another control character',
};

function pathText(path: JSONPath): string {
  const steps = path.map((step) => (typeof step === 'number' ? `[${step}]` : `.${step.slice(0, 60)}`));
  return steps.join('').replace(/^\./, '');
}

interface Repeat {
  path: string;
  lines: number[];
}

/** An object or array that is being read. */
interface Open {
  entries: [key: string, value: unknown][];
  key: string;
  /** Where each key was first given, or all the places of one that is repeated. */
  seen?: Map<string, number | Repeat>;
}

function describeRepeat({ lines }: Repeat): string {
  const distinct = [...new Set(lines)];
  const listed = [...distinct.slice(0, -1).slice(0, LISTED_REPEATS), ...distinct.slice(-1)];
  const where = listed.length > 1 ? `lines ${listed.slice(0, -1).join(', ')} and ${listed.at(-1)}` : `line ${lines[0]}`;
  return `It is given ${lines.length === 2 ? 'twice' : `${lines.length} times`}, on ${where}; only the last is used.`;
}

/**
 * JSON as people write it, with comments and trailing commas, from text whose lines end in line feeds.
 * Of a repeated key the last holds, as with JSON.parse, and `warn` is told.
 */
export function parseJson(text: string, name: string, warn?: Warn): unknown {
  checkJsonShape(text, name);
  const repeats: Repeat[] = [];
  const outer: Open[] = [];
  let open: Open = { entries: [], key: '' };
  const add = (value: unknown): void => void open.entries.push([open.key, value]);
  const begin = (): void => {
    outer.push(open);
    open = { entries: [], key: '' };
  };
  const end = (value: unknown): void => {
    open = outer.pop() ?? open;
    add(value);
  };
  visit(
    text,
    {
      onLiteralValue: add,
      onArrayBegin: begin,
      onObjectBegin: begin,
      onArrayEnd: () => end(open.entries.map(([, value]) => value)),
      onObjectEnd: () => end(Object.fromEntries(open.entries)),
      onObjectProperty(key, _offset, _length, line, _column, path) {
        open.key = key;
        const earlier = (open.seen ??= new Map()).get(key);
        if (earlier === undefined) open.seen.set(key, line + 1);
        else if (typeof earlier !== 'number') earlier.lines.push(line + 1);
        else if (repeats.length <= LISTED_REPEATS) {
          repeats.push({ path: pathText([...path(), key]), lines: [earlier, line + 1] });
          open.seen.set(key, repeats[repeats.length - 1]);
        }
      },
      onError(code, offset, length, line, column) {
        const known = SYNTAX_FAULTS[printParseErrorCode(code)];
        const fault = known ?? `${JSON.stringify(text.slice(offset, offset + Math.min(length, 30)))} is not expected`;
        const remedy = known ? '' : ' Keys and text take straight double quotes, and a comment starts with //.';
        const cause = `This is not valid JSON: ${fault} (line ${line + 1} column ${column + 1}).`;
        throw new InputError(name, cause, `Mend it in a text editor.${remedy}`);
      },
    },
    { allowTrailingComma: true },
  );
  for (const [index, repeat] of repeats.entries()) {
    if (index === LISTED_REPEATS)
      warn?.({ place: name, cause: 'More keys are repeated.', remedy: 'Keep one of each.' });
    else warn?.({ place: `${name}: ${repeat.path}`, cause: describeRepeat(repeat), remedy: 'Keep one of them.' });
  }
  return open.entries[0][1];
}
