/// <reference types="@webgpu/types" />
import { InputError, messageOf } from '#core/errors.ts';
import { DeviceLostError } from '#native/engine/device.ts';
import type { Adapter } from './adapters.ts';
import { requestAdapter } from './dawn.ts';
import { Recorder } from './recorder.ts';

export const USAGE = { mapRead: 1, copySource: 4, copyTarget: 8, uniform: 64, storage: 128, indirect: 256 } as const;

/** A device, and the one place where its loss or a failed call turns into an error. */
export class Session {
  readonly device: GPUDevice;
  /** Dawn shuts down when this is collected. */
  private instance: GPU | undefined;
  private failure: Error | undefined;
  private staging: GPUBuffer | undefined;

  private constructor(instance: GPU, device: GPUDevice) {
    this.instance = instance;
    this.device = device;
    void device.lost.then(({ message }) => (this.failure = new DeviceLostError(`The GPU was lost: ${message}`)));
    device.onuncapturederror = ({ error }) =>
      void (this.failure ??= new Error(`The GPU refused a call: ${error.message}`));
  }

  static async open(wanted: Adapter): Promise<Session> {
    const { instance, adapter } = await requestAdapter(wanted);
    if (!adapter) throw new InputError('adapter', `${wanted.name} does not answer.`, 'Choose another GPU or back end.');
    // The default limits are far below what a device can do.
    const { maxStorageBufferBindingSize, maxBufferSize } = adapter.limits;
    return new Session(
      instance,
      await adapter.requestDevice({ requiredLimits: { maxStorageBufferBindingSize, maxBufferSize } }),
    );
  }

  /** Cells are counted in 32 bits. `LIQUIDUS_GPU_BINDING` lowers the size, for a driver that promises too much. */
  get bindingBytes(): number {
    const { maxStorageBufferBindingSize, maxBufferSize } = this.device.limits;
    return Math.min(
      maxStorageBufferBindingSize,
      maxBufferSize,
      2 ** 31,
      Number(process.env.LIQUIDUS_GPU_BINDING) || Infinity,
    );
  }

  async allocating<T>(allocate: () => T): Promise<T> {
    this.device.pushErrorScope('out-of-memory');
    const result = allocate();
    if (!(await this.settled(this.device.popErrorScope()))) return result;
    throw new InputError(
      'domain.cells',
      'The GPU has too little memory for this grid.',
      'Use fewer cells, or the CPU.',
    );
  }

  submit(record: (recorder: Recorder) => void): void {
    this.device.queue.submit([Recorder.record(this.device, record)]);
  }

  async finished(): Promise<void> {
    await this.settled(this.device.queue.onSubmittedWorkDone());
  }

  /** `record` copies into the start of the buffer that it is given. `meanwhile` may submit work that is not waited for. */
  async download(
    bytes: number,
    record: (recorder: Recorder, target: GPUBuffer) => void,
    meanwhile?: () => void,
  ): Promise<ArrayBuffer> {
    if (!this.staging || this.staging.size < bytes) {
      this.staging?.destroy();
      this.staging = this.device.createBuffer({ size: bytes, usage: USAGE.mapRead | USAGE.copyTarget });
    }
    const { staging } = this;
    this.submit((recorder) => record(recorder, staging));
    const mapped = staging.mapAsync(USAGE.mapRead, 0, bytes);
    meanwhile?.();
    await this.settled(mapped);
    const copy = staging.getMappedRange(0, bytes).slice(0);
    staging.unmap();
    return copy;
  }

  async settled<T>(call: Promise<T>): Promise<T> {
    const result = await call.catch(async (error: unknown) => {
      // News of a loss can come just after the call that it broke.
      await new Promise((resolve) => setTimeout(resolve, 50));
      throw this.failure ?? new Error(`The GPU refused a call: ${messageOf(error)}`);
    });
    if (this.failure) throw this.failure;
    return result;
  }

  async close(): Promise<void> {
    if (!this.instance) return;
    this.device.destroy();
    await this.device.lost;
    this.instance = undefined;
  }
}
