import { crc32, deflateSync } from 'node:zlib';
import { Resvg } from '@resvg/resvg-js';
import { InputError } from '#core/errors.ts';
import { type Drawing, FACES, type Picture } from '#core/results/figure/display.ts';
import { rgbOf } from '#core/results/figure/pictures.ts';
import { svgOf } from '#core/results/figure/svg.ts';
import { fontPath } from './fonts.ts';

const MAX_PIXELS = 150e6;
const INCH_IN_METRES = 0.0254;

export function rasterise(drawing: Drawing, dpi: number): Picture {
  const [width, height] = [drawing.width, drawing.height].map((points) => Math.round((points * dpi) / 72));
  if (width * height > MAX_PIXELS) {
    const cause = `The picture would have ${width} × ${height} pixels, and the limit is ${MAX_PIXELS / 1e6} million.`;
    throw new InputError('dpi', cause, 'Lower the resolution, or export as PDF or SVG.');
  }
  const font = { loadSystemFonts: false, fontFiles: FACES.map(fontPath), defaultFontFamily: 'Arimo' };
  const image = new Resvg(svgOf(drawing, { pixels: { width, height } }), { font, logLevel: 'off' }).render();
  return rgbOf(image.pixels, image.width, image.height);
}

/** Each byte less that of the pixel to its left, as both PNG and TIFF define it. `lead` starts each row. */
function differenced({ width, height, rgb }: Picture, lead: number[]): Uint8Array {
  const row = 3 * width;
  const bytes = new Uint8Array((row + lead.length) * height);
  for (let line = 0, to = 0; line < height; line++) {
    for (const byte of lead) bytes[to++] = byte;
    for (let at = 0, from = line * row; at < row; at++, from++) bytes[to++] = rgb[from] - (at < 3 ? 0 : rgb[from - 3]);
  }
  return bytes;
}

function bigEndian(...values: number[]): Buffer {
  return Buffer.from(Uint32Array.from(values).buffer).swap32();
}

/** Written here because the PNG library records no resolution. */
export function pngOf(picture: Picture, dpi: number): Uint8Array {
  const chunk = (name: string, ...parts: Uint8Array[]): Buffer => {
    const body = Buffer.concat([Buffer.from(name), ...parts]);
    return Buffer.concat([bigEndian(body.length - 4), body, bigEndian(crc32(body))]);
  };
  const perMetre = Math.round(dpi / INCH_IN_METRES);
  return Buffer.concat([
    Buffer.from('89504e470d0a1a0a', 'hex'),
    chunk('IHDR', bigEndian(picture.width, picture.height), Uint8Array.of(8, 2, 0, 0, 0)),
    chunk('pHYs', bigEndian(perMetre, perMetre), Uint8Array.of(1)),
    chunk('IDAT', deflateSync(differenced(picture, [1]))),
    chunk('IEND'),
  ]);
}

/** RGB without alpha, with lossless Deflate compression. */
export function tiffOf(picture: Picture, dpi: number): Uint8Array {
  const [SHORT, LONG, RATIONAL] = [3, 4, 5];
  const [bitsAt, resolutionAt, stripAt] = [8, 16, 24];
  const strip = deflateSync(differenced(picture, []));
  const padding = Buffer.alloc(strip.length % 2);
  const tags = [
    [256, LONG, 1, picture.width],
    [257, LONG, 1, picture.height],
    [258, SHORT, 3, bitsAt],
    [259, SHORT, 1, 8], // Deflate
    [262, SHORT, 1, 2], // RGB
    [273, LONG, 1, stripAt],
    [277, SHORT, 1, 3],
    [278, LONG, 1, picture.height],
    [279, LONG, 1, strip.length],
    [282, RATIONAL, 1, resolutionAt],
    [283, RATIONAL, 1, resolutionAt],
    [284, SHORT, 1, 1],
    [296, SHORT, 1, 2], // Inches
    [317, SHORT, 1, 2], // Horizontal differences
  ];
  const shorts = (...values: number[]): Buffer => Buffer.from(Uint16Array.from(values).buffer);
  const longs = (...values: number[]): Buffer => Buffer.from(Uint32Array.from(values).buffer);
  return Buffer.concat([
    Buffer.from('II*\0'),
    longs(stripAt + strip.length + padding.length),
    shorts(8, 8, 8, 0),
    longs(Math.round(dpi * 100), 100),
    strip,
    padding,
    shorts(tags.length),
    ...tags.flatMap(([tag, type, count, value]) => [shorts(tag, type), longs(count, value)]),
    longs(0),
  ]);
}
