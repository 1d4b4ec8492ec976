import { ivantsovSupersaturation } from '../ivantsov.ts';
import { oseenSupersaturation } from '../oseen.ts';
import { selectedNeedle, selectionConstant } from '../selection.ts';
import { withinPercent } from '#core/simulation/validation/result.ts';
import type { ValidationCase } from '#core/simulation/validation/case.ts';

/** The flow's Péclet and Reynolds numbers, and the undercooling that a separate program gives at VR/2D = 0.1. */
const FLOWS = [
  [0.1, 0.1, 0.37339],
  [0.5, 0.1, 0.31123],
  [0.1, 1, 0.34004],
];

export const NEEDLE_THEORY_CASE: ValidationCase = {
  id: 'needle-theory',
  title: 'Ivantsov’s needle, its selection, and Oseen flow',
  source: 'Müller 2005',
  async run() {
    const [capillaryLength, diffusivity] = [0.0025, 0.75];
    const undercooling = ivantsovSupersaturation(0.1, 2);
    const { radius, speed } = selectedNeedle(undercooling, selectionConstant(0.005), 2);
    return [
      { name: 'ivantsov', label: 'Iv(0.1)', expected: 0.405565, tolerance: 1e-6, measured: undercooling },
      {
        name: 'radius',
        label: 'Selected radius',
        ...withinPercent(0.001, 0.976859),
        measured: radius * capillaryLength,
      },
      {
        name: 'speed',
        label: 'Selected speed',
        ...withinPercent(0.001, 0.153553),
        measured: (speed * diffusivity) / capillaryLength,
      },
      ...FLOWS.map(([flow, reynolds, expected], index) => ({
        name: `flow-${index + 1}`,
        label: `Undercooling at uR/2D = ${flow} and Re = ${reynolds}, against a separate quadrature`,
        expected,
        tolerance: 1e-4,
        measured: oseenSupersaturation(0.1, flow, reynolds, 2),
      })),
    ];
  },
};
