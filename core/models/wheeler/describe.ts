import { OBSERVABLE } from '#core/physics/quantities.ts';
import { growingSphere, type SphereHistory } from '#core/physics/theory/growing-sphere.ts';
import { ivantsovPeclet } from '#core/physics/theory/ivantsov.ts';
import { boxLength, derivedValue } from '#core/simulation/describe.ts';
import type { DerivedValue, Equation, ObservableInfo, TheoryCurve } from '#core/simulation/simulation.ts';
import type { Settings } from './parameters.ts';
import { kelvinOf, type Scales, widthError } from './scales.ts';

const tex = String.raw;

export function observablesOf({ isSphere }: Scales): ObservableInfo[] {
  const [position, speed, temperature] = isSphere
    ? ['Radius', 'Growth speed', 'Surface temperature']
    : ['Tip position', 'Tip speed', 'Tip temperature'];
  return [
    { ...OBSERVABLE.tipPosition, label: position, symbol: isSphere ? 'ρ' : 'L', unit: 'm', featured: true },
    { ...OBSERVABLE.tipSpeed, label: speed, unit: 'm/s', featured: true },
    { ...OBSERVABLE.tipTemperature, label: temperature, featured: true },
    ...(isSphere ? [] : [{ name: 'tipRadius', label: 'Tip radius of curvature', symbol: 'R', unit: 'm' }]),
    OBSERVABLE.solidFraction,
    { ...OBSERVABLE.enthalpy, label: 'Mean enthalpy over L' },
  ];
}

export function equationsOf({ isSphere, noise }: Scales): Equation[] {
  return [
    {
      label: 'Phase field (0 solid, 1 liquid)',
      latex: tex`\frac{\delta^2}{m\kappa}\,\partial_t\phi = \phi(1-\phi)\left[\phi - \tfrac12
        + 30\,\epsilon\alpha\,\Delta\,u\,\phi(1-\phi)${noise > 0 ? ' + A_n r' : ''}\right] + \delta^2\mathcal L`,
    },
    {
      label: 'Heat',
      latex: tex`\partial_t u + \frac{1}{\Delta}\,\partial_t p(\phi) = \kappa\nabla^2 u,\qquad u = \frac{T
        - T_M}{\Delta T},\quad p = \phi^3(10 - 15\phi + 6\phi^2)`,
    },
    isSphere
      ? {
          label: 'Spherical symmetry',
          latex: tex`\mathcal L = \nabla^2\phi = \partial_r^2\phi + \frac2r\,\partial_r\phi`,
        }
      : {
          label: 'Anisotropy',
          latex: tex`\mathcal L = \nabla\!\cdot(\eta^2\nabla\phi) - \partial_x(\eta\eta'\phi_y)
            + \partial_y(\eta\eta'\phi_x),\qquad \eta = 1 + \gamma\cos4\theta`,
        },
    {
      label: 'From material data',
      latex: tex`\Delta = \frac{c\,\Delta T}{L},\qquad \epsilon\alpha
        = \frac{\sqrt2\,\delta L^2}{12\,c\,\sigma T_M},\qquad m = \frac{\mu\sigma T_M}{\kappa L}`,
    },
  ];
}

export function derivedOf(scales: Scales): DerivedValue[] {
  const { stefan, capillaryLength, width, grid } = scales;
  const peclet = ivantsovPeclet(stefan, 2);
  const lost = 'The share of the kinetic undercooling that the width of the interface cancels.';
  return [
    derivedValue('Melt temperature', 'T_\\infty', kelvinOf(scales, -1), 'K'),
    derivedValue('Reduced undercooling', '\\Delta', stefan),
    derivedValue('Capillary length', 'd_0', capillaryLength, 'm'),
    derivedValue('Critical radius', 'r^*', scales.criticalRadius, 'm'),
    derivedValue('Width over capillary length', '\\delta/d_0', width / capillaryLength),
    derivedValue('Coupling', '\\epsilon\\alpha', scales.coupling),
    derivedValue('Mobility', 'm', scales.mobility),
    derivedValue('Error of the kinetics', '5.97\\,\\epsilon\\alpha m', widthError(scales), '', lost),
    ...(peclet > 0 && !scales.isSphere ? [derivedValue('Ivantsov’s Péclet number', 'P', peclet)] : []),
    boxLength(grid, 'm'),
  ];
}

/** The sharp-interface sphere, in the units of the case. */
export function sharpSphere({ solid, time }: Settings, scales: Scales): SphereHistory {
  const { criticalRadius, width, stefan, mobility } = scales;
  const timeUnit = scales.timeUnit * (criticalRadius / width) ** 2;
  const history = growingSphere({
    undercooling: stefan,
    mobility: mobility / 2,
    startRadius: solid.semiAxes[0] / criticalRadius,
    endTime: time.end / timeUnit,
  });
  return {
    time: history.time.map((value) => value * timeUnit),
    radius: history.radius.map((value) => value * criticalRadius),
    surfaceTemperature: history.surfaceTemperature.map((u) => kelvinOf(scales, u)),
  };
}

/** The sharp solution starts with the seed as cold as the melt. */
export function theoryOf(settings: Settings, scales: Scales): TheoryCurve[] {
  if (!scales.isSphere || settings.solid.temperature !== 'melt') return [];
  const [radius, , temperature] = observablesOf(scales);
  const curve = (y: ObservableInfo, column: keyof SphereHistory): TheoryCurve => ({
    title: `${y.label} of a sharp sphere`,
    x: { name: 'time', label: 'Time', symbol: 't', unit: 's' },
    y,
    observable: y.name,
    compute() {
      const history = sharpSphere(settings, scales);
      return [{ label: 'Sharp interface', x: history.time, y: history[column] }];
    },
  });
  return [curve(radius, 'radius'), curve(temperature, 'surfaceTemperature')];
}
