import { type ShallowRef, shallowRef } from 'vue';
import type { Problem } from '#core/errors.ts';
import type { Case } from '#core/project/case.ts';
import type { Simulation, TheoryCurve } from '#core/simulation/simulation.ts';
import type { Curve } from '../charts/config.ts';
import { toast } from '../ui/notices.ts';

const computed = new WeakMap<TheoryCurve, ShallowRef<Curve[]>>();

/** Empty until a worker has the answer, since a sharp-interface solution can take seconds. */
export function theoryCurves(settings: Case, { theory = [] }: Simulation, wanted: TheoryCurve): Curve[] {
  if (!computed.has(wanted)) {
    const curves = shallowRef<Curve[]>([]);
    computed.set(wanted, curves);
    const worker = new Worker(new URL('../state/model-worker.ts', import.meta.url), { type: 'module' });
    const end = (fault?: string): void => {
      if (fault !== undefined) toast(`"${wanted.title}" could not be computed.`, 'warning', fault);
      worker.terminate();
    };
    worker.onmessage = ({ data: { result = [], problem } }: MessageEvent<{ result?: Curve[]; problem?: Problem }>) => {
      curves.value = result;
      end(problem && `${problem.cause} ${problem.remedy}`);
    };
    worker.onerror = (event) => {
      event.preventDefault();
      end(event.message);
    };
    worker.postMessage(JSON.stringify({ settings, theory: theory.indexOf(wanted) }));
  }
  return computed.get(wanted)!.value;
}
