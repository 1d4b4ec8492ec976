import type { Samples } from '#core/language/grid/grid.ts';
import type { ValidationCase } from '#core/simulation/validation/case.ts';
import { conservationCheck, orderCheck } from '#core/simulation/validation/checks.ts';
import { atLeast, compare, within, withinPercent } from '#core/simulation/validation/compare.ts';
import { finalRate, rmsDifference, successiveDistances } from '#core/simulation/validation/measures.ts';
import { expectedCurve, measuredCurve, plotOf } from '#core/simulation/validation/plots.ts';
import type { Check } from '#core/simulation/validation/result.ts';
import { checksOfEach, endStateOf, inTurn, seriesOf } from '#core/simulation/validation/runs.ts';
import { caseOf, type Trial } from '#core/simulation/validation/trial.ts';

const source = 'Guillén-González and Gutiérrez-Santacreu 2009';
const SCHEMES = ['nonlinear', 'linear'];

const alloy = (scheme: string, changes: Record<string, unknown>): Trial =>
  caseOf('guillen', { solver: { scheme, precision: 'f64' } }, changes);

/** No latent heat and one melting point, so that the driving force is uniform and constant. */
const isothermal = (undercooling: number): Record<string, number> => ({
  'parameters.latentHeat': 0,
  'parameters.meltingPointA': 0,
  'parameters.temperature': -undercooling,
});

const partition: ValidationCase = {
  id: 'degenerate-alloy-partition',
  title: 'Partition at rest: the logit of c drops by 2M across the interface',
  source,
  async run(lab) {
    const changes = {
      ...isothermal(0),
      'transport.solidDiffusivity': 1,
      'solid.layer': 0.5,
      'time.end': 2,
      'time.step': 4e-4,
    };
    return checksOfEach(SCHEMES, async (scheme) => {
      const y = [...(await endStateOf(alloy(scheme, changes), lab)).fields.composition];
      const x = y.map((_, cell) => (cell + 0.5) / y.length);
      const [solid, liquid] = [0.4028, 0.1988];
      const curves = [
        measuredCurve(x, y),
        expectedCurve([0, 0.5, 0.5, 1], [solid, solid, liquid, liquid], 'Bulk values'),
      ];
      const check = (phase: string, expected: number, measured: number): Check => {
        const name = `${scheme}-${phase.toLowerCase()}`;
        return compare(name, `${phase}, ${scheme} scheme`, measured, within(1e-3, expected));
      };
      const plot = plotOf('x', 'c', curves);
      return [{ ...check('Solid', solid, y[0]), plot }, check('Liquid', liquid, y.at(-1)!)];
    });
  },
};

const frontSpeed: ValidationCase = {
  id: 'degenerate-alloy-speed',
  title: 'A flat front with the exact speed 1.5, which each implicit scheme slows by a known factor',
  source,
  run(lab) {
    const runs: [string, number, number][] = [
      ['explicit', 2.5e-6, 1.5],
      ['nonlinear', 1e-4, 1.3333],
      ['nonlinear', 4e-4, 0.9999],
      ['linear', 1e-4, 1.4285],
      ['linear', 4e-4, 1.2497],
    ];
    return inTurn(runs, async ([scheme, step, speed]) => {
      const changes = { ...isothermal(0.1), 'solid.layer': 0.3, 'time.end': 0.1, 'time.step': step };
      const { time, tipPosition: x } = await seriesOf(alloy(scheme, changes), lab, 2);
      const measured = finalRate(time, x, 1);
      return compare(`${scheme}-${step}`, `Speed, ${scheme} scheme, k = ${step}`, measured, withinPercent(0.5, speed));
    });
  },
};

const coupled: ValidationCase = {
  id: 'degenerate-alloy-coupled',
  title: 'Heat and solute together, against an independent solution',
  source,
  async run(lab) {
    const fronts = [
      [2e-4, 0.6142],
      [1e-4, 0.6269],
      [5e-5, 0.6334],
    ];
    const runs = await inTurn(fronts, ([step]) => seriesOf(alloy('nonlinear', { 'time.step': step }), lab, 10));
    const ends = runs.map(({ tipPosition }) => tipPosition.at(-1)!);
    return [
      ...fronts.map(([step, expected], index) =>
        compare(`front-${step}`, `Front at t = 0.2, k = ${step}`, ends[index], within(0.003, expected)),
      ),
      conservationCheck('solute', runs[0].meanComposition),
      conservationCheck('enthalpy', runs[0].enthalpy),
    ];
  },
};

/** The means over blocks of 2 × 2 cells of a square field. */
function halved(fine: Samples): Samples {
  const side = Math.sqrt(fine.length);
  return new Float64Array(fine.length / 4).map((_, cell) => {
    const corner = 2 * (cell % (side / 2)) + 2 * side * Math.floor(cell / (side / 2));
    return (fine[corner] + fine[corner + 1] + fine[corner + side] + fine[corner + side + 1]) / 4;
  });
}

const convergence: ValidationCase = {
  id: 'degenerate-alloy-order',
  title: 'The error is O(h + k) for a smooth solution in 2-D (Theorems 1.5 and 7.1)',
  source,
  full: true,
  async run(lab) {
    const sides = [16, 32, 64, 128];
    return checksOfEach(SCHEMES, async (scheme) => {
      const states = await inTurn(sides, (side) => {
        const changes = {
          'parameters.interfaceWidth': 0.08,
          'transport.solidDiffusivity': 1,
          solid: { layer: 0, radius: 0.55, seeds: [{}] },
          domain: { cells: [side, side], spacing: 1 / side },
          time: { end: 0.02, step: 0.02 / side },
        };
        return endStateOf(alloy(scheme, changes), lab);
      });
      const spacings = sides.slice(0, -1).map((side) => 1 / side);
      return ['phi', 'temperature', 'composition'].map((field) => {
        const errors = spacings.map((_, level) =>
          rmsDifference(states[level].fields[field], halved(states[level + 1].fields[field])),
        );
        const label = `Order of ${field}, ${scheme} scheme`;
        return orderCheck(`${scheme}-${field}`, label, atLeast(1, 0.1), spacings, errors);
      });
    });
  },
};

const stepOrder: ValidationCase = {
  id: 'degenerate-alloy-step-order',
  title: 'First order in time, with no diffusion in the solid',
  source,
  run(lab) {
    const steps = [1e-4, 5e-5, 2.5e-5, 1.25e-5];
    return inTurn(SCHEMES, async (scheme) => {
      const states = await inTurn(steps, (step) => endStateOf(alloy(scheme, { time: { end: 0.04, step } }), lab));
      const errors = successiveDistances(states.map(({ fields }) => fields.phi));
      return orderCheck(scheme, `Order of φ, ${scheme} scheme`, atLeast(1, 0.1), steps.slice(0, -1), errors);
    });
  },
};

export const CASES: readonly ValidationCase[] = [partition, frontSpeed, coupled, stepOrder, convergence];
