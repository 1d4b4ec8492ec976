import { randomUUID } from 'node:crypto';
import { rename, rm, utimes } from 'node:fs/promises';
import { cachePath, pruneCache } from '../cache.ts';
import { runProgram } from '../programs/programs.ts';
import type { VectorUnit } from './prelude.ts';

/** No fusing by the compiler: a cell must get the same bits whichever loop it falls in. */
const FLAGS = [
  '-O2',
  '-std=gnu11',
  '-ffp-contract=off',
  '-fno-math-errno',
  '-fno-strict-aliasing',
  '-w',
  '-fPIC',
  '-shared',
];
const TARGETS = [['-march=native'], ['-mcpu=native'], []];
const UNALIGNED_MOVES = '-Wa,-muse-unaligned-vector-move';
const TIMEOUT_MILLISECONDS = 180_000;

export interface Compiler {
  command: string;
  /** The flags that choose the processor, and any that its code needs on this system. */
  target: string[];
  unit: VectorUnit;
  /** Its predefined macros, which tell its version and the processor's features. */
  macros: string;
}

function execute(command: string, args: string[], input = ''): Promise<string> {
  return runProgram(command, args, { input, timeout: TIMEOUT_MILLISECONDS }).then(
    ({ stdout }) => stdout,
    (error) => Promise.reject(new Error(`${command} failed: ${error.stderr?.trim().slice(0, 600) || error.code}`)),
  );
}

function unitOf(macros: string): VectorUnit {
  const has = (...names: string[]): boolean => names.every((name) => macros.includes(`#define ${name} `));
  if (has('__AVX512F__')) return 'AVX-512';
  if (has('__AVX2__', '__FMA__')) return 'AVX2';
  return has('__aarch64__', '__ARM_NEON') ? 'NEON' : 'portable';
}

async function candidates(): Promise<string[]> {
  if (process.env.CC) return [process.env.CC];
  // Without the developer tools, macOS's cc is a stub that opens an installer.
  if (process.platform === 'darwin' && !(await execute('xcode-select', ['-p']).catch(() => ''))) return [];
  return ['cc', 'gcc', 'clang'];
}

async function compilerFor(command: string, target: string[]): Promise<Compiler | undefined> {
  const macros = await execute(command, [...target, '-dM', '-E', '-x', 'c', '-']).catch(() => '');
  return macros.includes('__GNUC__') ? { command, target, unit: unitOf(macros), macros } : undefined;
}

/**
 * Windows aligns the stack to 16 bytes, and GCC spills wider vectors there with moves that need more, which crashes
 * (GCC bug 54412). Binutils from 2.38 can assemble them as unaligned moves. With older ones we do without AVX.
 */
async function withSafeSpills(compiler: Compiler): Promise<Compiler | undefined> {
  const { command, target, macros } = compiler;
  const has = (name: string): boolean => macros.includes(`#define ${name} `);
  if (!(has('_WIN32') || has('__CYGWIN__')) || !has('__AVX__') || has('__clang__')) return compiler;
  const object = await cachePath([randomUUID()], '.o');
  try {
    await execute(command, [UNALIGNED_MOVES, '-c', '-x', 'c', '-', '-o', object]);
    return { ...compiler, target: [...target, UNALIGNED_MOVES] };
  } catch {
    return await compilerFor(command, [...target, '-mno-avx']);
  } finally {
    await rm(object, { force: true });
  }
}

/** `CC` names the compiler, and `LIQUIDUS_MARCH` another processor than this one. */
export async function findCompiler(): Promise<Compiler | undefined> {
  const { LIQUIDUS_MARCH } = process.env;
  for (const command of await candidates()) {
    for (const target of LIQUIDUS_MARCH ? [[`-march=${LIQUIDUS_MARCH}`]] : TARGETS) {
      const compiler = await compilerFor(command, target);
      if (compiler) return withSafeSpills(compiler);
    }
  }
  return undefined;
}

/** The path of a shared library built from the source, now or on an earlier day. */
export async function buildLibrary({ command, target, macros }: Compiler, source: string): Promise<string> {
  const extension = process.platform === 'win32' ? '.dll' : '.so';
  const library = await cachePath([command, macros, ...target, ...FLAGS, source], extension);
  const now = new Date();
  const isCached = await utimes(library, now, now).then(
    () => true,
    () => false,
  );
  if (isCached) return library;
  // Several ranks may build it at once.
  const partial = `${library}.${randomUUID()}`;
  try {
    await execute(command, [...target, ...FLAGS, '-x', 'c', '-', '-o', partial, '-lm'], source);
    await rename(partial, library);
  } finally {
    await rm(partial, { force: true });
  }
  await pruneCache();
  return library;
}
