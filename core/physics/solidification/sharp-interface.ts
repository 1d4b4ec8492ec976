import { toSignificant } from '#core/language/text/numbers.ts';
import { ivantsovPeclet } from '../theory/ivantsov.ts';
import { sizingTip } from './free-growth.ts';

type Melt = Record<'undercooling' | 'anisotropy' | 'capillaryLength' | 'diffusivity', number>;

export const greatestStiffness = ({ capillaryLength, anisotropy }: Melt): number =>
  capillaryLength * (1 + 15 * anisotropy);

/** Anisotropy sharpens the very tip to about 1 − 15ε of the radius of the needle. This puts four cells on that. */
export function sharpInterfaceSpacing(melt: Melt): number {
  const tipRadius =
    sizingTip(ivantsovPeclet(melt.undercooling, 2), melt).radius * Math.max(0.15, 1 - 15 * melt.anisotropy);
  return toSignificant(Math.max(tipRadius / 4, greatestStiffness(melt)), 2);
}
