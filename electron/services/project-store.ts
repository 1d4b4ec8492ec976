import { createHash } from 'node:crypto';
import { mkdir, realpath } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { z } from 'zod';
import type { ProjectSummary } from '#core/api/projects.ts';
import type { RunRef } from '#core/api/runs.ts';
import { InputError, type Warn } from '#core/errors.ts';
import type { Case } from '#core/project/case.ts';
import { MAX_CASE_BYTES, parseCaseFile } from '#core/project/case-file.ts';
import {
  exists,
  inside,
  jsonText,
  readWhole,
  remove,
  removePartials,
  writeWhole,
} from '#native/files/storage/files.ts';
import { isLost, lockFolder, ownClaim } from '#native/files/storage/lock.ts';
import { isRunFolder } from '#native/files/storage/record.ts';
import { enterPresentIds, FOLDERS, type Kind, takeId } from './identities.ts';
import {
  claimFolder,
  isProjectFolder,
  newProjectText,
  PROJECT_FILE,
  readProjectFile,
  slugOf,
  visibleNames,
} from './project-files.ts';
import { Turns } from './turns.ts';
import type { Workspace } from './workspace.ts';

/** The id of the run whose folder is the project itself. */
export const OWN_RUN = 'this-folder';
export const PROJECT_LOCK = '.project-lock';

/** By project id: when it was last opened, and where it is if not in the workspace. */
const recentSchema = z.record(z.string(), z.object({ opened: z.string(), folder: z.string().optional() }));

/** Finds projects and their files. Every path that it gives lies inside its project. */
export class ProjectStore {
  private readonly workspace: Workspace;
  private readonly isConfined: boolean;
  private readonly turns = new Turns();
  private readonly unlocks = new Map<string, () => void>();

  /** A confined store knows no project outside the workspace. */
  constructor(workspace: Workspace, isConfined: boolean) {
    this.workspace = workspace;
    this.isConfined = isConfined;
  }

  async folder(project: string): Promise<string> {
    const outside = project.startsWith('@') && !this.isConfined && (await this.recent())[project]?.folder;
    const folder = outside || (await inside(this.workspace.folder, project));
    if (await isProjectFolder(folder)) return folder;
    throw new InputError(
      folder,
      'There is no project here.',
      'If it was moved or renamed, open it from its new place.',
    );
  }

  /** A place in a project, for reading. */
  async path(project: string, ...parts: string[]): Promise<string> {
    return inside(await this.folder(project), ...parts);
  }

  /** A folder of a project, made if need be, for writing. The project is then this app's until it closes. */
  async writableFolder(project: string, ...parts: string[]): Promise<string> {
    await this.claim(project);
    const folder = await this.path(project, ...parts);
    await mkdir(folder, { recursive: true });
    return folder;
  }

  /** Writes `<folder>/<id>.json` whole. Writes land in the order of the calls. */
  saveDocument(project: string, folder: string, id: string, value: unknown): Promise<void> {
    return this.turns.take(`${project}/${folder}`, () => this.writeDocument(project, folder, id, value));
  }

  async newId(project: string, kind: Kind): Promise<string> {
    await this.claim(project);
    return this.turns.take(project, async () => takeId(await this.folder(project), kind));
  }

  /** Saves it under a new id, and returns that. */
  addDocument(project: string, kind: Exclude<Kind, 'run'>, value: unknown): Promise<string> {
    return this.turns.take(`${project}/${FOLDERS[kind]}`, async () => {
      const id = await this.newId(project, kind);
      await this.writeDocument(project, FOLDERS[kind], id, value);
      return id;
    });
  }

  deleteDocument(project: string, folder: string, id: string): Promise<void> {
    return this.turns.take(`${project}/${folder}`, async () => {
      await remove(join(await this.writableFolder(project, folder), `${id}.json`));
    });
  }

  async documentIds(project: string, folder: string): Promise<string[]> {
    const names = await visibleNames(await this.path(project, folder));
    return names.filter((name) => name.endsWith('.json')).map((name) => basename(name, '.json'));
  }

  readCase(project: string, id: string, warn?: Warn): Promise<Case> {
    return this.turns.take(`${project}/cases`, async () => {
      const path = await this.path(project, 'cases', `${id}.json`);
      return parseCaseFile(await readWhole(path, MAX_CASE_BYTES), path, warn);
    });
  }

  async runFolder({ project, run }: RunRef): Promise<string> {
    const folder = await this.folder(project);
    return run === OWN_RUN && (await isRunFolder(folder)) ? folder : inside(folder, 'runs', run);
  }

  async summary(id: string, opened?: string): Promise<ProjectSummary> {
    const folder = await this.folder(id);
    const { title, created } = await readProjectFile(folder);
    return { id, title, folder, opened: opened ?? created };
  }

  async list(): Promise<ProjectSummary[]> {
    const recent = await this.recent();
    const ids = new Set([...(await visibleNames(this.workspace.folder)), ...Object.keys(recent)]);
    const found: ProjectSummary[] = [];
    for (const id of ids) {
      const folder = await this.folder(id).catch(() => undefined);
      const opened = recent[id]?.opened;
      // A damaged project stays in sight, so that opening it says what is wrong.
      const unreadable = (): ProjectSummary => ({
        id,
        title: id,
        folder: folder!,
        opened: opened ?? new Date(0).toISOString(),
      });
      if (folder) found.push(await this.summary(id, opened).catch(unreadable));
    }
    return found.sort((a, b) => b.opened.localeCompare(a.opened));
  }

  async create(title: string): Promise<string> {
    await this.workspace.create();
    const slug = slugOf(title);
    const id = await claimFolder(this.workspace.folder, (attempt) => (attempt > 1 ? `${slug}-${attempt}` : slug));
    await writeWhole(join(this.workspace.folder, id, PROJECT_FILE), newProjectText(title));
    return id;
  }

  async rename(project: string, title: string): Promise<void> {
    await this.saveDocument(project, '', 'project', { ...(await readProjectFile(await this.folder(project))), title });
  }

  /** The id of a project or run folder that the user chose in a dialog. The renderer cannot call this. */
  async adopt(chosen: string): Promise<string> {
    let folder = await realpath(chosen);
    const grandparent = dirname(dirname(folder));
    if (basename(dirname(folder)) === 'runs' && (await exists(join(grandparent, PROJECT_FILE)))) folder = grandparent;
    if (!(await isProjectFolder(folder))) {
      throw new InputError(
        folder,
        'This is neither a project nor a run.',
        'Choose a folder with a project.json or run.json.',
      );
    }
    await this.workspace.create();
    if (dirname(folder) === (await realpath(this.workspace.folder))) return basename(folder);
    const id = `@${createHash('sha256').update(folder).digest('hex').slice(0, 16)}`;
    await this.noteOpened(id, folder);
    return id;
  }

  async noteOpened(id: string, folder?: string): Promise<void> {
    await this.workspace.update('recent', recentSchema, (recent = {}) => ({
      ...recent,
      [id]: { folder: folder ?? recent[id]?.folder, opened: new Date().toISOString() },
    }));
  }

  /** Throws if another app has the project, or if it cannot be written. */
  claim(project: string): Promise<void> {
    return this.turns.take(project, async () => {
      const folder = await this.folder(project);
      const claim = this.unlocks.has(project) && ownClaim(folder, PROJECT_LOCK);
      if (claim && !(await isLost(claim))) return;
      // Another machine may have taken the project while this one slept.
      this.unlocks.get(project)?.();
      this.unlocks.delete(project);
      this.unlocks.set(project, await lockFolder(folder, PROJECT_LOCK));
      for (const name of ['cases', 'runs']) await removePartials(await inside(folder, name));
      // On a full disk, runs must still be open to deleting.
      await enterPresentIds(folder).catch(() => {});
    });
  }

  release(): void {
    for (const unlock of this.unlocks.values()) unlock();
    this.unlocks.clear();
  }

  private async writeDocument(project: string, folder: string, id: string, value: unknown): Promise<void> {
    await writeWhole(await inside(await this.writableFolder(project, folder), `${id}.json`), jsonText(value));
  }

  private async recent(): Promise<z.infer<typeof recentSchema>> {
    return (await this.workspace.read('recent', recentSchema)) ?? {};
  }
}
