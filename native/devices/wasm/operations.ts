import { HASH, NOISE_BITS } from '#core/language/stencil/noise.ts';
import type { Operation } from '#core/language/stencil/schedule.ts';
import { floatFormat } from '../threads/loops.ts';

/** WebAssembly text for operations on one vector of reals. Operands are text too. */
export class VectorText {
  readonly lanes: number;
  readonly scalar: 'f32' | 'f64';
  readonly type: 'f32x4' | 'f64x2';
  private readonly realBytes: number;

  constructor(realBytes: number) {
    this.realBytes = realBytes;
    this.lanes = 16 / realBytes;
    this.scalar = realBytes === 4 ? 'f32' : 'f64';
    this.type = realBytes === 4 ? 'f32x4' : 'f64x2';
  }

  get counting(): string {
    return `(v128.const ${this.type} ${[0, 1, 2, 3].slice(0, this.lanes).join(' ')})`;
  }

  constant(value: number): string {
    const held = this.realBytes === 4 ? Math.fround(value) : value;
    const text = Number.isNaN(held) ? 'nan' : Number.isFinite(held) ? held.toExponential() : held < 0 ? '-inf' : 'inf';
    return `(v128.const ${this.type}${` ${text}`.repeat(this.lanes)})`;
  }

  narrowed(double: string): string {
    return this.realBytes === 4 ? `(f32.demote_f64 ${double})` : double;
  }

  widened(real: string): string {
    return this.realBytes === 4 ? `(f64.promote_f32 ${real})` : real;
  }

  splatInteger(integer: string): string {
    return `(${this.type}.splat (${this.scalar}.convert_i32_s ${integer}))`;
  }

  apply(op: Operation, ...args: string[]): string {
    const [a, b, c] = args;
    const { mantissa, magic } = floatFormat(this.realBytes);
    const integers = this.realBytes === 4 ? 'i32x4' : 'i64x2';
    switch (op) {
      case 'fma':
        return `(${this.type}.relaxed_madd ${a} ${b} ${c})`;
      case 'fnma':
        return `(${this.type}.relaxed_nmadd ${a} ${b} ${c})`;
      case 'min':
      case 'max':
        // These are one instruction each, and with the operands in this order they treat NaN as the C code does.
        return `(${this.type}.p${op} ${b} ${a})`;
      case 'and':
      case 'or':
        return `(v128.${op} ${a} ${b})`;
      case 'select':
        return `(${integers}.relaxed_laneselect ${b} ${c} ${a})`;
      case 'pow2':
        return `(${integers}.shl ${this.apply('add', a, this.constant(magic))} (i32.const ${mantissa}))`;
      case 'exponent': {
        const biased = `(v128.or (${integers}.shr_u ${a} (i32.const ${mantissa})) ${this.constant(2 ** mantissa)})`;
        return this.apply('sub', biased, this.constant(magic));
      }
      default:
        return `(${this.type}.${op} ${args.join(' ')})`;
    }
  }

  /** `firstCell` and `stepKey` are i32. It works in the local `$h`. */
  noise(firstCell: string, streamKey: number, stepKey: string): string {
    const all = (value: number): string => `(v128.const i32x4${` ${value}`.repeat(4)})`;
    const mix = (h: string, shift: number): string =>
      `(v128.xor (local.tee $h ${h}) (i32x4.shr_u (local.get $h) (i32.const ${shift})))`;
    const hash = (h: string): string =>
      mix(
        HASH.multipliers.reduce(
          (value, factor, round) => `(i32x4.mul ${mix(value, HASH.shifts[round])} ${all(factor)})`,
          h,
        ),
        HASH.shifts[2],
      );
    const cells = `(i32x4.add (i32x4.splat (i32.add ${firstCell} (i32.const ${streamKey}))) (v128.const i32x4 0 1 2 3))`;
    const hashed = hash(`(v128.xor ${hash(cells)} (i32x4.splat ${stepKey}))`);
    const convert = this.realBytes === 4 ? 'f32x4.convert_i32x4_s' : 'f64x2.convert_low_i32x4_s';
    const whole = `(${convert} (i32x4.shr_u ${hashed} (i32.const ${NOISE_BITS.drop})))`;
    return this.apply('fma', whole, this.constant(NOISE_BITS.scale), this.constant(NOISE_BITS.offset));
  }

  /** The lanes of a local, added in pairs as doubles. */
  asDoubles(local: string): string {
    if (this.realBytes === 8) return local;
    const upper = `(i8x16.shuffle 8 9 10 11 12 13 14 15 0 1 2 3 4 5 6 7 ${local} ${local})`;
    return `(f64x2.add (f64x2.promote_low_f32x4 ${local}) (f64x2.promote_low_f32x4 ${upper}))`;
  }

  /** The greatest lane of a local, as a double. */
  greatest(local: string): string {
    const lanes = Array.from({ length: this.lanes }, (_, lane) => `(${this.type}.extract_lane ${lane} ${local})`);
    return this.widened(lanes.reduce((best, lane) => `(${this.scalar}.max ${best} ${lane})`));
  }
}
