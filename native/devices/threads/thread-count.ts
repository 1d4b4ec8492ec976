/** Long enough to hold several of the system's time slices, which is when a busy neighbour shows. */
const SPELL_MILLISECONDS = 30;
/** More threads must gain this much, so that a tie leaves the cores to other programs. */
const WORTHWHILE = 1.03;
/** Spells between trials. Each trial that fails doubles them, so trials take a few per cent of the time at most. */
const PATIENCE = { least: 2, most: 24 };
/** Spells before the first trial. A new thread is slow until its JavaScript has been compiled. */
const WARM_UP = 5;
/** A spell this much slower than the last means that something has changed, and brings the next trial forward. */
const SETBACK = 0.7;

/** Starting threads and warming them up loses about 0.2 s, so a run times itself alone until it has long to go. */
const START = { spellMilliseconds: 150, worthMilliseconds: 1500 };

/** How many threads a run uses. Now and then it tries half or twice as many for a spell, and keeps the faster count. */
export class ThreadCount {
  /** For the work that comes next. */
  current: number;
  private readonly ladder: number[] = [];
  private rung: number;
  private direction = -1;
  /** Work in a millisecond on `rung`, in its last spells. */
  private rate = 0;
  private patience = PATIENCE.least;
  private spellsToTrial = WARM_UP;
  private work = 0;
  private milliseconds = 0;
  private isAlone: boolean;

  /** If `isAsked`, all threads work from the start. */
  constructor(most: number, isAsked: boolean) {
    for (let threads = most; threads > 1; threads = Math.ceil(threads / 2)) this.ladder.unshift(threads);
    this.ladder.unshift(1);
    this.rung = this.ladder.length - 1;
    this.isAlone = !isAsked;
    this.current = isAsked ? most : 1;
  }

  /** Notes work that was done with `current` threads, in any unit, and the work that is still to come. */
  record(work: number, milliseconds: number, workLeft: number): void {
    this.work += work;
    this.milliseconds += milliseconds;
    if (this.milliseconds < (this.isAlone ? START.spellMilliseconds : SPELL_MILLISECONDS) || this.ladder.length === 1)
      return;
    const rate = this.work / this.milliseconds;
    this.work = this.milliseconds = 0;
    if (this.isAlone) this.considerStart(workLeft / rate);
    else if (this.current === this.ladder[this.rung]) this.endSpell(rate);
    else this.endTrial(rate);
  }

  private considerStart(millisecondsLeft: number): void {
    // A run that has been lengthened is past the only end that it knows.
    if (millisecondsLeft >= 0 && millisecondsLeft < START.worthMilliseconds) return;
    this.isAlone = false;
    this.current = this.ladder[this.rung];
  }

  private endSpell(rate: number): void {
    const isSetBack = rate < SETBACK * this.rate && this.rung > 0;
    if (isSetBack) [this.direction, this.spellsToTrial] = [-1, Math.min(this.spellsToTrial, PATIENCE.least)];
    this.rate = this.rate > 0 ? (this.rate + rate) / 2 : rate;
    this.spellsToTrial--;
    if (this.spellsToTrial > 0) return;
    if (this.ladder[this.rung + this.direction] === undefined) this.direction *= -1;
    this.current = this.ladder[this.rung + this.direction];
  }

  private endTrial(rate: number): void {
    const isBetter = this.direction > 0 ? rate > WORTHWHILE * this.rate : WORTHWHILE * rate > this.rate;
    if (isBetter) [this.rung, this.rate] = [this.rung + this.direction, rate];
    else this.direction *= -1;
    this.patience = isBetter ? PATIENCE.least : Math.min(PATIENCE.most, 2 * this.patience);
    this.spellsToTrial = this.patience;
    this.current = this.ladder[this.rung];
  }
}
