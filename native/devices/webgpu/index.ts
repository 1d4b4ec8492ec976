import { InputError } from '#core/errors.ts';
import { volumeOf } from '#core/language/grid/grid.ts';
import { type DeviceRequest, type GridDevice, MAX_BATCH } from '#native/engine/device.ts';
import { PIECE_CELLS } from '#native/engine/window.ts';
import { type Adapter, chooseAdapter, hiddenNote, surveyGpus } from './adapters.ts';
import { Chunk, type Shared } from './chunk.ts';
import { GpuDevice } from './device.ts';
import { geometryOf, tileCount } from './geometry.ts';
import { jobBytes, Pipelines } from './pipelines.ts';
import { Session, USAGE } from './session.ts';
import { tunedThreads } from './tuning.ts';

async function setUp(session: Session, adapter: Adapter, request: DeviceRequest): Promise<GridDevice> {
  const { slab, communicator } = request;
  // A GPU has arithmetic to spare: working out a flux twice costs less than sharing it between threads.
  const kernels = request.compile({ shareFaces: false });
  const geometry = geometryOf(kernels, slab, session.bindingBytes, communicator.size > 1);
  const mostTiles = Math.max(...geometry.chunks.map((box) => tileCount(geometry, box)));
  const transferCells = Math.min(volumeOf(slab.box), Math.max(PIECE_CELLS, geometry.strides[slab.axis]));
  const spareCells = Math.max(transferCells, 2 * mostTiles * kernels.observe.reductions.length);
  const pipelines = new Pipelines(session, kernels, geometry);
  const { shared, chunks } = await session.allocating(() => {
    const { device } = session;
    const jobs = device.createBuffer({
      size: (MAX_BATCH + 1) * jobBytes(kernels),
      usage: USAGE.uniform | USAGE.copyTarget,
    });
    const spare = device.createBuffer({
      size: 4 * spareCells,
      usage: USAGE.storage | USAGE.copySource | USAGE.copyTarget,
    });
    const shared: Shared = { session, kernels, geometry, pipelines, jobs, spare };
    return { shared, chunks: geometry.chunks.map((box) => new Chunk(shared, box)) };
  });
  const note = adapter.software ? 'This adapter runs in software. The CPU back ends are far faster.' : undefined;
  const device = new GpuDevice(shared, chunks, request, {
    backend: 'webgpu',
    name: adapter.name,
    precision: 'f32',
    threads: 1,
    note,
  });
  const largest = chunks.find((chunk) => chunk.tileCount === mostTiles)!;
  session.submit(({ compute }) => largest.relist(compute, 0));
  device.pipelines = pipelines.passes(await tunedThreads(shared, largest, adapter));
  await session.finished();
  return device;
}

export async function openGpuDevice(request: DeviceRequest): Promise<GridDevice> {
  if (request.precision === 'f64') {
    throw new InputError('solver.precision', 'WebGPU has no double precision.', 'Choose f32, or a CPU back end.');
  }
  const { choice, communicator } = request;
  const survey = await surveyGpus();
  const adapter = chooseAdapter(survey, choice.adapter, communicator.local);
  const session = await Session.open(adapter);
  try {
    const device = await setUp(session, adapter, request);
    if (communicator.local.size > survey.adapters.length) device.info.note ??= hiddenNote(survey);
    return device;
  } catch (error) {
    await session.close();
    throw error;
  }
}
