import { encode } from 'fast-png';
import { toBase64 } from '#core/language/text/base64.ts';
import {
  type Drawing,
  type Face,
  type ImageItem,
  type Item,
  PAPER,
  pathData,
  type PathItem,
  POINTS_PER_MM,
  type Rect,
  short,
  type TextItem,
} from './display.ts';

const STYLES: Record<Face, { family: string; style?: string; weight?: string }> = {
  regular: { family: 'Arimo' },
  italic: { family: 'Arimo', style: 'italic' },
  bold: { family: 'Arimo', weight: 'bold' },
  symbols: { family: 'DejaVu Sans' },
};
/** Editors that ignore embedded fonts take these, whose letters are exactly as wide as Arimo's. */
const TEXT_FAMILIES = "Arimo, Arial, 'Liberation Sans', Helvetica, sans-serif";

const escapeXml = (text: string): string =>
  text
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, ' ')
    .replace(/[&<>"]/g, (mark) => ({ '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' })[mark]!);

type Attributes = Record<string, string | number | undefined>;

function element(name: string, attributes: Attributes, content?: string): string {
  const written = Object.entries(attributes)
    .flatMap(([key, value]) =>
      value === undefined ? [] : [` ${key}="${typeof value === 'number' ? short(value) : value}"`],
    )
    .join('');
  return content === undefined ? `<${name}${written}/>` : `<${name}${written}>${content}</${name}>`;
}

const boxOf = ({ x, y, width, height }: Rect): Attributes => ({ x, y, width, height });

function pathElement(item: PathItem): string {
  return element('path', {
    d: pathData(item),
    fill: item.fill ?? 'none',
    'fill-opacity': item.fillOpacity,
    stroke: item.stroke,
    'stroke-width': item.stroke && item.lineWidth,
    'stroke-linejoin': item.stroke && 'round',
    'stroke-dasharray': item.dash?.length ? item.dash.map(short).join(' ') : undefined,
  });
}

function textElement({ x, y, runs, color, upright }: TextItem): string {
  const spans = runs.map(({ text, face, size, x: along, rise }) => {
    const { family, style, weight } = STYLES[face];
    const font = { 'font-family': face === 'symbols' ? family : undefined, 'font-style': style, 'font-weight': weight };
    return element('tspan', { x: along, y: -rise, 'font-size': size, ...font }, escapeXml(text));
  });
  const transform = `translate(${short(x)} ${short(y)})${upright ? ' rotate(-90)' : ''}`;
  return element('text', { transform, fill: color, 'xml:space': 'preserve' }, spans.join(''));
}

function imageElement({ box, picture, smooth }: ImageItem, level: 0 | 6): string {
  const png = encode(
    { width: picture.width, height: picture.height, data: picture.rgb, channels: 3 },
    { zlib: { level } },
  );
  return element('image', {
    ...boxOf(box),
    preserveAspectRatio: 'none',
    'image-rendering': smooth ? undefined : 'optimizeSpeed',
    'xlink:href': `data:image/png;base64,${toBase64(png)}`,
  });
}

export interface SvgOptions {
  /** WOFF files to embed. */
  fonts?: ReadonlyMap<Face, Uint8Array>;
  /** For a rasteriser: the size in pixels. Pictures are then left uncompressed. */
  pixels?: { width: number; height: number };
}

export function svgOf(
  { title, width, height, items }: Drawing,
  { fonts = new Map(), pixels }: SvgOptions = {},
): string {
  let clips = 0;
  const draw = (item: Item): string => {
    if (item.kind === 'path') return pathElement(item);
    if (item.kind === 'text') return textElement(item);
    if (item.kind === 'image') return imageElement(item, pixels ? 0 : 6);
    const id = `clip${clips++}`;
    const shape = element('clipPath', { id }, element('rect', boxOf(item.box)));
    return shape + element('g', { 'clip-path': `url(#${id})` }, item.items.map(draw).join('\n'));
  };
  const faces = [...fonts].map(([face, bytes]) => {
    const { family, style = 'normal', weight = 'normal' } = STYLES[face as Face];
    const source = `url(data:font/woff;base64,${toBase64(bytes)})`;
    return `@font-face{font-family:'${family}';font-style:${style};font-weight:${weight};src:${source}}`;
  });
  const content = [
    element('title', {}, escapeXml(title)),
    element('style', {}, faces.join('\n')),
    element('rect', { width, height, fill: PAPER }),
    ...items.map(draw),
  ];
  const root = {
    xmlns: 'http://www.w3.org/2000/svg',
    'xmlns:xlink': 'http://www.w3.org/1999/xlink',
    width: pixels?.width ?? `${short(width / POINTS_PER_MM)}mm`,
    height: pixels?.height ?? `${short(height / POINTS_PER_MM)}mm`,
    viewBox: `0 0 ${short(width)} ${short(height)}`,
    preserveAspectRatio: pixels && 'none',
    'font-family': TEXT_FAMILIES,
    'text-rendering': 'geometricPrecision',
  };
  return `<?xml version="1.0" encoding="UTF-8"?>\n${element('svg', root, `\n${content.join('\n')}\n`)}\n`;
}
