import type { Sampler } from '#core/language/grid/grid.ts';
import { seedDepth } from '#core/physics/solidification/free-growth.ts';
import { restingPhase } from '#core/physics/solidification/phase-field.ts';
import { flatSpeed } from './forecast.ts';
import type { Settings } from './parameters.ts';
import type { Scales } from './scales.ts';

/** c/c∞ where the solid is in equilibrium with a liquid of the supersaturation U. */
export function compositionUnder({ parameters }: Settings, phi: Sampler, supersaturation: Sampler = () => 0): Sampler {
  const gap = 1 - parameters.partition;
  return (x, y, z) => (1 + gap * supersaturation(x, y, z)) * (1 - (gap * (1 + phi(x, y, z))) / 2);
}

/** Seeds in a uniform melt, or the exact steady profiles of a flat front. */
export function initialFields(settings: Settings, scales: Scales): Record<string, Sampler> {
  const { mode, partition, undercooling, diffusivity } = settings.parameters;
  const depth = seedDepth(settings, scales);
  const phase = restingPhase(depth);
  const speed = mode === 'front' ? flatSpeed(settings, scales) : 0;
  const layer = (height: number, share: number): Sampler => {
    const decay = (share * speed * scales.width) / diffusivity;
    return speed > 0 ? (x, y, z) => height * Math.exp(decay * Math.min(0, depth(x, y, z))) : () => 0;
  };
  const [supersaturation, warming] = [layer(1 / partition, 1), layer(1, scales.thermal)];
  return {
    ...phase,
    supersaturation,
    warming,
    composition: compositionUnder(settings, phase.phi, supersaturation),
    temperature: (x, y, z) => warming(x, y, z) - undercooling,
  };
}
