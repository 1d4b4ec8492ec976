import { compileFormula } from '#core/language/expression/evaluate.ts';
import { parseFormula } from '#core/language/expression/parse.ts';
import type { Sampler } from '#core/language/grid/grid.ts';
import { orAutomatic } from '#core/language/parameters/spec.ts';
import type { Ellipsoids } from '#core/physics/anisotropy/forms.ts';
import { anisotropyOf } from '#core/physics/anisotropy/settings.ts';
import { type Extremes, extremesOf } from '#core/physics/anisotropy/shapes.ts';
import { ballOf, type MeshDomain, meshDomainOf } from '#core/simulation/mesh-domain.ts';
import { PLACE_VARIABLES, startSampler } from '#core/simulation/start.ts';
import { type Coefficients, coefficientsOf, POTENTIALS } from './equations.ts';
import type { Settings } from './parameters.ts';

/** Fewer edges across the interface pin it. */
export const EDGES_ACROSS = 6;
const MOST_LEVELS = 6;
/** In so many automatic steps to the lag time, fronts lag by 2 %. */
const STEPS_IN_LAG = 50;
/** The automatic step goes into the run a multiple of this many times. */
const STEP_MULTIPLE = 40;

export interface Problem {
  settings: Settings;
  coefficients: Coefficients;
  domain: MeshDomain;
  /** That of a sphere or a cap. */
  ball?: { centre: number[]; radius: number };
  anisotropy: Ellipsoids;
  extremes: Extremes;
  isCarried: boolean;
  factor: Sampler;
  /** Where each seed is on the surface. */
  seeds: number[][];
  seedRadius: number;
  /** πεγ, at its thinnest. */
  layer: number;
  levels: number;
  finest: number;
  timeStep: number;
  /** The step at which the splitting of the potential would halve the speed of fronts. */
  lagTime: number;
  automatic: Record<string, number>;
}

/** The splitting acts as a kinetic coefficient ατ/ε², beside ρ and the resistance of diffusion over a pattern's size. */
function lagTimeOf(
  { problem, width, tension, kinetics, latentHeat, conductivity }: Coefficients,
  size: number,
): number {
  // That size is empirical: a quarter of the domain, or 25ε if less.
  const diffusion = problem === 'allen-cahn' ? 0 : (latentHeat * Math.min(size / 4, 25 * width)) / (2 * conductivity);
  return (width ** 2 * (kinetics + diffusion)) / tension;
}

function onBall(position: number[], { centre, radius }: NonNullable<Problem['ball']>): number[] {
  const offset = position.map((part, axis) => part - centre[axis]);
  const length = Math.hypot(...offset);
  return (length > 0 ? offset : [0, 0, 1]).map((part, axis) => centre[axis] + (radius * part) / (length || 1));
}

export function problemOf(settings: Settings): Problem {
  const { domain: shape, variation, solid, solver, time } = settings;
  const coefficients = coefficientsOf(settings);
  const spacing = orAutomatic(shape.spacing, 2 / shape.cells[0]);
  const domain = meshDomainOf(shape, spacing);
  const ball = shape.shape === 'sphere' || shape.shape === 'cap' ? ballOf(shape, spacing) : undefined;
  const isCarried = variation.frame === 'carried' && settings.anisotropy.form !== 'isotropic';
  const anisotropy = anisotropyOf(settings.anisotropy, domain.kind === 'surface' && !isCarried ? 3 : 2) as Ellipsoids;
  const extremes = extremesOf(anisotropy);
  const layer = Math.PI * coefficients.width * extremes.least;
  const levels = Math.max(0, Math.min(MOST_LEVELS, Math.ceil(Math.log2((EDGES_ACROSS * domain.edge) / layer))));
  const finest = domain.edge / 2 ** orAutomatic(solver.levels, levels);
  const size = Math.max(...domain.high.map((end, axis) => end - domain.low[axis]));
  const lagTime = lagTimeOf(coefficients, size);
  const { ambient, conductivity, latentHeat, kinetics } = coefficients;
  // A front may cross half an edge in a step. Heat is taken to flow over a sixteenth of the domain, which is empirical.
  const fastest = Math.abs(ambient) / (kinetics + (latentHeat * size) / (16 * conductivity));
  const longest = Math.min(lagTime / STEPS_IN_LAG, finest / (2 * fastest)) || time.end;
  const automatic = {
    'domain.spacing': 2 / shape.cells[0],
    'parameters.crystalConductivity': conductivity,
    'solid.radius': layer,
    'solver.levels': levels,
    'time.step': time.end / (STEP_MULTIPLE * Math.ceil(time.end / longest / STEP_MULTIPLE)),
  };
  const factor = compileFormula(parseFormula(variation.factor), PLACE_VARIABLES);
  const placed = solid.start === 'seeds' ? solid.seeds.map(({ position }) => position) : [];
  return {
    settings,
    coefficients,
    domain,
    ball,
    anisotropy,
    extremes,
    isCarried,
    layer,
    finest,
    lagTime,
    automatic,
    factor: (x, y, z) => factor([x, y, z]),
    seeds: placed.map((position) =>
      ball ? onBall(position, ball) : domain.kind === 'plane' ? position.with(2, 0) : position,
    ),
    seedRadius: orAutomatic(solid.radius, layer),
    levels: orAutomatic(solver.levels, levels),
    timeStep: orAutomatic(time.step, automatic['time.step']),
  };
}

/** Distances from seeds run along a sphere, and straight through space on any other surface. */
export function startOf({ settings, coefficients, seeds, seedRadius, ball, layer, finest }: Problem): Sampler {
  if (settings.solid.start === 'formula')
    return startSampler(settings.solid.formula, { mean: 0, grain: finest, seed: settings.seed });
  return (x, y, z) => {
    const chord = Math.min(...seeds.map((seed) => Math.hypot(x - seed[0], y - seed[1], z - seed[2])));
    const distance = ball && chord < 2 * ball.radius ? 2 * ball.radius * Math.asin(chord / (2 * ball.radius)) : chord;
    const depth = (Math.PI * (distance - seedRadius)) / layer;
    return POTENTIALS[coefficients.potential].profile(depth);
  };
}
