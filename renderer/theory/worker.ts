import { steadyDendrite } from '#core/physics/theory/steady-dendrite.ts';
import type { Melt } from './needles.ts';

self.onmessage = ({ data }: MessageEvent<Melt>) => {
  self.postMessage(steadyDendrite(...data));
};
