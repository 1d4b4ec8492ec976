import { cellCount, type Grid } from '#core/language/grid/grid.ts';
import type { BlockProgram } from '#core/numerics/quadtree/kernels.ts';
import { butterflyOf } from '#core/numerics/transforms/butterflies.ts';
import type { ModeKernels } from '#core/numerics/transforms/kernels.ts';
import { Modes, type Way } from '#core/numerics/transforms/modes.ts';
import type { DeviceChoice } from '#core/simulation/device.ts';
import { findCompiler } from '../c/compiler.ts';
import { openRuntime, type Runtime } from '../threads/runtime.ts';
import { AT, kernelSetOf, placeFields, SchemeKernels } from '../threads/scheme-kernels.ts';
import { compileTogether } from './compile.ts';
import { HEAD, TransformScript } from './script.ts';

/** On fewer cells, a usual run in WebAssembly has ended by the time that a C compiler is done. */
const CELLS_WORTH_C = 16_384;

interface Parts {
  grid: Grid;
  script: TransformScript;
  starts: number[];
  kernels: Runtime;
  transforms: Runtime;
  device: ModeKernels<string, string, string>['device'];
}

/** A scheme's pointwise kernels, and transforms between its fields. */
export class CompiledModes<Field extends string, Signal extends string, Name extends string>
  extends SchemeKernels<Field, Signal, Name>
  implements ModeKernels<Field, Signal, Name>
{
  readonly device: Parts['device'];
  private readonly script: TransformScript;
  private readonly transforms: Runtime;
  private readonly plain: Modes;
  private readonly cells: number;
  private readonly head: BigInt64Array;

  private constructor(
    program: BlockProgram<Field, Signal, Name>,
    { grid, script, starts, kernels, transforms, device }: Parts,
  ) {
    super(program, kernels, starts, cellCount(grid.cells));
    this.device = device;
    this.script = script;
    this.transforms = transforms;
    this.plain = new Modes(grid);
    this.cells = cellCount(grid.cells);
    this.head = new BigInt64Array(transforms.buffer, transforms.base + script.head, HEAD.scratch / 8);
    script.writeTo(transforms.buffer, transforms.base);
  }

  /** Without a C compiler it takes WebAssembly, whatever was asked for. */
  static async open<Field extends string, Signal extends string, Name extends string>(
    program: BlockProgram<Field, Signal, Name>,
    grid: Grid,
    backend: DeviceChoice['backend'],
  ): Promise<ModeKernels<Field, Signal, Name>> {
    const cells = cellCount(grid.cells);
    const wantsC = backend === 'native' || (backend !== 'wasm' && cells >= CELLS_WORTH_C);
    const script = new TransformScript(grid, AT.free);
    const { starts, bytes } = placeFields(program, script.end, cells);
    const { kernels, transforms, name } = await compileTogether(
      wantsC ? await findCompiler() : undefined,
      kernelSetOf(program, cells),
      { realBytes: 8, tile: [cells, 1, 1], strides: [1, 0, 0], scratchStrides: [0, 0, 0], scratchLength: 0, bytes },
      script.butterflies.map(butterflyOf),
    );
    const plainAxes = script.axes.flatMap((jobs, axis) => (jobs ? [] : ['xyz'[axis]]));
    const remark = plainAxes.length > 0 ? ` (scalar transforms along ${plainAxes.join(', ')})` : '';
    return new CompiledModes(program, {
      ...{ grid, script, starts, device: { backend: kernels.backend, name: name + remark } },
      kernels: await openRuntime(kernels),
      transforms: await openRuntime(transforms),
    });
  }

  run(name: Name): number[] {
    this.runAlong(name, 0, this.cells);
    return this.program.kernels[name].reductions?.map((_, index) => this.result(index)) ?? [];
  }

  transform(way: Way, from: Field, to: Field): void {
    const { script, fields, head } = this;
    head[HEAD.target / 8] = this.table[this.slotOf(to)];
    script.axes.forEach((jobs, axis) => {
      const source = axis === 0 ? from : to;
      if (jobs) {
        head[HEAD.source / 8] = this.table[this.slotOf(source)];
        this.transforms.run(jobs[way].address, jobs[way].count, script.head);
        return;
      }
      if (source !== to) fields[to].set(fields[source]);
      this.plain.transformAlong(axis, fields[to], way);
    });
  }

  swap(first: Field, second: Field): void {
    const { fields, table } = this;
    const [a, b] = [this.slotOf(first), this.slotOf(second)];
    [fields[first], fields[second]] = [fields[second], fields[first]];
    [table[a], table[b]] = [table[b], table[a]];
  }

  private slotOf(field: Field): number {
    return this.program.fields.indexOf(field);
  }
}
