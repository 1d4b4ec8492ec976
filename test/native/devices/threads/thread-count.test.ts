import { expect, test } from 'vitest';
import { ThreadCount } from '#native/devices/threads/thread-count.ts';

/** A made-up machine does `rateOf(threads, time)` work in a millisecond. Gives the time that some work takes on it. */
function timeFor(work, count, rateOf) {
  let time = 0;
  for (let left = work; left > 0; left--) {
    const milliseconds = 1 / rateOf(count.current, time);
    count.record(1, milliseconds, left - 1);
    time += milliseconds;
  }
  return time;
}

test.each([
  ['threads that all help', 64, (threads) => threads ** 0.9],
  ['a busy program beside two threads', 2, (threads) => (threads === 1 ? 1 : 0.4)],
  ['a small case on many cores', 64, (threads) => threads / (1 + (threads / 8) ** 2)],
])('with %s, a long run takes under 1.1 times its best time', (_, most, rateOf) => {
  const best = Math.max(...[1, 2, 4, 8, 16, 32, 64].filter((threads) => threads <= most).map(rateOf));
  const work = Math.round(20_000 * best);
  expect(timeFor(work, new ThreadCount(most, false), rateOf) / (work / best)).toBeLessThan(1.1);
});

test('threads are dropped while another program runs, and regained when it ends', () => {
  const count = new ThreadCount(2, true);
  const shareOnTwo = (from, to) =>
    seen.filter(([time, threads]) => time > from && time < to && threads === 2).length / (to - from);
  const seen = [];
  for (let time = 0; time < 9000; time++) {
    const isBusy = time > 3000 && time < 6000;
    seen.push([time, count.current]);
    count.record(count.current === 1 ? 1 : isBusy ? 0.5 : 1.8, 1, Infinity);
  }
  expect(shareOnTwo(0, 3000)).toBeGreaterThan(0.9);
  expect(shareOnTwo(3200, 6000)).toBeLessThan(0.1);
  expect(shareOnTwo(7000, 9000)).toBeGreaterThan(0.85);
});

test('a short run stays on one thread, unless more were asked for', () => {
  expect(timeFor(800, new ThreadCount(8, false), (threads) => threads)).toBe(800);
  expect(timeFor(800, new ThreadCount(8, true), (threads) => threads)).toBe(100);
});
