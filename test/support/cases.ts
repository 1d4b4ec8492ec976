// The helpers of validation, for tests that hold whole cases and name a device.
import { caseOfTrial, createLab } from '#core/project/validation.ts';
import * as runs from '#core/simulation/validation/runs.ts';
import * as trials from '#core/simulation/validation/trial.ts';
import { openSolver } from '#native/run/open-solver.ts';

export const labOn = (device) => createLab(openSolver, device);

export const caseOf = (model, sections, changes?) => caseOfTrial(trials.caseOf(model, sections, changes));
export const presetWith = (id, changes?) => caseOfTrial(trials.presetWith(id, changes));

const forCases =
  (run) =>
  (settings, device, ...rest) =>
    run(trials.caseOf(settings.model, settings), labOn(device), ...rest);

export const withSolver = forCases(runs.withSolver);
export const seriesOf = forCases(runs.seriesOf);
export const endStateOf = forCases(runs.endStateOf);
export const runOnMesh = forCases(runs.runOnMesh);
