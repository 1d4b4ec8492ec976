import { setFlagsFromString } from 'node:v8';
import loadWabt from 'wabt';
import { InputError } from '#core/errors.ts';
import { formatBytes } from '#core/language/parameters/units.ts';
import type { CpuCompiler } from '../threads/device.ts';
import { emitWasm } from './emit.ts';

const PAGE_BYTES = 65_536;
const MOST_PAGES = 65_536;

let assembler: ReturnType<typeof loadWabt> | undefined;

async function assemble(source: string): Promise<Uint8Array<ArrayBuffer>> {
  const wabt = await (assembler ??= loadWabt());
  const parsed = wabt.parseWat('kernels.wat', source, { simd: true, threads: true, relaxed_simd: true });
  try {
    return Uint8Array.from(parsed.toBinary({}).buffer);
  } finally {
    parsed.destroy();
  }
}

/** V8's quick compiler and its optimising one may round a fused multiply-add differently, so only one may run. */
function compileOptimised(binary: Uint8Array<ArrayBuffer>): WebAssembly.Module {
  setFlagsFromString('--no-liftoff --no-wasm-lazy-compilation');
  try {
    return new WebAssembly.Module(binary);
  } finally {
    setFlagsFromString('--liftoff --wasm-lazy-compilation');
  }
}

export const compileWasm: CpuCompiler = async (kernels, layout) => {
  const pages = Math.ceil(layout.bytes / PAGE_BYTES);
  if (pages > MOST_PAGES) {
    const cause = `The fields need ${formatBytes(layout.bytes)}, and WebAssembly ends at 4 GiB.`;
    throw new InputError('domain.cells', cause, 'Use fewer cells, or install a C compiler for the native back end.');
  }
  const module = compileOptimised(await assemble(emitWasm(kernels, layout, pages)));
  const memory = new WebAssembly.Memory({ initial: pages, maximum: pages, shared: true });
  return { compiled: { backend: 'wasm', module, memory }, name: 'CPU, WebAssembly SIMD' };
};
