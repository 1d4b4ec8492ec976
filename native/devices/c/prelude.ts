import { HASH, NOISE_BITS } from '#core/language/stencil/noise.ts';
import { floatFormat } from '../threads/loops.ts';

export type VectorUnit = 'AVX-512' | 'AVX2' | 'NEON' | 'portable';

export const VECTOR_BYTES: Record<VectorUnit, number> = { 'AVX-512': 64, AVX2: 32, NEON: 16, portable: 16 };

/** Masks as whole lanes of ones, in the vector extensions that GCC and Clang share. */
const LANE_MASKS = `
typedef bits mask;
#define lt(a, b) ((mask)((a) < (b)))
#define le(a, b) ((mask)((a) <= (b)))
INLINE void storeFirst(real *to, vec v, int count) { for (int l = 0; l < count; l++) to[l] = v[l]; }`;

const BITWISE_CHOICE = `
INLINE vec select(mask m, vec a, vec b) { return (vec)((m & (bits)a) | (~m & (bits)b)); }
INLINE vec min(vec a, vec b) { return select(lt(a, b), a, b); }
INLINE vec max(vec a, vec b) { return select(lt(b, a), a, b); }`;

function x86(width: number, suffix: string): string {
  const call = (name: string): string => `_mm${width}_${name}_${suffix}`;
  return `
#include <immintrin.h>
#define fma ${call('fmadd')}
#define fnma ${call('fnmadd')}
#define min ${call('min')}
#define max ${call('max')}
#define sqrt ${call('sqrt')}
#define floor ${call('floor')}
/* Subnormal numbers are slow, and far below anything that matters here. */
#define ENTER const unsigned mode = _mm_getcsr(); _mm_setcsr(mode | 0x8040);
#define LEAVE _mm_setcsr(mode);`;
}

function unitCode(unit: VectorUnit, single: boolean): string {
  const suffix = single ? 'ps' : 'pd';
  const neon = single ? 'f32' : 'f64';
  const eachLane = (name: string): string =>
    `INLINE vec ${name}Lanes(vec a) { for (int l = 0; l < LANES; l++) a[l] = __builtin_${name}(a[l]); return a; }
#define ${name} ${name}Lanes`;
  switch (unit) {
    case 'AVX-512':
      return `${x86(512, suffix)}
typedef __mmask${single ? 16 : 8} mask;
#define lt(a, b) _mm512_cmp_${suffix}_mask(a, b, _CMP_LT_OQ)
#define le(a, b) _mm512_cmp_${suffix}_mask(a, b, _CMP_LE_OQ)
#define select(m, a, b) _mm512_mask_blend_${suffix}(m, b, a)
#define storeFirst(to, v, count) _mm512_mask_storeu_${suffix}(to, (1u << (count)) - 1, v)`;
    case 'AVX2':
      return `${x86(256, suffix)}${LANE_MASKS}
#define select(m, a, b) _mm256_blendv_${suffix}(b, a, (vec)(m))`;
    case 'NEON':
      return `
#include <arm_neon.h>${LANE_MASKS}${BITWISE_CHOICE}
#define fma(a, b, c) vfmaq_${neon}(c, a, b)
#define fnma(a, b, c) vfmsq_${neon}(c, a, b)
#define sqrt vsqrtq_${neon}
#define floor vrndmq_${neon}
#define ENTER
#define LEAVE`;
    case 'portable':
      return `${LANE_MASKS}${BITWISE_CHOICE}
#define fma(a, b, c) ((a) * (b) + (c))
#define fnma(a, b, c) ((c) - (a) * (b))
${eachLane('sqrt')}
${eachLane('floor')}
#define ENTER
#define LEAVE`;
  }
}

/** Types and operations for one vector unit. Generated kernels use nothing else. */
export function prelude(unit: VectorUnit, realBytes: number): string {
  const lanes = VECTOR_BYTES[unit] / realBytes;
  const counting = Array.from({ length: lanes }, (_, lane) => lane).join(', ');
  const { mantissa, magic } = floatFormat(realBytes);
  const [first, second, third] = HASH.shifts;
  return `#include <stdint.h>
#define LANES ${lanes}
#define INLINE static inline __attribute__((always_inline))
#define VECTOR(type) __attribute__((vector_size(LANES * sizeof(type))))
typedef ${realBytes === 4 ? 'float' : 'double'} real;
typedef uint${8 * realBytes}_t word;
typedef real vec VECTOR(real);
typedef real unaligned VECTOR(real) __attribute__((aligned(sizeof(real)), may_alias));
typedef word bits VECTOR(word);
typedef uint32_t keys VECTOR(uint32_t);
typedef int32_t counts VECTOR(int32_t);
typedef double sums VECTOR(double);
${unitCode(unit, realBytes === 4)}
#define AT(pointer) (*(unaligned *)(pointer))
#define COUNTING ((vec){${counting}})
#define splat(value) ((real)(value) - (vec){0})
#define add(a, b) ((a) + (b))
#define sub(a, b) ((a) - (b))
#define mul(a, b) ((a) * (b))
#define div(a, b) ((a) / (b))
#define neg(a) (-(a))
#define and(a, b) ((a) & (b))
#define or(a, b) ((a) | (b))
#define abs(a) ((vec)((bits)(a) & ((word)-1 >> 1)))
#define pow2(a) ((vec)((bits)((a) + (real)${magic}.0) << ${mantissa}))
#define exponent(a) ((vec)((bits)(a) >> ${mantissa} | (bits)splat(${2 ** mantissa}.0)) - (real)${magic}.0)

INLINE keys hash(keys h) {
  h = (h ^ h >> ${first}) * ${HASH.multipliers[0]}u;
  h = (h ^ h >> ${second}) * ${HASH.multipliers[1]}u;
  return h ^ h >> ${third};
}

INLINE vec noise(uint32_t stepKey, uint32_t streamKey, uint32_t cell) {
  const keys h = hash(hash((keys){${counting}} + (cell + streamKey)) ^ stepKey) >> ${NOISE_BITS.drop};
  return __builtin_convertvector((counts)h, vec) * (real)${NOISE_BITS.scale} + (real)${NOISE_BITS.offset};
}

INLINE double greatest(vec v) {
${
  unit === 'AVX-512'
    ? `  return _mm512_reduce_max_${realBytes === 4 ? 'ps' : 'pd'}(v);`
    : `  real best = v[0];
  for (int l = 1; l < LANES; l++) best = v[l] > best ? v[l] : best;
  return best;`
}
}
`;
}
