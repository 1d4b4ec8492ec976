import type { Grid } from '#core/language/grid/grid.ts';
import { hasSteadyDendrite, type SteadyDendrite, steadyDendrite } from '#core/physics/theory/steady-dendrite.ts';
import type { DerivedValue, Equation, Growth, Quantity, Refinement, Simulation, TheoryCurve } from './model.ts';

export function derivedValue(label: string, symbol: string, value: number, unit = '', help?: string): DerivedValue {
  return { label, symbol, value, unit, help };
}

/** `held` fixes the automatic settings that would follow the grid. `thinner` and `same` set the interface width. */
export function gridRefinements(
  { grid, timeStep }: { grid: Grid; timeStep: number },
  { held, thinner, same }: Record<'held' | 'thinner' | 'same', Refinement['settings']>,
): Refinement[] {
  const finer = {
    'domain.cells': grid.cells.map((count) => 2 * count),
    'domain.spacing': grid.spacing[0] / 2,
    'time.step': 'auto',
    ...held,
  };
  return [
    { id: 'interface', label: 'Half the interface width', settings: { ...finer, ...thinner } },
    { id: 'grid', label: 'Half the grid spacing', settings: { ...finer, ...same } },
    { id: 'step', label: 'Half the time step', settings: { 'time.step': timeStep / 2 } },
  ];
}

export const ANISOTROPY_EQUATION: Equation = {
  label: 'Anisotropy',
  latex: String.raw`a = 1 - 3\varepsilon_4 + 4\varepsilon_4 \textstyle\sum_i n_i^4,\qquad
        \mathbf J = \dfrac{\partial}{\partial\nabla\phi}\,\tfrac12 a^2|\nabla\phi|^2`,
};

const DIMENSIONLESS: Simulation['units'] = { length: '', time: '' };

/** A level line over the history of the tip speed. */
export function steadySpeedCurve(
  label: string,
  endTime: number,
  speed: () => number,
  { length, time } = DIMENSIONLESS,
): TheoryCurve {
  return {
    title: 'Steady speed',
    x: { name: 'time', label: 'Time', symbol: 't', unit: time },
    y: { name: 'tipSpeed', label: 'Tip speed', symbol: 'V', unit: length && `${length}/${time}` },
    observable: 'tipSpeed',
    compute: () => [{ label, x: [0, endTime], y: [speed(), speed()] }],
  };
}

/** For `Growth.beyondNeedle`: the names of what a case has. */
export function present(features: Record<string, boolean>): string[] {
  return Object.keys(features).filter((name) => features[name]);
}

/** The steady needle, where the Green's function describes the case and can be solved. */
export function needleCurves(
  { supersaturation, partition, capillaryLength, diffusivity, beyondNeedle = [] }: Growth,
  { anisotropy, dimensions, endTime }: Record<'anisotropy' | 'dimensions' | 'endTime', number>,
  units = DIMENSIONLESS,
): TheoryCurve[] {
  const fits = beyondNeedle.length === 0 && dimensions > 1 && capillaryLength > 0;
  if (!fits || !hasSteadyDendrite(supersaturation, anisotropy, partition)) return [];
  let solved: SteadyDendrite | undefined;
  const needle = (): SteadyDendrite | undefined =>
    (solved ??= steadyDendrite(supersaturation, anisotropy, { partition, dimensions }));
  const label = dimensions === 3 ? 'Green’s function, round needle' : 'Green’s function';
  const length = (name: string, what: string): Quantity => ({ name, label: what, symbol: `${name}/d₀`, unit: '' });
  return [
    steadySpeedCurve(label, endTime, () => ((needle()?.speed ?? NaN) * diffusivity) / capillaryLength, units),
    {
      title: 'Steady tip',
      x: length('x', 'Along the axis'),
      y: length('y', 'Across the axis'),
      compute() {
        const found = needle();
        if (!found) return [];
        const { x, y } = found.outline;
        const parabola = y.map((across) => -(across ** 2) / (2 * found.ivantsovRadius));
        return [
          { label, x, y },
          { label: 'Ivantsov’s parabola', x: parabola, y },
        ];
      },
    },
  ];
}
