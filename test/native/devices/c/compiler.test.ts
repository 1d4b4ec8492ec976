import { execFileSync, spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { afterAll, afterEach, describe, expect, test, vi } from 'vitest';
import { buildLibrary, findCompiler } from '#native/devices/c/compiler.ts';
import { scratchPaths } from '../../../support/runs.ts';

const scratch = scratchPaths(afterAll);
afterEach(() => vi.unstubAllEnvs());

const has = (command) => process.platform === 'linux' && process.arch === 'x64' && !spawnSync(command, ['-v']).error;

function compilerFrom(script) {
  const command = scratch();
  writeFileSync(command, `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  vi.stubEnv('CC', command);
  vi.stubEnv('LIQUIDUS_MARCH', 'haswell');
  return findCompiler();
}

/** The vector has to be kept on the stack across the call. */
const SPILLING = `typedef float vec __attribute__((vector_size(32)));
void spill(vec *v, void (*call)(void)) { vec kept = *v * *v; call(); *v = kept; }`;

async function stackMoves(compiler) {
  const listing = execFileSync('objdump', ['-d', await buildLibrary(compiler, SPILLING)], { encoding: 'utf8' });
  return new Set(listing.match(/vmov[au]ps(?=.*%ymm)(?=.*\(%r[sb]p\))/g));
}

describe.skipIf(!has('gcc'))('GCC for Windows', () => {
  // This machine's GCC stands in, with Windows' macro. Debian's MinGW would not do: it makes no aligned move anyway.
  const windows = 'gcc -D_WIN32';

  test('spills AVX vectors with moves that need no alignment', async () => {
    expect(await stackMoves(await compilerFrom(`exec ${windows} "$@"`))).toEqual(new Set(['vmovups']));
  });

  test('does without AVX if its assembler is too old for that', async () => {
    const compiler = await compilerFrom(`case "$*" in *-Wa,*) exit 1;; esac\nexec ${windows} "$@"`);
    expect(compiler.unit).toBe('portable');
    expect(await stackMoves(compiler)).toEqual(new Set());
  });

  test('is told from GCC for other systems, which keeps its flags', async () => {
    expect(await compilerFrom('exec gcc "$@"')).toMatchObject({ unit: 'AVX2', target: ['-march=haswell'] });
  });
});
