import { DiffusionSystem } from '#core/numerics/differences/diffusion.ts';
import { addInflow, latticeOf } from '#core/numerics/differences/lattice.ts';
import { addScaled, dot, meanOf } from '#core/numerics/linear/vectors.ts';
import { crossingsOf, reachAlongX, valueAt } from '#core/numerics/measure/front.ts';
import { type Scheme, type SchemeRun, startingField } from '#core/simulation/scheme.ts';
import { driveOf, liquidShare, tilt } from '../equations.ts';
import { kelvinOf, type Scales } from '../scales.ts';

/** Crank–Nicolson for both Laplacians on spherical shells, with an explicit reaction; φ first, then heat. */
export function createWheelerSphere(scales: Scales, { simulation }: SchemeRun): Scheme {
  const { grid, stefan, mobility } = scales;
  const [phi, u] = [startingField(simulation, 'phi'), startingField(simulation, 'u')];
  const [spacing, step] = [grid.spacing[0] / scales.width, scales.timeStep / scales.timeUnit];
  const drive = driveOf(scales);
  const last = u.length - 1;
  const lattice = latticeOf(grid.cells, [false]);
  const volumes = u.map((_, i) => (spacing ** 3 * ((i + 1) ** 3 - i ** 3)) / 3);
  const faces = [u.map((_, i) => (i + 1) ** 2 * spacing)];
  const [phaseSystem, heatSystem] = [mobility * step, step].map((duration) => {
    const system = new DiffusionSystem(grid.cells, lattice);
    system.mass.set(volumes.map((volume) => volume / duration));
    system.faces[0].set(faces[0].map((conductance) => conductance / 2));
    return system;
  });
  // A fixed wall stands for the endless melt: u + 1 falls as 1/r beyond the last cell.
  const leak = grid.walls[0][1] === 'fixed' ? (last + 0.5) * spacing : 0;
  heatSystem.mass[last] += leak / 2;
  const [rightSide, change] = [new Float64Array(u.length), new Float64Array(u.length)];
  const average = (field: Float64Array): number => dot(field, volumes) / (meanOf(volumes) * volumes.length);
  return {
    state: { phi, u },
    outputs: { temperature: () => u.map((value) => kelvinOf(scales, value)) },
    advance() {
      for (let i = 0; i <= last; i++) rightSide[i] = volumes[i] * (phi[i] * (1 - phi[i])) * tilt(phi[i], u[i], drive);
      addInflow(lattice, faces, phi, rightSide);
      phaseSystem.solve(rightSide, change);
      for (let i = 0; i <= last; i++) {
        rightSide[i] = (volumes[i] * (liquidShare(phi[i]) - liquidShare(phi[i] + change[i]))) / (stefan * step);
        phi[i] += change[i];
      }
      addInflow(lattice, faces, u, rightSide);
      rightSide[last] -= leak * (u[last] + 1);
      heatSystem.solve(rightSide, change);
      addScaled(u, 1, change);
    },
    observe() {
      const surface = crossingsOf(phi, 0.5, grid.cells).at(-1);
      const surfaceU = valueAt(surface, (cell) => u[cell], u[0]);
      return {
        tipPosition: reachAlongX(phi, 0.5, grid),
        tipTemperature: kelvinOf(scales, surfaceU),
        solidFraction: 1 - average(phi),
        enthalpy: stefan * average(u) + average(phi.map(liquidShare)),
      };
    },
  };
}
