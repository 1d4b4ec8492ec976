import { z } from 'zod';
import type { FigureApi } from '#core/api/figures.ts';
import type { Problem } from '#core/errors.ts';
import { INITIAL_LIMITS } from '#core/project/initial/section.ts';
import { EXPORT_FORMATS, type ExportFormat } from '#core/results/export/request.ts';
import { type Figure, FIGURE_FILES, readFigure, runsOf } from '#core/results/figure/document.ts';
import { readFigureFile } from '#native/files/figure/document.ts';
import { asProblem } from '#native/files/storage/failure.ts';
import { isRunFolder } from '#native/files/storage/record.ts';
import type { FigureJob } from './figure-thread.ts';
import { FOLDERS } from './identities.ts';
import { JobThreads } from './job-threads.ts';
import type { ProjectStore } from './project-store.ts';
import { caseInput, type Context, type Handlers, idInput, projectInput, runInput } from './service.ts';
import { Turns } from './turns.ts';

const FOLDER = FOLDERS.figure;
const MAX_RUNS = 100;

const nameInput = z.string().max(255);
const figureInput = projectInput.extend({ figure: z.unknown().transform((stored) => readFigure(stored)) });
const requestInput = z.object({
  format: z.enum(Object.keys(EXPORT_FORMATS) as ExportFormat[]),
  frame: z.union([z.int(), z.literal('all')]).optional(),
  fields: z.array(nameInput).max(64).optional(),
  series: z.boolean().optional(),
  mirror: z.boolean().optional(),
  level: z.number().optional(),
  benchmark: nameInput.optional(),
});
const targetInput = z.object({ case: caseInput, field: nameInput.optional() });

export async function listFigures(
  projects: ProjectStore,
  project: string,
): Promise<ReturnType<FigureApi['figures.list']>> {
  const [figures, problems]: [{ id: string; figure: Figure }[], Problem[]] = [[], []];
  for (const id of await projects.documentIds(project, FOLDER)) {
    try {
      const path = await projects.path(project, FOLDER, `${id}.json`);
      figures.push({ id, figure: await readFigureFile(path, (doubt) => problems.push(doubt)) });
    } catch (error) {
      problems.push(asProblem(error));
    }
  }
  return { figures, problems };
}

export function figureHandlers({ projects, closing }: Context): Handlers<FigureApi> {
  const threads = new JobThreads<FigureJob>('figures', closing);
  const turns = new Turns();
  // One job of each kind at a time bounds the memory, and lets the preview go on during an export.
  const perform = <Result>(job: FigureJob): Promise<Result> =>
    turns.take(job.method, () => threads.run<Result>(job, closing));

  async function foldersOf(project: string, runs: string[]): Promise<Map<string, string>> {
    const folders = new Map<string, string>();
    for (const run of runs.filter((id) => idInput.safeParse(id).success)) {
      const folder = await projects.runFolder({ project, run });
      if (await isRunFolder(folder)) folders.set(run, folder);
    }
    return folders;
  }

  return {
    'figures.list': { input: projectInput, run: ({ project }) => listFigures(projects, project) },
    'figures.add': {
      input: figureInput,
      run: ({ project, figure }) => projects.addDocument(project, 'figure', figure),
    },
    'figures.save': {
      input: figureInput.extend({ id: idInput }),
      run: ({ project, id, figure }) => projects.saveDocument(project, FOLDER, id, figure),
    },
    'figures.delete': {
      input: projectInput.extend({ id: idInput }),
      run: ({ project, id }) => projects.deleteDocument(project, FOLDER, id),
    },
    'figures.preview': {
      input: figureInput.extend({ pixels: z.int().min(16).max(4096), moment: z.number().optional() }),
      run: async (input) =>
        perform({ method: 'figures.preview', input, folders: await foldersOf(input.project, runsOf(input.figure)) }),
    },
    'figures.export': {
      input: figureInput.extend({ format: z.enum(FIGURE_FILES) }),
      run: async (input) =>
        perform({ method: 'figures.export', input, folders: await foldersOf(input.project, runsOf(input.figure)) }),
    },
    'exports.data': {
      input: runInput.extend({ request: requestInput, others: z.array(idInput).max(MAX_RUNS).optional() }),
      async run(input) {
        return perform({
          method: 'exports.data',
          input,
          folders: await foldersOf(input.project, [input.run, ...(input.others ?? [])]),
        });
      },
    },
    'initial.fromFile': {
      input: targetInput.extend({
        name: nameInput,
        bytes: z
          .instanceof(Uint8Array)
          .refine(({ length }) => length <= INITIAL_LIMITS.fileBytes, 'The file is too large'),
      }),
      run: (input) => perform({ method: 'initial.fromFile', input, folders: new Map() }),
    },
    'initial.fromRun': {
      input: runInput.extend({ ...targetInput.shape, frame: z.int() }),
      run: async (input) =>
        perform({ method: 'initial.fromRun', input, folders: await foldersOf(input.project, [input.run]) }),
    },
  };
}
