import { InputError, type Warn } from '#core/errors.ts';

const SNIFFED_BYTES = 4096;

/** UTF-16 without a byte-order mark shows itself by the zero half of each ASCII character. */
function wideEncoding(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const head = bytes.subarray(0, SNIFFED_BYTES);
  const zeros = [0, 0];
  head.forEach((byte, index) => (zeros[index % 2] += byte === 0 ? 1 : 0));
  if (Math.abs(zeros[0] - zeros[1]) <= head.length / 4) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

/** Text in a code page is hardly ever valid UTF-8, so a file that mostly is has only some stray bytes. */
function decodeDamaged(bytes: Uint8Array): string {
  const text = new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes);
  let balance = text[0] === '\ufeff' ? Infinity : 0;
  for (let at = 0; at < text.length; at++) {
    if (text.charCodeAt(at) > 0x7f) balance += text[at] === '\ufffd' ? -1 : 1;
  }
  return balance >= 0 ? text : new TextDecoder('windows-1252').decode(bytes);
}

/** Nothing in a file names its code page, so a letter beyond ASCII may be another than the one that was typed. */
function doubtCodePage(text: string, place: string, warn: Warn): void {
  const at = text.search(/[^\0-\x7f°µ²³±×·–—‘’“”\xa0\ufeff]/);
  if (at < 0) return;
  const line = cleanText(text.slice(0, at)).split('\n').length;
  const sample =
    /[^\s"]*$/.exec(text.slice(Math.max(0, at - 12), at))?.[0] + text.slice(at, at + 24).split(/["\r\n]/)[0];
  warn({
    place: `${place}, line ${line}`,
    cause: `The file is not in UTF-8, so "${sample}" may be misread: Cyrillic, Chinese and other code pages are not known.`,
    remedy: 'If it is, save the file in UTF-8.',
  });
}

function decode(bytes: Uint8Array, place: string, warn?: Warn): string {
  const wide = wideEncoding(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    const text = decodeDamaged(bytes);
    if (warn) doubtCodePage(text, place, warn);
    return text;
  }
}

/** Text with line feeds alone, no byte-order mark and no end-of-file mark from DOS. */
export function cleanText(text: string): string {
  const body = text.endsWith('\x1a') ? text.slice(0, -1) : text;
  return body.replaceAll('\ufeff', '').replace(/\r\r\n|\r\n?/g, '\n');
}

export interface DecodeOptions {
  /** Is told when letters may have been misread. */
  warn?: Warn;
  /** For a reader that deals with stray NUL bytes itself. */
  keepsNuls?: boolean;
}

/** The text of a user's file, whether it was saved as UTF-8, UTF-16 or Windows-1252. `place` names the file. */
export function decodeText(bytes: Uint8Array, place = '', { warn, keepsNuls }: DecodeOptions = {}): string {
  const text = decode(bytes, place, warn);
  // Binary data and UTF-32 have one at their very start.
  if (!(keepsNuls ? text.slice(0, 16) : text).includes('\0')) return cleanText(text);
  throw new InputError(place, 'This is not text in UTF-8, UTF-16 or Windows-1252.', 'Save it as plain text, in UTF-8.');
}
