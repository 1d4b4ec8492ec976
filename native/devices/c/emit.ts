import { isMask } from '#core/language/stencil/graph.ts';
import { type Kernel, type KernelSet, SIGNAL } from '#core/language/stencil/kernels.ts';
import type { Instruction } from '#core/language/stencil/schedule.ts';
import { slabAxis } from '#native/engine/slab.ts';
import { ENTRY, type Shape, TASK } from '../threads/layout.ts';
import { faceOffset, loadOffset, type Loop, loopsOf, type Sink, slotsOf } from '../threads/loops.ts';
import { kernelList } from '../threads/plan.ts';
import { prelude, VECTOR_BYTES, type VectorUnit } from './prelude.ts';

const PARAMETERS = 'char *base, const int32_t *task, const int64_t *table, const double *signals, real *scratch';
const AXES = ['x', 'y', 'z'];

function literal(value: number): string {
  if (Number.isNaN(value)) return '__builtin_nan("")';
  return Number.isFinite(value) ? value.toExponential() : `${value < 0 ? '-' : ''}__builtin_inf()`;
}

class CWriter {
  private readonly shape: Shape;
  private readonly cells: readonly number[];
  /** Whether the last vector of a row reaches past the wall. */
  private readonly ragged: boolean;

  constructor(kernels: KernelSet, shape: Shape, unit: VectorUnit) {
    this.shape = shape;
    this.cells = kernels.grid.cells;
    this.ragged = this.cells[0] % (VECTOR_BYTES[unit] / shape.realBytes) !== 0;
  }

  kernel(kernel: Kernel, number: number): string {
    const loops = loopsOf(kernel).map((loop) => this.loop(kernel, loop));
    return `static __attribute__((noinline)) void kernel${number}(${PARAMETERS}) {\n${loops.join('\n')}\n}`;
  }

  copyKernel(): string {
    return `static void kernel0(${PARAMETERS}) {
  const real *source = (real *)(base + table[task[${TASK.slots}] & 0xffff]);
  real *target = (real *)(base + table[task[${TASK.slots}] >> 16]) + task[${TASK.delta}];
  const double *map = (double *)(base + task[${TASK.map}]);
  const real scale = map[0], shift = map[1];
  ${this.rows([0, 0, 0])}
    int i = 0;
    for (; i + LANES <= nx; i += LANES) AT(target + row + i) = scale * AT(source + row + i) + shift;
    for (; i < nx; i++) target[row + i] = scale * source[row + i] + shift;
  }
}`;
  }

  /** Opens the loops over the rows of the task's box. */
  private rows(early: readonly number[]): string {
    const [, rowStride, planeStride] = this.shape.strides;
    const bounds = AXES.map(
      (name, axis) =>
        `${name}0 = task[${TASK.from + axis}] - ${early[axis]}, ` +
        `n${name} = ${axis < this.cells.length ? `task[${TASK.size + axis}] + ${early[axis]}` : 1}`,
    );
    return `const int ${bounds.join(', ')};
  for (int k = 0; k < nz; k++) for (int j = 0; j < ny; j++) {
    const int64_t row = x0 + (int64_t)(y0 + j) * ${rowStride} + (int64_t)(z0 + k) * ${planeStride};`;
  }

  private loop(kernel: Kernel, loop: Loop): string {
    const define = (instruction: Instruction): string =>
      `const ${isMask(instruction) ? 'mask' : 'vec'} v${instruction.id} = ${this.value(kernel, instruction)};`;
    const slots = slotsOf(loop);
    const reductions = loop.sinks.filter(({ kind }) => kind === 'sum' || kind === 'max');
    const [, scratchRow, scratchPlane] = this.shape.scratchStrides;
    return [
      '{',
      ...slots.map((slot) => `real *const origin${slot} = (real *)(base + table[${slot}]);`),
      ...loop.ahead.map(define),
      ...reductions.map(({ kind, index }) =>
        kind === 'sum' ? `sums r${index} = {0};` : `vec r${index} = splat(-__builtin_inf());`,
      ),
      this.rows(loop.early),
      'for (int i = 0; i < nx; i += LANES) {',
      ...slots.map((slot) => `real *const slot${slot} = origin${slot} + row + i;`),
      `real *const faces = scratch + i + j * ${scratchRow} + k * ${scratchPlane};`,
      ...(reductions.length > 0 ? ['const mask inside = lt(COUNTING, splat(nx - i));'] : []),
      ...loop.body.map(define),
      ...loop.sinks.map((sink) => this.sink(sink)),
      '}}',
      ...reductions.map(({ kind, index }) => {
        const result = `((double *)(base + task[${TASK.results}]))[${index}]`;
        if (kind === 'max') return `${result} = greatest(r${index});`;
        return `${result} = 0; for (int l = 0; l < LANES; l++) ${result} += r${index}[l];`;
      }),
      '}',
    ].join('\n  ');
  }

  private sink({ kind, index, id }: Sink): string {
    switch (kind) {
      case 'flux':
        return `AT(faces + ${index * this.shape.scratchLength}) = v${id};`;
      case 'store':
        return `${this.ragged ? `if (nx - i < LANES) storeFirst(slot${index}, v${id}, nx - i); else ` : ''}AT(slot${index}) = v${id};`;
      case 'sum':
        return `r${index} += __builtin_convertvector(select(inside, v${id}, splat(0)), sums);`;
      case 'max':
        return `r${index} = select(inside, max(v${id}, r${index}), r${index});`;
    }
  }

  private value(kernel: Kernel, instruction: Instruction): string {
    switch (instruction.op) {
      case 'constant':
        return `splat(${literal(instruction.value)})`;
      case 'signal':
        return `splat(signals[${instruction.index}])`;
      case 'load':
        return `AT(slot${instruction.slot} + ${loadOffset(this.shape, instruction.offset)})`;
      case 'face':
        return `AT(faces + ${faceOffset(this.shape, kernel, instruction)})`;
      case 'index':
        return ['COUNTING + (real)(x0 + i)', 'splat(y0 + j)', 'splat(z0 + k)'][instruction.axis];
      case 'noise': {
        const cell = `x0 + i + ${this.cells[0]}u * (y0 + j + ${this.cells[1] ?? 1}u * (z0 + k))`;
        return `noise((uint32_t)signals[${SIGNAL.stepKey}], ${instruction.streamKey}u, ${cell})`;
      }
      default:
        return `${instruction.op}(${instruction.args.map((id) => `v${id}`).join(', ')})`;
    }
  }
}

/** A C library that runs scripts of tasks. It is printed from numbers and the kernels' graphs, never from text. */
export function emitC(kernels: KernelSet, shape: Shape, unit: VectorUnit): string {
  const writer = new CWriter(kernels, shape, unit);
  const functions = [
    writer.copyKernel(),
    ...kernelList(kernels).map((kernel, index) => writer.kernel(kernel, index + 1)),
  ];
  const axis = slabAxis(kernels.grid);
  const cases = functions.map(
    (_, number) => `case ${number}: kernel${number}(base, task, table, signals, faces); break;`,
  );
  return `${prelude(unit, shape.realBytes)}
${functions.join('\n\n')}

int bytesToAlignment(char *memory) { return -(uintptr_t)memory % 4096; }

void run(char *base, int script, int entries, int scratch) {
  ENTER
  real *faces = (real *)(base + scratch);
  for (const int32_t *entry = (int32_t *)(base + script); entries-- > 0; entry += ${ENTRY.length}) {
    const int64_t *table = (int64_t *)(base + entry[${ENTRY.table}]);
    const double *signals = (double *)(base + entry[${ENTRY.signals}]);
    const int32_t *listed = (int32_t *)(base + entry[${ENTRY.tasks}]);
    const int firstLayer = entry[${ENTRY.firstLayer}], endLayer = entry[${ENTRY.endLayer}];
    int32_t clipped[${TASK.length}];
    for (int left = entry[${ENTRY.count}]; left > 0; left--, listed += ${TASK.length}) {
      const int32_t *task = listed;
      if (endLayer) {
        const int from = task[${TASK.from + axis}], to = from + task[${TASK.size + axis}];
        __builtin_memcpy(clipped, listed, sizeof clipped);
        clipped[${TASK.from + axis}] = from > firstLayer ? from : firstLayer;
        clipped[${TASK.size + axis}] = (to < endLayer ? to : endLayer) - clipped[${TASK.from + axis}];
        if (clipped[${TASK.size + axis}] <= 0) continue;
        task = clipped;
      }
      switch (task[${TASK.kernel}]) {
        ${cases.join('\n        ')}
      }
    }
  }
  LEAVE
}
`;
}
