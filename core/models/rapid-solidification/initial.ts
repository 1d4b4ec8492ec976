import type { Sampler } from '#core/language/grid/grid.ts';
import { randomSequence } from '#core/language/stencil/noise.ts';
import { restingPhase } from '#core/physics/solidification/phase-field.ts';
import { steadyHeating } from './heat.ts';
import type { Settings } from './parameters.ts';
import type { Scales } from './scales.ts';

const WAVES = 8;

/** The height of random waves that fit the walls, in interface widths. */
function rippleOf({ front, seed }: Settings, { grid }: Scales): (y: number) => number {
  if (grid.cells.length === 1) return () => 0;
  const random = randomSequence(seed);
  const isPeriodic = grid.walls[1][0] === 'periodic';
  const longest = ((isPeriodic ? 2 : 1) * Math.PI) / (grid.cells[1] * grid.spacing[1]);
  const shifts = Array.from({ length: WAVES }, () => Math.PI * (isPeriodic ? 2 * random() : Math.round(random())));
  const height = front.ripple * Math.sqrt(2 / WAVES);
  return (y) => height * shifts.reduce((sum, shift, wave) => sum + Math.cos((wave + 1) * longest * y + shift), 0);
}

/** The front starts with about its steady layer of solute. Without one it would start with a burst. */
export function initialFields(settings: Settings, scales: Scales): Record<string, Sampler> {
  const { start, width, steady, alloy } = scales;
  const ripple = rippleOf(settings, scales);
  const depth: Sampler = (x, y) => (start.position - x) / width + ripple(y);
  const phase = restingPhase(depth);
  const decay = (settings.thermal.pullingSpeed * width) / alloy.diffusivity;
  const layer: Sampler = (x, y, z) =>
    ((1 - phase.phi(x, y, z)) / 2) * Math.exp(decay * Math.min(0, depth(x, y, z) + 2));
  return {
    ...phase,
    composition: (x, y, z) => 1 + (1 / steady.partition - 1) * layer(x, y, z),
    heating: (x) => steadyHeating(settings, x - start.position),
  };
}
