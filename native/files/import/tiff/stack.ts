import { InputError } from '#core/errors.ts';
import { checkSampleCount } from '#core/project/initial/section.ts';
import type { PartChoice, Planes } from '../pixels.ts';
import { channelsIn, pixelsOf } from './colour.ts';
import { type Axis, descriptionOf } from './description.ts';
import { directoriesOf, type Directory } from './directory.ts';
import { layoutOf } from './samples.ts';

/** The bits of a page's type that mark a thumbnail or a mask. */
const NO_PICTURE = 0b101;

/** The place along an axis. With several to choose from, the user must. */
export function chosen(axis: Axis, count: number, choice: PartChoice, name: string): number {
  const wanted = choice[axis];
  if (wanted === undefined && count === 1) return 0;
  if (wanted !== undefined && wanted >= -count && wanted < count) return (wanted + count) % count;
  if (count === 1) throw new InputError(name, `It has one ${axis} only.`, `Leave out --${axis}.`);
  throw new InputError(
    name,
    `It has ${count} ${axis}s, and ${wanted === undefined ? 'one is needed' : `no ${axis} ${wanted}`}.`,
    `Save one alone (in ImageJ: Image → Duplicate), or give "liquidus initial" a --${axis} from 0 to ${count - 1}.`,
  );
}

function picturesIn(file: Buffer, name: string): Directory[] {
  const all = directoriesOf(file);
  const marked = all.filter((page) => !((page.number('subfileType') ?? 0) & NO_PICTURE));
  const pages = marked.length > 0 ? marked : all.slice(0, 1);
  const [first, ...others] = pages.map(layoutOf);
  // Not every microscope marks its thumbnails.
  if (others.every(({ width, height }) => width < first.width && height < first.height)) return pages.slice(0, 1);
  const odd = others.findIndex(({ width, height }) => width !== first.width || height !== first.height);
  if (odd < 0) return pages;
  const sizes = [first, others[odd]].map(({ width, height }) => `${width} × ${height}`);
  const cause = `Its pages make no volume: the first is ${sizes[0]}, and page ${odd + 2} is ${sizes[1]}.`;
  throw new InputError(name, cause, 'Save one page, or pages of one size.');
}

/** The slices of one channel at one time. */
export function tiffPlanes(file: Buffer, name: string, choice: PartChoice): Planes {
  const pages = picturesIn(file, name);
  const [first] = pages;
  const { width, height, samples, bits } = layoutOf(first);
  checkSampleCount([width, height], name);
  const { planes = 1, spacing, calibrated, ...described } = descriptionOf(first, name);
  const isRun = pages.length === 1 && (first.number('compression') ?? 1) === 1;
  const total = isRun ? planes : pages.length;
  const axes = described.axes ?? [['slice', Math.max(total, planes)]];
  const promised = axes.reduce((product, [, count]) => product * count, 1);
  if (promised !== total || !axes.every(([, count]) => Number.isInteger(count) && count > 0)) {
    const cause = `Its description lists ${promised} planes, and it holds ${total}.`;
    throw new InputError(name, cause, 'Open it in ImageJ, and save one whole stack as a TIFF.');
  }
  const countOf = (axis: Axis): number => axes.find(([other]) => other === axis)?.[1] ?? 1;
  const inPixel = channelsIn(first);
  const channel = chosen('channel', countOf('channel') * inPixel, choice, name);
  const frame = chosen('frame', countOf('frame'), choice, name);
  const from = choice.slice === undefined ? 0 : chosen('slice', countOf('slice'), choice, name);
  const length = choice.slice === undefined ? countOf('slice') : 1;
  checkSampleCount([width, height, length], name);
  return {
    planes: Array.from({ length }, (_, slice) => () => {
      const place = { channel: Math.floor(channel / inPixel), slice: from + slice, frame };
      const index = axes.reduceRight((outer, [axis, count]) => outer * count + place[axis], 0);
      const shift = isRun ? index * height * Math.ceil((width * samples * bits) / 8) : 0;
      const page = isRun ? first : pages[index];
      if (channelsIn(page) !== inPixel) throw new Error('its pages differ in their channels');
      return pixelsOf(page, channel % inPixel, shift);
    }),
    orientation: first.number('orientation'),
    spacing,
    calibrated,
  };
}
