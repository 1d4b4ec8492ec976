import { InputError } from '#core/errors.ts';
import type { Grid } from '#core/language/grid/grid.ts';
import { orAutomatic } from '#core/language/parameters/spec.ts';
import { toSignificant } from '#core/language/text/numbers.ts';
import { type MeshDomain, meshDomainOf, placedGrid, rasterGridOf } from '#core/simulation/mesh-domain.ts';
import { type Mixture, mixtureOf } from './equations.ts';
import { type Method, REFINING, type Settings } from './parameters.ts';

/** A method with step control lands on this many even times, and counts those as its steps. */
const OUTER_STEPS: Partial<Record<Method, number>> = { spectral: 1000, recovery: 200 };
/** Other automatic steps divide the run by a multiple of this, the default number of samples. */
const SAMPLES = 200;

/** How a case is discretised. */
interface Numerics {
  /** The grid that is solved on, or for a mesh the one on which it is shown. */
  grid: Grid;
  domain?: MeshDomain;
  /** The spacing, or the shortest edge that refinement allows. */
  finest: number;
  timeStep: number;
  /** For the explicit method. */
  stableStep: number;
  hasStepControl: boolean;
  tolerance: number;
  relaxation: number;
  splitting: number;
  automatic: Record<string, number>;
}

/** What a method gets. */
export interface Problem extends Numerics {
  mixture: Mixture;
  settings: Settings;
}

function numericsOf({ domain, method, time }: Settings, mixture: Mixture): Numerics {
  const { width, growthTime, kappa, gap, greatestMobility } = mixture;
  const onGrid = method.name === 'spectral' || method.name === 'explicit';
  if (onGrid && domain.shape !== 'box') {
    throw new InputError(
      'method.name',
      'This method needs a box.',
      'For other shapes choose adaptive Crank–Nicolson, or another method on a mesh.',
    );
  }
  const halvings = REFINING.includes(method.name) ? 2 ** method.levels : 1;
  // Empirical: cells of this share of the shorter of two lengths, at the barrier and in the wells, resolve an interface.
  const suitedSpacing = toSignificant(
    (method.name === 'schur-newton' ? 0.5 : 0.7) * halvings * Math.min(width, 2 * Math.sqrt(kappa / gap.wellCurvature)),
    2,
  );
  const spacing = orAutomatic(domain.spacing, suitedSpacing);
  const meshDomain = onGrid ? undefined : meshDomainOf(domain, spacing);
  const finest = (meshDomain?.edge ?? spacing) / halvings;
  // The greatest eigenvalue of −∇² on the grid.
  const reach = (4 * domain.cells.length) / spacing ** 2;
  // Fields overshoot the binodal a little about small particles, where the curvature is greater.
  const stableStep = 2 / (greatestMobility * reach * (kappa * reach + 1.5 * gap.wellCurvature));
  const longest = method.name === 'explicit' ? 0.8 * stableStep : growthTime / 10;
  const automatic = {
    'domain.spacing': suitedSpacing,
    'time.step': time.end / (OUTER_STEPS[method.name] ?? SAMPLES * Math.ceil(time.end / longest / SAMPLES)),
    'method.tolerance': method.name === 'spectral' ? 2e-4 : 0.01,
    'method.relaxation': method.coupling === 'neumann' ? 0.25 : 0.5,
    'method.splitting': gap.wellCurvature,
  };
  return {
    grid: meshDomain ? rasterGridOf(meshDomain, finest) : placedGrid(domain, spacing),
    domain: meshDomain,
    finest,
    timeStep: orAutomatic(time.step, automatic['time.step']),
    stableStep,
    hasStepControl: method.name in OUTER_STEPS,
    tolerance: orAutomatic(method.tolerance, automatic['method.tolerance']),
    relaxation: orAutomatic(method.relaxation, automatic['method.relaxation']),
    splitting: orAutomatic(method.splitting, automatic['method.splitting']),
    automatic,
  };
}

export function problemOf(settings: Settings): Problem {
  const mixture = mixtureOf(settings);
  return { ...numericsOf(settings, mixture), mixture, settings };
}
