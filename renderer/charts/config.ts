import type { ChartDataset, ChartOptions } from 'chart.js';
import { extentOf } from '#core/results/figure/axis.ts';
import { readableUnit } from '#core/language/parameters/units.ts';
import { formatNumber } from '#core/language/text/numbers.ts';
import { withUnit } from '#core/results/view/scale.ts';
import { thinned } from './thin.ts';

/** Values are given in `unit`, and shown in whichever multiple of it reads best. A `Quantity` will do. */
export interface ChartAxis {
  label: string;
  unit: string;
  /** It counts something, so ticks fall on whole numbers. */
  whole?: boolean;
}

export interface Curve {
  label: string;
  x: ArrayLike<number>;
  y: ArrayLike<number>;
  /** `marked` is a line with its points. A plain line by default. */
  style?: 'line' | 'dashed' | 'points' | 'marked' | 'steps';
  /** The next colour of the theme by default. */
  color?: string;
}

export interface ChartContent {
  curves: readonly Curve[];
  x: ChartAxis;
  y: ChartAxis;
  logX?: boolean;
  logY?: boolean;
  /** Names even a lone curve. */
  legend?: boolean;
  /** The axes fit the data by default. */
  xRange?: readonly [number, number];
  yRange?: readonly [number, number];
}

export interface ChartConfig {
  datasets: ChartDataset<'scatter'>[];
  options: ChartOptions<'scatter'>;
  /** Stored x over shown x. */
  xFactor: number;
}

const SERIES_COLORS = 6;
const hasPoints = ({ style, y }: Curve): boolean => style === 'points' || style === 'marked' || y.length === 1;

export function chartConfig(content: ChartContent, token: (name: string) => string): ChartConfig {
  const { curves } = content;
  const [muted, font] = [token('--text-muted'), { family: token('--font'), size: 11 }];
  const [x, y] = (['x', 'y'] as const).map((name) => {
    const [range, log] = name === 'x' ? [content.xRange, content.logX] : [content.yRange, content.logY];
    const extent =
      range ??
      extentOf(
        curves.map((curve) => curve[name]),
        log,
      );
    // Lines run to the edges; points need room around them.
    const isTight = name === 'x' && extent[1] > extent[0] && !curves.some(hasPoints);
    const limits = range ?? (isTight ? extent : undefined);
    const { unit, factor } = readableUnit(Math.max(...extent.map(Math.abs)), content[name].unit);
    const tickText = (value: number | string): string | undefined => {
      if (content[name].whole && !Number.isInteger(value)) return undefined;
      const crowded = log && !/^[125]e/.test(Number(value).toExponential(0)) && extent[1] > 8 * extent[0];
      // Chart.js finds no round ticks for values at the level of rounding errors.
      return crowded ? undefined : formatNumber(Number(value), Math.abs(Number(value)) < 1e-12 ? 2 : 9);
    };
    const scale = {
      type: log ? ('logarithmic' as const) : ('linear' as const),
      min: limits && limits[0] / factor,
      max: limits && limits[1] / factor,
      title: { display: true, text: withUnit(content[name].label, unit), color: muted, font, padding: 2 },
      ticks: { color: muted, font, maxTicksLimit: 7, maxRotation: 0, includeBounds: false, callback: tickText },
      grid: { color: token('--border'), tickLength: 4 },
      border: { color: token('--border-strong') },
    };
    const shown = (value: number): number => (log && value <= 0 ? NaN : value / factor);
    return { scale, shown, factor, text: (value: number | null) => `${formatNumber(value ?? NaN, 5)} ${unit}`.trim() };
  });

  const datasets = curves.map(({ label, style = 'line', color, ...curve }, index): ChartDataset<'scatter'> => {
    const ink = color ?? token(`--series-${(index % SERIES_COLORS) + 1}`);
    return {
      label,
      data: thinned(curve.y).map((at) => ({ x: x.shown(curve.x[at]), y: y.shown(curve.y[at]) })),
      showLine: style !== 'points',
      stepped: style === 'steps' && 'middle',
      borderDash: style === 'dashed' ? [5, 4] : [],
      pointRadius: hasPoints(curves[index]) ? 2.5 : 0,
      borderWidth: 1.6,
      borderColor: ink,
      backgroundColor: ink,
    };
  });
  const options: ChartOptions<'scatter'> = {
    animation: false,
    maintainAspectRatio: false,
    interaction: { mode: 'nearest', intersect: false },
    scales: { x: x.scale, y: y.scale },
    plugins: {
      legend: {
        display: content.legend || curves.length > 1,
        labels: { color: muted, font, boxWidth: 16, boxHeight: 0, padding: 6 },
      },
      tooltip: {
        bodyFont: font,
        displayColors: false,
        callbacks: {
          title: () => '',
          label: ({ dataset, parsed }) => `${dataset.label}: ${y.text(parsed.y)} at ${x.text(parsed.x)}`,
        },
      },
    },
  };
  return { datasets, options, xFactor: x.factor };
}
