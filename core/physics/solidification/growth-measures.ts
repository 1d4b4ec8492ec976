import { formula } from '#core/language/expression/parse.ts';
import { variable } from '#core/language/expression/tree.ts';
import type { Grid } from '#core/language/grid/grid.ts';
import type { GridProgram, Reduction } from '#core/language/stencil/program.ts';
import type { TipFrame } from '#core/numerics/measure/parabola.ts';
import type { ObservableInfo } from '#core/simulation/simulation.ts';
import { rotationOf } from '../anisotropy/crystal.ts';
import { OBSERVABLE } from '../quantities.ts';
import { crystalOf, type GrowthScales } from './free-growth.ts';
import type { GrowthSettings } from './growth-parameters.ts';
import { leadingArm, tipFinder } from './tip.ts';

export interface Measures extends Pick<GridProgram, 'reductions' | 'observe'> {
  observables: ObservableInfo[];
}

export const TIP_OBSERVABLES: ObservableInfo[] = [
  { ...OBSERVABLE.tipPosition, featured: true },
  { ...OBSERVABLE.tipSpeed, featured: true },
  { ...OBSERVABLE.solidFraction, featured: true },
];
export const TIP_RADIUS = { name: 'tipRadius', label: 'Radius of curvature at the tip', symbol: 'ρ', unit: '' };
export const PARABOLA_RADIUS = {
  name: 'parabolaRadius',
  label: 'Radius of the fitted parabola',
  symbol: 'ρₚ',
  unit: '',
};
export const MEAN_ENTHALPY = { name: 'meanEnthalpy', label: 'Mean enthalpy', symbol: '⟨u⟩ − fₛ', unit: '' };

/** The arm whose tip is measured: that of a lone seed, and otherwise whatever reaches farthest along x. */
export function armOf({ seeds, angle }: GrowthSettings['solid'], grid: Grid): TipFrame {
  if (seeds.length !== 1) return { centre: [0, 0], axis: [1, 0] };
  const [x, y = 0] = seeds[0].position;
  const arm = leadingArm(grid, { centre: [x, y, 0], rotation: rotationOf(2, [angle]) });
  return { centre: [x, y], axis: arm.slice(0, 2) };
}

/** ψ_yy/ψ_x where ψ crosses zero in the row of cells beside the x axis. */
const CURVATURE: Reduction = {
  kind: 'max',
  of: formula`if(psi >= 0 and at(psi, 1) < 0 and y < spacing and z < spacing,
    spacing * (dyy(psi) * at(psi, 1) - at(dyy(psi), 1) * psi) / (at(psi, 1) - psi)^2, 0)`,
};

/** The tip and the solid fraction. The tip has a radius where it grows along a mirror wall. */
export function growthMeasures(settings: GrowthSettings, { grid, width }: GrowthScales): Measures {
  const { seeds, rotation } = crystalOf(settings, grid);
  const lone = seeds.length === 1 ? seeds[0] : undefined;
  const tip = tipFinder(variable('psi'), grid, width, lone);
  const across = grid.walls.slice(1);
  const isOnAxis =
    across.length > 0 &&
    rotation[2] === 0 &&
    across.every(([lower], index) => lower === 'mirror' && lone?.centre[index + 1] === 0);
  const longest = grid.cells[0] * grid.spacing[0];
  return {
    observables: [...TIP_OBSERVABLES, ...(isOnAxis ? [TIP_RADIUS] : [])],
    reductions: {
      solidFraction: { kind: 'mean', of: formula`(1 + phi) / 2` },
      ...tip.reductions,
      ...(isOnAxis && { curvature: CURVATURE }),
    },
    observe: (reduced, clock) => ({
      tipPosition: tip.position(reduced, clock),
      solidFraction: reduced.solidFraction,
      // A flat or absent tip is given the length of the box, since observables must stay finite.
      ...(isOnAxis && { tipRadius: Math.min(longest, width / Math.abs(reduced.curvature)) }),
    }),
  };
}
