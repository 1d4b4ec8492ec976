import { parentPort, workerData } from 'node:worker_threads';
import { JobRunner } from './jobs.ts';
import type { CpuPlan } from './plan.ts';
import { type Compiled, openRuntime } from './runtime.ts';

const { compiled, plan, thread } = workerData as { compiled: Compiled; plan: CpuPlan; thread: number };
const { board, work } = new JobRunner(await openRuntime(compiled), plan, thread);
board.serve(thread, work, () => parentPort!.postMessage('ready'));
