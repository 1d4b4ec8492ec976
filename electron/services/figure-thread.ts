import type { InputOf } from '#core/api/api.ts';
import { InputError } from '#core/errors.ts';
import type { StoredRun } from '#core/project/stored-run.ts';
import { dataFile } from '#native/files/export/data-file.ts';
import { exportFigure, previewFigure } from '#native/files/figure/files.ts';
import { initialFromFile, initialFromRun } from '#native/files/import/initial.ts';
import { openRun } from '#native/files/storage/run-folder.ts';
import { answerJobs } from './job-threads.ts';

type Call = 'figures.preview' | 'figures.export' | 'exports.data' | 'initial.fromFile' | 'initial.fromRun';

/** A call, with the folder of each run that it names. */
export type FigureJob = { [M in Call]: { method: M; input: InputOf<M>; folders: Map<string, string> } }[Call];

answerJobs(async ({ method, input, folders }: FigureJob) => {
  function folderOf(run: string): string {
    const folder = folders.get(run);
    if (folder) return folder;
    throw new InputError('run', 'Its run is not in the project any more.', 'Choose another run.');
  }
  const open = async (run: string): Promise<StoredRun> => openRun(folderOf(run));
  switch (method) {
    case 'figures.preview':
      return previewFigure(input.figure, input.pixels, open, input.moment);
    case 'figures.export':
      return (await exportFigure(input.figure, input.format, open)).bytes;
    case 'exports.data':
      return dataFile([input.run, ...(input.others ?? [])].map(folderOf), input.request);
    case 'initial.fromFile':
      return initialFromFile(input.case, input.name, input.bytes, input.field);
    case 'initial.fromRun':
      return initialFromRun(input.case, folderOf(input.run), input.frame, input.field);
  }
});
