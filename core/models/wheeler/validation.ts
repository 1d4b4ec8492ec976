import { caseOf } from '#core/simulation/validation/trial.ts';
import { growingSphereCase, NICKEL_UNITS, nickelDendrite, SPHERE_UNITS } from './presets.ts';
import { growingSphere } from '#core/physics/theory/growing-sphere.ts';
import { type Check, withinPercent } from '#core/simulation/validation/result.ts';
import type { Lab, ValidationCase } from '#core/simulation/validation/case.ts';
import { average, inTurn, seriesOf } from '#core/simulation/validation/runs.ts';

const source = 'Wheeler, Murray and Schaefer 1993';
/** u, for nickel at Δ = 0.5. */
const reduced = (kelvin: number): number => (kelvin - 1728) / 216.79;
/** The tip is measured over this last stretch of a run, from samples this far apart. */
const [WINDOW, INTERVAL] = [0.04, 0.001];

interface Row {
  name: string;
  run: Parameters<typeof nickelDendrite>[0];
  scheme?: 'explicit';
  /** Each as the published value and the per cent allowed. */
  speed: [number, number];
  radius: [number, number];
  temperature?: [number, number];
}

async function tipChecks({ name, run, scheme, ...published }: Row, lab: Lab): Promise<Check[]> {
  const settings = caseOf('wheeler', nickelDendrite(run, [2, 1]), { 'solver.scheme': scheme ?? 'implicit' });
  const series = await seriesOf(settings, lab, Math.round(run.end / INTERVAL));
  const time = series.time.map((value) => value / NICKEL_UNITS.time);
  const tip = series.tipPosition.map((value) => value / NICKEL_UNITS.length);
  const span = Math.round(WINDOW / INTERVAL);
  const speeds = tip.slice(span).map((position, i) => (position - tip[i]) / (time[i + span] - time[i]));
  const check = (quantity: string, measured: number, [expected, percent]: [number, number]): Check => ({
    name: `${name}-${quantity}`,
    label: `Tip ${quantity} at ε = ${run.width}, ΔX = ${run.spacing}, Δt = ${run.step}`,
    ...withinPercent(percent, expected),
    measured,
  });
  const [speed] = published.speed;
  return [
    {
      ...check('speed', speeds.at(-1)!, published.speed),
      plot: {
        xLabel: 'Time',
        yLabel: 'Tip speed',
        curves: [
          { label: 'Liquidus', role: 'measured', x: time.slice(span), y: speeds },
          { label: 'Published', role: 'expected', x: [WINDOW, run.end], y: [speed, speed] },
        ],
      },
    },
    check('radius', average(series.tipRadius.slice(-span)) / NICKEL_UNITS.length, published.radius),
    ...(published.temperature
      ? [check('temperature', reduced(average(series.tipTemperature.slice(-span))), published.temperature)]
      : []),
  ];
}

function dendriteCase(id: string, title: string, full: boolean, rows: Row[]): ValidationCase {
  return {
    id,
    title,
    source,
    full,
    run: async (lab) => (await inTurn(rows, (row) => tipChecks(row, lab))).flat(),
  };
}

const STANDARD = { width: 0.005, spacing: 0.005, step: 1e-4, end: 0.24 };

const sharpHistory = (mobility: number): ReturnType<typeof growingSphere> =>
  growingSphere({ undercooling: 0.5, mobility, startRadius: 1.1, endTime: 12 });

const sharpSphere: ValidationCase = {
  id: 'sharp-sphere',
  title: 'Sharp-interface sphere, against an independent solution of the same integral equation',
  source,
  run: async () =>
    [
      [1, 4.258, -0.3007],
      [0.05, 1.451, -0.9178],
    ].flatMap(([mobility, radius, temperature]) => {
      const history = sharpHistory(mobility);
      const check = (name: string, expected: number, y: number[]): Check => ({
        name: `${name}-${mobility}`,
        label: `The ${name} at t = 12, ξ = ${mobility}`,
        ...withinPercent(0.5, expected),
        measured: y.at(-1)!,
        plot: {
          xLabel: 'Time',
          yLabel: name,
          curves: [{ label: 'Liquidus', role: 'measured', x: history.time, y }],
        },
      });
      return [check('radius', radius, history.radius), check('temperature', temperature, history.surfaceTemperature)];
    }),
};

const diffuseSphere: ValidationCase = {
  id: 'growing-sphere',
  title: 'Phase-field sphere against the sharp one (Table 1)',
  source,
  async run(lab) {
    const sharp = sharpHistory(1);
    const everyFifth = (values: number[]): number[] => values.filter((_, index) => index % 5 === 0);
    const expected = everyFifth(sharp.surfaceTemperature);
    const published = [
      [0.1, -7.063],
      [0.075, -5.23],
      [0.05, -3.404],
    ];
    return inTurn(published, async ([width, difference]) => {
      const sections = growingSphereCase({ width, spacing: 0.02, step: 2e-4, end: 12 });
      const series = await seriesOf(caseOf('wheeler', sections), lab, 240);
      const [x, y] = [series.time.map((time) => time / SPHERE_UNITS.time), series.tipTemperature.map(reduced)];
      return {
        name: `width-${width}`,
        label: `Mean surface temperature against the sharp solution at ε = ${width}, %`,
        expected: difference,
        tolerance: 0.6,
        measured: 100 * (average(y) / average(expected) - 1),
        plot: {
          xLabel: 'Time',
          yLabel: 'Surface temperature u',
          curves: [
            { label: 'Phase field', role: 'measured', x, y },
            { label: 'Sharp interface', role: 'expected', x, y: expected },
          ],
        },
      };
    });
  },
};

export const CASES: readonly ValidationCase[] = [
  dendriteCase('nickel-dendrite', 'Nickel dendrite by the ADI scheme', false, [
    { name: 'tip', run: STANDARD, speed: [5.43, 3], radius: [0.0679, 5], temperature: [-0.0386, 5] },
  ]),
  dendriteCase('nickel-steps', 'Nickel dendrite at shorter steps (Table 2), and by the explicit scheme', true, [
    { name: 'half', run: { ...STANDARD, step: 5e-5 }, speed: [5.62, 3], radius: [0.0676, 5] },
    { name: 'quarter', run: { ...STANDARD, step: 2.5e-5 }, speed: [5.72, 3], radius: [0.0674, 5] },
    // Held against the table's shortest step on the same grid.
    { name: 'explicit', run: { ...STANDARD, step: 5e-6 }, scheme: 'explicit', speed: [5.72, 3], radius: [0.0674, 5] },
  ]),
  dendriteCase('nickel-widths', 'Nickel dendrite with thinner interfaces (Table 3)', true, [
    {
      name: 'thinner',
      run: { width: 0.00333, spacing: 0.00333, step: 5e-5, end: 0.28 },
      speed: [3.89, 5],
      radius: [0.0794, 5],
      temperature: [-0.0432, 5],
    },
    {
      name: 'thinnest',
      run: { width: 0.0025, spacing: 0.0025, step: 2.5e-5, end: 0.2 },
      speed: [3.32, 5],
      radius: [0.1023, 5],
      temperature: [-0.039, 5],
    },
  ]),
  sharpSphere,
  diffuseSphere,
];
