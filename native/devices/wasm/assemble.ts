import { setFlagsFromString } from 'node:v8';
import loadWabt from 'wabt';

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

export async function moduleFrom(source: string): Promise<WebAssembly.Module> {
  return compileOptimised(await assemble(source));
}
