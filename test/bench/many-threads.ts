// How the work of a run would share out among more cores than this machine has: node test/bench/many-threads.ts
// One thread does every item of every job and times it. A job is taken to last as long as its longest item.
import { JobBoard } from '#native/devices/threads/job-board.ts';
import { Stepper } from '#native/devices/threads/stepper.ts';
import { ThreadCount } from '#native/devices/threads/thread-count.ts';
import { presetWith, withSolver } from '../support/cases.ts';

/** Assumed, for posting a job and hearing of its end. */
const MEETING_MILLISECONDS = 0.003;
const RUNS = [
  ['al-mg-dendrite', {}, 20_000, 2000],
  ['al-mg-dendrite', { 'domain.cells': [4096, 4096], 'solver.skipTiles': false }, 0, 32],
  ['al-mg-dendrite-3d', {}, 2000, 320],
] as const;

let threads = 1;
let tally = { jobs: 0, items: 0, longest: 0 };
// The other threads are never woken.
Object.defineProperty(JobBoard.prototype, 'active', { get: () => threads, set() {} });
ThreadCount.prototype.record = () => {};
Stepper.prototype['run'] = function (kind, items) {
  const { board, work } = this.runner;
  board.job.set([items, kind]);
  const times = Array.from({ length: items }, (_, item) => {
    const start = performance.now();
    work(item);
    return performance.now() - start;
  });
  tally.jobs += Number(items > 1);
  tally.items += times.reduce((sum, time) => sum + time);
  tally.longest += Math.max(...times);
};

for (const [preset, changes, grown, steps] of RUNS) {
  await withSolver(presetWith(preset, changes), { threads: 64 }, async (solver) => {
    threads = 1;
    await solver.advance(grown);
    const timed = async (count) => {
      threads = Math.min(count, solver.device.threads);
      await solver.advance(steps / 2);
      tally = { jobs: 0, items: 0, longest: 0 };
      const start = performance.now();
      await solver.advance(steps);
      const serial = performance.now() - start - tally.items;
      return { ...tally, serial };
    };
    console.log(`${preset}, ${solver.grid.cells.join(' × ')}`);
    for (const count of [4, 16, 64]) {
      const alone = await timed(1);
      const { jobs, longest, serial } = await timed(count);
      const gain = (alone.longest + alone.serial) / (longest + serial + jobs * MEETING_MILLISECONDS);
      console.log(
        `  ${threads} threads: ${(jobs / steps).toFixed(2)} meetings a step, ${gain.toFixed(1)} times one thread`,
      );
    }
  });
}
