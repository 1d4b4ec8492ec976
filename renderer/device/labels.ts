import type { DeviceInfo } from '#core/simulation/device.ts';

export const BACKEND_LABELS: Record<DeviceInfo['backend'] | 'auto', string> = {
  auto: 'Fastest device',
  webgpu: 'GPU',
  native: 'Native CPU',
  wasm: 'WebAssembly',
  cpu: 'CPU',
};

/** Such as `4 threads` or `2 ranks`; empty where there is nothing to count. */
export function workersOf({
  backend,
  threads,
  ranks = 1,
}: {
  backend?: string;
  threads?: number;
  ranks?: number;
}): string {
  if (ranks > 1) return `${ranks} ranks`;
  return backend === 'webgpu' || !threads ? '' : `${threads} thread${threads > 1 ? 's' : ''}`;
}
