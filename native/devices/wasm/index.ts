import { InputError } from '#core/errors.ts';
import { formatBytes } from '#core/language/parameters/units.ts';
import type { CpuCompiler } from '../threads/device.ts';
import { moduleFrom } from './assemble.ts';
import { emitWasm } from './emit.ts';

const PAGE_BYTES = 65_536;
const MOST_PAGES = 65_536;

export const compileWasm: CpuCompiler = async (kernels, layout) => {
  const pages = Math.ceil(layout.bytes / PAGE_BYTES);
  if (pages > MOST_PAGES) {
    const cause = `The fields need ${formatBytes(layout.bytes)}, and WebAssembly ends at 4 GiB.`;
    throw new InputError('domain.cells', cause, 'Use fewer cells, or install a C compiler for the native back end.');
  }
  const module = await moduleFrom(emitWasm(kernels, layout, pages));
  const memory = new WebAssembly.Memory({ initial: pages, maximum: pages, shared: true });
  return { compiled: { backend: 'wasm', module, memory }, name: 'CPU, WebAssembly SIMD' };
};
