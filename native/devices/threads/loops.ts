import type { Node } from '#core/language/stencil/graph.ts';
import type { Kernel } from '#core/language/stencil/kernels.ts';
import { type Instruction, schedule } from '#core/language/stencil/schedule.ts';
import type { Shape } from './layout.ts';

/** Where a value goes. `index` is a slot, a flux or a result. */
export interface Sink {
  kind: 'store' | 'flux' | 'sum' | 'max';
  index: number;
  id: number;
}

/** One sweep over a task's box, as both CPU emitters write it. */
export interface Loop {
  /** A flux starts one cell early along its axis, for the lower face of the first cell. */
  early: [number, number, number];
  ahead: Instruction[];
  body: Instruction[];
  sinks: Sink[];
}

function loopOf(outputs: { kind: Sink['kind']; index: number; value: Node }[], earlyAxis = -1): Loop {
  const instructions = schedule(outputs.map(({ value }) => value));
  return {
    early: [Number(earlyAxis === 0), Number(earlyAxis === 1), Number(earlyAxis === 2)],
    ahead: instructions.filter(({ uniform }) => uniform),
    body: instructions.filter(({ uniform }) => !uniform),
    sinks: outputs.map(({ kind, index, value }) => ({ kind, index, id: value.id })),
  };
}

export function loopsOf({ fluxes, stores, reductions }: Kernel): Loop[] {
  return [
    ...fluxes.map(({ axis, value }, index) => loopOf([{ kind: 'flux', index, value }], axis)),
    loopOf([
      ...stores.map(({ slot, value }) => ({ kind: 'store' as const, index: slot, value })),
      ...reductions.map(({ kind, value }, index) => ({ kind, index, value })),
    ]),
  ];
}

export function slotsOf({ body, sinks }: Loop): number[] {
  const loaded = body.flatMap((instruction) => (instruction.op === 'load' ? [instruction.slot] : []));
  return [...new Set([...loaded, ...sinks.filter(({ kind }) => kind === 'store').map(({ index }) => index)])];
}

/** In reals, from the cell being updated. */
export function loadOffset({ strides }: Shape, offset: readonly number[]): number {
  return offset[0] + offset[1] * strides[1] + offset[2] * strides[2];
}

/** In reals, from the cell's place in the scratch memory. */
export function faceOffset(shape: Shape, kernel: Kernel, face: { flux: number; lower: boolean }): number {
  return face.flux * shape.scratchLength + (face.lower ? 0 : shape.scratchStrides[kernel.fluxes[face.flux].axis]);
}

/** Adding `magic` to a small whole number leaves its biased exponent in the lowest bits. */
export function floatFormat(realBytes: number): { mantissa: number; magic: number } {
  return realBytes === 4 ? { mantissa: 23, magic: 2 ** 23 + 127 } : { mantissa: 52, magic: 2 ** 52 + 1023 };
}
