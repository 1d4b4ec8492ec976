import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** Programs that run in a process or thread of their own: name in the bundle → source, from the project's root. */
export const SCRIPTS = {
  analysis: 'electron/services/analysis-thread.ts',
  compute: 'native/run/main.ts',
  deputy: 'native/devices/programs/deputy.ts',
  figures: 'electron/services/figure-thread.ts',
  'gpu-probe': 'native/devices/webgpu/probe.ts',
  'grid-worker': 'native/devices/threads/worker.ts',
  'team-worker': 'native/devices/threads/team-worker.ts',
  messenger: 'native/run/messenger-thread.ts',
  writer: 'native/files/storage/writer-thread.ts',
} as const;

/** Works from the sources, which the tests run, and from the bundle, where every file lies in one folder. */
export function scriptPath(name: keyof typeof SCRIPTS): string {
  const relative = import.meta.url.endsWith('.ts') ? `../${SCRIPTS[name]}` : `./${name}.mjs`;
  return fileURLToPath(new URL(relative, import.meta.url));
}

/** A stock Node. Inside Electron, whose own runtime cannot read results back from WebGPU, it is the one that we ship. */
export function nodePath(): string {
  if (!process.versions.electron) return process.execPath;
  const folder = dirname(createRequire(import.meta.url).resolve('node/package.json'));
  return join(folder, 'bin', process.platform === 'win32' ? 'node.exe' : 'node');
}
