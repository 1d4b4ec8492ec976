import { parentPort, workerData } from 'node:worker_threads';
import type { CpuPlan } from './plan.ts';
import { type Compiled, openRuntime } from './runtime.ts';
import { ORDER, Stepper } from './stepper.ts';
import { COUNTER } from './sync.ts';

const { compiled, plan, thread } = workerData as { compiled: Compiled; plan: CpuPlan; thread: number };
const stepper = new Stepper(await openRuntime(compiled), plan, thread);
const { counters } = stepper;
const { order } = counters;
parentPort!.postMessage('ready');

try {
  for (let count = 1; ; count = (count + 1) | 0) {
    counters.waitFor(COUNTER.orders, count);
    if (order[0] === ORDER.stop) break;
    stepper.obey(order);
  }
} catch (error) {
  counters.raise(COUNTER.failed);
  throw error;
}
