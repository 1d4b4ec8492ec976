import type { Simulation } from '#core/simulation/model.ts';
import type { Solver, SolverFactory, SolverOptions } from '#core/simulation/solver.ts';

/** Numerical methods by the name that a model's plan gives. Each loads only when a run needs it. */
const METHODS: Record<string, () => Promise<SolverFactory<never>>> = {
  grid: async () => (await import('#native/engine/grid-solver.ts')).createGridSolver,
  'wheeler-adi': async () => (await import('#core/models/wheeler/schemes/adi.ts')).createWheelerDendrite,
  'wheeler-sphere': async () => (await import('#core/models/wheeler/schemes/sphere.ts')).createWheelerSphere,
  popov: async () => (await import('#core/models/popov/schemes/tridiagonal.ts')).createPopov,
  'li-quadratized': async () => (await import('#core/models/li-orientation/schemes/quadratized.ts')).createQuadratized,
  guillen: async () => (await import('#core/models/guillen/schemes/decoupled.ts')).createGuillen,
  'cahn-hilliard-spectral': async () => (await import('#core/models/cahn-hilliard/schemes/spectral.ts')).createSpectral,
  'cahn-hilliard-discrete-variational': async () =>
    (await import('#core/models/cahn-hilliard/schemes/fixed-mesh.ts')).createVariational,
  'cahn-hilliard-mixed': async () => (await import('#core/models/cahn-hilliard/schemes/fixed-mesh.ts')).createMixed,
  'cahn-hilliard-recovery': async () => (await import('#core/models/cahn-hilliard/schemes/recovery.ts')).createRecovery,
  'cahn-hilliard-residual': async () => (await import('#core/models/cahn-hilliard/schemes/residual.ts')).createResidual,
  'cahn-hilliard-penalty': async () => (await import('#core/models/cahn-hilliard/schemes/penalty.ts')).createPenalty,
  'cahn-hilliard-strips': async () => (await import('#core/models/cahn-hilliard/schemes/strips.ts')).createStrips,
  'cahn-hilliard-goal': async () => (await import('#core/models/cahn-hilliard/schemes/goal.ts')).createGoal,
  'cahn-hilliard-schur-newton': async () =>
    (await import('#core/models/cahn-hilliard/schemes/nonsmooth/scheme.ts')).createNonsmooth,
  'coupled-films': async () => (await import('#core/models/coupled-films/schemes/finite-elements.ts')).createFilms,
  'sphere-dendrites': async () =>
    (await import('#core/models/sphere-dendrites/schemes/scheme.ts')).createSphereDendrites,
  'allen-cahn': async () => (await import('#core/models/allen-cahn/schemes/tnnmg.ts')).createAllenCahn,
  'surface-growth': async () => (await import('#core/models/surface-growth/schemes/scheme.ts')).createSurfaceGrowth,
  polycrystal: async () => (await import('#core/models/polycrystal/schemes/scheme.ts')).createPolycrystal,
  'level-set': async () => (await import('#core/models/level-set/schemes/scheme.ts')).createLevelSet,
  adaptive: async () => (await import('#core/physics/solidification/adaptive/scheme.ts')).createAdaptive,
};

export async function openSolver(simulation: Simulation, options: SolverOptions = {}): Promise<Solver> {
  const { method, problem } = simulation.plan();
  const create = await METHODS[method]();
  return create(problem as never, simulation, options);
}
