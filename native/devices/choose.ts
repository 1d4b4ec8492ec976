import type { MachineInfo } from '#core/api/projects.ts';
import { InputError } from '#core/errors.ts';
import type { Backend } from '#core/simulation/device.ts';
import type { DeviceRequest, GridDevice } from '#native/engine/device.ts';
import { type Hardware, openFastest } from './automatic.ts';
import { findCompiler } from './c/compiler.ts';
import { compileWith } from './c/index.ts';
import { openCpuDevice } from './threads/device.ts';
import { hiddenNote, listAdapters, type Survey, surveyGpus } from './webgpu/adapters.ts';

export const NO_COMPILER = 'No C compiler was found.';

const OPEN: Record<Backend, (request: DeviceRequest) => Promise<GridDevice>> = {
  webgpu: async (request) => (await import('./webgpu/index.ts')).openGpuDevice(request),
  wasm: async (request) => openCpuDevice(request, (await import('./wasm/index.ts')).compileWasm),
  async native(request) {
    const compiler = await findCompiler();
    if (!compiler) throw new InputError('backend', NO_COMPILER, 'Install GCC or Clang, or choose the wasm back end.');
    return openCpuDevice(request, compileWith(compiler));
  },
};

const THIS_MACHINE: Hardware = {
  open: OPEN,
  adapters: listAdapters,
  cpuCode: async () => (await findCompiler())?.unit ?? 'WebAssembly',
};

/** Collective. The back end that was asked for, or else the fastest that works. */
export function openDevice(request: DeviceRequest): Promise<GridDevice> {
  const { backend = 'auto', adapter } = request.choice;
  if (backend !== 'auto') return OPEN[backend](request);
  return adapter ? OPEN.webgpu(request) : openFastest(THIS_MACHINE, request);
}

function describeGpus(survey: Survey): string {
  const { adapters, absence } = survey;
  if (absence) return `${absence.cause} ${absence.remedy}`;
  const { name, software } = adapters.find((adapter) => !adapter.software) ?? adapters[0];
  return [software ? `${name}, in software: for checking only` : name, hiddenNote(survey)].filter(Boolean).join('. ');
}

export async function describeBackends(): Promise<Pick<MachineInfo, 'backends' | 'adapters'>> {
  const [survey, compiler] = await Promise.all([surveyGpus(), findCompiler()]);
  return {
    adapters: survey.adapters.map(({ name, software }) => ({ name, software })),
    backends: [
      { backend: 'webgpu', available: !survey.absence, detail: describeGpus(survey) },
      {
        backend: 'native',
        available: compiler !== undefined,
        detail: compiler ? `${compiler.unit}, built by ${compiler.command}` : NO_COMPILER,
      },
      { backend: 'wasm', available: true, detail: 'SIMD, with no compiler needed' },
    ],
  };
}
