import type { Problem } from '#core/errors.ts';
import type { Case } from '#core/project/case.ts';
import type { AnalysisApi } from './analysis.ts';
import type { BenchApi, BenchEvent } from './bench.ts';
import type { ClusterApi } from './cluster.ts';
import type { FigureApi } from './figures.ts';
import type { ProjectApi } from './projects.ts';
import type { RunApi, RunEvent } from './runs.ts';
import type { SweepApi } from './sweeps.ts';
import type { ValidationApi } from './validation.ts';

/** Every call that the renderer can make, as `'feature.verb': (input) => output`. Each feature declares its own. */
export type Api = AnalysisApi & ProjectApi & RunApi & ValidationApi & BenchApi & ClusterApi & SweepApi & FigureApi;

export type Method = keyof Api;
export type InputOf<M extends Method> = Parameters<Api[M]>[0];
export type OutputOf<M extends Method> = ReturnType<Api[M]>;

export type MenuCommand =
  'start-page' | 'open-project' | 'undo' | 'redo' | 'run' | 'pause' | 'stop' | 'save-picture' | 'toggle-theme';

export type ServiceEvent =
  | RunEvent
  | BenchEvent
  | { type: 'menu'; command: MenuCommand }
  | { type: 'open-project'; project: string }
  | { type: 'open-case'; case: Case; warnings?: Problem[] };

/** Errors cross the bridge as data, because neither Electron's IPC nor a socket keeps an Error's fields. */
export type Reply<T> = { ok: true; value: T } | { ok: false; problem: Problem };

/**
 * All that the renderer can reach. Electron's preload script exposes it as `window.liquidus`; in a browser the
 * renderer builds one over a WebSocket. Inputs and outputs are JSON values and typed arrays.
 */
export interface Bridge {
  call<M extends Method>(method: M, input: InputOf<M>): Promise<Reply<OutputOf<M>>>;
  /** Returns a function that ends the subscription. */
  subscribe(listener: (event: ServiceEvent) => void): () => void;
  /** Asks where to save, or downloads. False if the user cancels. */
  saveFile(suggestedName: string, bytes: Uint8Array): Promise<boolean>;
  /** Asks for a project or run folder and returns the project's id. Absent in a browser. */
  chooseProject?(): Promise<string | undefined>;
}
