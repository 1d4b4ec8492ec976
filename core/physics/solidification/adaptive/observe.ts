import { shortWay } from '#core/language/grid/distance.ts';
import { type Crossing, valueAt } from '#core/numerics/measure/front.ts';
import { fitTipParabola, inArmFrame } from '#core/numerics/measure/parabola.ts';
import { BLOCK } from '#core/numerics/quadtree/blocks.ts';
import { addressOf, type Level, ROW } from '#core/numerics/quadtree/mesh.ts';
import { leastFoldStiffness } from '../../anisotropy/k-fold.ts';
import { A1 } from '../free-growth.ts';
import { phaseAtDepth } from '../phase-field.ts';
import type { Fields } from './equations.ts';
import type { Integrator } from './integrator.ts';
import type { AdaptiveProblem } from './problem.ts';

/** The parabola is fitted from 50 to 5 interface widths behind the tip, as by Rosam et al. */
const FIT_WINDOW = [50, 5];
/** For the Gibbs–Thomson check, θ is read where φ = 0.9, and U where it has frozen in, at φ = 0.99. */
const [TEMPERATURE_DEPTH, FROZEN_DEPTH] = [0.9, 0.99].map((phi) => Math.SQRT2 * Math.atanh(phi));

/** Where ψ falls through a value between a cell of the finest level and the next along x. */
type BlockCrossing = Crossing & { x: number; y: number };

function blockCrossings({ keys, places, first, spacing }: Level, psi: Float64Array, depth: number): BlockCrossing[] {
  const crossings: BlockCrossing[] = [];
  keys.forEach((key, order) => {
    const [left, low] = places.placeOf(key).map((place) => place * BLOCK + 0.5);
    for (let j = 0; j < BLOCK; j++) {
      for (let i = 0, cell = addressOf(first + order, 0, j); i < BLOCK; i++, cell++) {
        if (!(psi[cell] >= depth && psi[cell + 1] < depth)) continue;
        const share = (psi[cell] - depth) / (psi[cell] - psi[cell + 1]);
        crossings.push({ cell, share, x: (left + i + share) * spacing, y: (low + j) * spacing });
      }
    }
  });
  return crossings;
}

function tipOf(problem: AdaptiveProblem, { mesh, now, before, progress }: Integrator): Record<string, number> {
  const { finest } = mesh;
  const { width, equations, tip } = problem;
  const { psi } = now;
  const h = finest.spacing;
  const longest = finest.places.nx * BLOCK * h;
  const [centreX, centreY] = tip.centre.map((coordinate) => coordinate / width);
  const [periodX, periodY] = [longest, finest.places.ny * BLOCK * h].map((side, axis) =>
    finest.places.periodic[axis] ? side : 0,
  );
  const points = blockCrossings(finest, psi, 0).map(({ x, y }) =>
    inArmFrame(tip.axis, shortWay(x - centreX, periodX), shortWay(y - centreY, periodY)),
  );
  // Solid that has met the far wall has no edge there to be found.
  const hasArrived =
    !periodX &&
    finest.keys.some((key, order) => {
      const rows = (key + 1) % finest.places.nx === 0 ? Array.from({ length: BLOCK }, (_, j) => j) : [];
      return rows.some((j) => psi[addressOf(finest.first + order, BLOCK - 1, j)] >= 0);
    });
  const reach = points.reduce((most, [ahead]) => Math.max(most, ahead), hasArrived ? longest - centreX : 0);
  const onAxis = (depth: number): Crossing | undefined => blockCrossings(finest, psi, depth).findLast(({ y }) => y < h);
  const front = onAxis(0);
  const slope = front ? (psi[front.cell] - psi[front.cell + 1]) / h : 1;
  const bend = valueAt(front, (cell) => psi[cell + ROW] + psi[cell - ROW] - 2 * psi[cell]) / h ** 2;
  const radius = Math.min(longest, slope / Math.abs(bend));
  const speed =
    progress.lastStep && valueAt(front, (cell) => psi[cell] - before.psi[cell]) / (slope * progress.lastStep);
  const parabola = fitTipParabola(points, Math.max(reach - FIT_WINDOW[0], reach / 2), reach - FIT_WINDOW[1]) ?? radius;
  const temperature = valueAt(onAxis(TEMPERATURE_DEPTH), (cell) => now.warming[cell]) - equations.undercooling;
  const capillary = (A1 * leastFoldStiffness(4, equations.anisotropy)) / (equations.coupling * radius);
  const kinetic = (A1 * equations.relaxation.kinetic * speed) / equations.coupling;
  return {
    tipPosition: reach * width,
    tipRadius: radius * width,
    parabolaRadius: parabola * width,
    pecletNumber: (speed * parabola) / (2 * (equations.heatDiffusivity || equations.soluteDiffusivity)),
    tipSupersaturation: valueAt(onAxis(FROZEN_DEPTH), (cell) => now.liquid[cell] - 1) / (1 - equations.partition),
    gibbsThomsonSupersaturation: -(capillary + kinetic + temperature) / equations.solutal,
  };
}

export function compositionAt({ psi, liquid }: Fields, cell: number, partition: number): number {
  return liquid[cell] * (1 - ((1 - partition) * (1 + phaseAtDepth(psi[cell]))) / 2);
}

/** Everything that either model may ask for, in the units of the case. */
export function observe(problem: AdaptiveProblem, integrator: Integrator): Record<string, number> {
  const { mesh, now, progress } = integrator;
  const { undercooling, anisotropy, angle, coupling, partition } = problem.equations;
  const { psi, warming } = now;
  let [meshCells, area, solid, heat, solute, energy] = [0, 0, 0, 0, 0, 0];
  mesh.forEachLeaf((cell, { spacing }) => {
    const size = spacing * spacing;
    const phi = phaseAtDepth(psi[cell]);
    const x = (psi[cell + 1] - psi[cell - 1]) / (2 * spacing);
    const y = (psi[cell + ROW] - psi[cell - ROW]) / (2 * spacing);
    const steepness = (1 + anisotropy * Math.cos(4 * (Math.atan2(y, x) - angle))) ** 2 * (x * x + y * y);
    const bulk = coupling * (warming[cell] - undercooling) * phi * (1 - phi * phi * (2 / 3 - (phi * phi) / 5));
    meshCells++;
    area += size;
    solid += (size * (1 + phi)) / 2;
    heat += size * warming[cell];
    solute += size * compositionAt(now, cell, partition);
    energy += size * (((1 - phi * phi) ** 2 * (steepness + 1) - 1) / 4 + bulk);
  });
  return {
    ...tipOf(problem, integrator),
    solidFraction: solid / area,
    meanComposition: solute / area,
    meanEnthalpy: (heat - solid) / area - undercooling,
    freeEnergy: energy * problem.width ** 2,
    innerStep: progress.meanStep * problem.relaxationTime,
    cyclesPerStep: progress.meanCycles,
    meshCells,
  };
}
