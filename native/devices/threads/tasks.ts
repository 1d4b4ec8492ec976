import type { Box } from '#core/language/grid/grid.ts';
import { CAPACITY, COPY_KERNEL, DIRECTIONS, ENTRY, TASK } from './layout.ts';
import type { CpuPlan } from './plan.ts';
import type { Runtime } from './runtime.ts';

/** The part of the shared memory that lies before the fields, as integers. */
export function controlWords({ buffer, base }: Runtime, { layout }: CpuPlan): Int32Array {
  return new Int32Array(buffer, base, layout.threads.at(-1)!.scratch / 4);
}

/** Writes tasks into the shared memory. It runs at every sort, so it allocates nothing. */
export class TaskWriter {
  /** The cells that the next tasks are about. */
  readonly from = new Int32Array(3);
  readonly to = new Int32Array(3);
  /** The byte address of the next task. */
  address = 0;
  private readonly words: Int32Array;
  private readonly plan: CpuPlan;
  /** For each axis and side: the step from a cell at the wall to its image. Zero where halos do the job. */
  private readonly steps = new Int32Array(6);

  constructor(runtime: Runtime, plan: CpuPlan) {
    this.words = controlWords(runtime, plan);
    this.plan = plan;
    plan.grid.walls.forEach(([lower], axis) => {
      const across = axis === plan.slab.axis && !plan.wraps ? 0 : plan.grid.cells[axis];
      const step = plan.layout.strides[axis] * (lower === 'periodic' ? across : -1);
      this.steps.set([step, -step], 2 * axis);
    });
  }

  selectBox({ from, to }: Box): void {
    this.from.set(from);
    this.to.set(to);
  }

  /** Tiles `first` up to `end` of one row of the slab's tiles. */
  selectTiles(row: number, first: number, end: number): void {
    const { tile, tiles } = this.plan.layout;
    const { box } = this.plan.slab;
    const { from, to } = this;
    from[0] = first * tile[0];
    from[1] = box.from[1] + (row % tiles[1]) * tile[1];
    from[2] = box.from[2] + Math.floor(row / tiles[1]) * tile[2];
    to[0] = Math.min(box.to[0], end * tile[0]);
    to[1] = Math.min(box.to[1], from[1] + tile[1]);
    to[2] = Math.min(box.to[2], from[2] + tile[2]);
  }

  addRing(): void {
    for (let axis = 0; axis < this.plan.grid.cells.length; axis++) {
      this.from[axis]--;
      this.to[axis]++;
    }
  }

  /** Returns the index of the task's first word. */
  add(kernel: number, results = 0): number {
    const { words, from, to } = this;
    const at = this.address >> 2;
    words[at + TASK.kernel] = kernel;
    for (let axis = 0; axis < 3; axis++) {
      words[at + TASK.from + axis] = from[axis];
      words[at + TASK.size + axis] = to[axis] - from[axis];
    }
    words[at + TASK.results] = results;
    this.address += 4 * TASK.length;
    return at;
  }

  /** Sets the ghost cells that are images of the selected cells. Between two slots it copies those cells as well. */
  addImages(source: number, target: number): void {
    const alongX = this.sidesTouched(0);
    const alongY = this.sidesTouched(1);
    const alongZ = this.sidesTouched(2);
    for (let z = 0; alongZ >> z; z++) {
      for (let y = 0; alongY >> y; y++) {
        for (let x = 0; alongX >> x; x++) {
          const exists = (alongX >> x) & (alongY >> y) & (alongZ >> z) & 1;
          if (exists && (x + y + z > 0 || source !== target)) this.addImage(source, target, x + 3 * y + 9 * z);
        }
      }
    }
  }

  /** Bit 0 stands for the cells themselves, bit 1 for the lower wall and bit 2 for the upper one. */
  private sidesTouched(axis: number): number {
    if (this.steps[2 * axis] === 0) return 1;
    return 1 | (this.from[axis] === 0 ? 2 : 0) | (this.to[axis] === this.plan.grid.cells[axis] ? 4 : 0);
  }

  private addImage(source: number, target: number, direction: number): void {
    const { words } = this;
    const at = this.add(COPY_KERNEL);
    let delta = 0;
    for (let axis = 0, rest = direction; axis < 3; axis++, rest = Math.floor(rest / 3)) {
      const side = (rest % 3) - 1;
      if (side < 0) continue;
      if (side === 1) words[at + TASK.from + axis] = this.to[axis] - 1;
      words[at + TASK.size + axis] = 1;
      delta += this.steps[2 * axis + side];
    }
    words[at + TASK.slots] = source | (target << 16);
    words[at + TASK.delta] = delta;
    words[at + TASK.map] = this.plan.layout.maps + 16 * (DIRECTIONS * (source >> 1) + direction);
  }
}

/** One thread's queue of work for the compiled code. Calls across that border cost time, so they are few and long. */
export class Script {
  private readonly runtime: Runtime;
  private readonly plan: CpuPlan;
  private readonly words: Int32Array;
  private readonly own: CpuPlan['layout']['threads'][number];
  private entries = 0;

  constructor(runtime: Runtime, plan: CpuPlan, thread: number) {
    this.runtime = runtime;
    this.plan = plan;
    this.words = controlWords(runtime, plan);
    this.own = plan.layout.threads[thread];
  }

  /** The tasks between two addresses. `parity` says which buffers hold the state. */
  add(first: number, end: number, parity: number, signalRow: number, firstLayer = 0, endLayer = 0): void {
    if (first === end) return;
    const { words, plan } = this;
    const at = (this.own.script >> 2) + ENTRY.length * this.entries;
    words[at + ENTRY.tasks] = first;
    words[at + ENTRY.count] = (end - first) / (4 * TASK.length);
    words[at + ENTRY.table] = plan.layout.tables[parity];
    words[at + ENTRY.signals] = plan.layout.signals + 8 * plan.signalCount * signalRow;
    words[at + ENTRY.firstLayer] = firstLayer;
    words[at + ENTRY.endLayer] = endLayer;
    this.entries++;
    if (this.entries === CAPACITY.entries) this.run();
  }

  run(): void {
    if (this.entries > 0) this.runtime.run(this.own.script, this.entries, this.own.scratch);
    this.entries = 0;
  }

  /** Points the writer at this thread's buffer for tasks that run once. */
  lend(writer: TaskWriter): void {
    writer.address = this.own.tasks;
  }

  /** Whether that buffer can take one more box with all its images. */
  hasRoom(writer: TaskWriter): boolean {
    return writer.address + 4 * TASK.length * DIRECTIONS <= this.own.tasks + 4 * TASK.length * CAPACITY.tasks;
  }

  runLent(writer: TaskWriter, parity: number): void {
    this.add(this.own.tasks, writer.address, parity, 0);
    this.run();
    this.lend(writer);
  }
}
