import { execFile } from 'node:child_process';
import { basename, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { InputError } from '#core/errors.ts';
import type { Compiler } from '#native/devices/c/compiler.ts';

const execute = promisify(execFile);

/** They lie beside this file, in the sources and in the bundle. */
export const C_SOURCES = {
  baseline: fileURLToPath(new URL('./baseline.c', import.meta.url)),
  bandwidth: fileURLToPath(new URL('./bandwidth.c', import.meta.url)),
};

export interface CProgram {
  /** False where the compiler has no OpenMP. */
  isThreaded: boolean;
  /** Returns a reader of its output, which gives the number after the last use of a word. */
  run(args: number[], threads: number, signal?: AbortSignal): Promise<(word: string) => number>;
}

/** Builds a C program with all the optimisation that its author would ask for. */
export async function buildProgram(
  compiler: Compiler,
  source: string,
  folder: string,
  dimensions = 3,
): Promise<CProgram> {
  const binary = join(folder, `${basename(source, '.c')}-${dimensions}.exe`);
  const flags = ['-O3', ...compiler.target, '-ffast-math', `-DDIM=${dimensions}`, resolve(source), '-o', binary, '-lm'];
  const isThreaded = await execute(compiler.command, ['-fopenmp', ...flags])
    .then(() => true)
    .catch(() => execute(compiler.command, flags).then(() => false))
    .catch(({ stderr = '' }) => {
      throw new InputError(source, `It does not compile: ${stderr.trim().slice(0, 300)}`, 'Check the source.');
    });
  return {
    isThreaded,
    async run(args, threads, signal) {
      const env = { ...process.env, OMP_NUM_THREADS: String(threads) };
      const words = (await execute(binary, args.map(String), { env, signal })).stdout.split(/\s+/);
      return (word) => {
        const value = words.includes(word) ? Number(words[words.lastIndexOf(word) + 1]) : NaN;
        if (Number.isFinite(value)) return value;
        throw new InputError(
          source,
          `It printed no "${word}" with a number.`,
          'See docs/command-line.md for the form.',
        );
      };
    },
  };
}
