import { DIMENSIONLESS } from '#core/simulation/describe.ts';
import type { Equation, Growth, Quantity, TheoryCurve } from '#core/simulation/simulation.ts';
import { hasSteadyDendrite, type SteadyDendrite, steadyDendrite } from '../theory/steady-dendrite.ts';

export const ANISOTROPY_EQUATION: Equation = {
  label: 'Anisotropy',
  latex: String.raw`a = 1 - 3\varepsilon_4 + 4\varepsilon_4 \textstyle\sum_i n_i^4,\qquad
        \mathbf J = \dfrac{\partial}{\partial\nabla\phi}\,\tfrac12 a^2|\nabla\phi|^2`,
};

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
