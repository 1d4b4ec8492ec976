import { distanceOn } from '#core/language/grid/distance.ts';
import { type Grid, type Sampler, triple, type Triple } from '#core/language/grid/grid.ts';
import { randomSequence } from '#core/language/stencil/noise.ts';
import { type Grain, rotationOf } from '#core/physics/anisotropy/crystal.ts';
import type { Settings } from './parameters.ts';
import type { Scales } from './scales.ts';

/** The fields that hold each cell's orientation, as the vector part of a unit quaternion. In 2-D only the last. */
export const ROTATION_FIELDS = ['rotationX', 'rotationY', 'rotationZ'] as const;

/** Anywhere in the box, with all orientations equally likely. */
export function randomGrain({ cells, spacing }: Grid, random: () => number): Grain {
  const centre = triple((axis) => (axis < cells.length ? random() * cells[axis] * spacing[axis] : 0));
  const angles = [2 * Math.PI * random(), Math.asin(2 * random() - 1), 2 * Math.PI * random()];
  return { centre, rotation: rotationOf(cells.length, angles) };
}

export function seedsOf({ solid, seed }: Settings, grid: Grid): Grain[] {
  const dimensions = grid.cells.length;
  const random = randomSequence(seed);
  return [
    ...solid.seeds.map(({ position, angle, tilt, roll }) => ({
      centre: triple((axis) => (axis < dimensions ? (position[axis] ?? 0) : 0)),
      rotation: rotationOf(dimensions, [angle, tilt, roll]),
    })),
    ...Array.from({ length: solid.randomSeeds }, () => randomGrain(grid, random)),
  ];
}

/** The seed whose arm is the measured tip, if all the solid starts from one. */
export function loneSeedOf({ solid }: Settings, seeds: readonly Grain[]): Grain | undefined {
  return seeds.length === 1 && solid.layer === 0 ? seeds[0] : undefined;
}

/** The one orientation of all the solid, if it has one. The kernels then need no orientation fields. */
export function sharedRotation({ solid, domain }: Settings, seeds: readonly Grain[]): Triple | undefined {
  const [first = [0, 0, 0], ...others] = [
    ...seeds.map(({ rotation }) => rotation),
    ...(solid.layer > 0 ? [[0, 0, 0] as const] : []),
  ];
  const varied = solid.nucleationSites > 0 || others.some((rotation) => String(rotation) !== String(first));
  return varied && domain.cells.length > 1 ? undefined : first;
}

/** The solid starts on the tie line, in a melt of the nominal composition. */
export function compositionUnder(phi: Sampler, { start, melt }: Scales): Sampler {
  return (x, y, z) => melt.nominal + phi(x, y, z) * (start.solid - melt.nominal);
}

export function initialFields({ solid }: Settings, scales: Scales, seeds: readonly Grain[]): Record<string, Sampler> {
  const distance = distanceOn(scales.grid);
  /** How far a point is outside the solid, and the seed that is nearest, unless the layer is. */
  const nearestTo = (x: number, y: number, z: number): { outside: number; grain?: Grain } => {
    let outside = solid.layer > 0 ? x - solid.layer : Infinity;
    let grain: Grain | undefined;
    for (const seed of seeds) {
      const own = distance(seed.centre, x, y, z) - scales.seedRadius;
      if (own >= outside) continue;
      outside = own;
      grain = seed;
    }
    return { outside, grain };
  };
  const phi: Sampler = (x, y, z) => scales.scheme.profile(-nearestTo(x, y, z).outside / scales.width);
  const rotation: (axis: number) => Sampler = (axis) => (x, y, z) => nearestTo(x, y, z).grain?.rotation[axis] ?? 0;
  const parts = [0, 1, 2].map(rotation);
  const turn: Sampler = (...point) =>
    scales.grid.cells.length < 3 ? parts[2](...point) : Math.hypot(...parts.map((part) => part(...point)));
  return {
    phi,
    composition: compositionUnder(phi, scales),
    orientation: (x, y, z) => 2 * Math.asin(Math.min(1, turn(x, y, z))),
    ...Object.fromEntries(ROTATION_FIELDS.map((name, axis) => [name, parts[axis]])),
  };
}
