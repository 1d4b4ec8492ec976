import type { FieldInfo } from '#core/simulation/simulation.ts';
import { colorScaleOf } from '../../view/colormaps.ts';
import { scaleBar } from '../../view/scale.ts';
import { rangeOf } from '../axis.ts';
import type { Coloring } from '../color-bar.ts';
import { INK, type Item, PAPER, type Rect, rectangle } from '../display.ts';
import type { PanelOf } from '../document.ts';
import { scripted } from '../text.ts';
import { type Context, timeText } from './context.ts';

type Settings = PanelOf<'field' | 'surface'>;

const BACKING = { fill: PAPER, fillOpacity: 0.88 };

export function coloringOf({ colormap, min, max }: Settings, field: FieldInfo, samples: ArrayLike<number>[]): Coloring {
  const scale = colorScaleOf(field, samples, colormap === 'auto' ? undefined : colormap);
  return {
    quantity: field,
    scale: { ...scale, range: rangeOf({ quantity: field, extent: scale.range, limits: [min, max] }) },
  };
}

/** The scale bar and the time, in the corners of a picture that is `span` wide in the units of the case. */
export function overlays(settings: Settings, { type, run }: Context, plot: Rect, span: number, time: number): Item[] {
  const em = type.size;
  const [inset, pad] = [0.4 * em, 0.3 * em];
  const items: Item[] = [];
  // What the scale bar takes of the top edge.
  let taken = 0;
  if (settings.scaleBar !== 'none') {
    const { length, text } = scaleBar(
      (span * Math.min(0.3 * plot.width, 9 * em)) / plot.width,
      run.simulation.units.length,
    );
    const [bar, label] = [(length / span) * plot.width, scripted(text)];
    const [width, height] = [Math.max(bar, type.width(label)) + 2 * pad, 1.85 * em];
    const x = plot.x + (settings.scaleBar === 'bottom-left' ? inset : plot.width - inset - width);
    const y = plot.y + (settings.scaleBar === 'top-right' ? inset : Math.max(0, plot.height - inset - height));
    const box = { x, y, width, height };
    taken = y < plot.y + 2 * em ? width + inset : 0;
    items.push(
      rectangle(box, BACKING),
      type.place(label, box.x + width / 2, box.y + pad, { align: 'middle', anchor: 'top' }),
      rectangle({ x: box.x + (width - bar) / 2, y: box.y + 1.33 * em, width: bar, height: 0.24 * em }, { fill: INK }),
    );
  }
  const label = timeText(run, time);
  const box = { x: plot.x + inset, y: plot.y + inset, width: type.width(label) + 2 * pad, height: 1.35 * em };
  if (settings.timeLabel && box.width + 2 * inset + taken < plot.width) {
    items.push(rectangle(box, BACKING), type.place(label, box.x + pad, box.y + pad, { anchor: 'top' }));
  }
  return items;
}
