import { InputError } from '#core/errors.ts';
import type { Sampler } from '#core/language/grid/grid.ts';
import { orAutomatic } from '#core/language/parameters/spec.ts';
import { toSignificant } from '#core/language/text/numbers.ts';
import { KFold } from '#core/physics/anisotropy/forms.ts';
import { type MeshDomain, meshDomainOf } from '#core/simulation/mesh-domain.ts';
import { startSampler } from '#core/simulation/start.ts';
import { mixing, type Well } from './equations.ts';
import type { Settings } from './parameters.ts';

export interface Problem extends Pick<Settings, 'parameters' | 'solver'> {
  anisotropy: KFold;
  /** The turn of a crystal when Θ grows by 1, in radians and in degrees. */
  period: number;
  degrees: number;
  solid: Well;
  liquid: Well;
  mobilities: Record<'orientation' | 'phi' | 'composition', number>;
  domain: MeshDomain;
  spacing: number;
  timeStep: number;
  automatic: Record<'domain.spacing' | 'time.step', number>;
  /** A crystal's edge at c = 1 is ½ + ½ tanh(x/2δ), with this δ. */
  width: number;
  surfaceEnergy: number;
  /** The energy that freezing sets free at c = 1. */
  drive: number;
  /** Of the ripple that grows fastest in a melt at the top of its well. */
  ripple: { wavelength: number; rate: number };
  /** The longest edge that resolves both kinds of interface, and the longest step that follows them. */
  suited: { edge: number; step: number };
}

export function problemOf(settings: Settings): Problem {
  const { parameters, solver, time } = settings;
  const { phaseGradient, compositionGradient, solidBarrier, phaseMobility, compositionMobility } = parameters;
  const { folds, strength } = settings.anisotropy;
  const solid = { height: parameters.solidWell, top: 0.5 + parameters.solidBias };
  const liquid = { height: parameters.liquidWell, top: 0.5 + parameters.liquidBias };
  const width = Math.sqrt((2 * phaseGradient) / solidBarrier);
  const drive =
    mixing(liquid, 1, 0) - mixing(solid, 1, 0) - parameters.misorientation * Math.sqrt(parameters.smoothing);
  const well = Math.max(solid.height, liquid.height);
  // The greatest of Mk²(W/4 − ε²k²), the rate of a ripple on c = ½.
  const rateIn = (height: number): number => (compositionMobility * height ** 2) / (64 * compositionGradient);
  const highest = Math.max(solidBarrier, parameters.liquidBarrier);
  // The factors are empirical.
  const suited = {
    edge: Math.min(2 * Math.sqrt((2 * phaseGradient) / highest), 4 * Math.sqrt(compositionGradient / well)),
    step: Math.min(time.end / 20, 1 / (16 * rateIn(well)), 1 / (phaseMobility * Math.max(highest, 8 * drive))),
  };
  const automatic = {
    'domain.spacing': toSignificant(suited.edge, 2),
    'time.step': time.end / Math.ceil(time.end / suited.step),
  };
  const spacing = orAutomatic(settings.domain.spacing, automatic['domain.spacing']);
  const domain = meshDomainOf(settings.domain, spacing);
  if (domain.kind !== 'plane')
    throw new InputError('domain.mesh', 'The mesh is curved, and this model is for a plane.', 'Import a flat one.');
  return {
    parameters,
    solver,
    anisotropy: new KFold(folds, strength),
    period: (2 * Math.PI) / folds,
    degrees: 360 / folds,
    solid,
    liquid,
    mobilities: { orientation: parameters.orientationMobility, phi: phaseMobility, composition: compositionMobility },
    domain,
    spacing,
    timeStep: orAutomatic(time.step, automatic['time.step']),
    automatic,
    width,
    surfaceEnergy: phaseGradient / (6 * width),
    drive,
    ripple: {
      wavelength: 2 * Math.PI * Math.sqrt((8 * compositionGradient) / liquid.height),
      rate: rateIn(liquid.height),
    },
    suited,
  };
}

/** The orientation is in degrees, within one period of the symmetry. */
export function startOf({ solid, melt, seed }: Settings, { domain, period }: Problem, field: string): Sampler {
  const inDegrees = (angle: number): number => ((angle - period * Math.floor(angle / period + 1e-9)) * 180) / Math.PI;
  const random = (text: string, stream: number): Sampler =>
    startSampler(text, { mean: melt.mean, grain: domain.edge / 2, seed, stream });
  const [composition, noise] = [random(melt.start, 0), random('random', 1)];
  return (x, y) => {
    let [depth, angle] = [-Infinity, 0];
    for (const { position, radius, angle: own } of solid.seeds) {
      const inside = radius - Math.hypot(x - position[0], y - position[1]);
      if (inside > depth) [depth, angle] = [inside, own];
    }
    const phi = (1 + Math.tanh(depth / solid.edge)) / 2;
    if (field === 'phi') return phi;
    if (field === 'composition') return phi + (1 - phi) * composition(x, y, 0);
    return (
      phi * inDegrees(angle) + (1 - phi) * (inDegrees(melt.angle) + (melt.scatter * noise(x, y, 0) * 180) / Math.PI)
    );
  };
}
