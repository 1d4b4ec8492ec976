import {
  interpolateCividis,
  interpolateInferno,
  interpolateMagma,
  interpolatePlasma,
  interpolateRdBu,
  interpolateViridis,
} from 'd3-scale-chromatic';
import type { Frame } from '#core/language/grid/grid.ts';
import type { FieldInfo, Physics } from '#core/simulation/simulation.ts';
import { extentOf, type Range } from '../figure/axis.ts';

export const COLORMAPS = {
  viridis: 'Viridis',
  cividis: 'Cividis',
  magma: 'Magma',
  inferno: 'Inferno',
  plasma: 'Plasma',
  gray: 'Grey',
  'blue-red': 'Blue to red',
  cyclic: 'Cyclic',
} as const;
export type Colormap = keyof typeof COLORMAPS;

export interface ColorScale {
  colormap: Colormap;
  range: Range;
  /** The values name grains and have no order, so neighbouring numbers get distant colours. */
  labels?: boolean;
}

const LEVELS = 256;
const GOLDEN_SECTION = (Math.sqrt(5) - 1) / 2;
const MELT = [38, 42, 52, 255];
/** The share of a phase field's range over which a grain fades. */
const FADE = 0.8;

function channelsOf(css: string): number[] {
  if (css.startsWith('#')) return [1, 3, 5].map((at) => parseInt(css.slice(at, at + 2), 16));
  return css.match(/\d+/g)!.map(Number);
}

/** From Ottosson's Oklab, in which equal steps look equal, to sRGB. */
function fromOklab(lightness: number, a: number, b: number): number[] {
  const l = (lightness + 0.3963377774 * a + 0.2158037573 * b) ** 3;
  const m = (lightness - 0.1055613458 * a - 0.0638541728 * b) ** 3;
  const s = (lightness - 0.0894841775 * a - 1.291485548 * b) ** 3;
  return [
    4.0767416621 * l - 3.3077115913 * m + 0.2309699292 * s,
    -1.2684380046 * l + 2.6097574011 * m - 0.3413193965 * s,
    -0.0041960863 * l - 0.7034186147 * m + 1.707614701 * s,
  ].map((linear) => 255 * (linear <= 0.0031308 ? 12.92 * linear : 1.055 * linear ** (1 / 2.4) - 0.055));
}

const RAMPS: Record<Colormap, (fraction: number) => number[]> = {
  viridis: (t) => channelsOf(interpolateViridis(t)),
  cividis: (t) => channelsOf(interpolateCividis(t)),
  magma: (t) => channelsOf(interpolateMagma(t)),
  inferno: (t) => channelsOf(interpolateInferno(t)),
  plasma: (t) => channelsOf(interpolatePlasma(t)),
  gray: (t) => fromOklab(0.1 + 0.9 * t, 0, 0),
  'blue-red': (t) => channelsOf(interpolateRdBu(1 - t)),
  cyclic: (t) => fromOklab(0.74, 0.125 * Math.cos(2 * Math.PI * t), 0.125 * Math.sin(2 * Math.PI * t)),
};
const tables = new Map<Colormap, Uint8ClampedArray<ArrayBuffer>>();

/** 256 RGBA entries, from the low end to the high. */
export function colormapTable(colormap: Colormap): Uint8ClampedArray<ArrayBuffer> {
  if (!tables.has(colormap)) {
    const entries = Array.from({ length: LEVELS }, (_, level) => [...RAMPS[colormap](level / (LEVELS - 1)), 255]);
    tables.set(colormap, new Uint8ClampedArray(entries.flat()));
  }
  return tables.get(colormap)!;
}

/** As `#rrggbb`, for a fraction from 0 to 1. */
export function colorAt(colormap: Colormap, fraction: number): string {
  const at = 4 * Math.round(Math.min(1, Math.max(0, fraction)) * (LEVELS - 1));
  const channels = [...colormapTable(colormap).subarray(at, at + 3)];
  return `#${channels.map((channel) => channel.toString(16).padStart(2, '0')).join('')}`;
}

function defaultColormap({ kind }: Pick<FieldInfo, 'kind'>): Colormap {
  return kind === 'grain' ? 'cyclic' : kind === 'phase' ? 'cividis' : 'viridis';
}

/** The scale that suits a field: its natural range, or else that of the samples. The range is never empty. */
export function colorScaleOf(field: FieldInfo, samples: readonly ArrayLike<number>[], colormap?: Colormap): ColorScale {
  const [low, high] = field.range ?? extentOf(samples);
  const margin = high - low > 1e-6 * Math.abs(high) ? 0 : 0.05 * Math.abs(high) || 0.5;
  return {
    colormap: colormap ?? defaultColormap(field),
    range: [low - margin, high + margin],
    labels: field.kind === 'grain' && !field.range,
  };
}

/** One RGBA pixel for each sample, in the same order, so the lowest row comes first. A NaN is transparent. */
export function colorSamples(values: ArrayLike<number>, scale: ColorScale): Uint8ClampedArray<ArrayBuffer> {
  const table = new Uint32Array(colormapTable(scale.colormap).buffer);
  const pixels = new Uint32Array(values.length);
  const [low, high] = scale.range;
  const [slope, labels] = [LEVELS / (high - low), scale.labels];
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    if (!Number.isFinite(value)) continue;
    const level = labels ? Math.floor(Math.round(value) * GOLDEN_SECTION * LEVELS) & 255 : (value - low) * slope;
    pixels[index] = table[level <= 0 ? 0 : level >= LEVELS ? LEVELS - 1 : level | 0];
  }
  return new Uint8ClampedArray(pixels.buffer);
}

/** The stored fields that `colorField` reads. */
export function fieldsToColor(field: FieldInfo, front: Physics['front']): string[] {
  return field.kind === 'grain' && front && front.field !== field.name ? [field.name, front.field] : [field.name];
}

/** As `colorField`, for the vertices of a surface. Grains fade into the melt, or their outlines would show the mesh. */
export function colorVertices(
  { fields }: Pick<Frame, 'fields'>,
  field: FieldInfo,
  scale: ColorScale,
  front?: Physics['front'],
): Uint8ClampedArray<ArrayBuffer> {
  const pixels = colorSamples(fields[field.name], scale);
  if (!front || field.kind !== 'grain') return pixels;
  const phase = fields[front.field];
  const [low, high] = extentOf([phase]);
  const slope = (front.solid === 'above' ? 1 : -1) / (FADE * (high - low) || Number.MIN_VALUE);
  phase.forEach((value, vertex) => {
    const share = Math.min(1, Math.max(0, 0.5 + slope * (value - front.level)));
    for (let at = 4 * vertex, channel = 0; channel < 3; channel++)
      pixels[at + channel] = MELT[channel] + share * (pixels[at + channel] - MELT[channel]);
  });
  return pixels;
}

/** As `colorSamples`. Grains are coloured in the solid only, and the melt is dark. */
export function colorField(
  { fields }: Pick<Frame, 'fields'>,
  field: FieldInfo,
  scale: ColorScale,
  front?: Physics['front'],
): Uint8ClampedArray<ArrayBuffer> {
  const pixels = colorSamples(fields[field.name], scale);
  const phase = front && field.kind === 'grain' && fields[front.field];
  if (!phase) return pixels;
  const words = new Uint32Array(pixels.buffer);
  const [melt] = new Uint32Array(new Uint8Array(MELT).buffer);
  const above = front.solid === 'above';
  for (let index = 0; index < phase.length; index++) if (phase[index] > front.level !== above) words[index] = melt;
  return pixels;
}
