import type { StoredField } from '#core/language/stencil/kernels.ts';

/**
 * The scale and shift that make a ghost cell from the cell that it images. `sides` has, for each axis, the wall
 * between them: 0 lower, 1 upper, or -1 for none. A fixed value lies on the wall, halfway between the two.
 */
export function wallImage({ fixed }: StoredField, sides: readonly number[]): [number, number] {
  return sides.reduce<[number, number]>(
    ([scale, shift], side, axis) => {
      const value = fixed[axis]?.[side];
      return value === undefined ? [scale, shift] : [-scale, 2 * value - shift];
    },
    [1, 0],
  );
}
