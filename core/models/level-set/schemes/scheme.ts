import { coordinateOf } from '#core/language/grid/grid.ts';
import { meanOf } from '#core/numerics/linear/vectors.ts';
import { fitTipParabola, inArmFrame } from '#core/numerics/measure/parabola.ts';
import { armOf } from '#core/physics/solidification/growth-measures.ts';
import { type Scheme, type SchemeRun, startingField } from '#core/simulation/scheme.ts';
import { gibbsThomson } from '../equations.ts';
import type { Settings } from '../parameters.ts';
import { Cuts } from './cuts.ts';
import { CutCellHeat } from './heat.ts';
import { LocalShape, Plane } from './plane.ts';
import { redistance } from './redistance.ts';
import { FrontSpeed } from './speed.ts';

/** In cells: how far the front goes between resets of the level set, and the most that it goes in a step. */
const TRAVEL = 0.4;
const LONGEST_MOVE = 0.3;
/** The parabola is fitted this many of its own radii back from the tip, so the fit is repeated. */
const [FIT_RADII, FIT_ROUNDS] = [4, 8];

export function createLevelSet(settings: Settings, { simulation }: SchemeRun): Scheme {
  const { grid, timeStep } = simulation;
  const [spacing] = grid.spacing;
  const fourier = (settings.parameters.diffusivity * timeStep) / spacing ** 2;
  const plane = new Plane(grid.cells);
  const cuts = new Cuts(plane);
  const heat = new CutCellHeat(plane, cuts, grid.walls, -settings.parameters.undercooling);
  const front = new FrontSpeed(plane, cuts);
  const frontTemperature = gibbsThomson(settings, spacing);
  const { centre, axis } = armOf(settings.solid, grid);
  const [phi, temperature] = ['phi', 'temperature'].map((name) => startingField(simulation, name));
  redistance(plane, phi, spacing);
  /** The level set as it was last reset. The band follows from it, so a resumed run has the same band. */
  const anchor = phi.slice();
  let hasBand = false;

  function findCuts(): void {
    if (!hasBand) front.layBand(anchor, spacing);
    hasBand = true;
    cuts.find(phi, spacing, front.near, frontTemperature);
  }

  function move(cell: number): void {
    phi[cell] += spacing * Math.max(-LONGEST_MOVE, Math.min(LONGEST_MOVE, fourier * front.speed[cell]));
  }

  function solidFraction(): number {
    const shape = new LocalShape();
    let cells = phi.reduce((count, value) => count + Number(value > 0), 0);
    for (const cell of front.near) {
      const { normalX, normalY } = shape.of(plane, phi, cell % plane.nx, Math.floor(cell / plane.nx));
      const extent = spacing * Math.max(Math.abs(normalX), Math.abs(normalY), 0.5);
      cells += Math.max(0, Math.min(1, 0.5 + phi[cell] / extent)) - Number(phi[cell] > 0);
    }
    return cells / phi.length;
  }

  function tip(): Record<string, number> {
    const points = cuts.cell.slice(0, cuts.count).map((cell, cut) => {
      const x = coordinateOf(grid, 0, (cell % plane.nx) + (1 - cuts.axis[cut]) * cuts.share[cut]) - centre[0];
      const y = coordinateOf(grid, 1, Math.floor(cell / plane.nx) + cuts.axis[cut] * cuts.share[cut]) - centre[1];
      return inArmFrame(axis, x, y);
    });
    const longest = plane.nx * spacing;
    const foremost = points.reduce((best, [ahead], cut) => (ahead > points[best][0] ? cut : best), 0);
    const touchesWall = phi.some((value, cell) => value > 0 && (cell + 1) % plane.nx === 0);
    const tipPosition = Math.max(points[foremost]?.[0] ?? 0, touchesWall ? longest - centre[0] : 0);
    const tipRadius = cuts.count > 0 ? Math.min(longest, spacing / Math.abs(cuts.curvature[foremost])) : longest;
    let parabolaRadius = tipRadius;
    for (let round = 0; round < FIT_ROUNDS; round++) {
      const reach = Math.min(FIT_RADII * parabolaRadius, tipPosition / 2);
      parabolaRadius = fitTipParabola(points, tipPosition - reach, tipPosition) ?? parabolaRadius;
    }
    return { tipPosition, tipRadius, parabolaRadius };
  }

  return {
    state: { phi, temperature, anchor },
    advance() {
      findCuts();
      heat.step(temperature, fourier);
      const isWhole = front.update(phi, spacing, temperature);
      let travelled = 0;
      for (const cell of front.near) {
        move(cell);
        travelled = Math.max(travelled, Math.abs(phi[cell] - anchor[cell]));
      }
      for (const { cell } of front.outer) move(cell);
      if (isWhole && travelled < TRAVEL * spacing) return;
      redistance(plane, phi, spacing);
      anchor.set(phi);
      hasBand = false;
    },
    observe() {
      findCuts();
      const solid = solidFraction();
      return { ...tip(), solidFraction: solid, meanEnthalpy: meanOf(temperature) - solid };
    },
  };
}
