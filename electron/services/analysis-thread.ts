import { measure, type MeasurementRequest } from '#core/results/analysis/index.ts';
import { openRun } from '#native/files/storage/run-folder.ts';
import { answerJobs } from './job-threads.ts';

export interface AnalysisJob {
  folder: string;
  request: MeasurementRequest;
}

answerJobs(async ({ folder, request }: AnalysisJob) => measure(await openRun(folder), request));
