import type { CpuCompiler } from '../threads/device.ts';
import { buildLibrary, type Compiler } from './compiler.ts';
import { emitC } from './emit.ts';

const PAGE_BYTES = 4096;

export function compileWith(compiler: Compiler): CpuCompiler {
  return async (kernels, layout) => {
    const library = await buildLibrary(compiler, emitC(kernels, layout, compiler.unit));
    const { default: koffi } = await import('koffi');
    const buffer = new SharedArrayBuffer(layout.bytes + PAGE_BYTES);
    const base: number = koffi.load(library).func('int bytesToAlignment(void *memory)')(new Uint8Array(buffer, 0, 1));
    return { compiled: { backend: 'native', library, buffer, base }, name: `CPU, ${compiler.unit}` };
  };
}
