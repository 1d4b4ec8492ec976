import type { Plan, SchemePlan } from '#core/simulation/simulation.ts';
import type { Split } from '../nonsmooth.ts';
import type { Problem } from '../problem.ts';
import { explicitProgram } from './explicit.ts';

const scheme = (title: string, open: SchemePlan['open']): Plan => ({ kind: 'scheme', title, open });

export function planOf(problem: Problem, split: Split | undefined): Plan {
  switch (problem.settings.method.name) {
    case 'explicit':
      return { kind: 'grid', program: explicitProgram(problem) };
    case 'spectral':
      return scheme('spectral method', async (run) => (await import('./spectral.ts')).createSpectral(problem, run));
    case 'discrete-variational':
      return scheme('discrete variational method', async (run) =>
        (await import('./fixed-mesh.ts')).createFixedMesh(problem, run),
      );
    case 'mixed':
      return scheme('mixed finite element method', async (run) =>
        (await import('./fixed-mesh.ts')).createFixedMesh(problem, run),
      );
    case 'recovery':
      return scheme('adaptive Crank–Nicolson method', async (run) =>
        (await import('./recovery-adaptive.ts')).createRecoveryAdaptive(problem, run),
      );
    case 'residual':
      return scheme('adaptive residual method', async (run) =>
        (await import('./residual-adaptive.ts')).createResidualAdaptive(problem, run),
      );
    case 'penalty':
      return scheme('interior penalty method', async (run) =>
        (await import('./interior-penalty.ts')).createInteriorPenalty(problem, run),
      );
    case 'strips':
      return scheme('method of strips', async (run) =>
        (await import('./substructuring.ts')).createSubstructuring(problem, run),
      );
    case 'goal':
      return scheme('goal-oriented method', async (run) =>
        (await import('./goal-oriented.ts')).createGoalOriented(problem, run),
      );
    case 'schur-newton':
      return scheme('nonsmooth Schur–Newton method', async (run) =>
        (await import('./nonsmooth/scheme.ts')).createNonsmooth({ ...problem, split: split! }, run),
      );
  }
}
