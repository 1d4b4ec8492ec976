import type { RunRecord } from '#core/project/run.ts';
import type { Fields } from '#core/project/verdict/fields.ts';
import { Judge } from '#core/project/verdict/judge.ts';
import type { Simulation } from '#core/simulation/simulation.ts';
import type { Solver } from '#core/simulation/solver.ts';
import { gatherBox } from '#native/engine/collectives.ts';
import type { Communicator } from '#native/engine/communicator.ts';
import type { History } from './history.ts';
import type { Schedules } from './schedule.ts';

interface Parts {
  simulation: Simulation;
  communicator: Communicator;
  schedules: Schedules;
  record: RunRecord;
  history: History;
}

function fieldsOf(solver: Solver, communicator: Communicator): Fields {
  return {
    grid: solver.grid,
    read: (field, box) => gatherBox(communicator, solver.owned, box, (part) => solver.read(field, part)),
  };
}

/** Keeps the findings of a run's record up to date from a start or a resume. */
export class RunFindings {
  private readonly parts: Parts;
  private readonly solver: Solver;
  private readonly judge: Judge;

  /** The first step is judged anew: a run that paused there took a look that an unbroken run does not. */
  constructor(parts: Parts, solver: Solver) {
    const { simulation, record, history } = parts;
    const earlier = record.findings?.filter(({ step = Infinity }) => step < solver.step);
    this.parts = parts;
    this.solver = solver;
    this.judge = new Judge(simulation, history.rowsBefore(solver.step), earlier);
    record.findings = this.judge.findings;
  }

  /** Collective. Judges the observables of the record, and the fields too if a look is due or the run pauses or ends. */
  async update(isLast: boolean): Promise<void> {
    const { record, communicator, schedules } = this.parts;
    const { step, time } = this.solver;
    this.judge.sample({ ...record.observables, step, time });
    if (isLast || schedules.samples.isFirstSince(schedules.looks, step)) {
      await this.judge.look(fieldsOf(this.solver, communicator));
    }
    record.findings = this.judge.findings;
    record.warning = this.judge.passedLimit ?? record.warning;
  }
}
