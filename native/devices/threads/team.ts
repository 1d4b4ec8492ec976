import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { Member, Team, TeamWork } from '#core/simulation/host.ts';
import { scriptPath } from '#native/scripts.ts';

export function callMembers<Self extends Member<Self>, Method extends keyof Self>(
  members: readonly Self[],
  method: Method,
  inputs: readonly (Parameters<Self[Method]>[0] | null)[],
): ReturnType<Self[Method]>[] {
  return members.map((member, index) =>
    inputs[index] === null ? null : Reflect.apply(member[method], member, [inputs[index]]),
  ) as ReturnType<Self[Method]>[];
}

/** The calling thread takes the first share. */
export function startTeam<Plan, Self extends Member<Self>>(
  { model, createMember, plans }: TeamWork<Plan, Self>,
  threads: number,
): Team<Self> {
  const sharesOf = <Item>(items: readonly Item[]): Item[][] => {
    const edge = (thread: number): number => Math.round((thread * items.length) / threads);
    return Array.from({ length: threads }, (_, thread) => items.slice(edge(thread), edge(thread + 1)));
  };
  const [ownPlans, ...otherPlans] = sharesOf(plans);
  const workers = otherPlans.map(
    (share) => new Worker(scriptPath('team-worker'), { workerData: { model, plans: share }, execArgv: [] }),
  );
  const members = ownPlans.map(createMember);
  return {
    async call(method, inputs) {
      const [ownInputs, ...otherInputs] = sharesOf(inputs);
      const replies = workers.map((worker, index) => {
        worker.postMessage([method, otherInputs[index]]);
        return once(worker, 'message');
      });
      const results = callMembers(members, method, ownInputs);
      return results.concat(...(await Promise.all(replies)).map(([reply]) => reply));
    },
    async dispose() {
      await Promise.all(workers.map((worker) => worker.terminate()));
    },
  };
}
