import { InputError } from '#core/errors.ts';
import { named, plottedValues, seriesQuantities, type StoredRun } from '#core/project/stored-run.ts';
import type { Quantity } from '#core/simulation/simulation.ts';
import { extentOf } from '../axis.ts';
import { INK } from '../display.ts';
import type { PanelOf } from '../document.ts';
import { type Curve, curveColor, plotPanel } from '../plot.ts';
import { markup, plain, type Rich, scripted } from '../text.ts';
import { type Context, type LoadedPanel, withAxisSettings } from './context.ts';

interface History {
  run: StoredRun;
  x: Quantity;
  y: Quantity;
  label: string;
}

export function defaultObservable({ observables }: StoredRun['simulation']): string {
  return (observables.find(({ featured }) => featured) ?? observables[0])?.name ?? 'step';
}

async function historiesOf(settings: PanelOf<'chart'>, context: Context): Promise<History[]> {
  const wanted = settings.y.length > 0 ? settings.y : [{ observable: '', run: '', label: '' }];
  const histories: History[] = [];
  for (const { observable, run: id, label } of wanted) {
    const run = id ? await context.openRun(id) : context.run;
    const known = seriesQuantities(run);
    if (!run.series.step?.length) throw new InputError('run', 'The run has recorded nothing yet.', 'Let it run first.');
    const y = named(known, observable || defaultObservable(run.simulation), 'observable');
    const x = named(known, settings.x, 'observable');
    const [first = { x, y }] = histories;
    if (y.unit !== first.y.unit || x.unit !== first.x.unit) {
      throw new InputError(
        'y',
        `"${y.label}" and "${first.y.label}" differ in their units.`,
        'Give each a panel of its own.',
      );
    }
    histories.push({ run, x, y, label });
  }
  return histories;
}

function theoryCurves({ run, y }: History): Curve[] {
  return (run.simulation.theory ?? [])
    .filter(({ observable }) => observable === y.name)
    .flatMap((theory) => theory.compute())
    .map((curve, index) => ({
      ...curve,
      label: scripted(curve.label),
      color: index === 0 ? INK : curveColor(6 - (index % 6)),
      style: 'dashed',
      aside: true,
    }));
}

export async function chartPanel(settings: PanelOf<'chart'>, context: Context): Promise<LoadedPanel> {
  const histories = await historiesOf(settings, context);
  const [first] = histories;
  const theory = settings.theory && settings.x === 'time' ? theoryCurves(first) : [];
  const severalRuns = histories.some(({ run }) => run !== first.run);
  const severalQuantities = histories.some(({ y }) => y.name !== first.y.name);
  const labelOf = ({ run, y, label }: History): Rich | undefined => {
    const namesakes = [...new Set(histories.map((other) => other.run))].filter(
      ({ record }) => record.title === run.record.title,
    );
    const title = plain(run.record.title + (namesakes.length > 1 ? ` (${namesakes.indexOf(run) + 1})` : ''));
    if (label) return markup(label, { run: title });
    if (severalRuns) return severalQuantities ? [...scripted(`${y.label}, `), ...title] : title;
    return severalQuantities ? scripted(y.label) : theory.length > 0 ? plain('Simulation') : undefined;
  };
  const curves = histories.map((history, index): Curve => {
    const { run, x, y } = history;
    const label = labelOf(history);
    return { x: plottedValues(run.series, x), y: plottedValues(run.series, y), color: curveColor(index), label };
  });
  const { moment } = context;
  // In a movie the whole curve is drawn faintly, which holds the axes still, and its past in full over that.
  const shown =
    moment === undefined
      ? curves
      : [
          ...curves.map((curve) => ({ ...curve, color: '#d9d9d9', label: undefined })),
          ...curves.map((curve, index) => {
            const count = histories[index].run.series.time.findLastIndex((time) => time <= moment * (1 + 1e-9)) + 1;
            return { ...curve, x: Array.from(curve.x).slice(0, count) };
          }),
        ];
  const quantity = severalQuantities
    ? { label: '', symbol: histories.map(({ y }) => y.symbol).join(', '), unit: first.y.unit }
    : first.y;
  const extent = extentOf(
    curves.map((curve) => curve.x),
    settings.logX,
  );
  const plot = {
    x: { quantity: first.x, log: settings.logX, extent, tight: settings.x === 'time' || settings.x === 'step' },
    y: { quantity, log: settings.logY },
    curves: [...shown, ...theory],
  };
  return plotPanel(withAxisSettings(plot, settings), context.type);
}
