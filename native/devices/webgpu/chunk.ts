import type { Box } from '#core/language/grid/grid.ts';
import type { KernelSet } from '#core/language/stencil/kernels.ts';
import { type Geometry, partLength, tileCount, tilesOf } from './geometry.ts';
import { jobBytes, type Pipelines, type Service } from './pipelines.ts';
import { type Session, USAGE } from './session.ts';
import { DISPATCH_WIDTH } from './wgsl-cells.ts';
import { TILE_ARRAY, WIDE_GROUP } from './wgsl-programs.ts';

/** What the chunks of a slab have in common. `jobs` has a row for each step of a batch; `spare` is for transfers. */
export interface Shared {
  session: Session;
  kernels: KernelSet;
  geometry: Geometry;
  pipelines: Pipelines;
  jobs: GPUBuffer;
  spare: GPUBuffer;
}

/** A run of layers on the GPU, and the dispatches that work on it. */
export class Chunk {
  readonly box: Box;
  readonly tileCount: number;
  readonly cells: GPUBuffer;
  readonly tiles: GPUBuffer;
  private readonly shared: Shared;
  private readonly dispatches: GPUBuffer;
  private readonly steppingGroup: GPUBindGroup;
  private readonly serviceGroup: GPUBindGroup;
  private readonly rowBytes: number;

  constructor(shared: Shared, box: Box) {
    const { session, kernels, geometry, pipelines, jobs, spare } = shared;
    const { device } = session;
    this.shared = shared;
    this.box = box;
    this.tileCount = tileCount(geometry, box);
    this.rowBytes = jobBytes(kernels);
    const copied = USAGE.storage | USAGE.copySource | USAGE.copyTarget;
    const length = partLength(geometry, box);
    this.cells = device.createBuffer({ size: 4 * geometry.parts * length, usage: copied });
    this.tiles = device.createBuffer({
      size: this.tileArray(TILE_ARRAY.firstList + kernels.passes.length),
      usage: copied,
    });
    this.dispatches = device.createBuffer({ size: 16 * kernels.passes.length, usage: USAGE.storage | USAGE.indirect });
    const facts = Int32Array.of(...box.from, length, ...box.to, this.tileCount, ...tilesOf(geometry, box), 0);
    const uniform = device.createBuffer({ size: facts.byteLength, usage: USAGE.uniform | USAGE.copyTarget });
    device.queue.writeBuffer(uniform, 0, facts);
    const groupOf = (layout: GPUBindGroupLayout, ...own: GPUBuffer[]): GPUBindGroup => {
      const resources = [
        { buffer: jobs, size: this.rowBytes },
        ...[uniform, this.cells, this.tiles, ...own].map((buffer) => ({ buffer })),
      ];
      return device.createBindGroup({ layout, entries: resources.map((resource, binding) => ({ binding, resource })) });
    };
    this.steppingGroup = groupOf(pipelines.steppingLayout);
    this.serviceGroup = groupOf(pipelines.serviceLayout, this.dispatches, spare);
  }

  /** The byte offset of one of `TILE_ARRAY`. */
  tileArray(which: number): number {
    return 4 * (this.shared.kernels.passes.length + which * this.tileCount);
  }

  /** The byte offset of the outermost layer on a side, or of the ghost layer beyond it. */
  layer(field: number, buffer: number, side: number, ghost: boolean): number {
    const { geometry, kernels } = this.shared;
    const { axis, strides, lead, firstPart } = geometry;
    const index = side === 0 ? -Number(ghost) : this.box.to[axis] - this.box.from[axis] - 1 + Number(ghost);
    const part = firstPart[field] + (kernels.fields[field].doubled ? buffer : 0);
    return (
      4 * (part * partLength(geometry, this.box) + lead + index * strides[axis] - 1 - (axis === 2 ? strides[1] : 0))
    );
  }

  step(encoder: GPUComputePassEncoder, pipeline: GPUComputePipeline, pass: number, row: number): void {
    encoder.setPipeline(pipeline);
    encoder.setBindGroup(0, this.steppingGroup, [row * this.rowBytes]);
    encoder.dispatchWorkgroupsIndirect(this.dispatches, 16 * pass);
  }

  /** By default there is a workgroup for each tile. */
  serve(encoder: GPUComputePassEncoder, service: Service, row: number, groups = this.tileCount): void {
    encoder.setPipeline(this.shared.pipelines.service(service));
    encoder.setBindGroup(0, this.serviceGroup, [row * this.rowBytes]);
    encoder.dispatchWorkgroups(Math.min(groups, DISPATCH_WIDTH), Math.ceil(groups / DISPATCH_WIDTH));
  }

  /** Makes the pending classes the real ones, and lists the tiles that each pass has to visit. */
  relist(encoder: GPUComputePassEncoder, row: number): void {
    this.serve(encoder, 'settle', row);
    this.serve(encoder, 'list', row, Math.ceil(this.tileCount / WIDE_GROUP));
    this.serve(encoder, 'publish', row, 1);
  }
}
