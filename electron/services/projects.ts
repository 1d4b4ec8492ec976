import { z } from 'zod';
import type { Project, ProjectApi } from '#core/api/projects.ts';
import type { Problem } from '#core/errors.ts';
import { asProblem } from '#native/files/storage/failure.ts';
import { inside, namesIn } from '#native/files/storage/files.ts';
import { checkUnlocked } from '#native/files/storage/lock.ts';
import { isRunFolder } from '#native/files/storage/record.ts';
import { describeMachine } from '#native/run/machine.ts';
import { visibleNames } from './project-files.ts';
import { OWN_RUN, PROJECT_LOCK } from './project-store.ts';
import { caseInput, type Context, type Handlers, idInput, projectInput, titleInput } from './service.ts';

const FILES_AT_ONCE = 32;
const MAX_PREFERENCES = 2000;
const preferencesSchema = z.record(z.string(), z.string());

/** Reads each id. One that fails becomes a problem, and spoils nothing else. */
async function readEach<T>(
  ids: string[],
  problems: Problem[],
  read: (id: string) => Promise<T | undefined>,
): Promise<T[]> {
  const found: (T | undefined)[] = [];
  const attempt = (id: string): Promise<T | undefined> =>
    read(id).catch((error) => void problems.push(asProblem(error)));
  for (let start = 0; start < ids.length; start += FILES_AT_ONCE) {
    found.push(...(await Promise.all(ids.slice(start, start + FILES_AT_ONCE).map(attempt))));
  }
  return found.filter((entry) => entry !== undefined);
}

async function openProject({ projects, queue }: Context, project: string): Promise<Project> {
  const summary = await projects.summary(project, new Date().toISOString());
  const { folder } = summary;
  const problems: Problem[] = [];
  // One that is open elsewhere is refused; one that is merely read-only can still be looked at.
  await projects.claim(project).catch(async (error) => {
    await checkUnlocked(folder, PROJECT_LOCK);
    problems.push(asProblem(error));
  });
  await projects.noteOpened(project).catch(() => {});

  const cases = await readEach(await projects.documentIds(project, 'cases'), problems, async (id) => ({
    id,
    case: await projects.readCase(project, id, (doubt) => problems.push(doubt)),
  }));
  const runIds = [
    ...((await isRunFolder(folder)) ? [OWN_RUN] : []),
    ...(await visibleNames(await inside(folder, 'runs'))),
  ];
  const runs = await readEach(runIds, problems, async (id) => {
    const place = id === OWN_RUN ? folder : await inside(folder, 'runs', id);
    // A stray file, or a folder that a kill left before the run began, is no run.
    const names = await namesIn(place).catch((): string[] => []);
    if (!names.includes('run.json') && !names.includes('frames')) return undefined;
    return { id, record: await queue.record({ project, run: id }, place) };
  });
  return { ...summary, cases, runs, problems };
}

export function projectHandlers(context: Context): Handlers<ProjectApi> {
  const { projects, workspace } = context;
  const caseRef = projectInput.extend({ id: idInput });
  return {
    'machine.describe': { input: z.null(), run: () => describeMachine(workspace.folder) },
    'projects.list': { input: z.null(), run: () => projects.list() },
    'projects.create': {
      input: z.object({ title: titleInput }),
      run: async ({ title }) => openProject(context, await projects.create(title)),
    },
    'projects.open': { input: projectInput, run: ({ project }) => openProject(context, project) },
    'projects.rename': {
      input: projectInput.extend({ title: titleInput }),
      run: ({ project, title }) => projects.rename(project, title),
    },
    'cases.add': {
      input: projectInput.extend({ case: caseInput }),
      run: (input) => projects.addDocument(input.project, 'case', input.case),
    },
    'cases.save': {
      input: caseRef.extend({ case: caseInput }),
      run: (input) => projects.saveDocument(input.project, 'cases', input.id, input.case),
    },
    'cases.delete': { input: caseRef, run: ({ project, id }) => projects.deleteDocument(project, 'cases', id) },
    'preferences.read': {
      input: z.null(),
      run: async () => (await workspace.read('preferences', preferencesSchema)) ?? {},
    },
    'preferences.write': {
      input: z.object({ key: z.string().max(600), value: z.string().max(100_000) }),
      run: ({ key, value }) =>
        workspace.update('preferences', preferencesSchema, (stored = {}) => {
          const others = Object.entries(stored).filter(([name]) => name !== key);
          return Object.fromEntries([...others.slice(-MAX_PREFERENCES), [key, value]]);
        }),
    },
  };
}
