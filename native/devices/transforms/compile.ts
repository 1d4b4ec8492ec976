import type { KernelSet } from '#core/language/stencil/kernels.ts';
import type { Butterfly } from '#core/numerics/transforms/butterflies.ts';
import { buildLibrary, type Compiler } from '../c/compiler.ts';
import { compileWith } from '../c/index.ts';
import type { CpuCompiler } from '../threads/device.ts';
import type { Compiled } from '../threads/runtime.ts';
import { emitTransformsC } from './emit-c.ts';

const WASM_PAGE_BYTES = 65_536;

/** Kernels and transforms that work in the same memory: in C, or in WebAssembly without a compiler. */
export async function compileTogether(
  compiler: Compiler | undefined,
  kernels: KernelSet,
  layout: Parameters<CpuCompiler>[1],
  butterflies: readonly Butterfly[],
): Promise<{ kernels: Compiled; transforms: Compiled; name: string }> {
  if (compiler) {
    // Two libraries are built side by side, and that of the transforms serves other cases too.
    const [{ compiled, name }, library] = await Promise.all([
      compileWith(compiler)(kernels, layout),
      buildLibrary(compiler, emitTransformsC(butterflies, compiler.unit)),
    ]);
    const transforms = { ...compiled, library };
    return { kernels: compiled, transforms, name };
  }
  const [{ compileWasm }, { moduleFrom }, { emitTransformsWasm }] = await Promise.all([
    import('../wasm/index.ts'),
    import('../wasm/assemble.ts'),
    import('./emit-wasm.ts'),
  ]);
  const { compiled, name } = await compileWasm(kernels, layout);
  const module = await moduleFrom(emitTransformsWasm(butterflies, Math.ceil(layout.bytes / WASM_PAGE_BYTES)));
  const transforms = { ...compiled, module };
  return { kernels: compiled, transforms, name };
}
