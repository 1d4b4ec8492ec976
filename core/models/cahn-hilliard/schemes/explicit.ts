/*
 * Forward Euler with centred differences, for the grid engine. Lengths are in interface widths, energies in |f″| at the
 * barrier, and mobilities in their greatest value, so κ = 1.
 *
 *   μ = f′(c) − ∇²c,   c ← c + Δt ∇·(M∇μ)
 */
import { formula } from '#core/language/expression/parse.ts';
import { variable } from '#core/language/expression/tree.ts';
import { cellCount } from '#core/language/grid/grid.ts';
import type { GridProgram } from '#core/language/stencil/program.ts';
import { kernel } from '#core/language/stencil/stages.ts';
import type { Problem } from '../problem.ts';

export function explicitProgram({ mixture, settings, grid }: Problem): GridProgram {
  const { potential, mobility, greatestMobility, width, gap } = mixture;
  const [c, energy] = [variable('composition'), -gap.leastCurvature];
  const share = mobility.ends
    ? formula`max(0, (${c} - ${mobility.ends[0]}) * (${mobility.ends[1]} - ${c})) * ${mobility.scale / greatestMobility}`
    : 1;
  const jumps = formula`(at(${c}, 1) - ${c})^2 + (at(${c}, 0, 1) - ${c})^2 + (at(${c}, 0, 0, 1) - ${c})^2`;
  return {
    scales: { length: width, time: width ** 2 / (greatestMobility * energy) },
    precision: settings.method.precision,
    seed: settings.seed,
    state: { composition: {} },
    stages: [
      kernel({ mu: formula`${potential.formula(c, 1, 1 / energy)} - div(grad(${c}))` }),
      kernel({ composition: formula`${c} + dt * div(${share} * grad(mu))` }),
    ],
    reductions: {
      total: { kind: 'sum', of: formula`${potential.formula(c, 0, 1 / energy)} + ${jumps} / (2 * spacing^2)` },
      meanComposition: { kind: 'mean', of: c },
    },
    observe: ({ total, meanComposition }) => ({
      freeEnergy: total * energy * cellCount(grid.spacing),
      meanComposition,
    }),
  };
}
