import { type Instruction, schedule } from '#core/language/stencil/schedule.ts';
import type { Butterfly } from '#core/numerics/transforms/butterflies.ts';
import { VECTOR_BYTES, type VectorUnit } from '../c/prelude.ts';
import { BATCH, HEAD, JOB, SWEEP } from './script.ts';

/** Not the kernels' prelude: its header of intrinsics takes twice as long to compile as all of this library. */
const PRELUDE = `
#include <stdint.h>
typedef double real;
typedef real vec __attribute__((vector_size(8 * LANES), aligned(8), may_alias));
typedef int64_t picks __attribute__((vector_size(8 * LANES)));
#ifdef __clang__
#define SHUFFLE __builtin_shufflevector
#else
#define SHUFFLE(a, b, ...) __builtin_shuffle(a, b, (picks){__VA_ARGS__})
#endif
#define AT(pointer) (*(vec *)(pointer))
#define PLACE(n) ((real *)(base + places[n]))
#define splat(value) ((real)(value) - (vec){0})
#define add(a, b) (a + b)
#define sub(a, b) (a - b)
#define mul(a, b) (a * b)
#define fma(a, b, c) (c + a * b)
#define fnma(a, b, c) (c - a * b)`;

const upTo = (length: number): number[] => Array.from({ length }, (_, index) => index);
const slotAt = (slot: number): string => `AT(port${slot >> 1} + lane + ${(slot % 2) * (BATCH / 2)})`;

function valueOf(instruction: Instruction): string {
  if (instruction.op === 'constant') return `splat(${instruction.value.toExponential()})`;
  if (instruction.op === 'signal') return `splat(factors[${instruction.index}])`;
  if (instruction.op === 'load') return slotAt(instruction.slot);
  return `${instruction.op}(${instruction.args.map((id) => `v${id}`).join(', ')})`;
}

function sweep({ ports, factors, outputs }: Butterfly, number: number): string {
  const pointers = upTo(ports).map((port) => `*const port${port} = PLACE(${port})`);
  const body = [
    ...schedule(outputs).map((instruction) => `const vec v${instruction.id} = ${valueOf(instruction)};`),
    ...outputs.map(({ id }, slot) => `${slotAt(slot)} = v${id};`),
  ];
  return `static void sweep${number}(char *base, int count, const int32_t *places, const real *factors) {
  for (; count > 0; count--, places += ${ports}, factors += ${2 * factors}) {
    real ${pointers.join(', ')};
    for (int lane = 0; lane < ${BATCH / 2}; lane += LANES) {
      ${body.join('\n      ')}
    }
  }
}`;
}

/** Copies a square of lanes × lanes, transposed. Each round interleaves the first half of the rows with the second. */
function transposed(lanes: number, from: (row: number) => string, to: (row: number) => string): string {
  const rounds = Math.log2(lanes);
  const interleaved = (round: number, row: number): string => {
    const picks = upTo(lanes).map((lane) => (lane % 2) * lanes + (((row % 2) * lanes + lane) >> 1));
    return `SHUFFLE(t${round}_${row >> 1}, t${round}_${(row + lanes) >> 1}, ${picks.join(', ')})`;
  };
  return [
    ...upTo(lanes).map((row) => `const vec t0_${row} = AT(${from(row)});`),
    ...upTo(rounds).flatMap((round) =>
      upTo(lanes).map((row) => `const vec t${round + 1}_${row} = ${interleaved(round, row)};`),
    ),
    ...upTo(lanes).map((row) => `AT(${to(row)}) = t${rounds}_${row};`),
  ].join('\n      ');
}

/** Between a field and the scratch memory. Lines that a batch lacks are zero, since each is paired with another. */
function copy(name: 'gather' | 'scatter', lanes: number): string {
  const isIn = name === 'gather';
  const move = (field: string, scratch: string): string => (isIn ? `${scratch} = ${field};` : `${field} = ${scratch};`);
  const inField = (row: number): string => `field + (line + ${row}) * lineStride + n`;
  const inScratch = (row: number): string => `PLACE(n + ${row}) + line`;
  const whole = upTo(BATCH / lanes).map((part) =>
    move(`AT(field + n * cellStride + ${part * lanes})`, `AT(place + ${part * lanes})`),
  );
  const zeros = upTo(BATCH / lanes).map((part) => `AT(place + ${part * lanes}) = splat(0);`);
  return `static void ${name}(char *base, const int32_t *job, real *field) {
  const int32_t *places = (int32_t *)(base + job[${isIn ? JOB.entries : JOB.exits}]);
  const int64_t lineStride = job[${JOB.lineStride}], cellStride = job[${JOB.cellStride}];
  const int lines = job[${JOB.lines}], cells = job[${JOB.cells}];
  int n = 0;
  if (lines == ${BATCH} && lineStride == 1) for (; n < cells; n++) {
    real *const place = PLACE(n);
    ${whole.join(' ')}
  }
  else if (lines == ${BATCH}) for (; n + LANES <= cells; n += LANES) {
    for (int line = 0; line < ${BATCH}; line += LANES) {
      ${isIn ? transposed(lanes, inField, inScratch) : transposed(lanes, inScratch, inField)}
    }
  }
  for (; n < cells; n++) {
    real *const place = PLACE(n);
    ${isIn ? zeros.join(' ') : ''}
    for (int line = 0; line < lines; line++) ${move('field[line * lineStride + n * cellStride]', 'place[line]')}
  }
}`;
}

/** A C library that runs the jobs of a `TransformScript`. */
export function emitTransformsC(butterflies: readonly Butterfly[], unit: VectorUnit): string {
  const lanes = VECTOR_BYTES[unit] / 8;
  const cases = butterflies.map((_, number) => `case ${number}: sweep${number}(base, count, places, factors); break;`);
  return `#define LANES ${lanes}${PRELUDE}

${[copy('gather', lanes), copy('scatter', lanes), ...butterflies.map(sweep)].join('\n\n')}

void run(char *base, int script, int jobs, int head) {
  real *source = (real *)(base + *(int64_t *)(base + head + ${HEAD.source}));
  real *target = (real *)(base + *(int64_t *)(base + head + ${HEAD.target}));
  for (const int32_t *job = (int32_t *)(base + script); jobs-- > 0; job += ${JOB.length}) {
    gather(base, job, source + job[${JOB.first}]);
    const int32_t *sweep = (int32_t *)(base + job[${JOB.sweeps}]);
    for (int left = job[${JOB.sweepCount}]; left > 0; left--, sweep += ${SWEEP.length}) {
      const int count = sweep[${SWEEP.count}];
      const int32_t *places = (int32_t *)(base + sweep[${SWEEP.places}]);
      const real *factors = (real *)(base + sweep[${SWEEP.factors}]);
      switch (sweep[${SWEEP.butterfly}]) {
        ${cases.join('\n        ')}
      }
    }
    scatter(base, job, target + job[${JOB.first}]);
  }
}
`;
}
