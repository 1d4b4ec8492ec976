import type { ValidationCase } from '#core/simulation/validation/case.ts';
import { compare, within, withinPercent } from '#core/simulation/validation/compare.ts';
import { ivantsovSupersaturation } from '../ivantsov.ts';
import { oseenSupersaturation } from '../oseen.ts';
import { selectedNeedle, selectionConstant } from '../selection.ts';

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
      compare('ivantsov', 'Iv(0.1)', undercooling, within(1e-6, 0.405565)),
      compare('radius', 'Selected radius', radius * capillaryLength, withinPercent(0.001, 0.976859)),
      compare('speed', 'Selected speed', (speed * diffusivity) / capillaryLength, withinPercent(0.001, 0.153553)),
      ...FLOWS.map(([flow, reynolds, expected], index) =>
        compare(
          `flow-${index + 1}`,
          `Undercooling at uR/2D = ${flow} and Re = ${reynolds}, against a separate quadrature`,
          oseenSupersaturation(0.1, flow, reynolds, 2),
          within(1e-4, expected),
        ),
      ),
    ];
  },
};
