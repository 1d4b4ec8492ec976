import { type Grid, type Sampler, sampleOn } from '#core/language/grid/grid.ts';
import { erfc, scaledE1 } from '#core/numerics/functions/special.ts';
import { meanOf } from '#core/numerics/measure/fit.ts';
import { findRoot } from '#core/numerics/nonlinear/roots.ts';
import { finalSpeed, speedPlot } from '#core/physics/solidification/validation/tip-speed.ts';
import { ivantsovSupersaturation } from '#core/physics/theory/ivantsov.ts';
import type { ValidationCase } from '#core/simulation/validation/case.ts';
import { orderCheck, sameEndCheck } from '#core/simulation/validation/checks.ts';
import { atLeast, compare, withinPercent } from '#core/simulation/validation/compare.ts';
import { rmsDifference } from '#core/simulation/validation/measures.ts';
import { expectedCurve, measuredCurve, plotOf } from '#core/simulation/validation/plots.ts';
import type { Check } from '#core/simulation/validation/result.ts';
import { recordSeries, seriesOf } from '#core/simulation/validation/runs.ts';
import { presetWith, type Trial } from '#core/simulation/validation/trial.ts';
import { Cuts } from './schemes/cuts.ts';
import { CutCellHeat } from './schemes/heat.ts';
import { Plane } from './schemes/plane.ts';
import { redistance } from './schemes/redistance.ts';
import { FrontSpeed } from './schemes/speed.ts';

const SOURCE = 'Müller 2005';

const melt = (settings: Record<string, unknown>): Trial => presetWith('level-set-dendrite', settings);

/** With no capillarity a disc grows as 2√(zDt), where z exp(z) E₁(z) = Δ. The run starts from that at t = 1. */
const frankDisc: ValidationCase = {
  id: 'level-set-frank-disc',
  title: 'Frank’s growing disc',
  source: `${SOURCE}; Frank 1950`,
  async run(lab) {
    const undercooling = 0.5;
    const z = findRoot((guess) => guess * scaledE1(guess) - undercooling, 0.1, 2);
    const radiusAt = (time: number): number => 2 * Math.sqrt(z * (1 + time));
    const side = 10;
    const simulation = lab.prepare(
      melt({
        parameters: { undercooling, capillaryLength: 0 },
        domain: { cells: [80, 80], spacing: side / 80 },
        'solid.radius': radiusAt(0),
        'time.end': 3,
      }),
    );
    const temperature: Sampler = (x, y) => {
      const similar = Math.max(z, (x * x + y * y) / 4);
      return undercooling * ((Math.exp(z - similar) * scaledE1(similar)) / scaledE1(z) - 1);
    };
    const initial = (field: string): Sampler => (field === 'temperature' ? temperature : simulation.initial(field));
    const solver = await lab.open({ ...simulation, initial });
    const { time, tipPosition, solidFraction } = await recordSeries(solver, simulation, 12);
    await solver.dispose();
    const exact = expectedCurve(time, time.map(radiusAt), 'Exact');
    const check = (name: string, label: string, radii: number[]): Check =>
      sameEndCheck(name, label, 2, plotOf('Time', 'Radius', [measuredCurve(time, radii), exact]));
    const fromArea = solidFraction.map((fraction) => 2 * side * Math.sqrt(fraction / Math.PI));
    return [
      check('area', 'Radius from the area, once it has doubled', fromArea),
      check('axis', 'Radius along the x axis, once it has doubled', tipPosition),
    ];
  },
};

/** Ivantsov's needle with R = D = 1 is moved at its exact speed, and the edge of the box gets the exact temperature. */
function movingParabola(count: number): { temperature: number; speed: number } {
  const [peclet, side, duration] = [0.1, 4, 2];
  const speed = 2 * peclet;
  const spacing = side / count;
  const walls = [0, 1].map(() => ['mirror', 'mirror'] as const);
  const grid: Grid = { cells: [count, count], spacing: [spacing, spacing], origin: [-side / 2, 0], walls };
  const coordinate = (time: number, x: number, y: number): number => Math.hypot(x - speed * time, y) + x - speed * time;
  const exactAt = (time: number, x: number, y: number): number =>
    ivantsovSupersaturation(peclet, 2) *
    (erfc(Math.sqrt(peclet * Math.max(1, coordinate(time, x, y)))) / erfc(Math.sqrt(peclet)) - 1);
  const exact = (time: number): Float64Array => sampleOn(grid, (x, y) => exactAt(time, x, y));
  const plane = new Plane(grid.cells);
  const cuts = new Cuts(plane);
  const heat = new CutCellHeat(plane, cuts, walls, 0);
  const [xs, ys] = [sampleOn(grid, (x) => x), sampleOn(grid, (_, y) => y)];
  const all = Int32Array.from(xs, (_, cell) => cell);
  const edge = all.filter((cell) => (cell + 1) % count < 2 || cell >= count * (count - 1));
  const phi = new Float64Array(all.length);
  const u = exact(0);
  const steps = Math.round(duration / (0.2 * spacing ** 2));
  for (let step = 1; step <= steps; step++) {
    const time = (step * duration) / steps;
    for (const cell of all)
      phi[cell] = (0.5 + speed * time - xs[cell] - ys[cell] ** 2 / 2) / Math.sqrt(1 + ys[cell] ** 2);
    cuts.find(phi, spacing, all, () => 0);
    heat.step(u, duration / steps / spacing ** 2);
    for (const cell of edge) u[cell] = exactAt(time, xs[cell], ys[cell]);
  }
  redistance(plane, phi, spacing);
  const front = new FrontSpeed(plane, cuts);
  front.layBand(phi, spacing);
  front.update(phi, spacing, u);
  // The normal speed is V/√(1 + y²) on the front.
  const misses = cuts.cell.slice(0, cuts.count).flatMap((cell, cut) => {
    if (cuts.axis[cut] === 1 || ys[cell] > 1.5) return [];
    const measured = (front.speed[cell] + cuts.share[cut] * (front.speed[cell + 1] - front.speed[cell])) / spacing;
    return [(measured / speed - 1 / Math.sqrt(1 + ys[cell] ** 2)) ** 2];
  });
  return { temperature: rmsDifference(u, exact(duration)), speed: Math.sqrt(meanOf(misses)) };
}

const parabola: ValidationCase = {
  id: 'level-set-parabola',
  title: 'Ivantsov’s parabola moving through the grid',
  source: SOURCE,
  async run() {
    const counts = [16, 32, 64];
    const errors = counts.map(movingParabola);
    const sizes = counts.map((count) => 4 / count);
    const [temperatures, speeds] = [errors.map(({ temperature }) => temperature), errors.map(({ speed }) => speed)];
    return [
      orderCheck('temperature', 'Order of the L² error of the temperature', atLeast(2, 0.3), sizes, temperatures),
      orderCheck('speed', 'Order of the error of the front’s speed', atLeast(1, 0.3), sizes, speeds),
    ];
  },
};

function dendrite(id: string, spacing: number, end: number, full: boolean): ValidationCase {
  return {
    id,
    title: `Speed of a sharp-interface dendrite on cells of ${spacing} d0`,
    source: `${SOURCE}; Karma and Rappel 1996`,
    full,
    async run(lab) {
      const cells = [400 + 0.02 * end, 330].map((side) => Math.round(side / spacing));
      const series = await seriesOf(melt({ domain: { cells, spacing }, 'time.end': end }), lab, 30);
      const plot = speedPlot(series, 'V·d0/D', 'Green’s function', 0.017);
      const label = `V·d0/D at Δ = 0.55, near t = ${end} d0²/D`;
      return [compare('speed', label, finalSpeed(series, 3), withinPercent(10, 0.017), plot)];
    },
  };
}

const twin: ValidationCase = {
  id: 'level-set-twin',
  title: 'A phase-field dendrite and its level-set twin',
  source: `${SOURCE}; Karma and Rappel 1996`,
  async run(lab) {
    const changes = { 'parameters.interfaceWidth': 2.5, 'domain.cells': [128, 128], 'solid.radius': 15 };
    const original = presetWith('thermal-dendrite', { ...changes, 'time.end': 4000 });
    const diffuse = await seriesOf(original, lab, 1);
    const sharp = await seriesOf(lab.twinOf(original), lab, 1);
    const check = (name: string, label: string): Check =>
      compare(
        name,
        `${label} of the twin, against the phase field`,
        sharp[name][1],
        withinPercent(3, diffuse[name][1]),
      );
    return [check('tipPosition', 'Tip position'), check('solidFraction', 'Solid fraction')];
  },
};

export const CASES: readonly ValidationCase[] = [
  frankDisc,
  parabola,
  dendrite('level-set-dendrite', 3.5, 28_000, false),
  dendrite('level-set-dendrite-fine', 2.4, 40_000, true),
  twin,
];
