import { type AxisRequest, extentOf, type Range, rangeOf } from './axis.ts';
import { disc, type Item, type Paint, PAPER, path, type Rect, rectangle } from './display.ts';
import { AxisFrame } from './frame.ts';
import type { Panel } from './layout.ts';
import type { Rich, Typesetter } from './text.ts';

export interface Curve {
  x: ArrayLike<number>;
  y: ArrayLike<number>;
  color: string;
  /** A curve without one is left out of the legend. */
  label?: Rich;
  /** A hidden curve only widens the axes. */
  style?: 'line' | 'dashed' | 'fine' | 'points' | 'area' | 'hidden';
  /** It does not widen the axes. */
  aside?: boolean;
}

interface Note {
  text: Rich;
  x: number;
  y: number;
  width: number;
}

export interface Plot {
  x: Omit<AxisRequest, 'extent'> & { extent?: Range };
  y: Omit<AxisRequest, 'extent'> & { extent?: Range };
  curves: Curve[];
  /** Text inside the plot, centred on a point of the data. It is set upright where its `width` in x is too small. */
  notes?: Note[];
  legend?: boolean;
}

/** Okabe and Ito's colours, which stay apart for colour-blind readers. */
const PALETTE = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000'];
export const curveColor = (index: number): string => PALETTE[index % PALETTE.length];

const STROKES: Record<string, Paint> = {
  line: { lineWidth: 1 },
  dashed: { lineWidth: 0.75, dash: [3, 1.8] },
  fine: { lineWidth: 0.6 },
};
/** Points nearer to the one before than this are left out: no printer could show them. */
const RESOLUTION = 0.05;
const FAR = 1e5;
/** The y axis grows by these shares where that gives the legend a free place. */
const HEADROOM = [0.3, 0.7];

type Locate = (x: number, y: number) => [number, number];

/** The pieces of a curve on the page. A value that has no place leaves a gap. */
function traceOf({ x, y }: Curve, locate: Locate): number[][] {
  const lines: number[][] = [[]];
  for (let index = 0; index < x.length; index++) {
    const [across, down] = locate(x[index], y[index]);
    const line = lines.at(-1)!;
    if (!(Math.abs(across) < FAR && Math.abs(down) < FAR)) lines.push([]);
    else if (!(Math.abs(across - line.at(-2)!) + Math.abs(down - line.at(-1)!) < RESOLUTION)) line.push(across, down);
  }
  return lines.filter((line) => line.length > 0);
}

function curveItems({ style = 'line', color }: Curve, lines: number[][]): Item[] {
  if (style === 'hidden') return [];
  if (style === 'area') return [path(lines, { fill: color }, true)];
  const lone = style === 'points' ? lines.flat() : lines.filter((line) => line.length === 2).flat();
  const discs = lone.flatMap((x, index) => (index % 2 ? [] : [disc(x, lone[index + 1], 1.6, { fill: color })]));
  return style === 'points' ? discs : [path(lines, { stroke: color, ...STROKES[style] }), ...discs];
}

/** The length of the lines inside a box, roughly. */
function crowding(box: Rect, lines: readonly number[][]): number {
  let length = 0;
  for (const line of lines) {
    for (let at = 0; at < line.length; at += 2) {
      const [dx, dy] = [(line[at + 2] ?? line[at] + 3) - line[at], (line[at + 3] ?? line[at + 1]) - line[at + 1]];
      const steps = Math.min(100, Math.ceil(Math.hypot(dx, dy) / 2));
      for (let step = 0; step < steps; step++) {
        const [x, y] = [line[at] + (dx * step) / steps - box.x, line[at + 1] + (dy * step) / steps - box.y];
        if (x > -2 && x < box.width + 2 && y > -2 && y < box.height + 2) length += Math.hypot(dx, dy) / steps;
      }
    }
  }
  return length;
}

/** The legend goes where it hides the least. */
function legendOf(
  curves: readonly Curve[],
  lines: readonly number[][],
  plot: Rect,
  type: Typesetter,
): { items: Item[]; hides: boolean } {
  const em = type.size;
  const [inset, sample, pitch] = [0.7 * em, 1.9 * em, 1.2 * em];
  const named = curves.filter((curve) => curve.label).slice(0, Math.floor((plot.height - 2 * inset) / pitch));
  if (named.length === 0) return { items: [], hides: false };
  const maxWidth = Math.min(plot.width - 2 * inset - sample, Math.max(...named.map(({ label }) => type.width(label!))));
  const size = { width: sample + maxWidth, height: named.length * pitch };
  const candidates = [
    [1, 0],
    [0, 0],
    [1, 1],
    [0, 1],
    [0.5, 0],
    [1, 0.5],
    [0, 0.5],
    [0.5, 1],
  ].map(([across, down]) => {
    const x = plot.x + inset + across * (plot.width - 2 * inset - size.width);
    const box = { x, y: plot.y + inset + down * (plot.height - 2 * inset - size.height), ...size };
    return { box, hidden: crowding(box, lines) };
  });
  const { box, hidden } = candidates.reduce((best, other) => (other.hidden < best.hidden ? other : best));
  const entries = named.flatMap((curve, index) => {
    const y = box.y + (index + 0.5) * pitch;
    const stroke = curve.style === 'points' ? [box.x + 0.75 * em, y] : [box.x, y, box.x + 1.5 * em, y];
    return [
      ...curveItems(curve, [stroke]),
      type.place(curve.label!, box.x + sample, y, { anchor: 'middle', maxWidth }),
    ];
  });
  const hides = hidden > 0;
  return { items: hides ? [rectangle(box, { fill: PAPER, fillOpacity: 0.85 }), ...entries] : entries, hides };
}

function noteItems({ text, x, y, width }: Note, locate: Locate, plot: Rect, type: Typesetter): Item[] {
  const [[left, down], [right]] = [locate(x - width / 2, y), locate(x + width / 2, y)];
  const [from, to] = [Math.max(left, plot.x), Math.min(right, plot.x + plot.width)];
  if (from > to) return [];
  const [length, em] = [type.width(text), type.size];
  const upright = length > em && 0.85 * length > to - from - 0.5 * em;
  const maxWidth = upright ? 0.85 * length : Math.min(length, Math.max(em, to - from - 0.5 * em));
  const within = (at: number, start: number, side: number, half: number): number =>
    Math.min(Math.max(at, start + half + 0.5 * em), start + side - half - 0.5 * em);
  // A name that would cover its own narrow field stands beside it.
  const across = to - from < 0.8 * em ? from - 0.55 * em : (from + to) / 2;
  const [halfX, halfY] = upright ? [em / 3, maxWidth / 2] : [maxWidth / 2, em / 3];
  const options = { align: 'middle', anchor: 'middle', upright, maxWidth } as const;
  return [
    type.place(text, within(across, plot.x, plot.width, halfX), within(down, plot.y, plot.height, halfY), options),
  ];
}

/** Curves between two axes: the body of every panel that is a chart. */
export function plotPanel({ x, y, curves, notes = [], legend = true }: Plot, type: Typesetter): Panel {
  const own = curves.filter((curve) => !curve.aside);
  const xExtent =
    x.extent ??
    extentOf(
      own.map((curve) => curve.x),
      x.log,
    );
  const [from, to] = (x.limits ?? ['auto', 'auto']).map((limit, end) =>
    limit === 'auto' ? (end - 0.5) * Infinity : limit,
  );
  const shown = (at: number): boolean => at >= from && at <= to && !(x.log && at <= 0);
  const [low, high] = extentOf(
    own.map((curve) => Array.from(curve.y).filter((_, at) => shown(curve.x[at]))),
    y.log,
  );
  // A curve that lay on the frame could not be seen. One that rises from zero should start in its corner.
  const slack = y.log ? 0 : 0.02 * (high - low);
  const bottom = low >= 0 && low < slack ? 0 : low - slack;

  // Impossible limits are refused here, where they spoil one panel only.
  rangeOf({ ...x, extent: xExtent });
  rangeOf({ ...y, extent: [low, high] });

  function drawWith(headroom: number, plot: Rect): { frame: AxisFrame; items: Item[]; hides: boolean } {
    const top = y.log ? high * (high / low) ** headroom : high + slack + headroom * (high - low);
    const frame = new AxisFrame({ ...x, extent: xExtent }, { ...y, extent: y.extent ?? [bottom, top] }, type);
    const [across, up] = frame.axes(plot);
    const locate: Locate = (a, b) => [
      plot.x + across.fraction(a) * plot.width,
      plot.y + (1 - up.fraction(b)) * plot.height,
    ];
    const traces = curves.map((curve) => traceOf(curve, locate));
    const items = [
      ...curves.flatMap((curve, index) => curveItems(curve, traces[index])),
      ...notes.flatMap((note) => noteItems(note, locate, plot, type)),
    ];
    const key = legendOf(legend ? curves : [], traces.flat(), plot, type);
    return { frame, items: [{ kind: 'clip', box: plot, items }, ...frame.draw(plot), ...key.items], hides: key.hides };
  }

  function drawn(plot: Rect): ReturnType<typeof drawWith> {
    const snug = drawWith(0, plot);
    return (snug.hides && HEADROOM.map((more) => drawWith(more, plot)).find(({ hides }) => !hides)) || snug;
  }
  return { margins: (size) => drawn({ x: 0, y: 0, ...size }).frame.margins(size), draw: (plot) => drawn(plot).items };
}
