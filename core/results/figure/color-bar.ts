import { colormapTable, type ColorScale } from '../view/colormaps.ts';
import { type Axis, axisOf, type AxisRequest } from './axis.ts';
import { type Item, path, type Rect, rectangle } from './display.ts';
import { axisText, depthOf, overhangOf, RULE } from './frame.ts';
import { type Margins, NO_MARGINS, type Panel, type Size } from './layout.ts';
import { rgbOf } from './pictures.ts';
import type { Typesetter } from './text.ts';

export interface Coloring {
  quantity: AxisRequest['quantity'];
  scale: ColorScale;
}

/** In ems. */
const BAR = { gap: 0.6, thickness: 0.85, tick: 0.28, longest: 26 };
/** A picture flatter than this has its colour bar below. */
const WIDE = 0.45;

/** A picture with a colour bar beside or below it. */
export function withColorBar(
  panel: Panel,
  coloring: Coloring | undefined,
  place: 'auto' | 'right' | 'below' | 'none',
  type: Typesetter,
): Panel {
  if (!coloring || coloring.scale.labels || place === 'none') return panel;
  const { quantity, scale } = coloring;
  const em = type.size;
  const below = place === 'auto' ? (panel.aspect ?? 1) < WIDE : place === 'below';
  const side = below ? 'bottom' : 'right';
  const lengthOf = (size: Size): number => (below ? Math.min(size.width, BAR.longest * em) : size.height);
  const axisFor = (size: Size): Axis =>
    axisOf({ quantity, extent: scale.range, tight: true }, lengthOf(size) / em, below ? 'across' : 'up');
  const table = colormapTable(scale.colormap);
  const steps = table.length / 4;
  return {
    ...panel,
    margins(size): Margins {
      const [own, axis] = [panel.margins(size), axisFor(size)];
      const depth = (BAR.gap + BAR.thickness + BAR.tick) * em + depthOf(axis, side, type);
      const [, beyond] = overhangOf(axis, lengthOf(size), type);
      const least = below
        ? { ...NO_MARGINS, right: beyond, bottom: own.bottom + depth }
        : { top: 0.5 * em, bottom: 0.5 * em, right: depth };
      return {
        left: own.left,
        right: Math.max(own.right, least.right),
        top: Math.max(own.top, least.top),
        bottom: Math.max(own.bottom, least.bottom),
      };
    },
    draw(plot): Item[] {
      const [axis, own, thickness, tick] = [axisFor(plot), panel.margins(plot), BAR.thickness * em, BAR.tick * em];
      // The number at the left end must not reach out of the panel.
      const inset = below ? Math.max(0, overhangOf(axis, lengthOf(plot), type)[0] - own.left) : 0;
      const width = Math.min(lengthOf(plot), plot.width - inset);
      const x = plot.x + Math.max(inset, (plot.width - width) / 2);
      const box: Rect = below
        ? { x, y: plot.y + plot.height + own.bottom + BAR.gap * em, width, height: thickness }
        : { x: plot.x + plot.width + BAR.gap * em, y: plot.y, width: thickness, height: plot.height };
      const marks = axis.ticks.map(({ at }) => {
        const [fromX, fromY] = below
          ? [box.x + at * width, box.y + thickness]
          : [box.x + thickness, box.y + (1 - at) * box.height];
        return [fromX, fromY, fromX + (below ? 0 : tick), fromY + (below ? tick : 0)];
      });
      const picture = below ? rgbOf(table, steps, 1) : rgbOf(table, 1, steps, 'bottom');
      return [
        ...panel.draw(plot),
        { kind: 'image', box, picture, smooth: false },
        rectangle(box, RULE),
        path(marks, RULE),
        ...axisText(axis, side, box, type, tick),
      ];
    },
  };
}
