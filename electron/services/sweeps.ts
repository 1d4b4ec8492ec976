import type { SweepApi } from '#core/api/sweeps.ts';
import { planSweep } from '#core/results/sweep/plan.ts';
import { thisMachine } from '#native/run/machine.ts';
import { type Context, deviceInput, type Handlers, idInput, projectInput } from './service.ts';
import { designSchema, SweepStore } from './sweep-store.ts';

export function sweepHandlers({ projects, queue }: Context): Handlers<SweepApi> {
  const sweeps = new SweepStore(projects, queue);
  const sweepInput = projectInput.extend({ sweep: idInput });
  return {
    'sweeps.list': { input: projectInput, run: ({ project }) => sweeps.list(project) },
    'sweeps.start': {
      input: projectInput.extend({ caseId: idInput, design: designSchema, device: deviceInput }),
      async run({ project, caseId, design, device }) {
        const planned = planSweep(await projects.readCase(project, caseId), design, thisMachine());
        const sweep = await sweeps.add(project, { ...planned, caseId });
        await sweeps.resume({ project, sweep }, device);
        return sweep;
      },
    },
    'sweeps.read': { input: sweepInput, run: (ref) => sweeps.report(ref) },
    'sweeps.pause': { input: sweepInput, run: (ref) => sweeps.pause(ref) },
    'sweeps.resume': {
      input: sweepInput.extend({ device: deviceInput }),
      run: ({ device, ...ref }) => sweeps.resume(ref, device),
    },
    'sweeps.delete': { input: sweepInput, run: (ref) => sweeps.delete(ref) },
  };
}
