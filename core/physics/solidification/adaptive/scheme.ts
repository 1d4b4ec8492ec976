import type { Sampler } from '#core/language/grid/grid.ts';
import { mapLevels, resample } from '#core/numerics/quadtree/transfer.ts';
import type { BoxOutput, Scheme, SchemeRun } from '#core/simulation/scheme.ts';
import { phaseAtDepth } from '../phase-field.ts';
import { stepProgram, type Unknown } from './equations.ts';
import { Integrator } from './integrator.ts';
import { compositionAt, observe } from './observe.ts';
import type { AdaptiveProblem } from './problem.ts';
import { blockLimit } from './refine.ts';

export async function createAdaptive(
  problem: AdaptiveProblem,
  { simulation, host, backend, saved }: SchemeRun,
): Promise<Scheme> {
  const { width, relaxationTime, frameLevel } = problem;
  const { partition, undercooling, soluteDiffusivity, heatDiffusivity } = problem.equations;
  const initial = (field: string): Sampler => {
    const sampler = simulation.initial(field);
    return (x, y) => sampler(x * width, y * width, 0);
  };
  const psi = initial('psi');
  const composition = soluteDiffusivity > 0 ? initial('composition') : undefined;
  const start: Record<Unknown, Sampler> = {
    psi,
    liquid: (x, y) =>
      composition ? composition(x, y, 0) / (1 - ((1 - partition) * (1 + phaseAtDepth(psi(x, y, 0)))) / 2) : 1,
    warming: heatDiffusivity > 0 ? initial('warming') : () => 0,
  };
  const kernels = await host.compileBlocks(stepProgram(problem.equations), blockLimit(problem.layout), backend);
  const integrator = new Integrator(problem, start, kernels);
  if (saved) integrator.restore(saved);
  const note = 'The adaptive implicit method runs on one CPU thread, so the GPU is not used.';

  /** A frame is read in slices, so a field on the mesh stays until the state changes. */
  const onMesh = new Map<unknown, Float64Array>();
  const output =
    (valueAt: (cell: number) => number): BoxOutput =>
    (box, values) => {
      const { mesh } = integrator;
      const field = onMesh.get(valueAt) ?? mesh.newField().map((_, cell) => valueAt(cell));
      onMesh.set(valueAt, field);
      resample(mesh, field, frameLevel, box, values);
    };
  const reported = simulation.observables.filter(({ rateOf }) => !rateOf);

  return {
    device: { ...kernels.device, ...(backend === 'webgpu' && { note }) },
    boxOutputs: {
      phi: output((cell) => phaseAtDepth(integrator.now.psi[cell])),
      temperature: output((cell) => integrator.now.warming[cell] - undercooling),
      composition: output((cell) => compositionAt(integrator.now, cell, partition)),
      supersaturation: output((cell) => (integrator.now.liquid[cell] - 1) / (1 - partition)),
      level: (box, values) => mapLevels(integrator.mesh, frameLevel, box, values),
    },
    save: () => integrator.save(),
    advance() {
      onMesh.clear();
      integrator.advance(simulation.timeStep / relaxationTime);
    },
    observe() {
      const all = observe(problem, integrator);
      return Object.fromEntries(reported.map(({ name }) => [name, all[name]]));
    },
  };
}
