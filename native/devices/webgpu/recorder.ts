/** Keeps one compute pass open for as long as nothing has to be copied. */
export class Recorder {
  private readonly encoder: GPUCommandEncoder;
  private open: GPUComputePassEncoder | undefined;

  private constructor(encoder: GPUCommandEncoder) {
    this.encoder = encoder;
  }

  static record(device: GPUDevice, write: (recorder: Recorder) => void): GPUCommandBuffer {
    const recorder = new Recorder(device.createCommandEncoder());
    write(recorder);
    recorder.open?.end();
    return recorder.encoder.finish();
  }

  get compute(): GPUComputePassEncoder {
    return (this.open ??= this.encoder.beginComputePass());
  }

  copy(source: GPUBuffer, from: number, target: GPUBuffer, to: number, bytes: number): void {
    this.open?.end();
    this.open = undefined;
    this.encoder.copyBufferToBuffer(source, from, target, to, bytes);
  }
}
