import { classify, FULL, isAsleep } from '#native/engine/tiles.ts';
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

/** Sorts bands of tiles by the rules of `tiles.ts`, scanning only those whose class can have changed. */
export class Sorter {
  private readonly plan: CpuPlan;
  private readonly script: Script;
  private readonly writer: TaskWriter;
  private readonly classes: Uint8Array;
  private readonly scannedAt: number;
  private readonly scanned: Float64Array;
  private readonly queued: number[] = [];
  /** For each tile, its new class plus one, or zero if it keeps its class; then for each band whether any changes. */
  private readonly changes: Uint8Array;
  /** For each band: the activity that all its tiles have, or `full` if they differ. */
  private readonly activities: Uint8Array;
  private readonly columns: Uint8Array;

  constructor(runtime: Runtime, plan: CpuPlan, script: Script, thread: number) {
    this.plan = plan;
    this.script = script;
    this.writer = new TaskWriter(runtime, plan);
    this.classes = classesIn(runtime, plan);
    this.changes = new Uint8Array(
      runtime.buffer,
      runtime.base + plan.layout.changes,
      this.classes.length + plan.layout.bands,
    );
    this.activities = new Uint8Array(runtime.buffer, runtime.base + plan.layout.bandActivities, plan.layout.bands);
    this.scannedAt = plan.layout.threads[thread].scanned;
    const results = plan.quiet ? CAPACITY.tasks * (plan.quiet.sleeps.length + 1) : 0;
    this.scanned = new Float64Array(runtime.buffer, runtime.base + this.scannedAt, results);
    this.columns = new Uint8Array(plan.layout.tiles[0] + 2);
  }

  /** Finds the new classes of some bands. It changes nothing that another thread reads. */
  scan(first: number, end: number, sleepy: boolean, parity: number): void {
    const { writer, script, classes, columns, queued } = this;
    const { kernel, sleeps } = this.plan.quiet!;
    const width = this.plan.layout.tiles[0];
    const { rowsPerBand } = this.plan.layout;
    script.lend(writer);
    for (let row = first * rowsPerBand; row < end * rowsPerBand; row++) {
      if (this.isSettled(Math.floor(row / rowsPerBand), sleepy)) continue;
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

  hasChanged(band: number): boolean {
    return this.changes[this.classes.length + band] > 0;
  }

  tilesOfChangedBands(): number {
    const { tiles, rowsPerBand, bands } = this.plan.layout;
    let changed = 0;
    for (let band = 0; band < bands; band++) changed += Number(this.hasChanged(band));
    return changed * rowsPerBand * tiles[0];
  }

  /** Once all bands are scanned: sets the classes of one, and makes both buffers of each newly quiet tile equal. */
  apply(band: number, parity: number): void {
    const { writer, script, classes, changes } = this;
    const width = this.plan.layout.tiles[0];
    const perBand = width * this.plan.layout.rowsPerBand;
    script.lend(writer);
    for (let tile = band * perBand; tile < (band + 1) * perBand; tile++) {
      if (changes[tile] === 0) continue;
      const wasFull = classes[tile] === FULL;
      classes[tile] = changes[tile] - 1;
      changes[tile] = 0;
      if (!wasFull) continue;
      writer.selectTiles(Math.floor(tile / width), tile % width, (tile % width) + 1);
      for (const field of this.plan.doubled) {
        writer.addImages(2 * field, 2 * field + 1);
        if (!script.hasRoom(writer)) script.runLent(writer, parity);
      }
    }
    script.runLent(writer, parity);
    changes[classes.length + band] = 0;
  }

  /** To be called whenever a band's classes have changed. */
  summarise(band: number): void {
    const perBand = this.plan.layout.tiles[0] * this.plan.layout.rowsPerBand;
    const own = this.classes.subarray(band * perBand, (band + 1) * perBand);
    const activity = ACTIVITY_OF[own[0]];
    this.activities[band] = own.every((tileClass) => ACTIVITY_OF[tileClass] === activity) ? activity : ACTIVITY.full;
  }

  /** Whether no tile of a band needs a scan, because it and the bands beside it are alike throughout. */
  private isSettled(band: number, sleepy: boolean): boolean {
    const own = this.activities[band];
    if (own === ACTIVITY.full || (sleepy && own === ACTIVITY.awake)) return false;
    const isAlike = (index: number): boolean => {
      const other = this.neighbour(this.plan.slab.axis, index);
      return other === undefined || this.activities[other] === own;
    };
    return isAlike(band - 1) && isAlike(band + 1);
  }

  private classifyQueued(sleepy: boolean, parity: number): void {
    const rules = this.plan.quiet!;
    const { tiles, rowsPerBand } = this.plan.layout;
    this.script.runLent(this.writer, parity);
    this.queued.forEach((tile, index) => {
      const before = this.classes[tile];
      const after = classify(rules, this.scanned, index * (rules.sleeps.length + 1), sleepy || isAsleep(before));
      if (after === before) return;
      this.changes[tile] = after + 1;
      this.changes[this.classes.length + Math.floor(tile / (tiles[0] * rowsPerBand))] = 1;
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
    if (axis === slab.axis && slab.neighbours[Number(index > 0)] !== undefined) return -1;
    return grid.walls[axis]?.[0] === 'periodic' ? (index + count) % count : undefined;
  }
}
