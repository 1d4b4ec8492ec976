import { z } from 'zod';
import type { RunApi } from '#core/api/runs.ts';
import { prepareCase } from '#core/project/case.ts';
import { withLateSeed } from '#core/project/seeds.ts';
import { runsOf } from '#core/results/figure/document.ts';
import { MAX_SWEEP_RUNS } from '#core/results/sweep/values.ts';
import { readFrame, readRun, readRunCase } from '#native/files/storage/run-folder.ts';
import { stepAtTime } from '#native/run/schedule.ts';
import { listFigures } from './figures.ts';
import { type Context, deviceInput, type Handlers, idInput, projectInput, runInput, titleInput } from './service.ts';
import { SweepStore } from './sweep-store.ts';

/** Of one field in one answer to the renderer. A larger request is thinned. */
const MAX_SAMPLES = 2 ** 26;
const corner = z.tuple([z.int(), z.int(), z.int()]);

export function runHandlers({ projects, queue }: Context): Handlers<RunApi> {
  return {
    'runs.start': {
      input: projectInput.extend({ caseId: idInput, device: deviceInput }),
      run: async ({ project, caseId, device }) =>
        queue.start(project, await projects.readCase(project, caseId), device, { caseId }),
    },
    'runs.pause': { input: runInput, run: (ref) => queue.end(ref, 'paused') },
    'runs.stop': { input: runInput, run: (ref) => queue.end(ref, 'stopped') },
    'runs.resume': {
      input: runInput.extend({ device: deviceInput, until: z.number().positive().optional() }),
      async run({ device, until, ...ref }) {
        if (until === undefined) return queue.resume(ref, device);
        const { timeStep } = prepareCase(await readRunCase(await projects.runFolder(ref)));
        return queue.resume(ref, device, stepAtTime(until, timeStep, 'until'));
      },
    },
    'runs.addSeed': {
      input: runInput.extend({ position: z.array(z.number()).max(3) }),
      run: ({ position, ...ref }) =>
        queue.changeCase(ref, (settings, record) => withLateSeed(settings, record, position)),
    },
    'runs.rename': {
      input: runInput.extend({ title: titleInput }),
      run: ({ title, ...ref }) => queue.rename(ref, title),
    },
    'runs.delete': { input: runInput, run: (ref) => queue.delete(ref) },
    'runs.dependents': {
      input: projectInput.extend({ runs: z.array(idInput).max(MAX_SWEEP_RUNS) }),
      async run({ project, runs }) {
        const needs = (own: string[]): boolean => own.some((run) => runs.includes(run));
        const { figures } = await listFigures(projects, project);
        const { sweeps } = await new SweepStore(projects, queue).list(project);
        return {
          figures: figures
            .filter(({ figure }) => needs(runsOf(figure)))
            .map(({ id, figure }) => ({ id, title: figure.title })),
          sweeps: sweeps.filter((sweep) => needs(sweep.runs)).map(({ id, title }) => ({ id, title })),
        };
      },
    },
    'runs.read': {
      input: runInput,
      async run(ref) {
        const folder = await projects.runFolder(ref);
        const record = await queue.record(ref, folder);
        return { ...(await readRun(folder)), record };
      },
    },
    'runs.frame': {
      input: runInput.extend({
        index: z.int().min(0),
        fields: z.array(z.string().max(200)).max(64),
        box: z.object({ from: corner, to: corner }).optional(),
        maxSamples: z.number().min(1).optional(),
        withMesh: z.boolean().optional(),
      }),
      async run(request) {
        const maxSamples = Math.min(MAX_SAMPLES, request.maxSamples ?? Infinity);
        return readFrame(await projects.runFolder(request), { ...request, maxSamples });
      },
    },
  };
}
