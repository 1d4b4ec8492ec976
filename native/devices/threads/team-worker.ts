import { parentPort, workerData } from 'node:worker_threads';
import { callMembers } from './team.ts';

const { model, plans } = workerData as { model: string; plans: unknown[] };
// The bundler follows a relative path with a variable in it, but no alias.
const { createMember } = await import(`../../../core/models/${model}/schemes/team-member.ts`);
const members = plans.map<Record<string, (input: unknown) => unknown>>(createMember);
parentPort!.on('message', ([method, inputs]: [string, unknown[]]) =>
  parentPort!.postMessage(callMembers(members, method, inputs)),
);
