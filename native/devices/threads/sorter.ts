import { classify, FULL, isAsleep, mayFallAsleep } from '#native/engine/tiles.ts';
import { CAPACITY } from './layout.ts';
import type { CpuPlan } from './plan.ts';
import type { Runtime } from './runtime.ts';
import { type Script, TaskWriter } from './tasks.ts';

const ACTIVITY = { asleep: 0, awake: 1, full: 2 };
const ACTIVITY_OF = Uint8Array.from({ length: 256 }, (_, tileClass) =>
  tileClass === FULL ? ACTIVITY.full : isAsleep(tileClass) ? ACTIVITY.asleep : ACTIVITY.awake,
);

export function classesIn({ buffer, base }: Runtime, { layout }: CpuPlan): Uint8Array {
  return new Uint8Array(buffer, base + layout.classes, layout.tiles[0] * layout.tiles[1] * layout.tiles[2]);
}

/** Sorts one thread's tiles by the rules of `tiles.ts`, scanning only those whose class can have changed. */
export class Sorter {
  private readonly plan: CpuPlan;
  private readonly script: Script;
  private readonly writer: TaskWriter;
  private readonly classes: Uint8Array;
  private readonly scannedAt: number;
  private readonly scanned: Float64Array;
  private readonly queued: number[] = [];
  /** Pairs of a tile and its new class. */
  private readonly changes: number[] = [];
  private readonly columns: Uint8Array;

  constructor(runtime: Runtime, plan: CpuPlan, script: Script, thread: number) {
    this.plan = plan;
    this.script = script;
    this.writer = new TaskWriter(runtime, plan);
    this.classes = classesIn(runtime, plan);
    this.scannedAt = plan.layout.threads[thread].scanned;
    const results = plan.quiet ? CAPACITY.tasks * (plan.quiet.sleeps.length + 1) : 0;
    this.scanned = new Float64Array(runtime.buffer, runtime.base + this.scannedAt, results);
    this.columns = new Uint8Array(plan.layout.tiles[0] + 2);
  }

  /** Finds the new classes of some rows of tiles. It changes nothing that another thread reads. */
  scan(firstRow: number, endRow: number, completedSteps: number, parity: number): void {
    const { writer, script, classes, columns, queued } = this;
    const { kernel, sleeps } = this.plan.quiet!;
    const width = this.plan.layout.tiles[0];
    const sleepy = mayFallAsleep(completedSteps);
    script.lend(writer);
    for (let row = firstRow; row < endRow; row++) {
      this.gatherActivity(row);
      for (let i = 0; i < width; i++) {
        const own = ACTIVITY_OF[classes[row * width + i]];
        const around = Math.max(columns[i], columns[i + 1], columns[i + 2]);
        if (own === around && own !== ACTIVITY.full && !(sleepy && own === ACTIVITY.awake)) continue;
        writer.selectTiles(row, i, i + 1);
        writer.addRing();
        writer.add(kernel, this.scannedAt + 8 * (sleeps.length + 1) * queued.length);
        queued.push(row * width + i);
        if (!script.hasRoom(writer)) this.classifyQueued(sleepy, parity);
      }
    }
    this.classifyQueued(sleepy, parity);
  }

  /** Once every thread has scanned: sets the classes, and makes both buffers of each newly quiet tile equal. */
  apply(parity: number): void {
    const { writer, script, classes, changes } = this;
    const width = this.plan.layout.tiles[0];
    script.lend(writer);
    for (let index = 0; index < changes.length; index += 2) {
      const tile = changes[index];
      const wasFull = classes[tile] === FULL;
      classes[tile] = changes[index + 1];
      if (!wasFull) continue;
      writer.selectTiles(Math.floor(tile / width), tile % width, (tile % width) + 1);
      for (const field of this.plan.doubled) {
        writer.addImages(2 * field, 2 * field + 1);
        if (!script.hasRoom(writer)) script.runLent(writer, parity);
      }
    }
    script.runLent(writer, parity);
    changes.length = 0;
  }

  private classifyQueued(sleepy: boolean, parity: number): void {
    const rules = this.plan.quiet!;
    this.script.runLent(this.writer, parity);
    this.queued.forEach((tile, index) => {
      const before = this.classes[tile];
      const after = classify(rules, this.scanned, index * (rules.sleeps.length + 1), sleepy || isAsleep(before));
      if (after !== before) this.changes.push(tile, after);
    });
    this.queued.length = 0;
  }

  /** Fills `columns` with the greatest activity among a row of tiles and the rows beside it. */
  private gatherActivity(row: number): void {
    const { columns, classes } = this;
    const { tiles } = this.plan.layout;
    const width = tiles[0];
    columns.fill(ACTIVITY.asleep);
    for (let dk = -1; dk <= 1; dk++) {
      const z = this.neighbour(2, Math.floor(row / tiles[1]) + dk);
      for (let dj = -1; dj <= 1; dj++) {
        const y = this.neighbour(1, (row % tiles[1]) + dj);
        if (y === undefined || z === undefined) continue;
        if (y < 0 || z < 0) return void columns.fill(ACTIVITY.full);
        const start = (z * tiles[1] + y) * width;
        for (let i = 0; i < width; i++) columns[i + 1] = Math.max(columns[i + 1], ACTIVITY_OF[classes[start + i]]);
      }
    }
    if (this.plan.grid.walls[0][0] !== 'periodic') return;
    columns[0] = columns[width];
    columns[width + 1] = columns[1];
  }

  /** Undefined beyond a wall, and -1 beyond a halo, where anything may be going on. */
  private neighbour(axis: number, index: number): number | undefined {
    const { slab, grid, layout } = this.plan;
    const count = layout.tiles[axis];
    if (index >= 0 && index < count) return index;
    if (axis === slab.axis) return slab.neighbours[Number(index > 0)] === undefined ? undefined : -1;
    return grid.walls[axis]?.[0] === 'periodic' ? (index + count) % count : undefined;
  }
}
