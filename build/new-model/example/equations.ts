/*
 * Allen and Cahn (1979), with lengths in interface widths and φ = 1 in the grain:
 *
 *   ∂φ/∂t = ∇²φ + φ − φ³
 */
import { formula } from '#core/language/expression/parse.ts';
import { cellCount, type Grid } from '#core/language/grid/grid.ts';
import type { GridProgram } from '#core/language/stencil/program.ts';
import { kernel } from '#core/language/stencil/stages.ts';

export function programOf(grid: Grid, precision: GridProgram['precision'], seed: number): GridProgram {
  return {
    scales: { length: 1, time: 1 },
    precision,
    seed,
    state: { phi: {} },
    stages: [kernel({ phi: formula`phi + dt * (lap(phi) + phi - phi^3)` })],
    reductions: { cells: { kind: 'sum', of: formula`(1 + phi) / 2` } },
    observe: ({ cells }) => ({ size: cells * cellCount(grid.spacing) }),
  };
}
