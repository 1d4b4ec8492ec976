import { type Instruction, type Operation, schedule } from '#core/language/stencil/schedule.ts';
import type { Butterfly } from '#core/numerics/transforms/butterflies.ts';
import { VectorText } from '../wasm/operations.ts';
import { BATCH, HEAD, JOB, PLACE_BYTES, SWEEP } from './script.ts';

const VECTOR_BYTES = 16;
const PART_BYTES = PLACE_BYTES / 2;
const TEXT = new VectorText(8);
/** The bytes that take the lower doubles of two vectors, and the upper ones. */
const HALVES = ['0 1 2 3 4 5 6 7 16 17 18 19 20 21 22 23', '8 9 10 11 12 13 14 15 24 25 26 27 28 29 30 31'];

const upTo = (length: number): number[] => Array.from({ length }, (_, index) => index);
const sum = (name: string, term: string): string => `(i32.add (local.get $${name}) ${term})`;
const advance = (name: string, by: string | number): string =>
  `(local.set $${name} ${sum(name, typeof by === 'number' ? `(i32.const ${by})` : `(local.get $${by})`)})`;
const wordOf = (record: string, index: number): string => `(i32.load offset=${4 * index} (local.get $${record}))`;
const declare = (type: string, names: string[]): string => names.map((name) => `(local $${name} ${type})`).join(' ');

/** Runs the body while at least `by` is left of the counter, and takes that off it each time. */
function whileLeft(counter: string, by: number, body: string[]): string {
  const isLeft = `(i32.ge_s (local.get $${counter}) (i32.const ${by}))`;
  return `(if ${isLeft} (then (loop\n${body.join('\n')}\n${advance(counter, -by)} (br_if 0 ${isLeft}))))`;
}

function sweep({ ports, factors, outputs }: Butterfly, number: number): string {
  const instructions = schedule(outputs);
  const slotAt = (slot: number, lane: number): string =>
    `offset=${(slot % 2) * PART_BYTES + lane * VECTOR_BYTES} (local.get $port${slot >> 1})`;
  const valueOf = (instruction: Instruction, lane: number): string => {
    if (instruction.op === 'constant') return TEXT.constant(instruction.value);
    if (instruction.op === 'signal') return `(v128.load64_splat offset=${8 * instruction.index} (local.get $factors))`;
    if (instruction.op === 'load') return `(v128.load ${slotAt(instruction.slot, lane)})`;
    return TEXT.apply(instruction.op as Operation, ...instruction.args.map((id) => `(local.get $v${id})`));
  };
  const across = upTo(PART_BYTES / VECTOR_BYTES).flatMap((lane) => [
    ...instructions.map((instruction) => `(local.set $v${instruction.id} ${valueOf(instruction, lane)})`),
    ...outputs.map(({ id }, slot) => `(v128.store ${slotAt(slot, lane)} (local.get $v${id}))`),
  ]);
  const pointers = upTo(ports).map((port) => `port${port}`);
  const values = instructions.map(({ id }) => `v${id}`);
  return `(func $sweep${number} (param $count i32) (param $places i32) (param $factors i32)
${declare('i32', pointers)} ${declare('v128', values)}
${whileLeft('count', 1, [
  ...pointers.map((pointer, port) => `(local.set $${pointer} ${wordOf('places', port)})`),
  ...across,
  advance('places', 4 * ports),
  advance('factors', 16 * factors),
])})`;
}

/** Between a field and the scratch memory. Lines that a batch lacks are zero, since each is paired with another. */
function copy(name: 'gather' | 'scatter'): string {
  const isIn = name === 'gather';
  const ordered = <Side>(field: Side, scratch: Side): Side[] => (isIn ? [field, scratch] : [scratch, field]);
  const at = (pointer: string, offset = 0): string => `offset=${offset} (local.get $${pointer})`;
  const move = (type: string, [from, to]: string[]): string => `(${type}.store ${to} (${type}.load ${from}))`;
  const offsets = upTo(PLACE_BYTES / VECTOR_BYTES).map((part) => part * VECTOR_BYTES);
  const start = `(local.set $place ${wordOf('places', 0)}) (local.set $line (local.get $field))`;
  const next = (cells: number): string[] => [
    advance('places', 4 * cells),
    ...upTo(cells).map(() => advance('field', 'cellStride')),
  ];
  const whole = offsets.map((offset) => move('v128', ordered(at('field', offset), at('place', offset))));
  const squares = offsets.flatMap((offset) => {
    const [from, to] = ordered(
      [at('line'), sum('line', '(local.get $lineStride)')],
      [at('place', offset), at('second', offset)],
    );
    return [
      `(local.set $a (v128.load ${from[0]})) (local.set $b (v128.load ${from[1]}))`,
      ...HALVES.map((bytes, half) => `(v128.store ${to[half]} (i8x16.shuffle ${bytes} (local.get $a) (local.get $b)))`),
      ...upTo(2).map(() => advance('line', 'lineStride')),
    ];
  });
  const singly = [
    ...(isIn ? offsets.map((offset) => `(v128.store ${at('place', offset)} ${TEXT.constant(0)})`) : []),
    `(local.set $lines ${wordOf('job', JOB.lines)})`,
    whileLeft('lines', 1, [
      move('f64', ordered(at('line'), at('place'))),
      advance('line', 'lineStride'),
      advance('place', 8),
    ]),
  ];
  return `(func $${name} (param $job i32) (param $field i32)
${declare('i32', ['places', 'place', 'second', 'line', 'lines', 'cells', 'lineStride', 'cellStride'])} ${declare('v128', ['a', 'b'])}
(local.set $places ${wordOf('job', isIn ? JOB.entries : JOB.exits)}) (local.set $cells ${wordOf('job', JOB.cells)})
(local.set $field ${sum('field', `(i32.shl ${wordOf('job', JOB.first)} (i32.const 3))`)})
(local.set $lineStride (i32.shl ${wordOf('job', JOB.lineStride)} (i32.const 3)))
(local.set $cellStride (i32.shl ${wordOf('job', JOB.cellStride)} (i32.const 3)))
(if (i32.eq ${wordOf('job', JOB.lines)} (i32.const ${BATCH})) (then
(if (i32.eq ${wordOf('job', JOB.lineStride)} (i32.const 1))
(then ${whileLeft('cells', 1, [start, ...whole, ...next(1)])})
(else ${whileLeft('cells', 2, [start, `(local.set $second ${wordOf('places', 1)})`, ...squares, ...next(2)])}))))
${whileLeft('cells', 1, [start, ...singly, ...next(1)])})`;
}

/** A module that runs the jobs of a `TransformScript`. */
export function emitTransformsWasm(butterflies: readonly Butterfly[], pages: number): string {
  const args = [SWEEP.count, SWEEP.places, SWEEP.factors, SWEEP.butterfly].map((index) => wordOf('sweep', index));
  return `(module
(import "host" "memory" (memory ${pages} ${pages} shared))
(type $sweep (func (param i32 i32 i32)))
(table funcref (elem ${butterflies.map((_, number) => `$sweep${number}`).join(' ')}))
${[copy('gather'), copy('scatter'), ...butterflies.map(sweep)].join('\n')}
(func (export "run") (param $job i32) (param $jobs i32) (param $head i32) ${declare('i32', ['sweep', 'sweeps'])}
${whileLeft('jobs', 1, [
  `(call $gather (local.get $job) ${wordOf('head', HEAD.source / 4)})`,
  `(local.set $sweep ${wordOf('job', JOB.sweeps)}) (local.set $sweeps ${wordOf('job', JOB.sweepCount)})`,
  whileLeft('sweeps', 1, [`(call_indirect (type $sweep) ${args.join(' ')})`, advance('sweep', 4 * SWEEP.length)]),
  `(call $scatter (local.get $job) ${wordOf('head', HEAD.target / 4)})`,
  advance('job', 4 * JOB.length),
])}))`;
}
