import type { Members, ValuesOf } from '#core/language/parameters/spec.ts';
import { CALPHAD_CASES } from '#core/physics/calphad/validation.ts';
import { NEEDLE_THEORY_CASE } from '#core/physics/theory/validation/needle.ts';
import { STEADY_THEORY_CASES } from '#core/physics/theory/validation/steady.ts';
import type { DeviceChoice } from '#core/simulation/device.ts';
import type { Simulation } from '#core/simulation/simulation.ts';
import type { Checkpoint, Solver } from '#core/simulation/solver.ts';
import type { Lab, ValidationCase } from '#core/simulation/validation/case.ts';
import { passes, type ValidationResult } from '#core/simulation/validation/result.ts';
import { caseOf, type Trial } from '#core/simulation/validation/trial.ts';
import { type Case, CASE_FORMAT, prepareCase, readCase, twinCase, withSettings } from './case.ts';
import { modelById, MODELS } from './models.ts';
import { caseOfPreset, presetById } from './presets.ts';

export type OpenSolver = (
  simulation: Simulation,
  options: DeviceChoice & { checkpoint?: Checkpoint },
) => Promise<Solver>;

export async function validationCases(): Promise<ValidationCase[]> {
  const ofModels = await Promise.all(MODELS.map(async (model) => (await model.validation()).CASES));
  return [...CALPHAD_CASES, ...STEADY_THEORY_CASES, NEEDLE_THEORY_CASE, ...ofModels.flat()];
}

export function caseOfTrial({ start, changes }: Trial): Case {
  const original =
    'preset' in start
      ? caseOfPreset(presetById(start.preset))
      : readCase({ format: CASE_FORMAT, model: start.model, ...start.sections });
  return changes.reduce(withSettings, original);
}

export function createLab(openSolver: OpenSolver, device: DeviceChoice): Lab {
  return {
    device,
    on: (other) => createLab(openSolver, other),
    settings<Sections extends Members>(trial: Trial, sections: Sections) {
      const settings = caseOfTrial(trial);
      if (modelById(settings.model).sections !== sections)
        throw new Error(`These are not the sections of ${settings.model}.`);
      return settings as Case & ValuesOf<Sections>;
    },
    prepare: (trial) => prepareCase(caseOfTrial(trial)),
    twinOf(trial) {
      const original = caseOfTrial(trial);
      const twin = twinCase(original, prepareCase(original).twin!);
      return caseOf(twin.model, twin);
    },
    open: (simulation, checkpoint) => openSolver(simulation, { ...device, checkpoint }),
  };
}

export async function runValidationCase(entry: ValidationCase, lab: Lab): Promise<ValidationResult[]> {
  return (await entry.run(lab)).map((check) => {
    const { name, ...figures } = check;
    return { id: `${entry.id}/${name}`, source: entry.source, ...figures, pass: passes(check) };
  });
}
