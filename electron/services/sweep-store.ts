import { z } from 'zod';
import type { SweepList, SweepRef } from '#core/api/sweeps.ts';
import { isActive, type RunRecord } from '#core/project/run.ts';
import { findingsOfRun } from '#core/project/verdict/finding.ts';
import { caseAt, runIdsOf, type Sweep, SWEEP_FORMAT, type SweepDesign } from '#core/results/sweep/plan.ts';
import { reportOf, type RunResult, type SweepReport } from '#core/results/sweep/report.ts';
import { MAX_SWEEP_RUNS } from '#core/results/sweep/values.ts';
import type { DeviceChoice } from '#core/simulation/device.ts';
import { asProblem } from '#native/files/storage/failure.ts';
import { readJson } from '#native/files/storage/files.ts';
import { isRunFolder } from '#native/files/storage/record.ts';
import { readSeries } from '#native/files/storage/series.ts';
import { FOLDERS } from './identities.ts';
import type { ProjectStore } from './project-store.ts';
import type { RunQueue } from './run-queue.ts';
import { caseInput } from './service.ts';
import { Turns } from './turns.ts';

export const SWEEPS_FOLDER = FOLDERS.sweep;

const values = z
  .array(z.union([z.number(), z.string().max(200), z.boolean()]))
  .min(1)
  .max(MAX_SWEEP_RUNS);
export const designSchema: z.ZodType<SweepDesign> = z.discriminatedUnion('kind', [
  z.object({
    kind: z.literal('parameters'),
    axes: z
      .array(z.object({ path: z.string().max(400), values }))
      .min(1)
      .max(2),
  }),
  z.object({
    kind: z.literal('convergence'),
    refinements: z.array(z.enum(['interface', 'grid', 'step'])).max(3),
    tolerance: z.number().gt(0).lt(1),
  }),
]);
const sweepSchema: z.ZodType<Sweep> = z.object({
  format: z.literal(SWEEP_FORMAT),
  title: z.string(),
  created: z.string(),
  caseId: z.string().optional(),
  design: designSchema,
  points: z
    .array(z.object({ label: z.string(), settings: z.record(z.string(), z.unknown()) }))
    .min(1)
    .max(MAX_SWEEP_RUNS),
  case: caseInput,
});

/** A sweep's file never changes. How far it has come is read from its runs, so it resumes after any break. */
export class SweepStore {
  private readonly projects: ProjectStore;
  private readonly queue: RunQueue;
  private readonly turns = new Turns();

  constructor(projects: ProjectStore, queue: RunQueue) {
    this.projects = projects;
    this.queue = queue;
  }

  add(project: string, sweep: Omit<Sweep, 'created'>): Promise<string> {
    const { format, title, ...rest } = sweep;
    const stored: Sweep = { format, title, created: new Date().toISOString(), ...rest };
    return this.projects.addDocument(project, 'sweep', stored);
  }

  async read({ project, sweep }: SweepRef): Promise<Sweep> {
    return readJson(await this.projects.path(project, SWEEPS_FOLDER, `${sweep}.json`), sweepSchema);
  }

  async list(project: string): Promise<SweepList> {
    const found: SweepList = { sweeps: [], problems: [] };
    for (const id of await this.projects.documentIds(project, SWEEPS_FOLDER)) {
      try {
        const { title, created, caseId, design, points } = await this.read({ project, sweep: id });
        found.sweeps.unshift({ id, title, created, caseId, kind: design.kind, runs: runIdsOf(id, points) });
      } catch (error) {
        found.problems.push(asProblem(error));
      }
    }
    return found;
  }

  async report(ref: SweepRef, design?: SweepDesign): Promise<SweepReport> {
    const sweep = await this.read(ref);
    const results: RunResult[] = [];
    for (const run of runIdsOf(ref.sweep, sweep.points)) {
      const record = await this.recordOf(ref.project, run);
      const status = record?.status ?? 'missing';
      const folder = status === 'completed' && (await this.projects.runFolder({ project: ref.project, run }));
      const findings = record && findingsOfRun(record);
      results.push({ run, status, findings, series: folder ? await readSeries(folder) : undefined });
    }
    return reportOf({ ...sweep, design: design ?? sweep.design }, results);
  }

  /** Queues every run that is not complete, making those that do not exist. */
  resume(ref: SweepRef, device: DeviceChoice): Promise<void> {
    return this.withRuns(ref, async ({ case: settings, points, caseId }, runs) => {
      for (const [index, run] of runs.entries()) {
        const record = await this.recordOf(ref.project, run);
        if (!record) await this.queue.start(ref.project, caseAt(settings, points[index]), device, { caseId, id: run });
        else if (record.status !== 'completed') await this.queue.resume({ project: ref.project, run }, device);
      }
    });
  }

  pause(ref: SweepRef): Promise<void> {
    return this.withRuns(ref, async (_, runs) => {
      // From the back of the queue, so that ending one run does not start the next.
      for (const run of runs.toReversed()) {
        const record = await this.recordOf(ref.project, run);
        if (record && isActive(record.status)) await this.queue.end({ project: ref.project, run }, 'paused');
      }
    });
  }

  delete(ref: SweepRef): Promise<void> {
    return this.withRuns(ref, async (_, runs) => {
      for (const run of runs.toReversed()) await this.queue.delete({ project: ref.project, run });
      await this.projects.deleteDocument(ref.project, SWEEPS_FOLDER, ref.sweep);
    });
  }

  private withRuns(ref: SweepRef, task: (sweep: Sweep, runs: string[]) => Promise<void>): Promise<void> {
    return this.turns.take(`${ref.project}/${ref.sweep}`, async () => {
      const sweep = await this.read(ref);
      await task(sweep, runIdsOf(ref.sweep, sweep.points));
    });
  }

  private async recordOf(project: string, run: string): Promise<RunRecord | undefined> {
    const folder = await this.projects.runFolder({ project, run });
    return (await isRunFolder(folder)) ? this.queue.record({ project, run }, folder) : undefined;
  }
}
