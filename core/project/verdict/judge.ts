import type { Problem } from '#core/errors.ts';
import { triple } from '#core/language/grid/grid.ts';
import { formatQuantity } from '#core/language/parameters/units.ts';
import type { Simulation } from '#core/simulation/simulation.ts';
import type { Tip, Validity } from '#core/simulation/validity.ts';
import type { RunFinding } from '../run.ts';
import type { Front } from '../stored-run.ts';
import { findApex, radiusAt } from './apex.ts';
import type { Fields } from './fields.ts';
import { type Row, type Verdict, warningsAmong } from './finding.ts';
import { hasGrown, judgeColdEnd, judgeMotion, judgeOtherPhase, judgeResolution } from './front.ts';
import { type HistoryRule, historyRules } from './histories.ts';
import { judgeWalls } from './walls.ts';

/** After one of these a tip is no free tip, and its speed and shape say nothing of the grid. */
const ENDS_GROWTH = ['wall', 'short-window', 'left-window', 'melted'];
/** The speed is the mean over this last part of the run so far. */
const SPEED_WINDOW = 0.1;

/**
 * Holds a run against its model's `Validity`. What it finds follows from the samples and the fields at the steps that
 * it is shown, so a resumed run finds what an unbroken one does.
 */
export class Judge {
  private readonly simulation: Simulation;
  private readonly validity: Validity;
  private readonly rules: HistoryRule[];
  private readonly rows: Row[] = [];
  private readonly found: RunFinding[];

  /** A resumed run gives the samples and the findings from before the step at which it goes on. */
  constructor(simulation: Simulation, rows: readonly Row[] = [], found: readonly RunFinding[] = []) {
    this.simulation = simulation;
    this.validity = simulation.validity?.() ?? {};
    this.rules = historyRules(this.validity, simulation);
    this.found = [...found];
    for (const row of rows) this.sample(row);
  }

  /** Pre-flight's warnings, then the run's own in the order in which they came. */
  get findings(): RunFinding[] {
    const before = warningsAmong(this.simulation.findings).map((finding) => ({ kind: 'pre-flight', ...finding }));
    return [...before, ...this.found];
  }

  /** The first of the model's `limits` that was passed. */
  get passedLimit(): Problem | undefined {
    const passed = this.found.find(({ kind }) => kind.startsWith('limit:'));
    return passed && { place: passed.place, cause: passed.cause, remedy: passed.remedy };
  }

  sample(row: Row): void {
    this.rows.push(row);
    this.keep(this.rules.flatMap((rule) => rule(row) ?? []));
  }

  /**
   * Looks at the fields of the last sample. Only the first rank knows the earlier samples and findings, so what is
   * read must not depend on them.
   */
  async look(fields: Fields): Promise<void> {
    const { simulation, rows } = this;
    const { tip, motion, otherPhase } = this.validity;
    const { front } = simulation.physics;
    const now = rows.at(-1)!;
    if (front && tip) await this.lookAtTip(fields, front, tip);
    if (front && otherPhase) this.keep(await judgeOtherPhase(otherPhase, fields, simulation, front, now));
    if (motion && this.isFree) this.keep(judgeMotion(motion, rows, simulation.units.time));
  }

  private get isFree(): boolean {
    return !this.found.some(({ kind }) => ENDS_GROWTH.includes(kind));
  }

  private async lookAtTip(fields: Fields, front: Front, tip: Tip): Promise<void> {
    const { simulation, rows } = this;
    const { from, along, resolution } = tip;
    const { tipPosition: position, tipRadius, time } = rows.at(-1)!;
    const earlier = rows.findLast((row) => row.time <= (1 - SPEED_WINDOW) * time) ?? rows[0];
    const speed = (position - earlier.tipPosition) / (time - earlier.time) || 0;
    this.keep(judgeColdEnd(fields, simulation, { tip, front, position, speed }));
    if (!(position > 0)) return;
    const onAxis = along && triple((axis) => from[axis] + position * along[axis]);
    const apex = onAxis && (await findApex(fields, front, onAxis, along));
    this.keep(await judgeWalls(fields, simulation, { tip, front, position, speed, apex }));
    if (!resolution) return;
    const isCoarser = fields.grid.spacing[0] > 1.5 * resolution.spacing;
    const fitted = apex && !isCoarser ? await radiusAt(fields, front, apex, along) : NaN;
    const radius = Math.min(...[fitted, tipRadius].filter((known) => known > 0));
    if (this.isFree && hasGrown(resolution, earlier.tipPosition - rows[0].tipPosition)) {
      this.keep(judgeResolution(resolution, radius, speed, simulation.units.length));
    }
  }

  private keep(verdicts: readonly Verdict[]): void {
    const { step, time } = this.rows.at(-1)!;
    for (const verdict of verdicts) {
      if (this.found.some(({ kind }) => kind === verdict.kind)) continue;
      const cause = `At t = ${formatQuantity(time, this.simulation.units.time)}: ${verdict.cause}`;
      this.found.push({ ...verdict, cause, step, time });
    }
  }
}
