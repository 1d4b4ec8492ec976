import { InputError } from '#core/errors.ts';
import type { Grid, Sampler } from '#core/language/grid/grid.ts';
import { orAutomatic } from '#core/language/parameters/spec.ts';
import type { Anisotropy } from '#core/numerics/functions/anisotropy.ts';
import { anisotropyOf } from '#core/physics/anisotropy/settings.ts';
import { type Extremes, extremesOf, wulffDistance } from '#core/physics/anisotropy/shapes.ts';
import { obstacleProfile, wellOf } from '#core/physics/potentials/bounded.ts';
import type { Settings } from './parameters.ts';

/** The paper's ratio of the step to ε². */
const STEP_SHARE = 1 / 16;

export interface Problem {
  settings: Settings;
  anisotropy: Anisotropy;
  extremes: Extremes;
  /** πεγ, at its thinnest. */
  layer: number;
  /** Its samples are the vertices of the mesh, so it reaches half a cell past the box. */
  grid: Grid;
  timeStep: number;
  isLinearised: boolean;
  isSemiImplicit: boolean;
  stabilisation: number;
  automatic: Record<string, number>;
}

export function problemOf(settings: Settings): Problem {
  const { parameters, domain, time, solver } = settings;
  const anisotropy = anisotropyOf(settings.anisotropy, Math.max(2, domain.cells.length));
  const extremes = extremesOf(anisotropy);
  const automatic = {
    'domain.spacing': 2 / domain.cells[0],
    'time.step': time.end / Math.ceil(time.end / (STEP_SHARE * parameters.width ** 2) - 1e-9),
    'solver.stabilisation': extremes.stiffest / 2,
  };
  const spacing = orAutomatic(domain.spacing, automatic['domain.spacing']);
  return {
    settings,
    anisotropy,
    extremes,
    layer: Math.PI * parameters.width * extremes.least,
    grid: {
      cells: domain.cells.map((count) => count + 1),
      spacing: domain.cells.map(() => spacing),
      origin: domain.cells.map((count) => (-(count + 1) * spacing) / 2),
      walls: domain.cells.map(() => ['fixed', 'fixed']),
    },
    timeStep: orAutomatic(time.step, automatic['time.step']),
    isLinearised: solver.scheme.startsWith('linearised'),
    isSemiImplicit: solver.scheme.endsWith('semi-implicit'),
    stabilisation: orAutomatic(solver.stabilisation, automatic['solver.stabilisation']),
    automatic,
  };
}

/** The direction of the dumbbell's rod, within the axes that the box has. */
export function rodOf({ body, domain }: Settings): number[] {
  const axis = body.axis.map((part, index) => (index < domain.cells.length ? part : 0));
  const length = Math.hypot(...axis);
  if (length > 0) return axis.map((part) => part / length);
  throw new InputError('body.axis', 'The rod has no direction in this box.', {
    remedy: 'Give one such as 1, 0, 0.',
    settings: { 'body.axis': [1, 0, 0] },
  });
}

/** Negative inside the grain. Far from the Wulff shape a bound will do. */
function distanceOf({ settings, anisotropy, extremes }: Problem): Sampler {
  const { shape, radius, length, neck } = settings.body;
  if (shape === 'dumbbell') {
    const [a, b, c] = rodOf(settings);
    return (x, y, z) => {
      const along = a * x + b * y + c * z;
      const across = Math.hypot(x - along * a, y - along * b, z - along * c);
      const beyond = Math.abs(along) - length / 2;
      return Math.min(Math.hypot(beyond, across) - radius, Math.hypot(Math.max(beyond, 0), across) - neck);
    };
  }
  // The profile is flat beyond πε/2.
  const margin = 2 * settings.parameters.width;
  return (x, y, z) => {
    const reach = Math.hypot(x, y, z);
    if (shape === 'ball' || !(extremes.softest > 0)) return reach - radius;
    const [least, most] = [reach / extremes.greatest - radius, reach / extremes.least - radius];
    return least > margin ? least : most < -margin ? most : wulffDistance(anisotropy, x, y, z) - radius;
  };
}

export function startOf(problem: Problem): Sampler {
  const { width, temperature } = problem.settings.parameters;
  const [distance, bulk] = [distanceOf(problem), wellOf(temperature, 1)];
  return (x, y, z) => bulk * obstacleProfile(distance(x, y, z) / width);
}
