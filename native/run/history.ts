import type { FrameEntry } from '#core/project/run.ts';
import type { Row } from '#core/project/verdict/finding.ts';
import type { ObservableInfo } from '#core/simulation/simulation.ts';
import { frameListText, type ListedFrame, readFrameList } from '#native/files/storage/frame-list.ts';
import { readSeries, seriesLine } from '#native/files/storage/series.ts';
import type { Schedules } from './schedule.ts';

/** Puts an entry in order of step, in place of any with the same step. Returns its index. */
function place<Entry extends { step: number }>(entries: Entry[], entry: Entry): number {
  const index = entries.findLastIndex(({ step }) => step < entry.step) + 1;
  entries.splice(index, entries[index]?.step === entry.step ? 1 : 0, entry);
  return index;
}

/**
 * The samples and frames of a run. Those from after the checkpoint stay while a resumed run works up to them again,
 * so that a second interruption loses none.
 */
export class History {
  private readonly observables: readonly ObservableInfo[];
  private readonly columns: string[];
  private lines: { step: number; text: string }[] = [];
  frames: ListedFrame[] = [];

  constructor(observables: readonly ObservableInfo[]) {
    this.observables = observables;
    this.columns = ['step', 'time', ...observables.map(({ name }) => name)];
  }

  /** Leaves out the sample and frame that were taken at a pause, which an unbroken run does not have. */
  async load(folder: string, schedules: Schedules): Promise<void> {
    const series = await readSeries(folder);
    series.step.forEach((step, index) => {
      const row = Object.fromEntries(this.columns.map((name) => [name, series[name]?.[index]]));
      if (schedules.samples.includes(step)) this.addRow(row);
    });
    this.frames = (await readFrameList(folder)).filter(({ step }) => schedules.frames.includes(step));
  }

  /** Every observable, with the rates taken since the sample before. At the first sample they are 0. */
  withRates(step: number, time: number, observed: Row): Row {
    const before = this.lines.findLast((line) => line.step < step)?.text.split(',');
    const change = (name: string, now: number): number => now - Number(before![this.columns.indexOf(name)]);
    const rate = (name: string): number => (before ? change(name, observed[name]) / change('time', time) : 0);
    return Object.fromEntries(
      this.observables.map(({ name, rateOf }) => [name, rateOf ? rate(rateOf) : observed[name]]),
    );
  }

  rowsBefore(step: number): Row[] {
    return this.lines
      .filter((line) => line.step < step)
      .map(({ text }) =>
        Object.fromEntries(text.split(',').map((cell, column) => [this.columns[column], Number(cell)])),
      );
  }

  addRow(row: Row): void {
    place(this.lines, { step: row.step, text: seriesLine(this.columns, row) });
  }

  addFrame(frame: ListedFrame): FrameEntry {
    return { index: place(this.frames, frame), step: frame.step, time: frame.time };
  }

  dropAfter(last: number): void {
    this.lines = this.lines.filter(({ step }) => step <= last);
    this.frames = this.frames.filter(({ step }) => step <= last);
  }

  seriesText(): string {
    return `${this.columns.join(',')}\n${this.lines.map(({ text }) => text).join('')}`;
  }

  frameListText(): string {
    return frameListText(this.frames);
  }
}
