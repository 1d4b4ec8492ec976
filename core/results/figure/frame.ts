import { type Axis, axisOf, type AxisRequest } from './axis.ts';
import { HAIRLINE, INK, type Item, path, type Rect, rectangle } from './display.ts';
import type { Margins, Size } from './layout.ts';
import type { Rich, Typesetter } from './text.ts';

export const RULE = { stroke: INK, lineWidth: HAIRLINE };

/** In ems: the length of a tick, the gap before its number, and the room for a line of text. */
const TICK = 0.42;
const GAP = 0.4;
const LINE = 1.35;

export type Side = 'left' | 'bottom' | 'right';

const tickWidth = (axis: Axis, type: Typesetter): number =>
  Math.max(0, ...axis.ticks.map(({ text }) => type.width(text)));

/** How far the numbers and the label of an axis reach from its line. */
export function depthOf(axis: Axis, side: Side, type: Typesetter): number {
  return (GAP + LINE) * type.size + (side === 'bottom' ? 1.15 * type.size : tickWidth(axis, type) + 0.2 * type.size);
}

/** How far the outermost numbers of a horizontal axis stand out beyond its two ends. */
export function overhangOf(axis: Axis, width: number, type: Typesetter): [number, number] {
  const beyond = (end: number): number =>
    Math.max(0, ...axis.ticks.map(({ at, text }) => type.width(text) / 2 - Math.abs(end - at) * width));
  return [beyond(0), beyond(1)];
}

/** The numbers and the label of an axis along one side of a box. */
export function axisText(axis: Axis, side: Side, box: Rect, type: Typesetter, offset = 0): Item[] {
  const em = type.size;
  const length = side === 'bottom' ? box.width : box.height;
  const label: Rich = axis.labels.find((text) => type.width(text) <= length + em) ?? axis.labels.at(-1)!;
  const depth = depthOf(axis, side, type) + offset;
  const options = { align: 'middle', maxWidth: length + 2 * em } as const;
  if (side === 'bottom') {
    const y = box.y + box.height;
    const numberAt = { align: 'middle', anchor: 'top' } as const;
    return [
      ...axis.ticks.map(({ at, text }) => type.place(text, box.x + at * length, y + offset + 0.55 * em, numberAt)),
      type.place(label, box.x + length / 2, y + depth - 0.3 * em, options),
    ];
  }
  const left = side === 'left';
  const x = left ? box.x - offset - GAP * em : box.x + box.width + offset + GAP * em;
  const numberAt = { align: left ? 'end' : 'start', anchor: 'middle' } as const;
  const labelX = left ? box.x - depth + 0.85 * em : box.x + box.width + depth - 0.3 * em;
  return [
    ...axis.ticks.map(({ at, text }) => type.place(text, x, box.y + (1 - at) * length, numberAt)),
    type.place(label, labelX, box.y + length / 2, { ...options, upright: true }),
  ];
}

/** A box with two axes. Ticks point inwards from all four sides; around a picture they point outwards from two. */
export class AxisFrame {
  private readonly requests: readonly [AxisRequest, AxisRequest];
  private readonly type: Typesetter;
  private readonly outward: number;

  constructor(x: AxisRequest, y: AxisRequest, type: Typesetter, ticks: 'inward' | 'outward' = 'inward') {
    this.requests = [x, y];
    this.type = type;
    this.outward = ticks === 'outward' ? 0.7 * TICK * type.size : 0;
  }

  axes({ width, height }: Size): [Axis, Axis] {
    const [x, y] = this.requests;
    return [axisOf(x, width / this.type.size, 'across'), axisOf(y, height / this.type.size, 'up')];
  }

  margins(size: Size): Margins {
    const { type, outward } = this;
    const [x, y] = this.axes(size);
    return {
      left: depthOf(y, 'left', type) + outward,
      right: Math.max(HAIRLINE, overhangOf(x, size.width, type)[1]),
      top: 0.6 * type.size,
      bottom: depthOf(x, 'bottom', type) + outward,
    };
  }

  draw(plot: Rect): Item[] {
    const { type, outward } = this;
    const [x, y] = this.axes(plot);
    const [right, bottom] = [plot.x + plot.width, plot.y + plot.height];
    const full = outward ? -outward : TICK * type.size;
    const marks = ({ ticks, minor }: Axis): [number, number][] => [
      ...ticks.map(({ at }): [number, number] => [at, full]),
      ...minor.map((at): [number, number] => [at, 0.55 * full]),
    ];
    const sides = outward ? 1 : 2;
    const lines = [
      ...marks(x).flatMap(([at, length]) => {
        const along = plot.x + at * plot.width;
        return [
          [along, bottom, along, bottom - length],
          [along, plot.y, along, plot.y + length],
        ].slice(0, sides);
      }),
      ...marks(y).flatMap(([at, length]) => {
        const along = bottom - at * plot.height;
        return [
          [plot.x, along, plot.x + length, along],
          [right, along, right - length, along],
        ].slice(0, sides);
      }),
    ];
    const text = [...axisText(x, 'bottom', plot, type, outward), ...axisText(y, 'left', plot, type, outward)];
    return [path(lines, RULE), rectangle(plot, RULE), ...text];
  }
}
