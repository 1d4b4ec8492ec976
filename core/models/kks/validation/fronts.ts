import { coordinateOf } from '#core/language/grid/grid.ts';
import { findRoot } from '#core/numerics/nonlinear/roots.ts';
import { ALLOYS } from '#core/physics/alloys/index.ts';
import { binaryAlloy } from '#core/physics/calphad/alloy.ts';
import { planarGrowthConstant } from '#core/physics/theory/ivantsov.ts';
import type { Lab, ValidationCase } from '#core/simulation/validation/case.ts';
import { conservationCheck, sameEndCheck } from '#core/simulation/validation/checks.ts';
import { atLeast, compare, within, withinPercent } from '#core/simulation/validation/compare.ts';
import { expectedCurve, levelLine, measuredCurve, plotOf } from '#core/simulation/validation/plots.ts';
import type { ValidationPlot } from '#core/simulation/validation/result.ts';
import { recordSeries, seriesOf, withSolver } from '#core/simulation/validation/runs.ts';
import { presetWith, type Trial, withChanges } from '#core/simulation/validation/trial.ts';
import { SECTIONS } from '../parameters.ts';

const TENNYSON = 'Tennyson, Karthik and Phanikumar 2015';

interface Profile {
  x: number[];
  composition: number[];
  /** The composition of the newest cell that is all solid. */
  newSolid: number;
  last: Record<string, number>;
}

function finalProfile(settings: Trial, lab: Lab): Promise<Profile> {
  return withSolver(settings, lab, async (solver, simulation) => {
    await recordSeries(solver, simulation, 1);
    const [phi, composition] = [await solver.read('phi', solver.owned), await solver.read('composition', solver.owned)];
    return {
      x: Array.from(phi, (_, cell) => coordinateOf(solver.grid, 0, cell)),
      composition: [...composition],
      newSolid: composition[phi.findLastIndex((value) => value > 0.9999)],
      last: await solver.observe(),
    };
  });
}

function profilePlot({ x, composition }: Profile, levels: Record<string, number>): ValidationPlot {
  const lines = Object.entries(levels).map(([label, level]) => levelLine(x, level, label));
  return plotOf('Position (m)', 'Mole fraction', [measuredCurve(x, composition, 'Phase field'), ...lines]);
}

const planarFront: ValidationCase = {
  id: 'kks-planar-front',
  title: 'A flat Al–Mg front against the similarity solution',
  source: 'Zener 1949; Kim 2007',
  async run(lab) {
    const line = { 'domain.cells': [1024], 'solid.radius': 2e-7, 'time.end': 4e-4 };
    const constantWith = async (
      settings: Record<string, unknown>,
    ): Promise<{ constant: number; roots: number[]; tips: number[] }> => {
      const { time, tipPosition: tips } = await seriesOf(presetWith('bench-kks-3d', { ...line, ...settings }), lab, 20);
      const roots = time.map((t) => 2 * Math.sqrt(3e-9 * t));
      // From 0.1 ms on, when the start is forgotten.
      return { constant: (tips[20] - tips[5]) / (roots[20] - roots[5]), roots, tips };
    };
    const exact = planarGrowthConstant(lab.prepare(presetWith('bench-kks-3d')).physics.growth!.supersaturation);
    const { constant, roots, tips } = await constantWith({ 'parameters.interfaceWidth': 1e-8 });
    const trapped = await constantWith({ 'parameters.interfaceWidth': 2e-8, 'parameters.antiTrapping': false });
    const ideal = roots.map((root) => tips[5] + exact * (root - roots[5]));
    const curves = [measuredCurve(roots, tips, 'Phase field'), expectedCurve(roots, ideal, 'Exact slope')];
    const plot = plotOf('2√(Dt) (m)', 'Front (m)', curves);
    return [
      compare('constant', 'A in x = 2A√(Dt)', constant, withinPercent(2, exact), plot),
      compare(
        'without-anti-trapping',
        'A with no anti-trapping misses by over a fifth',
        trapped.constant,
        atLeast(1.2 * exact),
      ),
    ];
  },
};

/** The expected values are those of a plain C program of the paper's algorithm, with exact thermodynamics in each cell. */
function againstBaseline(dimensions: number, tip: number, solidFraction: number): ValidationCase {
  return {
    id: `kks-baseline-${dimensions}d`,
    title: `The ${dimensions}-D benchmark against the plain algorithm`,
    source: TENNYSON,
    async run(lab) {
      const series = await seriesOf(presetWith(`bench-kks-${dimensions}d`), lab, 10);
      const curves = [
        measuredCurve(series.time, series.tipPosition),
        expectedCurve([series.time[10]], [tip], 'Plain C'),
      ];
      return [
        sameEndCheck('tip', 'Tip position (m)', 1, plotOf('Time (s)', 'Tip (m)', curves)),
        compare('solid-fraction', 'Solid fraction', series.solidFraction[10], withinPercent(1, solidFraction)),
        { ...conservationCheck('mean composition', series.meanComposition), name: 'drift', tolerance: 1e-5 },
      ];
    },
  };
}

function skipping(name: string, preset: string, settings: Record<string, unknown>, full: boolean): ValidationCase {
  return {
    id: `kks-skipping-${name}`,
    title: `Skipping quiet tiles against stepping every cell (${name})`,
    source: TENNYSON,
    full,
    async run(lab) {
      const tipWith = async (skip: boolean): Promise<number> =>
        (await seriesOf(presetWith(preset, { ...settings, 'solver.skipTiles': skip }), lab, 1)).tipPosition[1];
      const [stepped, measured] = [await tipWith(false), await tipWith(true)];
      return [compare('tip', 'Tip position (m)', measured, withinPercent(0.1, stepped))];
    },
  };
}

function relaxation({ id, name }: (typeof ALLOYS)[number]): ValidationCase {
  return {
    id: `kks-tie-line-${id}`,
    title: `A flat front in ${name} relaxes to its tie line`,
    source: 'Kim, Kim and Suzuki 1999',
    async run(lab) {
      const line = presetWith(`${id}-dendrite`, { 'domain.cells': [256], 'parameters.noise': 0 });
      const { material, parameters } = lab.settings(line, SECTIONS);
      // Several times what diffusion needs to cross the box.
      const end = (2 * (256 * lab.prepare(line).grid.spacing[0]) ** 2) / parameters.liquidDiffusivity;
      const profile = await finalProfile(withChanges(line, { 'time.end': end }), lab);
      const [solid, liquid] = binaryAlloy(material).tieLine(
        parameters.temperature,
        Object.values(parameters.composition)[0],
      )!;
      const tolerance = Math.abs(liquid - solid) / 100;
      const plot = profilePlot(profile, { Solidus: solid, Liquidus: liquid });
      return [
        compare('solid', 'New solid', profile.newSolid, within(tolerance, solid), plot),
        compare('liquid', 'Liquid', profile.composition.at(-1)!, within(tolerance, liquid)),
      ];
    },
  };
}

const steadyFront: ValidationCase = {
  id: 'kks-gradient',
  title: 'A steady flat front in a gradient',
  source: 'Tiller, Jackson, Rutter and Chalmers 1953',
  async run(lab) {
    const line = presetWith('al-mg-directional', {
      'domain.cells': [1024],
      'parameters.noise': 0,
      'parameters.interfaceWidth': 1e-8,
      'thermal.gradient': 2e7,
      'thermal.holdAt': 0.2,
      'thermal.keepTrail': false,
      'time.end': 1.5e-3,
    });
    const profile = await finalProfile(line, lab);
    const slow = await finalProfile(
      withChanges(line, { 'parameters.kinetics': true, 'parameters.kineticCoefficient': 0.002 }),
      lab,
    );
    const alloy = binaryAlloy(lab.settings(line, SECTIONS).material);
    const [solidus, liquidus] = [alloy.solidus(0.05)!, alloy.liquidus(0.05)!];
    // Kinetic undercooling counts from the liquidus of the melt at the front, which has the solid's potential.
    const undercooling = ({ last: { tipTemperature } }: Profile): number => {
      const [solid, liquid] = [alloy.curve('solid', tipTemperature), alloy.curve('liquid', tipTemperature)];
      return alloy.liquidus(findRoot((x) => liquid.at(x).mu - solid.at(0.05).mu, 0.05, 0.5))! - tipTemperature;
    };
    const kinetic = undercooling(slow) - undercooling(profile);
    const plot = profilePlot(profile, { Nominal: 0.05 });
    return [
      compare('solid', 'The solid has the nominal composition', profile.newSolid, withinPercent(1, 0.05), plot),
      compare(
        'temperature',
        'The front is at the solidus (K), within 2 % of the freezing range',
        profile.last.tipTemperature,
        within(0.02 * (liquidus - solidus), solidus),
      ),
      compare('kinetics', 'Kinetic undercooling V/μ (K)', kinetic, withinPercent(10, 0.01 / 0.002)),
    ];
  },
};

export const FRONT_CASES: readonly ValidationCase[] = [
  planarFront,
  againstBaseline(2, 1.13134e-6, 0.080936),
  againstBaseline(3, 2.17687e-7, 0.028142),
  skipping('short', 'bench-kks-2d', { 'domain.cells': [192, 192], 'time.end': 4e-6 }, false),
  skipping('2d', 'bench-kks-2d', {}, true),
  skipping('3d', 'bench-kks-3d', {}, true),
  ...ALLOYS.map(relaxation),
  steadyFront,
];
