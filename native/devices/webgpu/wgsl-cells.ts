import { cellCount } from '#core/language/grid/grid.ts';
import { type Kernel, type KernelSet, rootsOf } from '#core/language/stencil/kernels.ts';
import { HASH, NOISE_BITS } from '#core/language/stencil/noise.ts';
import { type Instruction, type Operation, schedule } from '#core/language/stencil/schedule.ts';
import { fencedSums } from './fences.ts';
import type { Geometry } from './geometry.ts';

const AXES = ['x', 'y', 'z'];
const LARGEST = 3.4e38;

/** Workgroups along x in a dispatch; the limit is 65,535. */
export const DISPATCH_WIDTH = 32_768;

/** The words of the uniform that each dispatch gets. Word 11 stays zero, and the step's signals follow it. */
export const JOB = { parity: 0, stepKey: 1, sleepy: 2, field: 3, from: 4, stride: 7, size: 8, signals: 12 } as const;

/** WGSL has no infinities. */
export function literal(value: number): string {
  return `${Math.fround(Math.abs(value) < LARGEST ? value : value < 0 ? -LARGEST : LARGEST).toExponential()}f`;
}

/** A shader that names a NaN or an infinity is refused, so it makes one from its bits as it runs. */
function constant(value: number): string {
  if (Number.isFinite(Math.fround(value))) return literal(value);
  return `fromBits(${new Uint32Array(Float32Array.of(value).buffer)[0]}u)`;
}

/** They treat NaN as the CPU does: it fails a comparison, and `min` and `max` give their second operand if that is one. */
const OPERATIONS: Partial<Record<Operation, (a: string, b: string, c: string) => string>> = {
  add: (a, b) => `${a} + ${b}`,
  sub: (a, b) => `${a} - ${b}`,
  mul: (a, b) => `${a} * ${b}`,
  div: (a, b) => `${a} / ${b}`,
  neg: (a) => `-${a}`,
  fnma: (a, b, c) => `fma(-${a}, ${b}, ${c})`,
  min: (a, b) => `select(min(${a}, ${b}), ${b}, isNaN(${b}))`,
  max: (a, b) => `select(max(${a}, ${b}), ${b}, isNaN(${b}))`,
  pow2: (a) => `bitcast<f32>((i32(${a}) + 127) << 23u)`,
  exponent: (a) => `f32(bitcast<u32>(${a}) >> 23u) - 127.0`,
  lt: (a, b) => `(${a} < ${b}) & areNumbers(${a}, ${b})`,
  le: (a, b) => `(${a} <= ${b}) & areNumbers(${a}, ${b})`,
  and: (a, b) => `${a} & ${b}`,
  or: (a, b) => `${a} | ${b}`,
  select: (mask, a, b) => `select(${b}, ${a}, ${mask})`,
};

function valueOf(instruction: Instruction, { strides }: Geometry): string {
  switch (instruction.op) {
    case 'constant':
      return constant(instruction.value);
    case 'signal':
      return `job.signals[${instruction.index >> 2}][${instruction.index & 3}]`;
    case 'load': {
      const offset = instruction.offset.reduce((sum, step, axis) => sum + step * strides[axis], 0);
      return `cells[slot${instruction.slot}() + at + (${offset})]`;
    }
    case 'index':
      return `f32(cell.${AXES[instruction.axis]})`;
    case 'noise':
      return `noise(cell, ${instruction.streamKey}u)`;
    case 'face':
      throw new Error('GPU kernels store no fluxes.');
    default: {
      const args = instruction.args.map((id) => `v${id}`);
      return OPERATIONS[instruction.op]?.(args[0], args[1], args[2]) ?? `${instruction.op}(${args.join(', ')})`;
    }
  }
}

/** A function of one cell. It stores its fields, or returns the values to be reduced. */
export function cellFunction(name: string, kernel: Kernel, geometry: Geometry): string {
  const { stores, reductions } = kernel;
  const result = `array<f32, ${reductions.length}>`;
  const fenced = fencedSums(rootsOf(kernel));
  const define = (instruction: Instruction): string => {
    const value = valueOf(instruction, geometry);
    return `let v${instruction.id} = ${fenced.has(instruction.id) ? `fence(${value})` : value};`;
  };
  const lines = [
    'let at = placeOf(cell);',
    ...schedule(rootsOf(kernel)).map(define),
    ...stores.map(({ slot, value }) => `put${slot >> 1}(slot${slot}() + at, cell, v${value.id});`),
    ...(reductions.length > 0
      ? [`return ${result}(${reductions.map(({ value }) => `v${value.id}`).join(', ')});`]
      : []),
  ];
  return `fn ${name}(cell: vec3i)${reductions.length > 0 ? ` -> ${result}` : ''} {\n  ${lines.join('\n  ')}\n}`;
}

/** A cell at a wall writes its own images, which saves a dispatch for ghost cells after every pass. */
function putFunction({ grid, fields }: KernelSet, field: number, geometry: Geometry): string {
  const images = (firstAxis: number, offset: number, value: string): string[] =>
    grid.walls.flatMap(([kind], axis) => {
      const periodic = kind === 'periodic';
      if (axis < firstAxis || (periodic && axis === geometry.axis && !geometry.wrapsItself)) return [];
      return [0, 1].map((side) => {
        const step = geometry.strides[axis] * (periodic ? grid.cells[axis] : -1) * (1 - 2 * side);
        const fixed = fields[field].fixed[axis][side];
        const image = fixed === undefined ? value : `(${literal(2 * fixed)} - ${value})`;
        const further = images(axis + 1, offset + step, image).join(' ');
        return `if cell.${AXES[axis]} == ${side * (grid.cells[axis] - 1)} { cells[at + (${offset + step})] = ${image}; ${further} }`;
      });
    });
  return `fn put${field}(at: i32, cell: vec3i, value: f32) {\n  cells[at] = value;\n  ${images(0, 0, 'value').join('\n  ')}\n}`;
}

/** What every shader starts with: the bindings that they share, addressing, noise and stores. */
export function commonCode(kernels: KernelSet, geometry: Geometry): string {
  const { grid, fields, signalCount } = kernels;
  const { tile, strides, lead, firstPart } = geometry;
  const slots = fields.flatMap(({ doubled }, field) =>
    [0, 1].map((next) => {
      const part = doubled ? `${firstPart[field]} + (job.parity ^ ${next})` : firstPart[field];
      return `fn slot${2 * field + next}() -> i32 { return (${part}) * chunk.partLength; }`;
    }),
  );
  return `
struct Job {
  parity: i32, stepKey: u32, sleepy: u32, field: i32,
  first: vec3i, stride: i32,
  size: vec3i, zero: u32,
  signals: array<vec4f, ${Math.ceil(signalCount / 4)}>,
}
struct Chunk { first: vec3i, partLength: i32, end: vec3i, tileCount: u32, tiles: vec3i }

@group(0) @binding(0) var<uniform> job: Job;
@group(0) @binding(1) var<uniform> chunk: Chunk;
@group(0) @binding(2) var<storage, read_write> cells: array<f32>;

const TILE = vec3i(${tile.join(', ')});
const TILE_CELLS = ${cellCount(tile)}u;

// Drivers may assume that no real is NaN, and may regroup sums. They cannot see through bits, or know that zero is zero.
fn isNaN(value: f32) -> bool { return (bitcast<u32>(value) & 0x7fffffffu) > 0x7f800000u; }
fn areNumbers(a: f32, b: f32) -> bool { return !(isNaN(a) | isNaN(b)); }
fn fromBits(bits: u32) -> f32 { return bitcast<f32>(bits | job.zero); }
fn fence(value: f32) -> f32 { return fromBits(bitcast<u32>(value)); }

fn groupNumber(group: vec3u) -> u32 { return group.x + group.y * ${DISPATCH_WIDTH}u; }
fn unravel(index: u32, size: vec3i) -> vec3i {
  let n = i32(index);
  return vec3i(n % size.x, n / size.x % size.y, n / (size.x * size.y));
}
fn cornerOf(tile: u32) -> vec3i { return chunk.first + unravel(tile, chunk.tiles) * TILE; }
fn placeOf(cell: vec3i) -> i32 { return ${lead} + dot(cell - chunk.first, vec3i(${strides.join(', ')})); }
${slots.join('\n')}

fn hash(value: u32) -> u32 {
  var h = (value ^ (value >> ${HASH.shifts[0]}u)) * ${HASH.multipliers[0]}u;
  h = (h ^ (h >> ${HASH.shifts[1]}u)) * ${HASH.multipliers[1]}u;
  return h ^ (h >> ${HASH.shifts[2]}u);
}
fn noise(cell: vec3i, streamKey: u32) -> f32 {
  let index = u32(cell.x) + ${grid.cells[0]}u * (u32(cell.y) + ${grid.cells[1] ?? 1}u * u32(cell.z));
  let bits = hash(hash(index + streamKey) ^ job.stepKey) >> ${NOISE_BITS.drop}u;
  return fma(f32(bits), ${literal(NOISE_BITS.scale)}, ${literal(NOISE_BITS.offset)});
}

${fields.map((_, field) => putFunction(kernels, field, geometry)).join('\n')}
`;
}
