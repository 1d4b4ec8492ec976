import { plottedValues } from '#core/project/stored-run.ts';
import type { Simulation, TheoryCurve } from '#core/simulation/simulation.ts';
import type { Series } from '#core/simulation/solver.ts';
import type { ChartContent, Curve } from '../charts/config.ts';

export interface ChartChoice {
  id: string;
  label: string;
  featured: boolean;
}

export interface History {
  title: string;
  series: Series;
}

const theoryId = ({ title }: TheoryCurve): string => `theory:${title}`;

/** Theory that belongs to a history is on at first; a chart of its own may be slow, and waits to be asked for. */
export function chartChoices({ observables, theory = [] }: Simulation): ChartChoice[] {
  return [
    ...observables.map(({ name, label, featured }) => ({ id: name, label, featured: !!featured })),
    ...theory.map((curve) => ({ id: theoryId(curve), label: curve.title, featured: !!curve.observable })),
  ];
}

/** `inTime` charts have the run's time across. */
export function chartsOf(
  { observables, units, theory = [] }: Simulation,
  histories: readonly History[],
  isShown: (id: string) => boolean,
  curvesOf: (theory: TheoryCurve) => Curve[],
): { id: string; title: string; inTime: boolean; content: ChartContent }[] {
  const theories = theory.filter((curve) => isShown(theoryId(curve)));
  const measured = observables.filter(({ name }) => isShown(name));
  return [
    ...measured.map((y) => {
      const simulated = histories.flatMap(({ title, series }): Curve[] =>
        series[y.name] ? [{ label: title, x: series.time, y: plottedValues(series, y) }] : [],
      );
      const expected = theories.flatMap((curve) => (curve.observable === y.name ? curvesOf(curve) : []));
      const curves = [...simulated, ...expected.map((curve): Curve => ({ ...curve, style: 'dashed' }))];
      return {
        id: y.name,
        title: y.label,
        inTime: true,
        content: { curves, x: { label: 'Time', unit: units.time }, y: { ...y, label: y.symbol || y.label } },
      };
    }),
    ...theories
      .filter(({ observable }) => !measured.some(({ name }) => name === observable))
      .map((curve) => ({
        id: theoryId(curve),
        title: curve.title,
        inTime: false,
        content: { curves: curvesOf(curve), x: curve.x, y: curve.y, logX: curve.logX },
      })),
  ];
}
