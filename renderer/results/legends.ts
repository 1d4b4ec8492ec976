import { colorAt, type ColorScale } from '#core/results/view/colormaps.ts';
import { scaleBar, ticksOf, withUnit } from '#core/results/view/scale.ts';
import type { FieldInfo } from '#core/simulation/simulation.ts';
import type { Size } from './surface.ts';

/** Room at the right of a picture for its colour bar, and under it for its scale bar and caption. */
const MARGINS = { left: 12, top: 12, right: 92, bottom: 32 };

export interface Area extends Size {
  left: number;
  top: number;
}

export function pictureArea({ width, height }: Size): Area {
  const { left, top, right, bottom } = MARGINS;
  return { left, top, width: Math.max(1, width - left - right), height: Math.max(1, height - top - bottom) };
}

export interface Legends {
  field: FieldInfo;
  scale: ColorScale;
  /** The length that a pixel stands for. */
  pixel: number;
  lengthUnit: string;
  caption?: string;
  /** What the colours of lines mean. */
  keys?: readonly { label: string; color: string }[];
}

function paintColorBar(context: CanvasRenderingContext2D, { field, scale }: Legends, area: Area): void {
  const height = Math.min(area.height, Math.max(120, Math.min(320, 0.7 * area.height)));
  const [left, top, width] = [area.left + area.width + 28, area.top + (area.height - height) / 2, 12];
  const { unit, ticks } = ticksOf(scale.range, field.unit, Math.max(2, Math.round(height / 50)));
  context.textAlign = 'left';
  for (const { at, text } of ticks) {
    const y = top + (1 - at) * height;
    context.fillRect(left + width, y - 0.5, 3, 1);
    context.fillText(text, left + width + 6, y, MARGINS.right - 48);
  }
  context.save();
  const ramp = context.createLinearGradient(0, top + height, 0, top);
  for (let stop = 0; stop <= 32; stop++) ramp.addColorStop(stop / 32, colorAt(scale.colormap, stop / 32));
  context.translate(left - 9, top + height / 2);
  context.rotate(-Math.PI / 2);
  context.textAlign = 'center';
  context.fillText(withUnit(field.label, unit), 0, 0, Math.max(area.height, 120));
  context.restore();
  context.save();
  context.fillStyle = ramp;
  context.fillRect(left, top, width, height);
  context.restore();
}

function paintKeys(context: CanvasRenderingContext2D, keys: NonNullable<Legends['keys']>, area: Area): void {
  const width = Math.max(...keys.map(({ label }) => context.measureText(label).width));
  context.fillStyle = '#000000b0';
  context.fillRect(area.left + 6, area.top + 6, width + 36, 15 * keys.length + 8);
  keys.forEach(({ label, color }, row) => {
    context.fillStyle = color;
    context.fillRect(area.left + 12, area.top + 16 + 15 * row, 16, 2);
    context.fillStyle = '#ffffff';
    context.fillText(label, area.left + 34, area.top + 18 + 15 * row);
  });
}

/** The colour bar, scale bar and caption around a picture. They are on the canvas so that a saved picture has them. */
export function paintLegends(
  context: CanvasRenderingContext2D,
  legends: Legends,
  area: Area,
  token: (name: string) => string,
): void {
  context.font = `11px ${token('--font')}`;
  context.textBaseline = 'middle';
  context.fillStyle = token('--text');
  if (!legends.scale.labels) paintColorBar(context, legends, area);

  const { length, text } = scaleBar(Math.max(30, Math.min(140, area.width / 4)) * legends.pixel, legends.lengthUnit);
  const [bar, y] = [length / legends.pixel, area.top + area.height + 16];
  const room = area.width - bar - context.measureText(text).width - 20;
  context.textAlign = 'right';
  if (legends.caption && room > 30) context.fillText(legends.caption, area.left + area.width, y, room);
  context.textAlign = 'left';
  context.fillRect(area.left, y - 1.5, bar, 3);
  context.fillText(text, area.left + bar + 6, y);
  if (legends.keys?.length) paintKeys(context, legends.keys, area);
}
