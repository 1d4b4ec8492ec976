import { parentPort, workerData } from 'node:worker_threads';
import { callStrips, Strip, type StripPlan } from '#core/models/cahn-hilliard/schemes/strip.ts';

const strips = (workerData as StripPlan[]).map((plan) => new Strip(plan));
parentPort!.on('message', ([method, inputs]: [keyof Strip, unknown[]]) =>
  parentPort!.postMessage(callStrips(strips, method, inputs)),
);
