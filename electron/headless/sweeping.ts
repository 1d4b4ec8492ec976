import { mkdir, realpath } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import type { SweepRef } from '#core/api/sweeps.ts';
import { describeProblem, InputError } from '#core/errors.ts';
import { isActive } from '#core/project/run.ts';
import { runIdsOf, type Sweep } from '#core/results/sweep/plan.ts';
import type { SweepReport } from '#core/results/sweep/report.ts';
import type { DeviceChoice } from '#core/simulation/device.ts';
import { explained } from '#native/files/storage/failure.ts';
import { exists, jsonText, writeWhole } from '#native/files/storage/files.ts';
import { isRunFolder } from '#native/files/storage/record.ts';
import { createServices, type Services } from '../services/index.ts';
import { newProjectText, PROJECT_FILE } from '../services/project-files.ts';
import { SweepStore } from '../services/sweep-store.ts';
import { printAside } from './command.ts';
import { openProgress } from './progress.ts';

type Planned = Omit<Sweep, 'created'>;

async function projectAt(out: string, title: string): Promise<string> {
  if (await isRunFolder(out)) throw new InputError(out, 'The folder holds a single run.', 'Choose another folder.');
  await mkdir(out, { recursive: true }).catch((error) => Promise.reject(explained(error, out)));
  if (!(await exists(join(out, PROJECT_FILE)))) await writeWhole(join(out, PROJECT_FILE), newProjectText(title));
  return realpath(out);
}

/** The project's sweep with the same case and runs, so that a repeated command resumes it; or else a new one. */
async function findOrAdd(
  { projects }: Services,
  sweeps: SweepStore,
  project: string,
  planned: Planned,
): Promise<SweepRef> {
  const identity = ({ case: settings, points }: Planned): string => jsonText([settings, points]);
  for (const { id } of (await sweeps.list(project)).sweeps) {
    const ref = { project, sweep: id };
    if (identity(await sweeps.read(ref)) === identity(planned)) return ref;
  }
  const caseId = await projects.addDocument(project, 'case', planned.case);
  return { project, sweep: await sweeps.add(project, { ...planned, caseId }) };
}

/** Resolves when the queue is empty. Ctrl-C pauses the runs, each with its checkpoint. */
async function workOff(services: Services, sweeps: SweepStore, ref: SweepRef, device: DeviceChoice): Promise<void> {
  const runs = runIdsOf(ref.sweep, (await sweeps.read(ref)).points);
  const progress = openProgress();
  let changed = (): void => {};
  services.subscribe((event) => {
    if (event.type !== 'run') return;
    const { status, step, targetStep, title, failure } = event.record;
    const index = runs.indexOf(event.run);
    const text = `run ${index + 1} of ${runs.length}: ${title}`;
    if (status === 'running') progress.show((index + step / targetStep) / runs.length, text);
    if (failure && !isActive(status)) printAside(`error: ${text}: ${describeProblem(failure)}`);
    changed();
  });
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => void sweeps.pause(ref));
  try {
    await sweeps.resume(ref, device);
    while (services.queue.size > 0) await new Promise<void>((resolve) => (changed = resolve));
  } finally {
    progress.close();
  }
}

/** Runs a sweep to its end in the project at `out`, which is made if need be. */
export async function sweepIn(
  out: string,
  planned: Planned,
  device: DeviceChoice,
): Promise<{ id: string; report: SweepReport }> {
  const folder = await projectAt(out, planned.case.title);
  const services = createServices({ workspace: dirname(folder), confined: true });
  try {
    const project = basename(folder);
    await services.projects.claim(project);
    const sweeps = new SweepStore(services.projects, services.queue);
    const ref = await findOrAdd(services, sweeps, project, planned);
    await workOff(services, sweeps, ref, device);
    // The tolerance is no part of a sweep's identity, so the same runs can be judged against another.
    return { id: ref.sweep, report: await sweeps.report(ref, planned.design) };
  } finally {
    await services.close();
  }
}
