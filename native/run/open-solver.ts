import { availableParallelism } from 'node:os';
import type { Host } from '#core/simulation/host.ts';
import type { Simulation } from '#core/simulation/simulation.ts';
import type { Solver } from '#core/simulation/solver.ts';
import { startTeam } from '#native/devices/threads/team.ts';
import type { SolverOptions } from '#native/engine/solver-options.ts';

const HOST: Host = {
  cores: availableParallelism(),
  startTeam,
  async compileBlocks(program, blocks, backend) {
    const { CompiledBlocks } = await import('#native/devices/threads/block-kernels.ts');
    return CompiledBlocks.open(program, blocks, backend);
  },
  async compileModes(program, grid, backend) {
    const { CompiledModes } = await import('#native/devices/transforms/mode-kernels.ts');
    return CompiledModes.open(program, grid, backend);
  },
};

/** Each kind of solver loads only when a run needs it. */
export async function openSolver(simulation: Simulation, options: SolverOptions = {}): Promise<Solver> {
  const plan = simulation.plan();
  if (plan.kind === 'grid') {
    const { createGridSolver } = await import('#native/engine/grid-solver.ts');
    const { openDevice } = await import('#native/devices/choose.ts');
    return createGridSolver(plan.program, simulation, options, openDevice);
  }
  const { createSchemeSolver } = await import('#native/engine/scheme-solver.ts');
  return createSchemeSolver(plan, simulation, options, HOST);
}
