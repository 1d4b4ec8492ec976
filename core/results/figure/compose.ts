import { type Problem, problemOf } from '#core/errors.ts';
import type { StoredRun } from '#core/project/stored-run.ts';
import { HAIRLINE, POINTS_PER_MM, rectangle } from './display.ts';
import type { Figure, PanelSettings } from './document.ts';
import { type Entry, layOut, type Layout, NO_MARGINS, type Panel } from './layout.ts';
import { chartPanel } from './panels/chart.ts';
import { type Context, type LoadedPanel, timeText } from './panels/context.ts';
import { fieldPanel } from './panels/field.ts';
import { profilePanel } from './panels/profile.ts';
import { surfacePanel } from './panels/surface.ts';
import { diagramPanel, gibbsPanel } from './panels/thermodynamics.ts';
import { type FontMetrics, markup, plain, Typesetter } from './text.ts';

export interface Composition extends Layout {
  /** Panels that could not be drawn. Each has an empty frame in its place. */
  problems: (Problem & { panel: number })[];
  warnings: string[];
}

export interface ComposeOptions extends Pick<Context, 'openRun' | 'moment'> {
  metrics: FontMetrics;
  /** The resolution of the bitmap that the figure will become. Without it, fields keep every sample. */
  bitmapDpi?: number;
}

function loadPanel(settings: PanelSettings, context: Context): LoadedPanel | Promise<LoadedPanel> {
  switch (settings.kind) {
    case 'field':
      return fieldPanel(settings, context);
    case 'profile':
      return profilePanel(settings, context);
    case 'surface':
      return surfacePanel(settings, context);
    case 'chart':
      return chartPanel(settings, context);
    case 'diagram':
      return diagramPanel(settings, context);
    case 'gibbs':
      return gibbsPanel(settings, context);
  }
}

function placeholder(type: Typesetter): Panel {
  const options = { align: 'middle', anchor: 'middle', color: '#b3261e' } as const;
  return {
    margins: () => NO_MARGINS,
    draw: (plot) => [
      rectangle(plot, { stroke: '#888888', lineWidth: HAIRLINE, dash: [2, 2] }),
      type.place(plain('Cannot be drawn'), plot.x + plot.width / 2, plot.y + plot.height / 2, options),
    ],
  };
}

/** Reads what the panels show, and lays the figure out. */
export async function compose(figure: Figure, options: ComposeOptions): Promise<Composition> {
  const { metrics, bitmapDpi, moment } = options;
  const type = new Typesetter(metrics, figure.fontSize);
  const runs = new Map<string, Promise<StoredRun>>();
  const openRun = (id: string): Promise<StoredRun> => runs.get(id) ?? runs.set(id, options.openRun(id)).get(id)!;
  const maxSamples = bitmapDpi && Math.ceil(2 * ((figure.width * POINTS_PER_MM * bitmapDpi) / 72) ** 2);
  const problems: Composition['problems'] = [];
  const entries: Entry[] = [];
  for (const [index, settings] of figure.panels.entries()) {
    try {
      const run = await openRun(settings.run || figure.run);
      const panel = await loadPanel(settings, { run, openRun, type, dpi: bitmapDpi ?? figure.dpi, maxSamples, moment });
      const values = { run: plain(run.record.title), time: timeText(run, panel.time ?? moment ?? run.record.time) };
      entries.push({ panel, span: settings.span, title: markup(settings.title, values) });
    } catch (error) {
      problems.push({ ...problemOf(error), panel: index });
      entries.push({ panel: placeholder(type), span: settings.span, title: [] });
    }
  }
  const layout = layOut(figure, entries, type);
  const missing = [...type.missing].slice(0, 20).join(' ');
  return { ...layout, problems, warnings: missing ? [`The figure's fonts lack these characters: ${missing}`] : [] };
}
