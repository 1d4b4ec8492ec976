import { InputError, type Warn } from '#core/errors.ts';
import { formatBytes } from '#core/language/parameters/units.ts';
import { decodeText } from '#core/language/text/decode.ts';
import { parseJson } from '#core/language/text/json.ts';
import { type Case, readCase } from './case.ts';

export const MAX_CASE_BYTES = 64e6;
/** The installers give files of this ending to the app. A case is read whatever its name. */
export const CASE_EXTENSION = 'liquidus';

/** Reads a case file however it was saved. Every fault names the file. */
export function parseCaseFile(bytes: Uint8Array, name: string, warn?: Warn): Case {
  if (bytes.length > MAX_CASE_BYTES) {
    throw new InputError(name, `The file is over ${formatBytes(MAX_CASE_BYTES)}.`, 'Check that it is a case file.');
  }
  return parseJsonFile(bytes, name, readCase, warn);
}

/** Decodes and parses a user's JSON file, and checks it with `read`. */
export function parseJsonFile<T>(bytes: Uint8Array, name: string, read: (stored: unknown) => T, warn?: Warn): T {
  const stored = parseJson(decodeText(bytes, name, { warn }), name, warn);
  try {
    return read(stored);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${name}: ${error.place}`, error.cause, error.remedy) : error;
  }
}
