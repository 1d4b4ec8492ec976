/** Compiled kernels and their memory, in a form that can be sent to a thread. */
export type Compiled =
  | { backend: 'wasm'; module: WebAssembly.Module; memory: WebAssembly.Memory }
  | { backend: 'native'; library: string; buffer: SharedArrayBuffer; base: number };

/** Compiled kernels, ready to call on this thread. Addresses count from `base`. */
export interface Runtime {
  buffer: SharedArrayBuffer;
  base: number;
  run(script: number, entries: number, scratch: number): void;
}

export async function openRuntime(compiled: Compiled): Promise<Runtime> {
  if (compiled.backend === 'wasm') {
    const { module, memory } = compiled;
    const { exports } = new WebAssembly.Instance(module, { host: { memory } });
    return { buffer: memory.buffer, base: 0, run: exports.run as Runtime['run'] };
  }
  const { library, buffer, base } = compiled;
  const { default: koffi } = await import('koffi');
  const call = koffi.load(library).func('void run(void *base, int script, int entries, int scratch)');
  const start = new Uint8Array(buffer, base, 1);
  return { buffer, base, run: (script, entries, scratch) => call(start, script, entries, scratch) };
}
