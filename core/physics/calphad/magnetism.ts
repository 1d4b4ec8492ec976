import type { Phase } from './database.ts';
import type { Jet } from './polynomial.ts';

type Magnetic = NonNullable<Phase['magnetic']>;

/** Hillert and Jarl's g, with its first and second derivatives, as a function of s = TC/T. */
function orderingFunction(s: number, structure: number): [number, number, number] {
  const excess = 1 / structure - 1;
  const scale = 518 / 1125 + (11692 / 15975) * excess;
  if (s <= 1) {
    const s3 = s * s * s;
    const s10 = s3 * s3 * s3 * s;
    return [
      (-s3 * s * s * (1 / 10 + s10 * (1 / 315 + s10 / 1500))) / scale,
      (-s3 * s * (1 / 2 + s10 * (1 / 21 + s10 / 60))) / scale,
      (-s3 * (2 + s10 * (2 / 3 + (2 * s10) / 5))) / scale,
    ];
  }
  const linear = 79 / (140 * structure);
  const t3 = 1 / (s * s * s);
  const t6 = t3 * t3;
  const tail = (474 / 497) * excess * t3;
  return [
    1 - (linear * s + tail * (1 / 6 + t6 * (1 / 135 + t6 / 600))) / scale,
    -(linear - (tail / s) * (1 / 2 + t6 * (1 / 15 + t6 / 40))) / scale,
    -((tail / (s * s)) * (2 + t6 * (2 / 3 + (2 * t6) / 5))) / scale,
  ];
}

const signFactor = (sum: number, model: Magnetic): number => (sum < 0 ? 1 / model.antiferromagnetic : 1);

/** The magnetic energy over RT, from the mixed Curie temperature and moment. */
export function magneticEnergy(model: Magnetic, temperature: number, curie: number, moment: number): number {
  if (curie === 0 || moment === 0) return 0;
  const [g] = orderingFunction((curie * signFactor(curie, model)) / temperature, model.structure);
  return Math.log1p(moment * signFactor(moment, model)) * g;
}

/** Adds `scale` times the same to `total`, with derivatives by the chain rule. */
export function addMagneticJet(
  model: Magnetic,
  temperature: number,
  sums: { curie: Jet; moment: Jet },
  scale: number,
  total: Jet,
): void {
  const { curie, moment } = sums;
  const perCurie = signFactor(curie.value, model) / temperature;
  const perMoment = signFactor(moment.value, model);
  const [g, slope, bend] = orderingFunction(curie.value * perCurie, model.structure);
  const log = scale * Math.log1p(moment.value * perMoment);
  const rate = perMoment / (1 + moment.value * perMoment);
  const [byCurie, byMoment] = [log * slope * perCurie, scale * g * rate];
  const [byCuries, byBoth, byMoments] = [log * bend * perCurie ** 2, scale * slope * perCurie * rate, -byMoment * rate];
  const [c, m, { size }] = [curie.gradient, moment.gradient, total];
  total.value += log * g;
  for (let i = 0; i < size; i++) {
    total.gradient[i] += byCurie * c[i] + byMoment * m[i];
    for (let j = 0, k = i * size; j < size; j++, k++) {
      const outer = byCuries * c[i] * c[j] + byBoth * (c[i] * m[j] + m[i] * c[j]) + byMoments * m[i] * m[j];
      total.hessian[k] += outer + byCurie * curie.hessian[k] + byMoment * moment.hessian[k];
    }
  }
}
