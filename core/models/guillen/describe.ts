import { OBSERVABLE } from '#core/physics/quantities.ts';
import { boxLength, derivedValue } from '#core/simulation/describe.ts';
import type { DerivedValue, Equation, ObservableInfo } from '#core/simulation/simulation.ts';
import { lyapunovWeights } from './equations.ts';
import type { Scales } from './scales.ts';

const tex = String.raw;

export function observablesOf({ settings, grid }: Scales): ObservableInfo[] {
  const hasEnergy = lyapunovWeights(settings) !== undefined;
  const isLine = grid.cells.length === 1;
  return [
    { ...OBSERVABLE.tipPosition, label: 'Front position', symbol: 'x', featured: isLine },
    { ...OBSERVABLE.tipSpeed, label: 'Front speed', featured: isLine },
    { ...OBSERVABLE.solidFraction, featured: !isLine },
    { name: 'meanTemperature', label: 'Mean temperature', symbol: '⟨θ⟩', unit: '', featured: true },
    OBSERVABLE.meanComposition,
    OBSERVABLE.enthalpy,
    ...(hasEnergy ? [{ ...OBSERVABLE.freeEnergy, label: 'Lyapunov function', featured: !isLine }] : []),
  ];
}

export function equationsOf({ settings }: Scales): Equation[] {
  const { scheme } = settings.solver;
  const step = {
    label: 'Step of the phase field',
    latex: tex`\left(\frac\alpha k + 1\right)(\phi - \phi^n) - \nabla^2\phi
      + \frac{${scheme === 'linear' ? tex`(\phi^n)^3` : tex`\phi^3`} - \phi^n}{2\varepsilon^2}
      = \frac{\beta}{\varepsilon^2}\left(\theta^n - \theta_m(c^n)\right)`,
  };
  return [
    {
      label: 'Phase field (−1 solid, +1 liquid)',
      latex: tex`\alpha\varepsilon^2\,\partial_t\phi - \varepsilon^2\nabla^2\phi = \tfrac12(\phi - \phi^3)
        + \beta\,(\theta - \theta_m),\qquad \theta_m = \theta_A c + \theta_B(1-c)`,
    },
    {
      label: 'Heat',
      latex: tex`C_v\,\partial_t\theta + \frac l2\,\partial_t\phi = \nabla\!\cdot\left[K_1(\phi)\,\nabla\theta\right]`,
    },
    {
      label: 'Solute',
      latex: tex`\partial_t c = \nabla\!\cdot\left[K_2(\phi)\left(\nabla c + M c(1-c)\,\nabla\phi\right)\right]`,
    },
    ...(scheme === 'explicit' ? [] : [step]),
  ];
}

export function derivedOf(scales: Scales): DerivedValue[] {
  const { settings, grid, undercooling, diffusivity, criticalRadius: radius } = scales;
  const { coupling, relaxation, interfaceWidth, segregation } = settings.parameters;
  return [
    derivedValue('Undercooling', '\\theta_m - \\theta_0', undercooling),
    derivedValue(
      'Driving force',
      '\\beta(\\theta_m - \\theta_0)',
      coupling * undercooling,
      '',
      'It must stay below 0.192.',
    ),
    derivedValue('Starting speed of a flat front', 'V', (3 * coupling * undercooling) / (relaxation * interfaceWidth)),
    ...(radius > 0 && radius < Infinity ? [derivedValue('Critical radius', 'r^*', radius)] : []),
    derivedValue('Dilute partition coefficient', 'e^{2M}', Math.exp(2 * segregation)),
    derivedValue('Diffusivity in the solid, with its floor', 'K_2^h(-1)', diffusivity[0]),
    boxLength(grid),
  ];
}
