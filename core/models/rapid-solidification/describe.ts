import { remember } from '#core/physics/calphad/remember.ts';
import { OBSERVABLE } from '#core/physics/quantities.ts';
import { ANISOTROPY_EQUATION } from '#core/physics/solidification/describe.ts';
import {
  absoluteStabilitySpeed,
  continuousGrowth,
  continuousGrowthLimit,
  type FlatFront,
  flatFront,
  type RapidAlloy,
} from '#core/physics/theory/rapid-front.ts';
import { boxLength, derivedValue } from '#core/simulation/describe.ts';
import type { DerivedValue, Equation, ObservableInfo, Quantity, TheoryCurve } from '#core/simulation/simulation.ts';
import type { Settings } from './parameters.ts';
import type { Scales } from './scales.ts';

const tex = String.raw;

export const OBSERVABLES: ObservableInfo[] = [
  { ...OBSERVABLE.tipPosition, unit: 'm' },
  { ...OBSERVABLE.tipSpeed, unit: 'm/s', featured: true },
  { ...OBSERVABLE.tipTemperature, featured: true },
  { name: 'peakComposition', label: 'Highest composition', symbol: 'max c/c∞', unit: '', featured: true },
  { ...OBSERVABLE.solidFraction, label: 'Solid fraction of the window' },
  { ...OBSERVABLE.meanComposition, label: 'Mean composition of the window', symbol: '⟨c⟩/c∞' },
];

export function equationsOf({ parameters, thermal }: Settings): Equation[] {
  const kicks = parameters.noise > 0 ? tex` + \text{noise}` : '';
  return [
    {
      label: 'Phase field',
      latex: tex`\tau_0\frac{a^2}{a_k}\,\partial_t\phi = W^2\,\nabla\!\cdot\mathbf J + \phi - \phi^3
        - \lambda\,g'(\phi)\left[c + \frac{T - T_M}{m_e}\,e^{b(1+g)}\right]${kicks}`,
    },
    { label: 'Solute', latex: tex`\partial_t c = \nabla\!\cdot\left[D_L\,q(\phi)\,c\,\nabla(\ln c - b\,g)\right]` },
    thermal.latentHeat
      ? { label: 'Heat', latex: tex`\partial_t T = D_T\,\nabla^2 T + \frac{L}{2c_p}\,\partial_t\phi` }
      : { label: 'Frozen gradient', latex: tex`T = T_0 + G\left(x - x_0 - \textstyle\int V_p\,dt\right)` },
    {
      label: 'Interpolation',
      latex: tex`g = \tfrac{15}{8}\left(\phi - \tfrac23\phi^3 + \tfrac15\phi^5\right),\qquad
        q = A\,\frac{1-\phi}{2} - (A-1)\,\frac{(1-\phi)^2}{4}`,
    },
    ANISOTROPY_EQUATION,
    {
      label: 'Parameters',
      latex: tex`W = S\,W_0,\quad b = \tfrac12\ln k_e,\quad \tau_0 = \frac{W^2}{\Gamma\mu_k},\quad
        \lambda = \frac{2\sqrt2}{3}\frac{b\,m_e W}{\Gamma(k_e - 1)},\quad a_k = 1 + \varepsilon_k\cos4\theta`,
    },
  ];
}

/** By the alloy as JSON. The full solution is too slow to repeat at every keystroke. */
const stabilityLimit = remember((key: string) => {
  const alloy = JSON.parse(key) as RapidAlloy;
  return absoluteStabilitySpeed(alloy, 'full') || absoluteStabilitySpeed(alloy, 'approximate');
}, 16);

export function derivedOf({ parameters }: Settings, scales: Scales): DerivedValue[] {
  const { alloy, steady, grid } = scales;
  const { meltingPoint } = parameters;
  const flat = 'For a steady flat front at the pulling speed, with the profile of φ at rest.';
  const stable = 'Above it a flat front has no cells; bands form about here.';
  return [
    derivedValue('Liquidus', 'T_L', meltingPoint - alloy.liquidusDrop, 'K'),
    derivedValue('Solidus', 'T_S', meltingPoint - alloy.liquidusDrop / alloy.partition, 'K'),
    derivedValue('Partition at speed', 'k(V)', steady.partition, '', flat),
    derivedValue('Liquidus slope at speed', 'm(V)/m_e', steady.slopeRatio, '', flat),
    derivedValue('Absolute stability speed', 'V_a', stabilityLimit(JSON.stringify(alloy)), 'm/s', stable),
    derivedValue('Diffusive speed', 'V_d', continuousGrowthLimit(alloy).diffusiveSpeed, 'm/s'),
    derivedValue('Relaxation time', '\\tau_0', scales.relaxationTime, 's'),
    derivedValue('Coupling', '\\lambda c_\\infty', scales.coupling),
    boxLength(grid, 'm'),
  ];
}

export function theoryOf({ parameters }: Settings, { alloy }: Scales): TheoryCurve[] {
  const real = { ...alloy, width: parameters.realWidth, enhancement: 1 };
  const x = Array.from({ length: 25 }, (_, index) => (alloy.diffusivity / real.width) * 10 ** (index / 8 - 2.25));
  const solutions: Record<string, (speed: number) => FlatFront> = {
    'This interface': (speed) => flatFront(alloy, speed, 'full'),
    'This interface, approximate': (speed) => flatFront(alloy, speed, 'approximate'),
    'Real width': (speed) => flatFront(real, speed, 'full'),
    'Continuous growth model': (speed) => {
      const { partition, slopeRatio } = continuousGrowth(real, speed);
      const temperature = -(slopeRatio * alloy.liquidusDrop) / partition - speed / alloy.kineticCoefficient;
      return { partition, slopeRatio, temperature };
    },
  };
  let fronts: [string, FlatFront[]][] | undefined;
  const curve = (y: Quantity & { name: keyof FlatFront }, offset = 0): TheoryCurve => ({
    title: `${y.label} at a steady flat front`,
    x: { name: 'speed', label: 'Speed', symbol: 'V', unit: 'm/s' },
    y,
    logX: true,
    compute() {
      fronts ??= Object.entries(solutions).map(([label, solve]) => [label, x.map(solve)]);
      return fronts.map(([label, found]) => ({ label, x, y: found.map((front) => offset + front[y.name]) }));
    },
  });
  return [
    curve({ name: 'partition', label: 'Partition coefficient', symbol: 'k', unit: '' }),
    curve({ name: 'slopeRatio', label: 'Liquidus slope', symbol: 'm/mₑ', unit: '' }),
    curve({ name: 'temperature', label: 'Temperature', symbol: 'T', unit: 'K' }, parameters.meltingPoint),
  ];
}
