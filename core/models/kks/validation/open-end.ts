import { planarGrowthConstant } from '#core/physics/theory/ivantsov.ts';
import type { ValidationCase } from '#core/simulation/validation/case.ts';
import { compare, withinPercent } from '#core/simulation/validation/compare.ts';
import { finalRate } from '#core/simulation/validation/measures.ts';
import { expectedCurve, measuredCurve, plotOf } from '#core/simulation/validation/plots.ts';
import { inTurn, seriesOf } from '#core/simulation/validation/runs.ts';
import { caseOf, presetWith } from '#core/simulation/validation/trial.ts';
import { DILUTE, diluteSections, TRANSPARENT_ALLOY } from './dilute-alloy.ts';

/** c_L/c₀ at the front against time, from a separate program for the sharp-interface problem in an endless melt. */
const TRANSIENT = { times: [2, 5, 10, 20], ratios: [1.337, 1.746, 2.316, 3.152] };

/** There are 13 µm of melt ahead of the front. The layer of solute grows to D/V = 31 µm. */
const transient: ValidationCase = {
  id: 'open-end-transient',
  title: 'The initial transient of a flat front, in a window shorter than its layer of solute',
  source: 'Echebarria et al. 2004',
  async run(lab) {
    const [{ meltingPoint }, { liquidusDrop }] = [DILUTE, TRANSPARENT_ALLOY];
    const settings = caseOf('kks', {
      ...diluteSections(TRANSPARENT_ALLOY, { temperature: meltingPoint - liquidusDrop, interfaceWidth: 5e-7 }),
      solid: { seeds: [], layer: 1.2e-5 },
      thermal: { gradient: 1.4e4, pullingSpeed: 3.2e-5, movingWindow: true, openEnd: true },
      domain: { cells: [64], spacing: 4e-7 },
      time: { end: 20 },
    });
    const { time, tipTemperature } = await seriesOf(settings, lab, 20);
    const ratios = tipTemperature.map((temperature) => (meltingPoint - temperature) / liquidusDrop);
    const plot = plotOf('Time (s)', 'c_L/c₀ at the front', [
      measuredCurve(time, ratios),
      expectedCurve(TRANSIENT.times, TRANSIENT.ratios, 'Sharp interface'),
    ]);
    return TRANSIENT.times.map((seconds, index) =>
      compare(
        `at-${seconds}-s`,
        `Melt at the front over the nominal one after ${seconds} s, against a sharp-interface program`,
        ratios[seconds],
        withinPercent(1, TRANSIENT.ratios[index]),
        index === 0 ? plot : undefined,
      ),
    );
  },
};

/** By the end, the layer's 2√(Dt) is nine times the melt that lies in the window. */
const similarity: ValidationCase = {
  id: 'open-end-similarity',
  title: 'Flat fronts of heat and of solute against the similarity solution, in a short window',
  source: 'Zener 1949',
  async run(lab) {
    const undercooling = 0.4;
    const melts = {
      heat: ['thermal-dendrite', { undercooling, interfaceWidth: 5 }],
      solute: ['thermosolutal-front', { mode: 'isothermal', undercooling, interfaceWidth: 5 }],
    } as const;
    return inTurn(Object.entries(melts), async ([name, [preset, parameters]]) => {
      const settings = presetWith(preset, {
        parameters,
        domain: { cells: [96] },
        solid: { radius: 40 },
        window: { moving: true, openEnd: true },
        time: { end: 750_000 },
      });
      const { time, tipPosition } = await seriesOf(settings, lab, 4);
      const measured = finalRate(time.map(Math.sqrt), tipPosition, 3) / 2;
      const label = `A in x = 2A√(Dt), for ${name}`;
      return compare(name, label, measured, withinPercent(1, planarGrowthConstant(undercooling)));
    });
  },
};

export const OPEN_END_CASES: readonly ValidationCase[] = [transient, similarity];
