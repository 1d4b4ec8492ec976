import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { BenchEvent, BenchReport } from '#core/api/bench.ts';
import type { MachineInfo } from '#core/api/projects.ts';
import { findCompiler } from '#native/devices/c/compiler.ts';
import { asProblem } from '#native/files/storage/failure.ts';
import { describeMachine } from '#native/run/machine.ts';
import { type Bench, type Part, PARTS, scalingTasks, speedTasks, type Task } from './plan.ts';
import { problemIn } from './problems.ts';
import { buildProgram, C_SOURCES } from './programs.ts';
import { Timer } from './timer.ts';

/** The scaling grid has no more layers to share out. */
const MOST_WORKERS = 32;

export interface BenchOptions {
  full?: boolean;
  /** By default `standard` and `scaling`, or all in a full run. */
  parts?: readonly Part[];
  /** Another baseline's C source. */
  baseline?: string;
  /** Run the baseline for all the steps of each case, which takes many minutes. */
  wholeBaseline?: boolean;
  /** The most threads or ranks to use. */
  threads?: number;
  signal?: AbortSignal;
  onProgress?: (event: BenchEvent) => void;
}

function benchOn(machine: MachineInfo, options: BenchOptions, scratch: string): Bench {
  const { full = false, wholeBaseline = false, threads = machine.threads, signal } = options;
  const { version, cpu } = machine;
  const hasGpu = machine.adapters.some(({ software }) => !software);
  const notes = hasGpu ? [] : ['There is no hardware GPU, so webgpu is not timed.'];
  if (full && !machine.mpi) notes.push('No mpirun was found, so scaling over ranks is not measured.');
  const created = new Date().toISOString();
  const most = Math.min(threads, MOST_WORKERS);
  return {
    report: { created, version, cpu, full, bandwidth: [], speeds: [], scaling: [], memory: [], notes },
    timer: new Timer(scratch, signal),
    parts: options.parts ?? (full ? PARTS : ['standard', 'scaling']),
    backends: machine.backends
      .filter(({ backend, available }) => available && (backend !== 'webgpu' || hasGpu))
      .map(({ backend }) => backend),
    threadCounts: [...new Set(full ? [1, threads] : [threads])],
    workerCounts: [...[1, 2, 4, 8, 16].filter((count) => count < most), most],
    hasMpi: machine.mpi !== undefined,
    wholeBaseline,
    signal,
  };
}

async function tasksOf(bench: Bench, source: string, scratch: string): Promise<Task[]> {
  const { report, threadCounts, signal } = bench;
  const compiler = await findCompiler();
  if (!compiler) report.notes.push('No C compiler was found, so there is no baseline and no memory bandwidth.');
  const triad = compiler && (await buildProgram(compiler, C_SOURCES.bandwidth, scratch));
  if (triad && !triad.isThreaded) {
    report.notes.push('The C compiler has no OpenMP, so the baseline runs on one thread only.');
    if (threadCounts[0] !== 1) threadCounts.unshift(1);
  }
  const tasks = (!triad ? [] : triad.isThreaded ? threadCounts : [1]).map((threads): Task => ({
    label: 'memory bandwidth',
    async run() {
      report.bandwidth.push({ threads, bytesPerSecond: (await triad!.run([], threads, signal))('bandwidth') });
    },
  }));
  for (const dimensions of [2, 3]) {
    const baseline = compiler && (await buildProgram(compiler, source, scratch, dimensions));
    tasks.push(...speedTasks(bench, problemIn(dimensions), baseline));
  }
  return [...tasks, ...scalingTasks(bench, problemIn(3))];
}

/** Measures this machine. A measurement that fails becomes a note; an abort is thrown. */
export async function runBench(options: BenchOptions): Promise<BenchReport> {
  const scratch = await mkdtemp(join(tmpdir(), 'liquidus-bench-'));
  try {
    const bench = benchOn(await describeMachine(scratch), options, scratch);
    const { report } = bench;
    const tasks = await tasksOf(bench, options.baseline ?? C_SOURCES.baseline, scratch);
    for (const [index, { label, run }] of tasks.entries()) {
      options.onProgress?.({ type: 'bench', report, doing: label, progress: index / tasks.length });
      await run().catch((error) => report.notes.push(`Not measured (${label}): ${asProblem(error).cause}`));
      options.signal?.throwIfAborted();
    }
    return report;
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}
