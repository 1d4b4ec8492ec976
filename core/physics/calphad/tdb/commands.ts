import { InputError } from '#core/errors.ts';
import { cleanText } from '#core/language/text/decode.ts';

export const TDB_LIMITS = { bytes: 8_000_000, lines: 300_000, commands: 100_000, declarations: 2000, names: 500 };

/** Something wrong with a file. An error spoils the phases that need the entry; a warning spoils nothing. */
export interface Defect {
  line?: number;
  severity: 'error' | 'warning';
  message: string;
  /** The line of the phase, parameter or function that it bears on, if that is another. */
  concerns?: number;
}

export interface Command {
  line: number;
  /** In capitals, with single blanks. */
  text: string;
  /** Whether it ends with its "!". */
  closed: boolean;
}

/** Whether `word` shortens `full` part by part, as A_P_D does AMEND_PHASE_DESCRIPTION. */
export function abbreviates(word: string, full: string): boolean {
  const parts = full.split('_');
  return word.split(/[_-]/).every((part, index) => part !== '' && parts[index]?.startsWith(part));
}

/** Openings so distinctive that they start a command even when the one before lacks its "!". */
const OPENING = new RegExp(
  `^(${[
    /PAR\w* [\w&]+ ?\(/,
    /FUN\w* \w+ [\d,+-]/,
    /PHA\w* \S+ \S+ \d+ [\d.]/,
    /CONS\w* [^\s:]+(:\w)? ?:/,
    /ELE\w* \S{1,2} \S+ [\d.]/,
    /SPE\w* \S+ \S+ ?!/,
    /TYPE[_-]D\w* \S (GES|SEQ|IF)/,
    /TEMP\w*[_-]L\w* \d/,
    /DEFAULT[_-]C\w* /,
  ]
    .map(({ source }) => source)
    .join('|')})`,
);

export function opensCommand(text: string): boolean {
  return OPENING.test(text);
}

/** Commands whose loss would pass unseen, in forms that no prose has. These are known in the middle of a line too. */
const SWALLOWED =
  /(?<=[ '"])(?:PAR\w{0,6} [\w&]{1,40} ?\([^()]{1,500}\)[^;']{1,2000};[ \d.,E+]{0,30}[YN]\b|TYPE[_-]D\w{0,9} \S (?:GES|IF)\b)/g;
/** More than any opening takes. */
const OPENING_LENGTH = 200;

/** The commands in lines that lead up to one "!". An opening may itself run over several lines. */
function commandsIn(lines: readonly Omit<Command, 'closed'>[], closed: boolean): Command[] {
  const whole = lines.map(({ text }) => text).join(' ');
  const ended = closed ? `${whole} !` : whole;
  const swallowed = [...whole.matchAll(SWALLOWED)].map(({ index }) => index).reverse();
  const starts: { line: number; at: number }[] = [];
  let at = 0;
  for (const { line, text } of lines) {
    if (at === 0 || swallowed.at(-1) === at || opensCommand(ended.slice(at, at + OPENING_LENGTH)))
      starts.push({ line, at });
    for (; (swallowed.at(-1) ?? Infinity) <= at + text.length; swallowed.pop()) {
      if (swallowed[swallowed.length - 1] > at) starts.push({ line, at: swallowed[swallowed.length - 1] });
    }
    at += text.length + 1;
  }
  return starts.map(({ line, at }, index) => ({
    line,
    text: whole.slice(at, starts.at(index + 1)?.at).trim(),
    closed: closed && index === starts.length - 1,
  }));
}

function plain(line: string): string {
  return line
    .replace(/[−–—‐‑]/g, '-')
    .replace(/[\u200b\u00ad]/g, '')
    .replace(/\s+/g, ' ')
    .trim()
    .toUpperCase();
}

export function tooMany(place: string, limit: number, what: string): InputError {
  return new InputError(place, `The file has over ${limit} ${what}.`, 'Export only the system that you need.');
}

export function splitCommands(text: string, place: string, defects: Defect[]): Command[] {
  if (text.length > TDB_LIMITS.bytes) {
    throw new InputError(place, `The file is over ${TDB_LIMITS.bytes / 1e6} MB.`, 'Export only the system you need.');
  }
  const commands: Command[] = [];
  let parts: Omit<Command, 'closed'>[] = [];
  const finish = (closed: boolean): void => {
    for (const command of commandsIn(parts, closed)) commands.push(command);
    parts = [];
    if (commands.length > TDB_LIMITS.commands) throw tooMany(place, TDB_LIMITS.commands, 'commands');
  };
  const lines = cleanText(text).split('\n', TDB_LIMITS.lines + 1);
  if (lines.length > TDB_LIMITS.lines) throw tooMany(place, TDB_LIMITS.lines, 'lines');
  for (const [index, raw] of lines.entries()) {
    if (raw === '') continue;
    if (raw.includes('\0') && defects.length < TDB_LIMITS.names) {
      defects.push({
        line: index + 1,
        severity: 'warning',
        message: 'This line has NUL bytes, so text may have been lost.',
      });
    }
    const pieces = plain(raw.split('$', 1)[0].replace(/\0+/g, '\0')).split('!');
    for (const [position, piece] of pieces.entries()) {
      const [content, closed] = [
        piece.trim().replace(/^\0 ?/, '').replaceAll('\0', '\ufffd'),
        position < pieces.length - 1,
      ];
      const opens = opensCommand(closed ? `${content} !` : content);
      if (position > 0 && !opens) {
        const message = `The text after "!" is ignored: ${content.slice(0, 40)}`;
        if (/\w/.test(content)) defects.push({ line: index + 1, severity: 'warning', message });
        if (defects.length > TDB_LIMITS.commands) throw tooMany(place, TDB_LIMITS.commands, 'commands');
        continue;
      }
      if (content) parts.push({ line: index + 1, text: content });
      if (closed) finish(true);
    }
  }
  finish(false);
  return commands;
}
