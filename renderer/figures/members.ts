import { PANEL_SPECS, type PanelSettings } from '#core/results/figure/document.ts';
import { defaultObservable } from '#core/results/figure/panels/chart.ts';
import type { ChoiceSpec, Members, Spec } from '#core/language/parameters/spec.ts';
import { type RunContents, seriesQuantities } from '#core/project/stored-run.ts';
import { extentOf } from '#core/results/figure/axis.ts';
import { sidesOf } from '#core/language/grid/grid.ts';
import { formatQuantity, readableUnit } from '#core/language/parameters/units.ts';
import type { Quantity, Simulation } from '#core/simulation/simulation.ts';
import type { RunEntry } from '../state/runs.ts';

/** Runs of one case share its title, so their numbers come first. */
export function runOptions(runs: readonly RunEntry[]): Record<string, string> {
  return Object.fromEntries(runs.map(({ id, record }) => [id, `${id.replace(/^run-/, 'Run ')}: ${record.title}`]));
}

/** Names that a saved figure holds as text become lists to choose from. */
export function asChoice({ label, help }: Spec, options: Record<string, string>): ChoiceSpec {
  return { kind: 'choice', label, help, options, default: Object.keys(options)[0] };
}

const labelsOf = (known: readonly Quantity[]): Record<string, string> =>
  Object.fromEntries(known.map(({ name, label }) => [name, label]));

export function frameOptions({ frames }: RunContents, { units }: Simulation): { value: number; label: string }[] {
  const stored = frames.map(({ index, time }) => ({
    value: index,
    label: `${index}: t = ${formatQuantity(time, units.time, 3)}`,
  }));
  return [{ value: -1, label: 'Last' }, ...stored];
}

/** The panel's settings as they apply to its run: its fields and observables, their units, and its dimensions. */
export function panelMembers(
  panel: PanelSettings,
  runs: readonly RunEntry[],
  contents?: RunContents,
  simulation?: Simulation,
): Members {
  const members: Members = { ...PANEL_SPECS[panel.kind].members };
  const run = asChoice(members.run, { '': "The figure's", ...runOptions(runs) });
  if (!contents || !simulation) return { run };
  /** Limits are typed in the unit that suits values of this size. */
  const inUnit = (unit: string, size: number, ...keys: string[]): void => {
    const units = { unit, displayUnit: readableUnit(size, unit).unit, help: 'Leave it empty to follow the data.' };
    for (const key of keys) if (members[key]) members[key] = { ...members[key], ...units } as Spec;
  };
  const { fields, grid, units } = simulation;
  if ('field' in panel) {
    members.field = asChoice(members.field, {
      '': fields[0].label,
      ...labelsOf(fields.filter(({ name }, at) => at > 0 || name === panel.field)),
    });
    inUnit(
      (fields.find(({ name }) => name === panel.field) ?? fields[0]).unit,
      0,
      'min',
      'max',
      'level',
      'yMin',
      'yMax',
    );
    inUnit(units.length, Math.max(...sidesOf(grid)), 'xMin', 'xMax');
  }
  if (panel.kind === 'chart') {
    const known = seriesQuantities({ simulation, series: contents.series });
    const asSeries = (name: string, ...keys: string[]): void => {
      const quantity = known.find((other) => other.name === name);
      if (quantity) inUnit(quantity.unit, Math.max(...extentOf([contents.series[name]]).map(Math.abs)), ...keys);
    };
    const curves = PANEL_SPECS.chart.members.y;
    const first = defaultObservable(simulation);
    const observable = asChoice(curves.members.observable, { [first]: '', ...labelsOf(known) });
    members.y = { ...curves, members: { ...curves.members, observable, run } };
    members.x = asChoice(members.x, labelsOf(known));
    asSeries(panel.x, 'xMin', 'xMax');
    asSeries(panel.y[0]?.observable || first, 'yMin', 'yMax');
    if (!simulation.theory?.some((curve) => curve.observable)) delete members.theory;
  }
  if (panel.kind === 'diagram') {
    inUnit('K', 0, 'yMin', 'yMax');
    delete members.legend;
  }
  if (panel.kind === 'gibbs') inUnit('kJ/mol', 0, 'yMin', 'yMax');
  const unused: string[] = [['along', 'through'], ['normal', 'position'], []][grid.cells.length - 1];
  if (simulation.mesh?.kind === 'surface') unused.push('level', 'mirror');
  else if (panel.kind === 'surface') unused.push('mesh');
  return Object.fromEntries(Object.entries({ ...members, run }).filter(([key]) => !unused.includes(key)));
}
