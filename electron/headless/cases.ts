import { stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '#core/errors.ts';
import { cleanText } from '#core/language/text/decode.ts';
import { parseJson } from '#core/language/text/json.ts';
import { type Case, withSettings } from '#core/project/case.ts';
import { MAX_CASE_BYTES, parseCaseFile } from '#core/project/case-file.ts';
import { caseOfPreset, PRESETS } from '#core/project/presets.ts';
import { exists, readWhole } from '#native/files/storage/files.ts';
import { printWarning } from './command.ts';
import { existsAlready } from './outputs.ts';

export interface CaseOptions {
  set?: string[];
}

export function withCaseOptions(command: Command): Command {
  const collect = (assignment: string, earlier: string[] = []): string[] => [...earlier, assignment];
  return command.option('--set <path=value>', 'change a setting; the value is JSON, or text such as "5 nm"', collect);
}

/** The path and the value of `PATH=VALUE`. */
export function parseAssignment(assignment: string): [string, unknown] {
  const [, path, text] = /^([^=]+)=(.*)$/s.exec(assignment) ?? [];
  if (!path)
    throw new InputError('--set', `"${assignment}" is not PATH=VALUE.`, 'Write it like --set time.end="2 µs".');
  try {
    // In anything but a list or an object, "//" is more likely text than a comment.
    const isNested = /^\s*[[{]/.test(text);
    return [path.trim(), isNested ? parseJson(cleanText(text), `--set ${path}`, printWarning) : JSON.parse(text)];
  } catch {
    return [path.trim(), text];
  }
}

async function caseNamed(name: string): Promise<Case> {
  const status = await stat(name).catch(() => undefined);
  const preset = PRESETS.find(({ id }) => id === name);
  if (preset && !status?.isFile()) return caseOfPreset(preset);
  if (status) return parseCaseFile(await readWhole(name, MAX_CASE_BYTES), name, printWarning);
  throw new InputError(
    name,
    'There is no such file or preset.',
    'Check the name; "liquidus presets" lists the presets.',
  );
}

export function withAssignments(settings: Case, { set = [] }: CaseOptions): Case {
  return withSettings(settings, Object.fromEntries(set.map(parseAssignment)));
}

/** A case file or a preset, with the `--set` options applied. */
export async function loadCase(name: string, options: CaseOptions): Promise<Case> {
  return withAssignments(await caseNamed(name), options);
}

/** For commands that write a changed case: it may replace the case itself, but no other file unasked. */
export async function refuseToReplace(
  name: string,
  { out, overwrite }: { out: string; overwrite?: boolean },
): Promise<void> {
  if (overwrite || resolve(out) === resolve(name) || !(await exists(out))) return;
  throw existsAlready(out);
}
