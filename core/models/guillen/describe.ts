import { formatNumber } from '#core/language/text/numbers.ts';
import { accuracyCheck } from '#core/simulation/checks/accuracy.ts';
import { findingsFrom, gridChecks } from '#core/simulation/checks/checks.ts';
import { derivedValue } from '#core/simulation/describe.ts';
import { LOST_HEAT, seedChecks } from '#core/simulation/checks/seeds.ts';
import type { DerivedValue, Equation, Finding, ObservableInfo } from '#core/simulation/simulation.ts';
import { lyapunovWeights, type Scales } from './scales.ts';

const tex = String.raw;
const write = (value: number): string => formatNumber(value, 3);
/** Past this driving force, β|θ − θm|, one of the two wells is gone. */
const SPINODAL = 1 / Math.sqrt(27);

export function observablesOf({ settings, grid }: Scales): ObservableInfo[] {
  const hasEnergy = lyapunovWeights(settings) !== undefined;
  const isLine = grid.cells.length === 1;
  return [
    { name: 'tipPosition', label: 'Front position', symbol: 'x', unit: '', featured: isLine },
    { name: 'tipSpeed', label: 'Front speed', symbol: 'V', unit: '', featured: isLine, rateOf: 'tipPosition' },
    { name: 'solidFraction', label: 'Solid fraction', symbol: 'fₛ', unit: '', featured: !isLine },
    { name: 'meanTemperature', label: 'Mean temperature', symbol: '⟨θ⟩', unit: '', featured: true },
    { name: 'meanComposition', label: 'Mean composition', symbol: '⟨c⟩', unit: '' },
    { name: 'enthalpy', label: 'Mean enthalpy', symbol: 'H', unit: '' },
    ...(hasEnergy
      ? [{ name: 'freeEnergy', label: 'Lyapunov function', symbol: 'F', unit: '', featured: !isLine }]
      : []),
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

function criticalRadius({ settings, grid, undercooling }: Scales): number {
  return (
    ((grid.cells.length - 1) * settings.parameters.interfaceWidth) / (3 * settings.parameters.coupling * undercooling)
  );
}

export function derivedOf(scales: Scales): DerivedValue[] {
  const { settings, grid, undercooling, diffusivity } = scales;
  const { coupling, relaxation, interfaceWidth, segregation } = settings.parameters;
  const radius = criticalRadius(scales);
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
    derivedValue('Box length', 'L_x', grid.cells[0] * grid.spacing[0]),
  ];
}

export function findingsOf(scales: Scales): Finding[] {
  const { settings, grid, undercooling, timeStep, lagTime } = scales;
  const { coupling, interfaceWidth, latentHeat, segregation, meltingPointA, meltingPointB } = settings.parameters;
  const { seeds, layer, radius } = settings.solid;
  const drive = coupling * Math.abs(undercooling);
  const width = Math.SQRT2 * interfaceWidth;
  return findingsFrom([
    ...gridChecks({ ...scales, width }, { length: write, time: write }),
    accuracyCheck(timeStep, lagTime, write),
    [
      drive > SPINODAL / 2,
      drive > SPINODAL ? 'error' : 'warning',
      'parameters.temperature',
      `The driving force is ${write(drive)}. At 0.192 one phase ceases to exist, and changes all at once.`,
      'Start nearer to the melting point, or lower the coupling and the interface width together.',
    ],
    [
      segregation * (meltingPointA - meltingPointB) < 0,
      'warning',
      'parameters.segregation',
      'The solid would be richer in the component with the lower melting point.',
      'Give M the sign of θA − θB.',
    ],
    ...seedChecks(grid, {
      seeds,
      radius,
      layer,
      thinnest: 2 * width,
      criticalRadius: undercooling > 0 && coupling > 0 ? criticalRadius(scales) : undefined,
      melting: { otherwise: drive > SPINODAL / 2 ? undefined : 'lower the temperature' },
      effect: latentHeat > 0 ? LOST_HEAT : undefined,
    }),
  ]);
}
