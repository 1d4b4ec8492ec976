import type { InputOf, Method, OutputOf, Reply, ServiceEvent } from '#core/api/api.ts';
import { InputError } from '#core/errors.ts';
import { asProblem } from '#native/files/storage/failure.ts';
import { analysisHandlers } from './analysis.ts';
import { benchHandlers } from './bench.ts';
import { clusterHandlers } from './cluster.ts';
import { figureHandlers } from './figures.ts';
import { ProjectStore } from './project-store.ts';
import { projectHandlers } from './projects.ts';
import { RunQueue } from './run-queue.ts';
import { runHandlers } from './runs.ts';
import type { Context, Handler } from './service.ts';
import { sweepHandlers } from './sweeps.ts';
import { validationHandlers } from './validation.ts';
import { Workspace } from './workspace.ts';

/** One entry for each feature of `core/api`. */
const FEATURES = [
  figureHandlers,
  projectHandlers,
  runHandlers,
  analysisHandlers,
  validationHandlers,
  benchHandlers,
  clusterHandlers,
  sweepHandlers,
];

/** All that the app can do, apart from any window. The Electron shell and `serve` are front ends to it. */
export interface Services extends Pick<Context, 'workspace' | 'projects' | 'queue'> {
  /** Takes anything, and never throws. */
  call<M extends Method>(method: M, input: InputOf<M>): Promise<Reply<OutputOf<M>>>;
  call(method: unknown, input: unknown): Promise<Reply<unknown>>;
  subscribe(listener: (event: ServiceEvent) => void): () => void;
  /** Finishes the calls in hand, pauses the runs and gives up the projects. */
  close(): Promise<void>;
}

export interface ServiceOptions {
  workspace: string;
  /** Reach nothing outside the workspace. */
  confined: boolean;
}

export function createServices(options: ServiceOptions): Services {
  const listeners = new Set<(event: ServiceEvent) => void>();
  const emit = (event: ServiceEvent): void => listeners.forEach((listener) => listener(event));
  const workspace = new Workspace(options.workspace);
  const projects = new ProjectStore(workspace, options.confined);
  const queue = new RunQueue(projects, emit);
  const closing = new AbortController();
  const context: Context = { workspace, projects, queue, emit, closing: closing.signal };
  const handlers = new Map<unknown, Handler<unknown, unknown>>(
    FEATURES.flatMap((feature) => Object.entries(feature(context))),
  );
  const inHand = new Set<Promise<unknown>>();

  async function answer(method: unknown, input: unknown): Promise<unknown> {
    const handler = handlers.get(method);
    if (!handler) throw new InputError('', 'The page asked for something unknown.', 'Reload it.');
    if (closing.signal.aborted) throw new InputError('', 'Liquidus is closing.', 'Start it again.');
    const parsed = handler.input.safeParse(input);
    if (parsed.success) return (await handler.run(parsed.data)) ?? null;
    const [{ path, message }] = parsed.error.issues;
    throw new InputError(path.join('.') || String(method), `${message}.`, 'Correct it and try again.');
  }

  function call(method: unknown, input: unknown): Promise<Reply<unknown>> {
    const reply = answer(method, input).then(
      (value): Reply<unknown> => ({ ok: true, value }),
      (error): Reply<unknown> => ({ ok: false, problem: asProblem(error) }),
    );
    inHand.add(reply);
    return reply.finally(() => inHand.delete(reply));
  }

  return {
    workspace,
    projects,
    queue,
    call: call as Services['call'],
    subscribe(listener) {
      listeners.add(listener);
      return () => void listeners.delete(listener);
    },
    async close() {
      closing.abort();
      await Promise.all(inHand);
      await queue.close();
      projects.release();
    },
  };
}
