import type { KernelSet } from '#core/language/stencil/kernels.ts';
import type { Geometry } from './geometry.ts';
import type { Session } from './session.ts';
import { JOB } from './wgsl-cells.ts';
import { serviceShader, steppingShader } from './wgsl-programs.ts';

const COMPUTE_STAGE = 4;
const UNIFORM_ALIGNMENT = 256;

export type Service =
  'scan' | 'settle' | 'list' | 'publish' | 'pack' | 'unpack' | 'images' | `${'observe' | 'front'}${'' | 'Again'}`;

export function jobBytes({ signalCount }: KernelSet): number {
  return Math.ceil((4 * JOB.signals + 16 * Math.ceil(signalCount / 4)) / UNIFORM_ALIGNMENT) * UNIFORM_ALIGNMENT;
}

/** The compiled shaders of one kernel set. */
export class Pipelines {
  readonly steppingLayout: GPUBindGroupLayout;
  readonly serviceLayout: GPUBindGroupLayout;
  readonly steppingCode: string;
  private readonly session: Session;
  private readonly passCount: number;
  private readonly steppingModule: GPUShaderModule;
  private readonly serviceModule: GPUShaderModule;
  private readonly services = new Map<Service, GPUComputePipeline>();

  constructor(session: Session, kernels: KernelSet, geometry: Geometry) {
    const { device } = session;
    const layoutWith = (...own: GPUBufferBindingType[]): GPUBindGroupLayout =>
      device.createBindGroupLayout({
        entries: (['uniform', 'uniform', 'storage', ...own] as const).map((type, binding) => ({
          binding,
          visibility: COMPUTE_STAGE,
          buffer: { type, hasDynamicOffset: binding === 0 },
        })),
      });
    this.session = session;
    this.passCount = kernels.passes.length;
    this.steppingLayout = layoutWith('read-only-storage');
    this.serviceLayout = layoutWith('storage', 'storage', 'storage');
    this.steppingCode = steppingShader(kernels, geometry);
    this.steppingModule = device.createShaderModule({ code: this.steppingCode });
    this.serviceModule = device.createShaderModule({ code: serviceShader(kernels, geometry) });
  }

  passes(threads: number): GPUComputePipeline[] {
    return Array.from({ length: this.passCount }, (_, pass) =>
      this.build(this.steppingLayout, {
        module: this.steppingModule,
        entryPoint: `pass${pass}`,
        constants: { THREADS: threads },
      }),
    );
  }

  service(entryPoint: Service): GPUComputePipeline {
    const pipeline =
      this.services.get(entryPoint) ?? this.build(this.serviceLayout, { module: this.serviceModule, entryPoint });
    this.services.set(entryPoint, pipeline);
    return pipeline;
  }

  private build(group: GPUBindGroupLayout, compute: GPUProgrammableStage): GPUComputePipeline {
    const { device } = this.session;
    return device.createComputePipeline({
      layout: device.createPipelineLayout({ bindGroupLayouts: [group] }),
      compute,
    });
  }
}
