import { sharpInterfaceSpacing } from '#core/physics/solidification/sharp-interface.ts';
import type { Twin } from '#core/simulation/simulation.ts';
import type { Settings } from './parameters.ts';
import type { Scales } from './scales.ts';

function obstacleOf({ parameters, domain, window }: Settings, { grid }: Scales): string | undefined {
  if (domain.cells.length !== 2) return 'The level-set method is for 2-D boxes.';
  if (parameters.kineticCoefficient > 0) return 'The level-set method has no attachment kinetics. Set β to zero.';
  if (parameters.undercooling > 0.95) return 'The level-set method needs an undercooling of 0.95 or less.';
  if (window.moving) return 'The level-set method has no moving window. Switch it off.';
  if (grid.walls.flat().includes('periodic')) return 'The level-set method has no periodic walls. Use mirror walls.';
  return undefined;
}

/** The same melt, box and seeds with a sharp interface. Noise is left out. */
export function twinOf(settings: Settings, scales: Scales): Twin {
  const { parameters, domain, time, solid } = settings;
  const { undercooling, anisotropy, capillaryLength, diffusivity } = parameters;
  const melt = { undercooling, anisotropy, capillaryLength, diffusivity };
  const sides = scales.grid.cells.map((count) => count * scales.grid.spacing[0]);
  const wanted = Math.min(sharpInterfaceSpacing(melt), Math.max(scales.seedRadius / 3, 2 * capillaryLength));
  const spacing = sides[0] / Math.max(4, Math.round(sides[0] / wanted));
  const cells = sides.map((side) => Math.max(4, Math.round(side / spacing)));
  return {
    name: 'level-set twin',
    model: 'level-set',
    sections: {
      parameters: melt,
      domain: { cells, spacing, walls: { x: domain.walls.x, y: domain.walls.y } },
      time: { end: time.end },
      solid: { ...solid, radius: scales.seedRadius },
    },
    obstacle: obstacleOf(settings, scales),
  };
}
