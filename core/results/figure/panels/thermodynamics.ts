import { InputError } from '#core/errors.ts';
import { valueAt } from '#core/language/parameters/paths.ts';
import { orAutomatic } from '#core/language/parameters/spec.ts';
import { formatQuantity } from '#core/language/parameters/units.ts';
import { binaryAlloy } from '#core/physics/calphad/alloy.ts';
import { symbolOf } from '#core/physics/calphad/database.ts';
import {
  naturalTemperatures,
  phaseDiagram,
  type PhaseDiagram,
  type Region,
  systemOf,
} from '#core/physics/calphad/diagram.ts';
import type { Material } from '#core/physics/calphad/material.ts';
import type { StoredRun } from '#core/project/stored-run.ts';
import type { Range } from '../axis.ts';
import { INK } from '../display.ts';
import type { PanelOf } from '../document.ts';
import { type Curve, curveColor, type Plot, plotPanel } from '../plot.ts';
import { greekLetter, plain } from '../text.ts';
import { type Context, type LoadedPanel, withAxisSettings } from './context.ts';

const TWO_PHASES = { withLiquid: '#d9e8f5', solid: '#ececec' };
const CURVE_POINTS = 240;

interface Alloy {
  material: Material;
  temperature?: number;
  composition?: number;
  x: Plot['x'];
}

function alloyOf({ case: settings }: StoredRun): Alloy {
  const material = settings.material as Material | undefined;
  if (!material)
    throw new InputError('run', 'The model of this run has no alloy.', 'Choose a run that has a material.');
  const solute = material.elements[1];
  const [temperature, composition] = ['temperature', `composition.${solute}`].map(
    (path) => valueAt(settings, `parameters.${path}`) as number | undefined,
  );
  const quantity = { label: `Mole fraction of ${symbolOf(solute)}`, symbol: 'x', unit: '' };
  return { material, temperature, composition, x: { quantity, tight: true } };
}

/** The editor redraws at every change, and a diagram takes long. */
let last: { key: string; diagram: PhaseDiagram } | undefined;

function diagramOf(material: Material, { yMin, yMax }: PanelOf<'diagram'>): PhaseDiagram {
  const key = JSON.stringify([material, yMin, yMax]);
  if (last?.key === key) return last.diagram;
  const system = systemOf(material);
  const [low, high] = yMin === 'auto' || yMax === 'auto' ? naturalTemperatures(system) : [yMin, yMax];
  last = { key, diagram: phaseDiagram(system, { temperatures: [orAutomatic(yMin, low), orAutomatic(yMax, high)] }) };
  return last.diagram;
}

function outlineOf({ left, right, temperatures }: Region): Pick<Curve, 'x' | 'y'> {
  return {
    x: [...left, ...right.toReversed(), left[0]],
    y: [...temperatures, ...temperatures.toReversed(), temperatures[0]],
  };
}

export function diagramPanel(settings: PanelOf<'diagram'>, { run, type }: Context): LoadedPanel {
  const { material, temperature, composition, x } = alloyOf(run);
  const { regions, labels, temperatures } = diagramOf(material, settings);
  const curves = [
    ...regions.map((region): Curve => {
      return {
        ...outlineOf(region),
        style: 'area',
        color: TWO_PHASES[region.liquid.includes(true) ? 'withLiquid' : 'solid'],
      };
    }),
    ...regions.map((region): Curve => ({ ...outlineOf(region), style: 'fine', color: INK })),
  ];
  if (settings.marker && temperature !== undefined && composition !== undefined) {
    curves.push({ x: [composition], y: [temperature], style: 'points', color: curveColor(1) });
  }
  const plot = {
    x: { ...x, extent: [0, 1] as const },
    y: { quantity: { label: 'Temperature', symbol: 'T', unit: 'K' }, extent: temperatures, tight: true },
    curves,
    notes: labels.map(({ phase, x: at, temperature: y, width }) => ({
      text: plain(phaseName(phase)),
      x: at,
      y,
      width,
    })),
  };
  return plotPanel(withAxisSettings(plot, settings), type);
}

/** As a diagram in print names it: FCC_A1 is fcc, and ALMG_BETA is β. */
function phaseName(phase: string): string {
  const lattice = /^(FCC|BCC|HCP|BCT)_A\d$/.exec(phase)?.[1].toLowerCase();
  return phase === 'LIQUID' ? 'Liquid' : (lattice ?? greekLetter(phase.split('_').at(-1)!.toLowerCase()) ?? phase);
}

export function gibbsPanel(settings: PanelOf<'gibbs'>, { run, type }: Context): LoadedPanel {
  const { material, composition, x, ...own } = alloyOf(run);
  const alloy = binaryAlloy(material);
  const temperature = settings.temperature === 'auto' ? own.temperature : settings.temperature;
  if (temperature === undefined) throw new InputError('temperature', 'The run has no one temperature.', 'Give one.');
  const [solid, liquid] = [alloy.curve('solid', temperature), alloy.curve('liquid', temperature)];
  const tieLine = (composition && alloy.tieLine(temperature, composition)) || alloy.tieLines(temperature).at(0);
  if (settings.reference === 'tangent' && !tieLine) {
    throw new InputError(
      'reference',
      `There is no common tangent at ${temperature} K.`,
      'Measure from the pure solids.',
    );
  }
  const through =
    ([a, b]: Range, [ga, gb]: Range) =>
    (at: number) =>
      a === b ? ga : ga + ((gb - ga) * (at - a)) / (b - a);
  const tangent = tieLine && through(tieLine, [solid.at(tieLine[0]).g, liquid.at(tieLine[1]).g]);
  const pure = through(solid.range, [solid.at(solid.range[0]).g, solid.at(solid.range[1]).g]);
  const base = { solid: pure, tangent: tangent!, database: () => 0 }[settings.reference];
  const reach = tieLine ? Math.abs(tieLine[1] - tieLine[0]) * (settings.reference === 'tangent' ? 0.5 : 1.2) : 0;
  const near = tieLine
    ? [Math.max(0, Math.min(...tieLine) - reach), Math.min(1, Math.max(...tieLine) + reach)]
    : [0, 1];
  const extent: Range = [orAutomatic(settings.xMin, near[0]), orAutomatic(settings.xMax, near[1])];
  const shown = (points: readonly number[], gibbs: (at: number) => number): Pick<Curve, 'x' | 'y'> => ({
    x: points,
    y: points.map((at) => (gibbs(at) - base(at)) / 1000),
  });
  const curves = [solid, liquid].map((curve, index): Curve => {
    const [from, to] = [Math.max(curve.range[0], extent[0]), Math.min(curve.range[1], extent[1])];
    const count = from > to ? 0 : CURVE_POINTS + 1;
    const points = Array.from({ length: count }, (_, at) => from + ((to - from) * at) / CURVE_POINTS);
    const label = plain(phaseName(index ? material.liquid : material.solid));
    return { ...shown(points, (at) => curve.at(at).g), color: curveColor(index), label };
  });
  if (tieLine && tangent) {
    const label = plain(`Tangent, ${formatQuantity(temperature, 'K', 5)}`);
    curves.push({ ...shown(extent, tangent), style: 'dashed', color: INK, label, aside: true });
    curves.push({ ...shown(tieLine, tangent), style: 'points', color: INK });
  }
  const quantity = { label: 'Gibbs energy', symbol: settings.reference === 'database' ? 'G' : 'ΔG', unit: 'kJ/mol' };
  return plotPanel(withAxisSettings({ x: { ...x, extent }, y: { quantity }, curves }, settings), type);
}
