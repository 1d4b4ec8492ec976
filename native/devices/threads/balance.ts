import type { Bands } from './bands.ts';

/** The power to which a measured ratio counts, the most that one can be, and the power by which old ones fade. */
const LEARNING = { weight: 0.25, mostRatio: 2, memory: 0.99 };

export interface Layers {
  from: number;
  to: number;
}

/** Cuts some layers into pieces of equal cost, of one layer at least. Gives the ends of all pieces. */
export function cutEvenly(costOf: (layer: number) => number, { from, to }: Layers, pieces: number): number[] {
  const count = Math.max(1, Math.min(pieces, to - from));
  const cuts = [from];
  let left = 0;
  for (let layer = from; count > 1 && layer < to; layer++) left += costOf(layer);
  for (let piece = 1, layer = from; piece < count; piece++) {
    const [least, most] = [layer + 1, to - (count - piece)];
    const due = left / (count - piece + 1);
    let taken = 0;
    for (; layer < least || (layer < most && taken + costOf(layer) / 2 < due); layer++) taken += costOf(layer);
    left -= taken;
    cuts.push(layer);
  }
  return [...cuts, to];
}

/** Shares out one kind of job. Counted costs miss caches and slow cores, so it corrects them by measured times. */
export class Balance {
  private readonly bands: Pick<Bands, 'holding' | 'firstFrom' | 'costOf'>;
  /** By band: time over counted cost. Only their ratios matter. */
  private readonly paces: Float64Array;

  constructor(bands: Balance['bands'], count: number) {
    this.bands = bands;
    this.paces = new Float64Array(count).fill(1);
  }

  cut(layers: Layers, pieces: number): number[] {
    return cutEvenly(this.costOf, layers, pieces);
  }

  /** Takes the time that each piece between the cuts has needed. */
  learn(cuts: readonly number[], times: ArrayLike<number>): void {
    const { bands, paces } = this;
    if (cuts.length <= 2) return;
    const costs = new Float64Array(cuts.length - 1);
    let [cost, time] = [0, 0];
    for (let piece = 0; piece < costs.length; piece++) {
      for (let layer = cuts[piece]; layer < cuts[piece + 1]; layer++) costs[piece] += this.costOf(layer);
      cost += costs[piece];
      time += times[piece];
    }
    for (let piece = 0; time > 0 && piece < costs.length; piece++) {
      const ratio = (times[piece] / time) * (cost / costs[piece]);
      const factor = Math.min(LEARNING.mostRatio, Math.max(1 / LEARNING.mostRatio, ratio)) ** LEARNING.weight;
      for (let band = bands.firstFrom(cuts[piece]); band < bands.firstFrom(cuts[piece + 1]); band++) {
        paces[band] = (paces[band] * factor) ** LEARNING.memory;
      }
    }
  }

  private readonly costOf = (layer: number): number => {
    const band = this.bands.holding(layer);
    return this.paces[band] * this.bands.costOf(band);
  };
}
