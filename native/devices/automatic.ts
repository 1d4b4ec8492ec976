import { availableParallelism, cpus } from 'node:os';
import { InputError, messageOf } from '#core/errors.ts';
import type { Backend } from '#core/simulation/device.ts';
import { gatherNumbers } from '#native/engine/collectives.ts';
import type { DeviceRequest, GridDevice } from '#native/engine/device.ts';
import { type Candidate, race } from './race.ts';
import type { Adapter } from './webgpu/adapters.ts';

/** What there is to choose from. */
export interface Hardware {
  open: Record<Backend, (request: DeviceRequest) => Promise<GridDevice>>;
  adapters(): Promise<Pick<Adapter, 'model' | 'software'>[]>;
  /** The code that the CPU would run. */
  cpuCode(): Promise<string>;
}

/** Opens back ends on all ranks or on none, and keeps the reasons for those that it had to pass over. */
class Opener {
  readonly passedOver = new Set<string>();
  lastError: unknown;
  private readonly hardware: Hardware;
  private readonly request: DeviceRequest;

  constructor(hardware: Hardware, request: DeviceRequest) {
    this.hardware = hardware;
    this.request = request;
  }

  async open(backend: Backend, adapter?: string): Promise<GridDevice | undefined> {
    const { communicator, choice } = this.request;
    let device: GridDevice | undefined;
    let cause = '';
    try {
      device = await this.hardware.open[backend]({ ...this.request, choice: { ...choice, adapter } });
    } catch (error) {
      this.lastError = error;
      cause = error instanceof InputError ? error.cause : messageOf(error);
    }
    const causes = communicator.allGather(Buffer.from(device ? '' : ` ${cause}`));
    const failed = causes.findIndex(({ length }) => length > 0);
    if (failed < 0) return device;
    const where = device ? ` on rank ${failed}` : '';
    const reason = `The ${backend} back end cannot run${where}.${Buffer.from(causes[failed]).toString()}`;
    this.passedOver.add(reason);
    if (device) this.lastError = new Error(reason);
    await device?.dispose();
    return undefined;
  }
}

/** Collective. A lone rank may take any model of GPU. Several ranks take their machines' GPUs in turn, or none does. */
async function gpuCandidates(hardware: Hardware, request: DeviceRequest, opener: Opener): Promise<Candidate[]> {
  const { precision, dimensions, communicator } = request;
  // A GPU is no use in double precision, and slower than one core on a line of cells.
  if (precision !== 'f32' || dimensions === 1) return [];
  const models = (await hardware.adapters()).filter(({ software }) => !software).map(({ model }) => model);
  if (gatherNumbers(communicator, [models.length]).some(([count]) => count === 0)) return [];
  if (communicator.size > 1) return [{ identity: models.join(), open: () => opener.open('webgpu') }];
  return [...new Set(models)].map((model) => ({ identity: model, open: () => opener.open('webgpu', model) }));
}

/** Collective. The fastest device that works, the same kind on every rank, with a note on any that was passed over. */
export async function openFastest(hardware: Hardware, request: DeviceRequest): Promise<GridDevice> {
  const opener = new Opener(hardware, request);
  const gpus = await gpuCandidates(hardware, request, opener);
  const openCpu = async (): Promise<GridDevice | undefined> => (await opener.open('native')) ?? opener.open('wasm');
  const cpu = async (): Promise<Candidate> => ({
    identity: [cpus()[0]?.model, availableParallelism(), request.choice.threads, await hardware.cpuCode()].join(),
    open: openCpu,
  });
  const { order, note } = gpus.length > 0 ? await race(await cpu(), gpus, request) : { order: [{ open: openCpu }] };
  for (const candidate of order) {
    const device = await candidate.open();
    if (!device) continue;
    const reasons = [...opener.passedOver, note].filter(Boolean);
    if (reasons.length > 0) {
      device.info.note = [...reasons, `Using ${device.info.backend} instead.`, device.info.note].join(' ').trim();
    }
    return device;
  }
  throw opener.lastError;
}
