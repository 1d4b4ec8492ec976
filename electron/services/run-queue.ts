import type { ServiceEvent } from '#core/api/api.ts';
import type { RunRef } from '#core/api/runs.ts';
import { InputError } from '#core/errors.ts';
import type { Case } from '#core/project/case.ts';
import { isActive, type RunRecord } from '#core/project/run.ts';
import type { DeviceChoice } from '#core/simulation/device.ts';
import { asProblem } from '#native/files/storage/failure.ts';
import { inside, remove } from '#native/files/storage/files.ts';
import { checkUnlocked, lockHolder } from '#native/files/storage/lock.ts';
import { readRecord, writeRecord } from '#native/files/storage/record.ts';
import { createRun, readRunCase, writeRunCase } from '#native/files/storage/run-folder.ts';
import { clearedToRun, thisMachine } from '#native/run/machine.ts';
import { type ComputeProcess, ProcessDied, startCompute } from '#native/run/process.ts';
import { OWN_RUN, type ProjectStore } from './project-store.ts';
import { Turns } from './turns.ts';

interface Entry {
  ref: RunRef;
  folder: string;
  device: DeviceChoice;
  targetStep?: number;
  record: RunRecord;
  /** A new title, which the compute process may not have heard of yet. */
  title?: string;
  process?: ComputeProcess<unknown>;
  /** The status that it was to end with, if its process was killed for not answering. */
  cutShortAs?: 'paused' | 'stopped';
  /** Resolves when the process has gone and the record is final. */
  ended?: Promise<void>;
}

/** How long a pause waits for a step, where a kill would lose only that step. */
const PATIENCE_MILLISECONDS = 500;

const keyOf = ({ project, run }: RunRef): string => `${project}/${run}`;

/** Runs go one at a time, since each uses the whole device, and each in a compute process of its own. */
export class RunQueue {
  private readonly projects: ProjectStore;
  private readonly emit: (event: ServiceEvent) => void;
  /** In the order of their turn. */
  private readonly entries = new Map<string, Entry>();
  private readonly turns = new Turns();
  private isClosed = false;

  constructor(projects: ProjectStore, emit: (event: ServiceEvent) => void) {
    this.projects = projects;
    this.emit = emit;
  }

  /** How many runs are going or waiting. */
  get size(): number {
    return this.entries.size;
  }

  /** Makes a run of a case, queues it and returns its id. Refused if pre-flight finds an error. */
  async start(
    project: string,
    settings: Case,
    device: DeviceChoice,
    { id, ...names }: { id?: string; title?: string; caseId?: string } = {},
  ): Promise<string> {
    const { estimate } = clearedToRun(settings, thisMachine());
    const runs = await this.projects.writableFolder(project, 'runs');
    const run = id ?? (await this.projects.newId(project, 'run'));
    const folder = await inside(runs, run);
    try {
      const record = await createRun(folder, settings, { ...names, targetStep: estimate.steps });
      this.add({ ref: { project, run }, folder, device, record });
      return run;
    } catch (error) {
      if (!id) await remove(folder);
      throw error;
    }
  }

  /** Does nothing to a run that is going or waiting. */
  resume({ project, run }: RunRef, device: DeviceChoice, targetStep?: number): Promise<void> {
    const ref = { project, run };
    return this.turns.take(keyOf(ref), async () => {
      if (this.entries.has(keyOf(ref))) return;
      const folder = await this.writable(ref);
      const stored = await readRecord(folder);
      if (targetStep !== undefined && targetStep <= stored.step && stored.status === 'completed') {
        throw new InputError('until', 'The run is past that time already.', 'Give a later one.');
      }
      // On the disk it stays as it was until its turn comes.
      const record: RunRecord = {
        ...stored,
        status: 'queued',
        failure: undefined,
        targetStep: targetStep ?? stored.targetStep,
      };
      this.add({ ref, folder, device, targetStep, record });
    });
  }

  /** Resolves when the checkpoint is written and the process has gone. */
  end({ project, run }: RunRef, status: 'paused' | 'stopped'): Promise<void> {
    const ref = { project, run };
    return this.turns.take(keyOf(ref), async () => {
      const entry = this.entries.get(keyOf(ref));
      if (entry?.process) return this.endProcess(entry, entry.process, status);
      this.entries.delete(keyOf(ref));
      await this.amend(ref, (record) => (record.status === 'completed' ? record : { ...record, status }));
    });
  }

  rename({ project, run }: RunRef, title: string): Promise<void> {
    const ref = { project, run };
    return this.turns.take(keyOf(ref), async () => {
      const entry = this.entries.get(keyOf(ref));
      if (!entry) return this.amend(ref, (record) => ({ ...record, title }));
      entry.title = title;
      this.show(entry, entry.record);
      if (entry.process) entry.process.send({ title });
      else await writeRecord(entry.folder, { ...(await readRecord(entry.folder)), title });
    });
  }

  /** Rewrites a run's own case. Refused while another process holds the run. */
  changeCase(ref: RunRef, change: (settings: Case, record: RunRecord) => Case): Promise<void> {
    return this.turns.take(keyOf(ref), async () => {
      const folder = await this.writable(ref);
      const changed = change(await readRunCase(folder), await this.record(ref, folder));
      await writeRunCase(folder, changed);
    });
  }

  delete(ref: RunRef): Promise<void> {
    return this.turns.take(keyOf(ref), async () => {
      if (ref.run === OWN_RUN) {
        throw new InputError('', 'This run is the whole project.', 'Delete its folder in your file manager.');
      }
      const entry = this.entries.get(keyOf(ref));
      if (!entry?.process) this.entries.delete(keyOf(ref));
      entry?.process?.kill();
      await entry?.ended;
      await remove(await this.writable(ref));
    });
  }

  /** The record as it is now, which is ahead of the disk while the run is going. `folder` saves looking it up. */
  async record(ref: RunRef, folder?: string): Promise<RunRecord> {
    const entry = this.entries.get(keyOf(ref));
    if (entry) return entry.record;
    folder ??= await this.projects.runFolder(ref);
    const stored = await readRecord(folder);
    const isForgotten = stored.status === 'queued' && !this.entries.has(keyOf(ref)) && !(await lockHolder(folder));
    return isForgotten ? { ...stored, status: 'interrupted' } : stored;
  }

  /** Pauses every run. */
  async close(): Promise<void> {
    this.isClosed = true;
    await Promise.allSettled([...this.entries.values()].map(({ ref }) => this.end(ref, 'paused')));
  }

  private async endProcess(
    entry: Entry,
    process: ComputeProcess<unknown>,
    status: 'paused' | 'stopped',
  ): Promise<void> {
    process.send({ end: status });
    const timer = setInterval(() => {
      if (!process.isExpendable()) return;
      entry.cutShortAs = status;
      process.kill();
    }, PATIENCE_MILLISECONDS);
    await entry.ended?.finally(() => clearInterval(timer));
  }

  private async writable(ref: RunRef): Promise<string> {
    await this.projects.claim(ref.project);
    const folder = await this.projects.runFolder(ref);
    await checkUnlocked(folder);
    return folder;
  }

  private async amend(ref: RunRef, change: (record: RunRecord) => RunRecord): Promise<void> {
    const folder = await this.writable(ref);
    const record = change(await this.record(ref, folder));
    await writeRecord(folder, record);
    this.emit({ ...ref, type: 'run', record });
  }

  private show(entry: Entry, record: RunRecord, secondsLeft?: number): void {
    entry.record = { ...record, title: entry.title ?? record.title };
    this.emit({ ...entry.ref, type: 'run', record: entry.record, secondsLeft });
  }

  private add(entry: Entry): void {
    this.entries.set(keyOf(entry.ref), entry);
    this.show(entry, entry.record);
    this.startNext();
  }

  private startNext(): void {
    const [entry] = this.entries.values();
    if (!entry || entry.process || this.isClosed) return;
    const { ref, folder, device, targetStep } = entry;
    entry.process = startCompute('run', { folder, device, targetStep, previews: true }, (update) => {
      if (update.type === 'run') this.show(entry, update.record, update.secondsLeft);
      else this.emit({ ...ref, ...update });
    });
    entry.ended = entry.process.result
      .then(
        () => undefined,
        (error: unknown) => error,
      )
      .then((error) => this.finalRecord(entry, error))
      .then((record) => {
        this.entries.delete(keyOf(ref));
        this.show(entry, record);
        this.startNext();
      });
  }

  /** Never throws: on a full or vanished disk the user still hears how the run ended. */
  private async finalRecord({ folder, record: shown, title, cutShortAs }: Entry, error: unknown): Promise<RunRecord> {
    const stored = await readRecord(folder).catch(() => shown);
    const record = { ...stored, title: title ?? stored.title };
    if (cutShortAs && error instanceof ProcessDied) {
      const hadEnded = record.status === 'completed' || record.status === 'failed';
      if (!hadEnded) Object.assign(record, { status: cutShortAs, failure: undefined });
    } else if (error) {
      record.failure = asProblem(error);
      if (record.status !== 'completed') record.status = error instanceof ProcessDied ? 'interrupted' : 'failed';
    }
    if (isActive(record.status)) record.status = 'interrupted';
    const isChanged = error !== undefined || record.title !== stored.title;
    if (isChanged && !(await lockHolder(folder))) await writeRecord(folder, record).catch(() => {});
    return record;
  }
}
