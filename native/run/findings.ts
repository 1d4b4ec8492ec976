import { intersect, volumeOf } from '#core/language/grid/grid.ts';
import type { RunRecord } from '#core/project/run.ts';
import type { Fields } from '#core/project/verdict/fields.ts';
import { Judge } from '#core/project/verdict/judge.ts';
import type { Simulation } from '#core/simulation/simulation.ts';
import { gatherNumbers } from '#native/engine/collectives.ts';
import type { Solver } from '#core/simulation/solver.ts';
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
    async read(field, box) {
      const own = intersect(box, solver.owned);
      const values = volumeOf(own) > 0 ? await solver.read(field, own) : new Float64Array();
      if (communicator.size === 1) return values;
      // Slabs follow one another in storage order, so their shares just join.
      return Float64Array.from(gatherNumbers(communicator, values).flatMap((share) => [...share]));
    },
  };
}

/** Keeps the findings of a run's record up to date through one sitting. */
export class Judging {
  private readonly parts: Parts;
  private readonly solver: Solver;
  private readonly judge: Judge;

  /** The first step is judged anew: an earlier sitting that ended there took a look that an unbroken run does not. */
  constructor(parts: Parts, solver: Solver) {
    const { simulation, record, history } = parts;
    const earlier = record.findings?.filter(({ step = Infinity }) => step < solver.step);
    this.parts = parts;
    this.solver = solver;
    this.judge = new Judge(simulation, history.rowsBefore(solver.step), earlier);
    record.findings = this.judge.findings;
  }

  /** Collective. Judges the observables of the record, and the fields too if a look is due or the sitting ends. */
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
