import { sampleOn, type Sampler } from '#core/language/grid/grid.ts';
import { stepsTo } from '#core/simulation/sections.ts';
import type { Lab } from '#core/simulation/validation/case.ts';
import { rmsDifference } from '#core/simulation/validation/measures.ts';
import { caseOf } from '#core/simulation/validation/trial.ts';
import { SECTIONS } from '../parameters.ts';
import { type Scales, scalesOf } from '../scales.ts';
import { createQuadratized } from '../schemes/quadratized.ts';

/** A wide interface makes the gradient term matter. A large B removes the scheme's own distance from the equations. */
const PARAMETERS = { interfaceWidth: 0.1, relaxationTime: 1, coupling: 10, latentHeat: 0.5, diffusivity: 0.01 };
const [END, STEP, SHIFT] = [0.5, 0.004, 1e9];

/** φ is `shape` times cos t, with the period π/2 or mirror planes that far apart. */
export interface Manufactured {
  anisotropy: number;
  walls: 'mirror' | 'periodic';
  shape: Sampler;
  gradient(x: number, y: number): number[];
}

/** With anisotropy its source would jump at each peak of φ, which leaves an error of h² ln h. */
export const PUBLISHED_SOLUTION: Manufactured = {
  anisotropy: 0,
  walls: 'mirror',
  shape: (x, y) => Math.cos(2 * x) * Math.cos(4 * y),
  gradient: (x, y) => [-2 * Math.sin(2 * x) * Math.cos(4 * y), -4 * Math.cos(2 * x) * Math.sin(4 * y)],
};

const wave = (x: number, y: number): number => 4 * x + 4 * y + Math.sin(4 * x) / 2;

/** Bent ridges have no peaks, so the anisotropic flux is smooth. */
export const RIDGED_SOLUTION: Manufactured = {
  anisotropy: 0.05,
  walls: 'periodic',
  shape: (x, y) => Math.cos(wave(x, y)),
  gradient: (x, y) => [4 + 2 * Math.cos(4 * x), 4].map((slope) => -slope * Math.sin(wave(x, y))),
};

/** ∇·J from the exact gradient and the angle itself, so that it shares no code with the scheme. */
function exactDivergence({ anisotropy, gradient }: Manufactured): Sampler {
  const flux = (x: number, y: number): number[] => {
    const [gx, gy] = gradient(x, y);
    const angle = 4 * Math.atan2(gy, gx);
    const [kappa, slope] = [1 + anisotropy * Math.cos(angle), -4 * anisotropy * Math.sin(angle)];
    return [kappa * (kappa * gx - slope * gy), kappa * (kappa * gy + slope * gx)];
  };
  return (x, y) => (flux(x + 1e-6, y)[0] - flux(x - 1e-6, y)[0] + flux(x, y + 1e-6)[1] - flux(x, y - 1e-6)[1]) / 2e-6;
}

/** The errors of φ and T with this many cells over 2π, of which a quarter is solved along each axis. */
export async function manufacturedErrors(solution: Manufactured, cells: number, lab: Lab): Promise<number[]> {
  const { anisotropy, walls, shape: phaseShape } = solution;
  const heatWave = walls === 'mirror' ? 2 : 4;
  const heatShape: Sampler = (x, y) => Math.cos(4 * x) * Math.cos(heatWave * y);
  const settings = caseOf('li-orientation', {
    parameters: { ...PARAMETERS, anisotropy },
    orientation: { mobility: 0 },
    domain: { cells: [cells / 4, cells / 4], spacing: (2 * Math.PI) / cells, walls: { x: walls, y: walls } },
    time: { end: END, step: STEP * (64 / cells) ** 2 },
    solver: { shift: SHIFT },
  });
  const simulation = lab.prepare(settings);
  const [phase, heat, divergence] = [phaseShape, heatShape, exactDivergence(solution)].map((shape) =>
    sampleOn(simulation.grid, shape),
  );
  const { interfaceWidth: width, relaxationTime, coupling, latentHeat, diffusivity } = PARAMETERS;
  const sources: Scales['sources'] = (time) => {
    const [size, rate] = [Math.cos(time), -Math.sin(time)];
    const weight = (shape: number): number => (1 - (shape * size) ** 2) ** 2;
    return {
      phi: phase.map((shape, cell) => {
        const potential = (shape * size) ** 3 - shape * size - width ** 2 * divergence[cell] * size;
        return shape * rate + (potential + coupling * width * weight(shape) * heat[cell] * size) / relaxationTime;
      }),
      temperature: phase.map(
        (shape, cell) =>
          heat[cell] * (rate + (16 + heatWave ** 2) * diffusivity * size) - latentHeat * weight(shape) * shape * rate,
      ),
    };
  };
  const scales = { ...scalesOf(lab.settings(settings, SECTIONS)), sources };
  const solver = await lab.open({
    ...simulation,
    initial: (field) => ({ phi: phaseShape, temperature: heatShape })[field] ?? (() => 0),
    plan: () => ({
      kind: 'scheme',
      title: 'energy-stable scheme',
      open: async (run) => createQuadratized(scales, run),
    }),
  });
  await solver.advance(stepsTo(END, simulation.timeStep));
  const errorOf = async (field: string, shape: Float64Array): Promise<number> =>
    rmsDifference(
      await solver.read(field, solver.owned),
      shape.map((value) => value * Math.cos(solver.time)),
    );
  return [await errorOf('phi', phase), await errorOf('temperature', heat)];
}
