import { shallowReactive } from 'vue';
import type { NeedleOptions, SteadyDendrite } from '#core/physics/theory/steady-dendrite.ts';

export type Melt = [undercooling: number, anisotropy: number, options: NeedleOptions];

/** Solutions of the Green's-function problem, which take up to a second each. Null where it has none. */
export class Needles {
  private readonly solved = shallowReactive(new Map<string, SteadyDendrite | null>());
  private wanted: Melt[] = [];
  private worker?: Worker;
  private isBusy = false;

  /** Undefined until it has been worked out. */
  of(melt: Melt): SteadyDendrite | null | undefined {
    return this.solved.get(JSON.stringify(melt));
  }

  /** Works these out in order, in place of any that were still waiting. */
  want(melts: Melt[]): void {
    this.wanted = melts;
    const next = melts.find((melt) => !this.solved.has(JSON.stringify(melt)));
    if (!next || this.isBusy) return;
    const finish = (needle: SteadyDendrite | undefined): void => {
      this.solved.set(JSON.stringify(next), needle ?? null);
      this.isBusy = false;
      this.want(this.wanted);
    };
    this.isBusy = true;
    this.worker ??= new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
    this.worker.onmessage = ({ data }) => finish(data);
    this.worker.onerror = () => {
      this.worker = undefined;
      finish(undefined);
    };
    this.worker.postMessage(next);
  }
}
