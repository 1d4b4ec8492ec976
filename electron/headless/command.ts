import { type Command, InvalidArgumentError, Option } from 'commander';
import { describeProblem, InputError, type Problem } from '#core/errors.ts';
import { parseNumber } from '#core/language/text/numbers.ts';
import { BACKENDS } from '#core/simulation/device.ts';
import type { Finding } from '#core/simulation/simulation.ts';
import { MAX_WORKERS } from '../services/service.ts';

/** Each file under `commands/` exports one of these, which adds its command to the program. */
export type Register = (program: Command) => void;

/** Text from a file must not be able to steer the terminal. */
const printable = (text: string): string => text.replace(/[^\P{Cc}\n\t]/gu, '\ufffd');

/** Prints a command's result: `value` under `--json`, and otherwise `text`. */
export function printResult(command: Command, value: unknown, text: string): void {
  const output = command.optsWithGlobals().json ? JSON.stringify(value, undefined, 2) : printable(text);
  if (output) process.stdout.write(`${output}\n`);
}

/** For progress, warnings and errors. */
export function printAside(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}

export function printWarning(problem: Problem): void {
  printAside(`warning: ${describeProblem(problem)}`);
}

export function describeFinding(finding: Finding): string {
  return `${finding.severity}: ${describeProblem(finding)}`;
}

/** Rows of text in aligned columns. */
export function table(rows: readonly (readonly string[])[]): string {
  const widths = rows[0]?.map((_, column) => Math.max(...rows.map((row) => row[column]?.length ?? 0))) ?? [];
  const line = (row: readonly string[]): string => row.map((cell, column) => cell.padEnd(widths[column])).join('  ');
  return rows.map((row) => line(row).trimEnd()).join('\n');
}

/** A parser for an option that takes a number. */
export function numberFrom(
  min: number,
  max = Infinity,
  kind: 'whole number' | 'number' = 'number',
): (text: string) => number {
  return (text) => {
    let value: number;
    try {
      value = parseNumber(text, '');
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InvalidArgumentError(error.message);
    }
    if (value >= min && value <= max && (kind === 'number' || Number.isInteger(value))) return value;
    throw new InvalidArgumentError(
      `Give a ${kind} ${max === Infinity ? `of at least ${min}` : `from ${min} to ${max}`}.`,
    );
  };
}

/** Adds the options of a `DeviceChoice`. */
export function withDeviceOptions(command: Command): Command {
  return command
    .addOption(new Option('--backend <name>', 'where to compute').choices(['auto', ...BACKENDS]).default('auto'))
    .option('--threads <n>', 'CPU threads (default: as many as pay)', numberFrom(1, MAX_WORKERS, 'whole number'))
    .option('--adapter <name>', 'a GPU, by a part of its name');
}
