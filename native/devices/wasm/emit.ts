import { type Kernel, type KernelSet, SIGNAL } from '#core/language/stencil/kernels.ts';
import type { Instruction } from '#core/language/stencil/schedule.ts';
import { slabAxis } from '#native/engine/slab.ts';
import { ENTRY, type Shape, TASK } from '../threads/layout.ts';
import { faceOffset, loadOffset, type Loop, loopsOf, type Sink, slotsOf } from '../threads/loops.ts';
import { kernelList } from '../threads/plan.ts';
import { VectorText } from './operations.ts';

const PARAMETERS = '(param $task i32) (param $table i32) (param $signals i32) (param $scratch i32)';
const COUNTERS = ['x0', 'y0', 'z0', 'nx', 'ny', 'nz', 'i', 'j', 'k', 'row', 'faces'];

const get = (name: string): string => `(local.get $${name})`;
const set = (name: string, value: string): string => `(local.set $${name} ${value})`;
const int = (value: number): string => `(i32.const ${value})`;
const plus = (...terms: string[]): string => terms.reduce((sum, term) => `(i32.add ${sum} ${term})`);
const times = (value: string, factor: number): string => `(i32.mul ${value} ${int(factor)})`;
const word = (record: string, index: number): string => `(i32.load offset=${4 * index} ${get(record)})`;
const locals = (type: string, names: Iterable<string>): string =>
  [...names].map((name) => `(local $${name} ${type})`).join(' ');
const bump = (name: string, by: number): string => set(name, plus(get(name), int(by)));

/** Runs the body at least once. */
function repeat(counter: string, limit: string, by: number, body: string[]): string {
  const again = `(br_if 0 (i32.lt_s (local.tee $${counter} ${plus(get(counter), int(by))}) ${get(limit)}))`;
  return `${set(counter, int(0))} (loop\n${body.join('\n')}\n${again})`;
}

class WasmWriter {
  private readonly shape: Shape;
  private readonly cells: readonly number[];
  private readonly text: VectorText;
  /** Offsets of loads cannot be negative, so pointers trail their cell by this many reals. */
  private readonly trail: number;

  constructor(kernels: KernelSet, shape: Shape) {
    this.shape = shape;
    this.cells = kernels.grid.cells;
    this.text = new VectorText(shape.realBytes);
    this.trail = loadOffset(shape, [1, 1, 1]);
  }

  kernel(kernel: Kernel, number: number): string {
    const loops = loopsOf(kernel);
    const values = loops.flatMap(({ ahead, body }) => [...ahead, ...body].map(({ id }) => `v${id}`));
    const vectors = new Set([...values, ...kernel.reductions.map((_, index) => `r${index}`), 'h', 'inside']);
    const pointers = new Set(loops.flatMap(slotsOf).map((slot) => `slot${slot}`));
    return `(func $kernel${number} ${PARAMETERS} ${locals('i32', [...COUNTERS, ...pointers])} ${locals('v128', vectors)}
${loops.map((loop) => this.loop(kernel, loop)).join('\n')})`;
  }

  copyKernel(): string {
    const { text } = this;
    const { scalar } = text;
    const { realBytes } = this.shape;
    const origin = (half: number): string =>
      `(i32.load ${plus(get('table'), times(`(i32.load16_u offset=${4 * TASK.slots + 2 * half} ${get('task')})`, 8))})`;
    const at = (pointer: string): string => plus(get(pointer), get('row'), times(get('i'), realBytes));
    const image = `(${scalar}.add (${scalar}.mul ${get('scale')} (${scalar}.load ${at('source')})) ${get('shift')})`;
    return `(func $kernel0 ${PARAMETERS} ${locals('i32', [...COUNTERS, 'source', 'target'])} ${locals(scalar, ['scale', 'shift'])}
${set('source', origin(0))} ${set('target', plus(origin(1), times(word('task', TASK.delta), realBytes)))}
${set('scale', text.narrowed(`(f64.load ${word('task', TASK.map)})`))}
${set('shift', text.narrowed(`(f64.load offset=8 ${word('task', TASK.map)})`))}
${this.rows([0, 0, 0], [repeat('i', 'nx', 1, [`(${scalar}.store ${at('target')} ${image})`])])})`;
  }

  /** The loops over the rows of the task's box. `$row` is the byte offset of a row's first cell. */
  private rows(early: readonly number[], body: string[]): string {
    const { strides, realBytes } = this.shape;
    const bounds = ['x', 'y', 'z'].flatMap((name, axis) => [
      set(`${name}0`, plus(word('task', TASK.from + axis), int(-early[axis]))),
      set(`n${name}`, plus(word('task', TASK.size + axis), int(early[axis]))),
    ]);
    const cell = plus(
      get('x0'),
      times(plus(get('y0'), get('j')), strides[1]),
      times(plus(get('z0'), get('k')), strides[2]),
    );
    return `${bounds.join(' ')}\n${repeat('k', 'nz', 1, [repeat('j', 'ny', 1, [set('row', times(cell, realBytes)), ...body])])}`;
  }

  private loop(kernel: Kernel, loop: Loop): string {
    const { text } = this;
    const { realBytes, scratchStrides } = this.shape;
    const define = (instruction: Instruction): string => set(`v${instruction.id}`, this.value(kernel, instruction));
    const slots = slotsOf(loop);
    const reductions = loop.sinks.filter(({ kind }) => kind === 'sum' || kind === 'max');
    const inside = text.apply('lt', text.counting, text.splatInteger(`(i32.sub ${get('nx')} ${get('i')})`));
    const scratchRow = plus(times(get('j'), scratchStrides[1]), times(get('k'), scratchStrides[2]));
    const storesFluxes = kernel.fluxes.length > 0;
    const row = [
      ...slots.map((slot) =>
        set(`slot${slot}`, plus(word('table', 2 * slot), get('row'), int(-this.trail * realBytes))),
      ),
      ...(storesFluxes ? [set('faces', plus(get('scratch'), times(scratchRow, realBytes)))] : []),
      repeat('i', 'nx', text.lanes, [
        ...(reductions.length > 0 ? [set('inside', inside)] : []),
        ...loop.body.map(define),
        ...loop.sinks.map((sink) => this.sink(sink)),
        ...[...slots.map((slot) => `slot${slot}`), ...(storesFluxes ? ['faces'] : [])].map((pointer) =>
          bump(pointer, 16),
        ),
      ]),
    ];
    return [
      ...loop.ahead.map(define),
      ...reductions.map(({ kind, index }) => set(`r${index}`, text.constant(kind === 'sum' ? 0 : -Infinity))),
      this.rows(loop.early, row),
      ...reductions.map(({ kind, index }) => {
        const total = get(`r${index}`);
        const sum = `(f64.add (f64x2.extract_lane 0 ${total}) (f64x2.extract_lane 1 ${total}))`;
        return `(f64.store offset=${8 * index} ${word('task', TASK.results)} ${kind === 'sum' ? sum : text.greatest(total)})`;
      }),
    ].join('\n');
  }

  private sink({ kind, index, id }: Sink): string {
    const { text } = this;
    const [value, total] = [get(`v${id}`), get(`r${index}`)];
    switch (kind) {
      case 'flux':
        return `(v128.store offset=${index * this.shape.scratchLength * this.shape.realBytes} ${get('faces')} ${value})`;
      case 'store':
        return this.store(get(`slot${index}`), value);
      case 'sum':
        return `${set('h', text.apply('and', get('inside'), value))} ${set(`r${index}`, `(f64x2.add ${total} ${text.asDoubles(get('h'))})`)}`;
      case 'max':
        return set(`r${index}`, text.apply('select', get('inside'), text.apply('max', value, total), total));
    }
  }

  /** Only the last vector of a row can reach past the wall, and how far is known. */
  private store(pointer: string, value: string): string {
    const { realBytes } = this.shape;
    const whole = `(v128.store offset=${this.trail * realBytes} ${pointer} ${value})`;
    const lanes = Array.from(
      { length: this.cells[0] % this.text.lanes },
      (_, lane) =>
        `(v128.store${8 * realBytes}_lane offset=${(this.trail + lane) * realBytes} ${lane} ${pointer} ${value})`,
    );
    if (lanes.length === 0) return whole;
    return `(if (i32.lt_s ${get('nx')} ${plus(get('i'), int(this.text.lanes))}) (then ${lanes.join(' ')}) (else ${whole}))`;
  }

  private value(kernel: Kernel, instruction: Instruction): string {
    const { text, shape } = this;
    const signal = (index: number): string => `(f64.load offset=${8 * index} ${get('signals')})`;
    const load = (pointer: string, reals: number): string =>
      `(v128.load offset=${reals * shape.realBytes} ${get(pointer)})`;
    const [x, y, z] = [plus(get('x0'), get('i')), plus(get('y0'), get('j')), plus(get('z0'), get('k'))];
    switch (instruction.op) {
      case 'constant':
        return text.constant(instruction.value);
      case 'signal':
        return `(${text.type}.splat ${text.narrowed(signal(instruction.index))})`;
      case 'load':
        return load(`slot${instruction.slot}`, this.trail + loadOffset(shape, instruction.offset));
      case 'face':
        return load('faces', faceOffset(shape, kernel, instruction));
      case 'index': {
        const first = text.splatInteger([x, y, z][instruction.axis]);
        return instruction.axis === 0 ? text.apply('add', first, text.counting) : first;
      }
      case 'noise': {
        const cell = plus(x, times(plus(y, times(z, this.cells[1] ?? 1)), this.cells[0]));
        return text.noise(cell, instruction.streamKey, `(i32.trunc_sat_f64_u ${signal(SIGNAL.stepKey)})`);
      }
      default:
        return text.apply(instruction.op, ...instruction.args.map((id) => get(`v${id}`)));
    }
  }
}

/** Runs a copy of the task that is cut down to the entry's layers, if any of it is left. */
function clippedCall(axis: number, call: (task: string) => string): string {
  const pick = (relation: string, a: string, b: string): string => `(select ${a} ${b} (i32.${relation} ${a} ${b}))`;
  const store = (index: number, value: string): string =>
    `(i32.store offset=${4 * (ENTRY.clipped + index)} ${get('entry')} ${value})`;
  const [from, size] = [TASK.from + axis, TASK.size + axis];
  const changed = { [from]: get('from'), [size]: `(i32.sub ${get('to')} ${get('from')})` };
  const copy = Array.from({ length: TASK.length }, (_, index) => store(index, changed[index] ?? word('task', index)));
  return `${set('from', pick('gt_s', word('task', from), word('entry', ENTRY.firstLayer)))}
${set('to', pick('lt_s', plus(word('task', from), word('task', size)), word('entry', ENTRY.endLayer)))}
(if (i32.lt_s ${get('from')} ${get('to')}) (then ${copy.join(' ')} ${call(plus(get('entry'), int(4 * ENTRY.clipped)))}))`;
}

/** A module that runs scripts of tasks. It is printed from numbers and the kernels' graphs, never from text. */
export function emitWasm(kernels: KernelSet, shape: Shape, pages: number): string {
  const writer = new WasmWriter(kernels, shape);
  const functions = [
    writer.copyKernel(),
    ...kernelList(kernels).map((kernel, index) => writer.kernel(kernel, index + 1)),
  ];
  const call = (task: string): string =>
    `(call_indirect (type $kernel) ${task} ${word('entry', ENTRY.table)} ${word('entry', ENTRY.signals)} ${get('scratch')} ${word('task', TASK.kernel)})`;
  const tasks = repeat('done', 'count', 1, [
    `(if ${word('entry', ENTRY.endLayer)} (then ${clippedCall(slabAxis(kernels.grid), call)}) (else ${call(get('task'))}))`,
    bump('task', 4 * TASK.length),
  ]);
  const entry = [set('task', word('entry', ENTRY.tasks)), set('count', word('entry', ENTRY.count)), tasks];
  return `(module
(import "host" "memory" (memory ${pages} ${pages} shared))
(type $kernel (func (param i32 i32 i32 i32)))
(table funcref (elem ${functions.map((_, number) => `$kernel${number}`).join(' ')}))
${functions.join('\n')}
(func (export "run") (param $entry i32) (param $entries i32) (param $scratch i32)
${locals('i32', ['task', 'count', 'done', 'index', 'from', 'to'])}
${repeat('index', 'entries', 1, [...entry, bump('entry', 4 * ENTRY.length)])}))`;
}
