import type { Members, ValuesOf } from '#core/language/parameters/spec.ts';
import type { DeviceChoice } from '../device.ts';
import type { Simulation } from '../simulation.ts';
import type { Checkpoint, Solver } from '../solver.ts';
import type { Check } from './result.ts';
import type { Trial } from './trial.ts';

/** What a validation case is handed: the product's own way from a case to its solver. */
export interface Lab {
  readonly device: DeviceChoice;
  /** The same on another device. */
  on(device: DeviceChoice): Lab;
  /** With all defaults filled in. `sections` are those of the trial's model. */
  settings<Sections extends Members>(trial: Trial, sections: Sections): ValuesOf<Sections> & { seed: number };
  prepare(trial: Trial): Simulation;
  twinOf(trial: Trial): Trial;
  open(simulation: Simulation, checkpoint?: Checkpoint): Promise<Solver>;
}

/** Runs the product's own solver and holds it against published or exact values. */
export interface ValidationCase {
  id: string;
  title: string;
  /** Authors and year. */
  source: string;
  /** Too slow for the tests: it runs under `validate --full` only. */
  full?: boolean;
  run(lab: Lab): Promise<Check[]>;
}
