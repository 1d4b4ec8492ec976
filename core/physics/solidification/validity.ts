import type { Grid } from '#core/language/grid/grid.ts';
import type { Conserved, Layer, Resolution, Tip, Validity } from '#core/simulation/validity.ts';
import type { Grain } from '../anisotropy/crystal.ts';
import { crystalOf, type GrowthScales } from './free-growth.ts';
import type { GrowthSettings } from './growth-parameters.ts';
import { leadingArm } from './tip.ts';

/** A front that spans the box, and is followed along x. */
export const FRONT_ALONG_X = { from: [0, 0, 0], along: [1, 0, 0], spansBox: true } as const;

/** In the radius of a tip. The published thermal dendrite has 2.8, and the right speed. */
export const LEAST_CELLS = 2.5;
/** The drift allowed to a scheme that conserves only as far as it is accurate. */
export const INEXACT = 0.01;

/** Nothing crosses the walls. */
export const isSealed = ({ walls }: Grid): boolean => !walls.flat().includes('fixed');

export const soluteIn = (scale: number, observable = 'meanComposition'): Conserved => ({
  observable,
  of: 'solute',
  scale,
});

export function lastingSolid(observable: string, place = 'solid.radius'): Validity['solid'] {
  return { observable, place, remedy: 'Start from more solid, or from a colder melt.' };
}

export function movingTip(rate: number, { spacing }: Grid): Validity['motion'] {
  const remedy = 'Use a finer grid: a weak driving force cannot move a front across wide cells.';
  return { observable: 'tipPosition', rate, perCell: spacing[0], place: 'domain.spacing', remedy };
}

export function windowIn(section: string, { openEnd }: { openEnd: boolean }): Tip['window'] {
  return { section, isOpen: openEnd };
}

/** The tip that `tipFinder` follows. Several grains have one only if they are `driven` along x: else they impinge. */
export function tipOf(
  grid: Grid,
  loneSeed: Grain | undefined,
  isDriven: boolean,
  rest: Omit<Tip, 'from' | 'along'>,
): Tip | undefined {
  if (loneSeed) return { from: loneSeed.centre, along: leadingArm(grid, loneSeed), ...rest };
  return isDriven ? { ...rest, ...FRONT_ALONG_X } : undefined;
}

/**
 * The limits of a thin interface, for a tip of four widths where six are advised. Anisotropy sharpens the very tip,
 * to about 1 − 15ε of the radius of the parabola behind it.
 */
export function thinInterface(
  { grid, width }: { grid: Grid; width: number },
  anisotropy: number,
  peclet?: Resolution['peclet'],
): Resolution {
  const [spacing] = grid.spacing;
  return {
    spacing,
    width,
    leastRadius: Math.max(LEAST_CELLS * spacing, 4 * width * (1 - 15 * anisotropy)),
    peclet,
    place: 'parameters.interfaceWidth',
  };
}

/**
 * A wide interface slows the tip, so that V·W0/D stays small, and V·τ0/W0 tells more. At an undercooling of 0.55 the
 * thermal dendrite has the Green's function's speed where that is 0.46, and is 9 % too slow at 0.7.
 */
export function pecletLimit({ width, relaxationTime, diffusivity }: GrowthScales): Resolution['peclet'] {
  return { most: Math.min(0.25, (0.6 * width ** 2) / (diffusivity * relaxationTime)), diffusivity };
}

/** For the models of `free-growth.ts`. The `conserved` quantities are so only in a sealed box that stays put. */
export function growthValidity(
  settings: Pick<GrowthSettings, 'solid'> & Partial<Pick<GrowthSettings, 'window'>>,
  { grid, forecast }: Pick<GrowthScales, 'grid' | 'forecast'>,
  { layers, resolution, conserved }: { layers: Layer[]; resolution: Resolution; conserved: Conserved },
): Validity {
  const { seeds } = crystalOf(settings, grid);
  const window = settings.window?.moving ? windowIn('window', settings.window) : undefined;
  const tip = tipOf(grid, seeds.length === 1 ? seeds[0] : undefined, !!window, { layers, resolution, window });
  return {
    tip,
    solid: lastingSolid('tipPosition'),
    motion: tip && movingTip(forecast.speed, grid),
    conserved: isSealed(grid) && !window ? [conserved] : [],
  };
}
