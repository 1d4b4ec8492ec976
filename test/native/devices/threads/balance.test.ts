import { expect, test } from 'vitest';
import { Balance, cutEvenly } from '#native/devices/threads/balance.ts';

test('pieces get equal costs, and a layer each at least', () => {
  // The cost below layer n is n².
  expect(cutEvenly((layer) => 2 * layer + 1, { from: 0, to: 100 }, 4)).toEqual([0, 50, 71, 87, 100]);
  expect(cutEvenly((layer) => (layer === 12 ? 1e6 : 1), { from: 10, to: 13 }, 8)).toEqual([10, 11, 12, 13]);
});

test('of 16 cores, four at half the speed come to take about as long as the others', () => {
  const bands = { holding: (layer) => layer >> 3, firstFrom: (layer) => (layer + 7) >> 3, costOf: () => 1 };
  const balance = new Balance(bands, 256);
  const speedOf = (piece) => (piece < 12 ? 1 : 0.5);
  const slowest = Array.from({ length: 100 }, () => {
    const cuts = balance.cut({ from: 0, to: 2048 }, 16);
    const times = cuts.slice(1).map((end, piece) => (end - cuts[piece]) / speedOf(piece));
    balance.learn(cuts, times);
    return Math.max(...times) / (2048 / 14);
  });
  expect(slowest[0]).toBe(1.75);
  expect(slowest.at(-1)).toBeLessThan(1.1);
});
