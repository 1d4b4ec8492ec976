import { InputError } from '#core/errors.ts';
import { triple, type Triple } from '#core/language/grid/grid.ts';
import { orAutomatic } from '#core/language/parameters/spec.ts';
import { toSignificant } from '#core/language/text/numbers.ts';
import { greatestFoldStiffness } from '#core/physics/anisotropy/k-fold.ts';
import { MOST_LEVELS, type Settings } from './parameters.ts';

/** A chart ends at this angle from its seed. */
export const WIDEST_CAP = (85 * Math.PI) / 180;
/** Edges of an icosphere of unit radius, times 2ⁿ: the mean, and the shortest. */
const EDGES = { mean: 1.2, shortest: 1.1 };
/** The longest mean edge that samples an interface well, in interface widths. */
export const RESOLVING_EDGE = 1.25;

export interface Seed {
  /** The axes X and Y of its chart, and the direction of the seed: unit vectors. */
  frame: Triple[];
  angle: number;
  birthStep: number;
}

/** The problem, with every automatic setting chosen. */
export interface Film extends Readonly<Settings['parameters']>, Readonly<Settings['anisotropy']> {
  radius: number;
  level: number;
  edge: number;
  spacing: number;
  timeStep: number;
  stableStep: number;
  seedRadius: number;
  seeds: Seed[];
  automatic: Record<string, number>;
}

/** The axes x, y and z after the shortest turn that takes z to a direction; to the south pole, that about y. */
export function frameAt(position: readonly number[]): Triple[] {
  const [x, y, z] = position;
  const [polar, azimuth] = [Math.atan2(Math.hypot(x, y), z), x === 0 && y === 0 ? 0 : Math.atan2(y, x)];
  const [c, s] = [Math.cos(azimuth), Math.sin(azimuth)];
  const south = [Math.cos(polar) * c, Math.cos(polar) * s, -Math.sin(polar)];
  const east = [-s, c, 0];
  return [
    triple((axis) => c * south[axis] - s * east[axis]),
    triple((axis) => s * south[axis] + c * east[axis]),
    [Math.sin(polar) * c, Math.sin(polar) * s, Math.cos(polar)],
  ];
}

/** The angle between a seed and a point. The arc cosine would lose digits near the seed. */
export function angleFrom({ frame: [axisX, axisY, centre] }: Seed, x: number, y: number, z: number): number {
  const along = (axis: Triple): number => axis[0] * x + axis[1] * y + axis[2] * z;
  return Math.atan2(Math.sqrt(along(axisX) ** 2 + along(axisY) ** 2), along(centre));
}

function stableStepOf({ parameters, anisotropy }: Settings, spacing: number, shortestEdge: number): number {
  const { width, coupling, undercooling, latentHeat, diffusivity } = parameters;
  const stiffness = greatestFoldStiffness(anisotropy.folds, anisotropy.strength) / (1 - anisotropy.strength);
  // The steepest slope of the double well, twice that of the driving force, and its feedback through latent heat.
  const reaction = (2 + 3.1 * coupling * undercooling + 0.5 * coupling * latentHeat) / width ** 2;
  return Math.min(2 / ((4 * (1 + stiffness)) / spacing ** 2 + reaction), shortestEdge ** 2 / (4 * diffusivity));
}

export function filmOf(settings: Settings): Film {
  const { parameters, anisotropy, domain, time, solid } = settings;
  const { radius } = domain;
  const resolving = Math.ceil(Math.log2((EDGES.mean * radius) / (RESOLVING_EDGE * parameters.width)));
  const automatic: Film['automatic'] = {
    'domain.level': Math.min(MOST_LEVELS, Math.max(4, resolving)),
    'domain.spacing': Math.min(parameters.width / 2, radius / 20),
  };
  const level = orAutomatic(domain.level, automatic['domain.level']);
  const spacing = orAutomatic(domain.spacing, automatic['domain.spacing']);
  const stableStep = stableStepOf(settings, spacing, (EDGES.shortest * radius) / 2 ** level);
  // The paper's step, where that is stable.
  automatic['time.step'] = toSignificant(Math.min(0.1 * spacing ** 2, 0.8 * stableStep), 2);
  const timeStep = orAutomatic(time.step, automatic['time.step']);
  const seeds = solid.seeds.map(({ position, angle, birth }, index): Seed => {
    if (position.some((along) => along !== 0))
      return { frame: frameAt(position), angle, birthStep: Math.round(birth / timeStep) };
    const remedy = 'Click the sphere, or give a direction such as 0, 0, 1.';
    throw new InputError(`solid.seeds.${index}.position`, 'The centre of the sphere is no place on it.', remedy);
  });
  const sizes = { radius, level, edge: (EDGES.mean * radius) / 2 ** level, spacing, seedRadius: solid.radius };
  return { ...parameters, ...anisotropy, ...sizes, timeStep, stableStep, seeds, automatic };
}
