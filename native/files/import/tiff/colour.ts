import { luminance, type Pixels } from '../pixels.ts';
import { JPEG, YCBCR } from './blocks.ts';
import type { Directory } from './directory.ts';
import { fullOf, layoutOf, readSamples } from './samples.ts';

const [WHITE_IS_ZERO, BLACK_IS_ZERO, RGB, PALETTE, CMYK] = [0, 1, 2, 3, 5];
const [PREMULTIPLIED, ALPHA] = [1, 2];
/** The samples that make a colour, by photometric interpretation. */
const COLOUR_SAMPLES: Record<number, number | undefined> = {
  ...{ [WHITE_IS_ZERO]: 1, [BLACK_IS_ZERO]: 1, [PALETTE]: 1 },
  ...{ [RGB]: 3, [YCBCR]: 3, [CMYK]: 4 },
};

function modelOf(page: Directory): number {
  const { samples } = layoutOf(page);
  const model = page.number('photometric') ?? (samples < 3 ? BLACK_IS_ZERO : RGB);
  if (model === YCBCR && page.number('compression') === JPEG && page.number('planar') !== 2) return RGB;
  // Zeiss's LSM files call two channels RGB.
  return model === RGB && samples < 3 ? BLACK_IS_ZERO : model;
}

function alphaOf(page: Directory): number | undefined {
  const [{ samples }, model] = [layoutOf(page), modelOf(page)];
  const kind = page.number('extraSamples') ?? (model === RGB ? ALPHA : 0);
  return samples === (COLOUR_SAMPLES[model] ?? 0) + 1 && (kind === ALPHA || kind === PREMULTIPLIED) ? kind : undefined;
}

/** The samples of a grey picture are separate measurements, unless the second is its transparency. */
export function channelsIn(page: Directory): number {
  return modelOf(page) <= BLACK_IS_ZERO && !alphaOf(page) ? layoutOf(page).samples : 1;
}

function paletteOf(page: Directory, bits: number): Float64Array {
  const count = page.count('palette') / 3;
  if (bits > 16 || !(count >= 2 ** bits)) throw new Error('its palette is missing');
  const entries = Float64Array.from({ length: 2 ** bits }, (_, index) => {
    const [red, green, blue] = [0, 1, 2].map((part) => page.number('palette', part * count + index)!);
    return luminance(red, green, blue);
  });
  // Some programs write colours of 8 bits, where 16 are due.
  const full = entries.every((entry) => entry < 255.5) ? 255 : 65535;
  return entries.map((entry) => entry / full);
}

export function pixelsOf(page: Directory, channel: number, shift: number): Pixels {
  const [layout, model, alpha] = [layoutOf(page), modelOf(page), alphaOf(page)];
  const [count, full] = [COLOUR_SAMPLES[model], fullOf(layout)];
  if (!count || count > layout.samples) {
    throw new Error(`its colours are stored as ${model >= 8 && model <= 10 ? 'L*a*b*' : `kind ${model}`}`);
  }
  if (model === YCBCR && [0, 1].some((axis) => page.number('subsampling', axis) !== 1))
    throw new Error('its colours are stored as subsampled YCbCr');
  const wanted = Array.from({ length: count + (alpha ? 1 : 0) }, (_, sample) => channel + sample);
  const planes = readSamples(page, wanted, shift);
  const [first, second, third, fourth] = planes;
  const palette = model === PALETTE ? paletteOf(page, layout.bits) : undefined;
  const opaque = (at: number): number => {
    if (palette) return palette[first[at]];
    if (model === WHITE_IS_ZERO) return 1 - first[at] / full;
    if (model === BLACK_IS_ZERO || model === YCBCR) return first[at] / full;
    const mixed = luminance(first[at], second[at], third[at]) / full;
    return model === RGB ? mixed : (1 - mixed) * (1 - fourth[at] / full);
  };
  const onWhite = (at: number): number => {
    const cover = planes[count][at] / full;
    return opaque(at) * (alpha === ALPHA ? cover : 1) + (1 - cover);
  };
  return { width: layout.width, height: layout.height, brightness: alpha ? onWhite : opaque };
}
