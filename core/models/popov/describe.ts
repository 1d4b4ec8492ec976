import { OBSERVABLE } from '#core/physics/quantities.ts';
import { derivedValue } from '#core/simulation/describe.ts';
import type { DerivedValue, Equation, ObservableInfo, TheoryCurve } from '#core/simulation/simulation.ts';
import { tieLine } from './equations.ts';
import type { Scales } from './scales.ts';

const tex = String.raw;
const namesOf = ({ hasMelt }: Scales): string[] => (hasMelt ? ['solid', 'liquid'] : ['α', 'β']);

export function observablesOf(scales: Scales): ObservableInfo[] {
  const { hasMelt, mode } = scales;
  const [left, right] = namesOf(scales);
  const atEnd = { symbol: 'c', unit: '', featured: mode === 'uniform' };
  return [
    { ...OBSERVABLE.tipPosition, label: 'Front position', symbol: 'x', unit: 'm', featured: true },
    { ...OBSERVABLE.tipSpeed, label: 'Front speed', unit: 'm/s', featured: mode === 'ends' },
    { ...OBSERVABLE.tipTemperature, label: 'Front temperature', featured: mode !== 'uniform' },
    { name: 'leftComposition', label: `Composition at the ${left} end`, ...atEnd },
    { name: 'rightComposition', label: `Composition at the ${right} end`, ...atEnd },
    hasMelt ? OBSERVABLE.solidFraction : { name: 'alphaFraction', label: 'Fraction of α', symbol: 'f', unit: '' },
    OBSERVABLE.meanComposition,
    ...(mode === 'uniform' ? [] : [{ ...OBSERVABLE.enthalpy, unit: 'J/m³' }]),
  ];
}

export function equationsOf({ hasMelt, mode }: Scales): Equation[] {
  const programme = tex`T_0 - Rt + A\sin(2\pi t/P)`;
  return [
    {
      label: `Phase field (−1 ${hasMelt ? 'solid, +1 liquid' : 'α, +1 β'})`,
      latex: tex`\tilde\tau\,\partial_t\phi = \varepsilon^2\partial_x^2\phi + W(\phi - \phi^3) - h'\,[c f_1
        + (1-c) f_2],\qquad h = \tfrac12 + \tfrac34\phi - \tfrac14\phi^3`,
    },
    {
      label: 'Solute',
      latex: tex`\partial_t c = \partial_x\!\left[D\,c(1-c)\,\partial_x\!\left(\ln\frac{c}{1-c} - (1-h)(f_1
        - f_2)\frac{v_m}{RT}\right)\right]`,
    },
    ...(hasMelt ? [{ label: 'Diffusivity', latex: tex`D = hD_L + (1-h)D_S` }] : []),
    mode === 'uniform'
      ? { label: 'Temperature', latex: `T = ${programme}` }
      : {
          label: 'Heat',
          latex: tex`\partial_t H = \alpha C_v\,\partial_x^2 T,\qquad H = C_v (T - T_0) - (1-h)[c\,\Delta H_1
            + (1-c)\,\Delta H_2]`,
        },
    {
      label: 'Free energies',
      latex: hasMelt
        ? tex`f_i = \Delta H_i\,(1 - T/T_i)`
        : tex`f_1 = \frac{RT}{v_m}\ln\frac{c_\alpha}{c_\beta},\qquad f_2 = \frac{RT}{v_m}\ln\frac{1 - c_\alpha}{1
          - c_\beta}`,
    },
    {
      label: 'Interface',
      latex: tex`\varepsilon^2 = \tfrac18 W\delta^2,\qquad \tilde\tau
        = ${hasMelt ? tex`\frac{3\,\delta\,\Delta\bar S}{8\beta}` : tex`\varepsilon^2/D`}`,
    },
  ];
}

export function derivedOf(scales: Scales): DerivedValue[] {
  const { tie, length, settings, diffusivities } = scales;
  const { barrier, interfaceWidth } = settings.parameters;
  const [left, right] = namesOf(scales);
  const [leftSymbol, rightSymbol] = scales.hasMelt ? ['c_S', 'c_L'] : ['c_\\alpha', 'c_\\beta'];
  const harmless = 'Far above a real one. It does no harm, since a flat front has no curvature.';
  return [
    derivedValue(`Tie line, ${left}`, leftSymbol, tie[0]),
    derivedValue(`Tie line, ${right}`, rightSymbol, tie[1]),
    derivedValue('Partition coefficient', 'k', tie[0] / tie[1]),
    derivedValue('Box length', 'L', length, 'm'),
    derivedValue('Diffusion time', 'L^2/D', length ** 2 / diffusivities[1], 's'),
    derivedValue(
      'Trapping speed',
      'D/\\delta',
      diffusivities[1] / interfaceWidth,
      'm/s',
      'Keep the front well below it.',
    ),
    derivedValue('Implied interface energy', '\\sigma', (barrier * interfaceWidth) / 3, 'J/m²', harmless),
  ];
}

export function phaseDiagram({ phases, hasMelt }: Scales): TheoryCurve {
  const [low, high] = phases.range;
  return {
    title: 'Phase diagram',
    x: { name: 'composition', label: 'Mole fraction of component 1', symbol: 'c', unit: '' },
    y: { name: 'temperature', label: 'Temperature', symbol: 'T', unit: 'K' },
    compute() {
      const y = Array.from({ length: 101 }, (_, index) => low + ((high - low) * (index + 0.001)) / 100.002);
      const labels = hasMelt ? ['Solidus', 'Liquidus'] : ['Solvus of α', 'Solvus of β'];
      return labels.map((label, side) => ({ label, x: y.map((T) => tieLine(phases, T)[side]), y }));
    },
  };
}
