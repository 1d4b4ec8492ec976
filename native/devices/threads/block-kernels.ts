import { InputError } from '#core/errors.ts';
import { BLOCK } from '#core/numerics/quadtree/blocks.ts';
import type { BlockKernels, BlockProgram, Span } from '#core/numerics/quadtree/kernels.ts';
import { AREA, ROW } from '#core/numerics/quadtree/mesh.ts';
import type { DeviceChoice } from '#core/simulation/device.ts';
import { findCompiler } from '../c/compiler.ts';
import { compileWith } from '../c/index.ts';
import { NO_COMPILER } from '../choose.ts';
import type { CpuCompiler } from './device.ts';
import { TASK } from './layout.ts';
import { openRuntime, type Runtime } from './runtime.ts';
import { AT, kernelSetOf, placeFields, SchemeKernels } from './scheme-kernels.ts';

const TASK_BYTES = 4 * TASK.length;

async function compilerFor(backend: DeviceChoice['backend']): Promise<CpuCompiler> {
  const compiler = backend === 'wasm' ? undefined : await findCompiler();
  if (!compiler && backend === 'native') {
    throw new InputError('backend', NO_COMPILER, 'Install GCC or Clang, or choose the wasm back end.');
  }
  return compiler ? compileWith(compiler) : (await import('../wasm/index.ts')).compileWasm;
}

/** A scheme's kernels, run on the blocks of a quadtree. */
export class CompiledBlocks<Field extends string, Signal extends string, Name extends string>
  extends SchemeKernels<Field, Signal, Name>
  implements BlockKernels<Field, Signal, Name>
{
  readonly device: BlockKernels<Field, Signal, Name>['device'];
  private laidTasks = 0;

  private constructor(
    program: BlockProgram<Field, Signal, Name>,
    runtime: Runtime,
    { starts, length }: { starts: number[]; length: number },
    device: BlockKernels<Field, Signal, Name>['device'],
  ) {
    super(program, runtime, starts, length);
    this.device = device;
  }

  static async open<Field extends string, Signal extends string, Name extends string>(
    program: BlockProgram<Field, Signal, Name>,
    blocks: number,
    backend: DeviceChoice['backend'],
  ): Promise<BlockKernels<Field, Signal, Name>> {
    const length = AREA * blocks;
    const { starts, bytes } = placeFields(program, AT.free + TASK_BYTES * blocks, length);
    const compile = await compilerFor(backend);
    const { compiled, name } = await compile(kernelSetOf(program, ROW), {
      ...{ realBytes: 8, tile: [BLOCK, BLOCK, 1], strides: [1, ROW, 0], scratchStrides: [0, 0, 0], scratchLength: 0 },
      bytes,
    });
    return new CompiledBlocks(
      program,
      await openRuntime(compiled),
      { starts, length },
      { backend: compiled.backend, name },
    );
  }

  onBlocks(name: Name, { first, end }: Span): void {
    const { words } = this;
    const number = this.numbers[name];
    for (; this.laidTasks < end; this.laidTasks++) {
      words.set(
        [1, this.laidTasks * ROW + 1, 0, BLOCK, BLOCK, 1],
        AT.free / 4 + this.laidTasks * TASK.length + TASK.from,
      );
    }
    for (let block = first; block < end; block++) words[AT.free / 4 + block * TASK.length + TASK.kernel] = number;
    this.runTasks(AT.free + first * TASK_BYTES, end - first);
  }

  everywhere(name: Name, { first, end }: Span): [number, number] {
    this.runAlong(name, first * AREA, (end - first) * AREA);
    return [this.result(0), this.result(1)];
  }
}
