import { compileFormula } from '#core/language/expression/evaluate.ts';
import { parseFormula } from '#core/language/expression/parse.ts';
import { geometryOf, lumpedVolumes } from '#core/numerics/elements/geometry.ts';
import { dot } from '#core/numerics/linear/vectors.ts';
import { atVertices, type Mesh, type MeshFields } from '#core/numerics/mesh/mesh.ts';
import type { Series } from '#core/simulation/solver.ts';
import type { Lab, ValidationCase } from '#core/simulation/validation/case.ts';
import { compare, within, withinPercent, zeroWithin } from '#core/simulation/validation/compare.ts';
import { DEGREE, driftOf, ordersOf, rmsDifference } from '#core/simulation/validation/measures.ts';
import { expectedCurve, measuredCurve, orderPlot, plotOf } from '#core/simulation/validation/plots.ts';
import type { Check } from '#core/simulation/validation/result.ts';
import { inTurn, type MeshResult, runOnMesh } from '#core/simulation/validation/runs.ts';
import { caseOf, type Trial } from '#core/simulation/validation/trial.ts';

const source = 'Kim et al. 2025';

const film = (changes: Record<string, unknown>): Trial => caseOf('sphere-dendrites', {}, changes);
const run = (lab: Lab, changes: Record<string, unknown>, samples = 1): Promise<MeshResult> =>
  runOnMesh(film(changes), lab, samples);
const areasOf = (mesh: Mesh): Float64Array => lumpedVolumes(mesh, geometryOf(mesh));

/** Harmonic polynomials of degrees 1 to 4. */
const HARMONICS = ['x', 'y * z', 'x * y * z', 'x * z * (x^2 - z^2)'];

const harmonics: ValidationCase = {
  id: 'sphere-heat',
  title: 'A spherical harmonic of degree l decays at the rate D l(l + 1)/R²',
  source: 'Exact solution',
  run: (lab) =>
    inTurn([...HARMONICS.entries()], async ([index, formula]): Promise<Check> => {
      const [degree, diffusivity, radius, end] = [index + 1, 0.5, 2, 0.2];
      const { mesh, fields } = await run(lab, {
        parameters: { diffusivity },
        domain: { radius, level: 5 },
        time: { end, step: 1e-3 },
        'solid.seeds': [],
        initial: { temperature: { formula } },
      });
      const evaluate = compileFormula(parseFormula(formula), ['x', 'y', 'z']);
      const start = atVertices(mesh, (...at) => evaluate(Float64Array.from(at)));
      const weighted = areasOf(mesh).map((area, vertex) => area * start[vertex]);
      const exact = (diffusivity * degree * (degree + 1)) / radius ** 2;
      const rate = Math.log(dot(weighted, start) / dot(weighted, fields.temperature)) / end;
      return compare(`degree-${degree}`, `Rate of decay, l = ${degree}`, rate, withinPercent(1, exact));
    }),
};

function enthalpyCheck(histories: readonly Series[]): Check {
  const measured = Math.max(...histories.map(({ enthalpy }) => driftOf(enthalpy)));
  return compare('enthalpy', 'Drift of the mean of U − KΣφ', measured, zeroWithin(1e-10));
}

/** One crystal at a time, at the north pole and at each of these polar angles. */
function latitudes(id: string, title: string, radius: number, end: number, degrees: number[]): ValidationCase {
  return {
    id,
    title,
    source,
    async run(lab) {
      const [pole, ...others] = await inTurn([0, ...degrees], async (polar) => {
        const position = [Math.sin(polar * DEGREE), 0, Math.cos(polar * DEGREE)];
        return (await run(lab, { 'domain.radius': radius, 'time.end': end, 'solid.seeds': [{ position }] }, 10)).series;
      });
      const against = (series: Series, polar: number, name: string, quantity: string): Check => {
        const label = `${quantity} at ${polar}° from the pole, over that at the pole`;
        const ratio = series[name].at(-1)! / pole[name].at(-1)!;
        const plot = plotOf('Time', quantity, [
          measuredCurve(series.time, series[name], `At ${polar}°`),
          expectedCurve(pole.time, pole[name], 'At the pole'),
        ]);
        return compare(`${quantity.toLowerCase()}-${polar}`, label, ratio, withinPercent(2, 1), plot);
      };
      const pairs = others.flatMap((series, index) => [
        against(series, degrees[index], 'tipPosition', 'Arm'),
        against(series, degrees[index], 'solidFraction', 'Area'),
      ]);
      return [...pairs, enthalpyCheck([pole, ...others])];
    },
  };
}

/** The greatest angle between an arm of a crystal at (R, 0, 0) and where it should point. There X is −z, and Y is y. */
function armError({ mesh, fields }: MeshFields, folds: number, angle: number): number {
  const areas = areasOf(mesh);
  const sums = Array.from({ length: folds }, () => [0, 0]);
  fields.phi.forEach((phi, vertex) => {
    const [along, across] = [-mesh.points[3 * vertex + 2], mesh.points[3 * vertex + 1]];
    const turn = folds * (Math.atan2(across, along) - angle);
    // The high power picks out the end of an arm.
    const weight = areas[vertex] * phi ** 2 * Math.hypot(along, across) ** 12;
    const sum = sums.at(Math.round(turn / (2 * Math.PI)) % folds)!;
    [sum[0], sum[1]] = [sum[0] + weight * Math.sin(turn), sum[1] + weight * Math.cos(turn)];
  });
  return Math.max(...sums.map(([sine, cosine]) => Math.abs(Math.atan2(sine, cosine)))) / folds / DEGREE;
}

function arms(id: string, title: string, radius: number, end: number, crystals: number[][]): ValidationCase {
  return {
    id,
    title,
    source,
    run: (lab) =>
      inTurn(crystals, async ([folds, degrees]): Promise<Check> => {
        const angle = degrees * DEGREE;
        const result = await run(lab, {
          anisotropy: { folds, strength: 1 / (folds ** 2 - 1) },
          'domain.radius': radius,
          'time.end': end,
          'solid.seeds': [{ position: [1, 0, 0], angle }],
        });
        const label = `Worst arm of ${folds}, turned by ${degrees}°: degrees off its direction`;
        return compare(`${folds}-at-${degrees}`, label, armError(result, folds, angle), zeroWithin(2));
      }),
  };
}

/** The time, the arm and ∫φ of the default crystal on a plane, from a separate finite-difference calculation. */
const FLAT = [
  [50, 23.5, 1370],
  [100, 35.2, 2720],
  [150, 45.7, 4334],
];

const flatLimit: ValidationCase = {
  id: 'sphere-flat-limit',
  title: 'On a sphere of radius 120 the crystal grows nearly as on a plane',
  source: `${source}, solved independently on a plane`,
  full: true,
  async run(lab) {
    const { series } = await run(lab, { 'time.end': 150 }, 3);
    const check = (label: string, time: number, expected: number, measured: number): Check =>
      compare(`${label.toLowerCase()}-${time}`, `${label} at t = ${time}`, measured, withinPercent(5, expected));
    return FLAT.flatMap(([time, arm, area], row) => [
      check('Arm', time, arm, series.tipPosition[row + 1]),
      check('Area', time, area, 4 * Math.PI * 120 ** 2 * series.solidFraction[row + 1]),
    ]);
  },
};

/** The paper's convergence problem. Its level 7 has h = 0.007. */
function unitSphere(lab: Lab, level: number, step: number, end: number): Promise<MeshResult> {
  return run(lab, {
    domain: { radius: 1, level, spacing: 0.007 * 2 ** (7 - level) },
    'solid.radius': 0.25,
    time: { end, step },
  });
}

function rateChecks(order: number, sizes: number[], errors: number[], expected: number[], tolerance: number): Check[] {
  const plot = orderPlot(order, sizes, errors);
  return ordersOf(errors).map((rate, row) => {
    const label = `Rate from ${sizes[row]} to ${sizes[row + 1]}`;
    return compare(`rate-${row + 1}`, label, rate, within(tolerance, expected[row]), plot);
  });
}

const spaceOrder: ValidationCase = {
  id: 'sphere-space-order',
  title: 'Table 1’s test in space, against the rates of an exactly second-order method (the paper has 2.13 and 1.97)',
  source,
  full: true,
  async run(lab) {
    const levels = await inTurn([5, 6, 7, 8], (level) => unitSphere(lab, level, 1e-6, 15e-6));
    // Each mesh's vertices are among those of the finer ones. The offset keeps round coordinates off a tie.
    const keyOf = ({ points }: Mesh, vertex: number): string =>
      [0, 1, 2].map((axis) => Math.round(1e5 * points[3 * vertex + axis] + 0.123)).join();
    const byPlace = levels.map(
      ({ mesh, fields }) => new Map(Array.from(fields.phi, (phi, at) => [keyOf(mesh, at), phi])),
    );
    const sizes = [0.028, 0.014, 0.007];
    const ratesAgainst = (finer: (index: number) => number, expected: number[]): Check[] => {
      const errors = levels.slice(0, -1).map(({ mesh, fields: { phi } }, index) => {
        const reference = phi.map((_, vertex) => byPlace[finer(index)].get(keyOf(mesh, vertex))!);
        return rmsDifference(phi, reference);
      });
      return rateChecks(2, sizes, errors, expected, 0.3);
    };
    return [
      // Level 8 has an error too, so errors of exactly h² are seen as 64 − 1, 16 − 1 and 4 − 1.
      ...ratesAgainst(() => 3, [Math.log2(63 / 15), Math.log2(15 / 3)]),
      ...ratesAgainst((index) => index + 1, [2, 2]).map((check) => ({
        ...check,
        name: `successive-${check.name}`,
        label: `${check.label}, each level against the next`,
      })),
    ];
  },
};

function timeOrder(id: string, title: string, level: number): ValidationCase {
  return {
    id,
    title,
    source,
    async run(lab) {
      const steps = [1e-6, 5e-7, 2.5e-7];
      const [finest, ...longer] = await inTurn([3.125e-8, ...steps], (step) => unitSphere(lab, level, step, 3e-5));
      const errors = longer.map(({ fields }) => rmsDifference(fields.phi, finest.fields.phi));
      return rateChecks(1, steps, errors, [1.0543, 1.103], 0.05);
    },
  };
}

const TURNED = [
  [6, 30],
  [6, 45],
  [6, 60],
  [5, 30],
  [7, 30],
];

export const CASES: readonly ValidationCase[] = [
  harmonics,
  latitudes('sphere-equator', 'The same crystal at the pole and the equator, on a small sphere', 30, 25, [90]),
  arms('sphere-five-arms', 'Five arms point along the orientation of their seed', 30, 25, [[5, 30]]),
  timeOrder('sphere-time-order-coarse', 'The rates in time of Table 2, on a mesh of level 4', 4),
  flatLimit,
  spaceOrder,
  ...[
    timeOrder('sphere-time-order', 'First order in time, as in Table 2', 7),
    latitudes(
      'sphere-latitudes',
      'The same crystal at every latitude, as in Fig. 8',
      120,
      100,
      [36, 72, 90, 108, 144, 180],
    ),
    arms('sphere-arms', 'k arms along the orientation, as in Figs. 6a and 11', 120, 100, TURNED),
  ].map((entry) => ({ ...entry, full: true })),
];
