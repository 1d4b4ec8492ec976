import { InputError } from '#core/errors.ts';
import { attributesOf } from '../xml.ts';
import type { Directory } from './directory.ts';

export type Axis = 'channel' | 'slice' | 'frame';

/** What ImageJ or OME says of the pages of a file. */
export interface Description {
  /** From the one that changes fastest. Absent where the pages are simply slices. */
  axes?: [Axis, number][];
  /** ImageJ's count of planes. It may list the first alone, with the others' data after it. */
  planes?: number;
  spacing: number[];
  calibrated: boolean;
}

const METRES = new Map([
  ...['µm', 'μm', 'um', 'micron', 'microns', '\\u00b5m'].map((unit) => [unit, 1e-6] as const),
  ...['å', '\\u00c5', '\\u212b', 'angstrom'].map((unit) => [unit, 1e-10] as const),
  ...Object.entries({ pm: 1e-12, nm: 1e-9, mm: 1e-3, cm: 1e-2, m: 1, meter: 1 }),
]);

function spacingOf(sizes: number[], units: (string | undefined)[]): Pick<Description, 'spacing' | 'calibrated'> {
  const factors = units.map((unit) => METRES.get(unit?.toLowerCase() ?? '') ?? NaN);
  const isKnown = (size: number): boolean => size > 0 && size < Infinity;
  const calibrated = isKnown(sizes[0]) && factors.every(isKnown);
  const scaled = sizes.map((size, axis) => size * (calibrated ? factors[axis] : 1));
  return { spacing: scaled.map((size) => (!isKnown(scaled[0]) ? 1 : isKnown(size) ? size : scaled[0])), calibrated };
}

function imageJ(text: string, pixel: number[]): Description {
  const entry = (key: string): string | undefined => new RegExp(`^${key}=(.*)`, 'm').exec(text)?.[1].trim();
  const axes = (['channel', 'slice', 'frame'] as const).map((axis): [Axis, number] => [
    axis,
    Number(entry(`${axis}s`) ?? 1),
  ]);
  const unit = entry('unit');
  // ImageJ leaves out a spacing of one unit.
  const sizes = [...pixel, Math.abs(Number(entry('spacing') ?? (unit ? 1 : NaN)))];
  return {
    axes: axes.some(([, count]) => count > 1) ? axes : undefined,
    planes: Number(entry('images') ?? 1),
    ...spacingOf(sizes, [unit, entry('yunit') ?? unit, entry('zunit') ?? unit]),
  };
}

function ome(element: string, samples: number): Description {
  const pixels = attributesOf(element);
  const names: Record<string, Axis> = { C: 'channel', Z: 'slice', T: 'frame' };
  const order = (pixels.DimensionOrder ?? 'XYZCT').match(/[CZT]/g) ?? [];
  const letters = ['X', 'Y', 'Z'];
  return {
    // OME counts the samples of a pixel among the channels.
    axes: order.map((letter) => [
      names[letter],
      Math.ceil(Number(pixels[`Size${letter}`] ?? 1) / (letter === 'C' ? samples : 1)),
    ]),
    ...spacingOf(
      letters.map((letter) => Number(pixels[`PhysicalSize${letter}`])),
      letters.map((letter) => pixels[`PhysicalSize${letter}Unit`] ?? 'µm'),
    ),
  };
}

export function descriptionOf(page: Directory, name: string): Description {
  const text = page.bytes('description')?.toString('latin1').replaceAll('\0', '') ?? '';
  const pixel = [1 / (page.number('xResolution') ?? NaN), 1 / (page.number('yResolution') ?? NaN)];
  if (text.startsWith('ImageJ=')) return imageJ(text.replaceAll('Âµ', 'µ'), pixel);
  const element = /<(?:\w{1,9}:)?OME\s/.test(text) ? /<(?:\w{1,9}:)?Pixels(\s[^<>]*)>/.exec(text)?.[1] : undefined;
  if (element) return ome(element, page.number('samples') ?? 1);
  // Python's tifffile notes the shape of an array, and not what its axes mean.
  const shape = /^\{"shape": \[([\d, ]{1,80})\]/.exec(text)?.[1].split(',').map(Number) ?? [];
  const inPage = (['width', 'height', 'samples'] as const).filter((tag) => (page.number(tag) ?? 1) > 1).length;
  if (shape.filter((count) => count > 1).length > inPage + 1) {
    const cause = `It holds an array of ${shape.join(' × ')}, and does not say which axis is the depth.`;
    throw new InputError(name, cause, 'Save one volume, or an ImageJ hyperstack or OME-TIFF.');
  }
  // A resolution alone is mostly that of a screen or a printer, so only its proportions count.
  return spacingOf([...pixel, NaN], [undefined]);
}
