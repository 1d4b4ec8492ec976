// The slow parts of a case. They share one script, since each would carry all the models.
import { type Case, prepareCase } from '#core/project/case.ts';
import { initialSurface, type SurfaceRequest } from '../setup/initial-surface.ts';
import { answerWith } from './background-worker.ts';

answerWith((request: SurfaceRequest | { settings: Case; theory: number }) =>
  'theory' in request ? prepareCase(request.settings).theory![request.theory].compute() : initialSurface(request),
);
