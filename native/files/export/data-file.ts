import { zipSync } from 'fflate';
import { exportData } from '#core/results/export/data.ts';
import type { ExportRequest } from '#core/results/export/request.ts';
import { openRun } from '../storage/run-folder.ts';
import { pfhubFiles } from './pfhub.ts';

/** The data of run folders as one file. PFHub's several files come zipped. */
export async function dataFile(folders: readonly string[], request: ExportRequest): Promise<Uint8Array> {
  if (request.format === 'pfhub') return zipSync((await pfhubFiles(folders, request.benchmark)).files);
  return exportData(await Promise.all(folders.map(openRun)), request);
}
