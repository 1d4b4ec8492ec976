import { sidesOf } from '#core/language/grid/grid.ts';
import { formatQuantity } from '#core/language/parameters/units.ts';
import { formatNumber } from '#core/language/text/numbers.ts';
import { growingSphere, type SphereHistory } from '#core/physics/theory/growing-sphere.ts';
import { ivantsovPeclet } from '#core/physics/theory/ivantsov.ts';
import { accuracyCheck } from '#core/simulation/checks/accuracy.ts';
import { type Check, findingsFrom, gridChecks } from '#core/simulation/checks/checks.ts';
import { derivedValue } from '#core/simulation/describe.ts';
import { advice, atMost } from '#core/simulation/checks/remedy.ts';
import { LOST_HEAT, seedSizeChecks } from '#core/simulation/checks/seeds.ts';
import type { DerivedValue, Equation, Finding, ObservableInfo, TheoryCurve } from '#core/simulation/simulation.ts';
import type { Settings } from './parameters.ts';
import { kelvinOf, type Scales } from './scales.ts';

const tex = String.raw;
const metres = (length: number): string => formatQuantity(length, 'm', 3);
const seconds = (time: number): string => formatQuantity(time, 's', 3);

/** The share of the kinetic undercooling that the interface's width cancels, by the thin-interface analysis. */
const widthError = ({ coupling, mobility }: Scales): number => 5.97 * coupling * mobility;

export function observablesOf({ isSphere }: Scales): ObservableInfo[] {
  const [position, speed, temperature] = isSphere
    ? ['Radius', 'Growth speed', 'Surface temperature']
    : ['Tip position', 'Tip speed', 'Tip temperature'];
  return [
    { name: 'tipPosition', label: position, symbol: isSphere ? 'ρ' : 'L', unit: 'm', featured: true },
    { name: 'tipSpeed', label: speed, symbol: 'V', unit: 'm/s', featured: true, rateOf: 'tipPosition' },
    { name: 'tipTemperature', label: temperature, symbol: 'T', unit: 'K', featured: true },
    ...(isSphere ? [] : [{ name: 'tipRadius', label: 'Tip radius of curvature', symbol: 'R', unit: 'm' }]),
    { name: 'solidFraction', label: 'Solid fraction', symbol: 'fₛ', unit: '' },
    { name: 'enthalpy', label: 'Mean enthalpy over L', symbol: 'H', unit: '' },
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
    derivedValue('Box length', 'L_x', grid.cells[0] * grid.spacing[0], 'm'),
  ];
}

function seedChecks({ solid, parameters }: Settings, { grid, criticalRadius, width, isSphere }: Scales): Check[] {
  const semiAxes = isSphere ? solid.semiAxes.slice(0, 1) : solid.semiAxes;
  const [a, b = a] = semiAxes;
  const [length, height] = sidesOf(grid);
  // The seed is cut down, or grown, to each radius. The box holds a quarter of it.
  const shareAt = (radius: number): number => {
    const [x, y] = [a, b].map((axis) => (radius > Math.max(a, b) ? radius : Math.min(axis, radius)));
    return isSphere ? (x / length) ** 3 : (Math.PI / 4) * Math.min(1, x / length) * Math.min(1, y / height);
  };
  const place = 'solid.semiAxes';
  return [
    ...seedSizeChecks({
      radius: semiAxes,
      place,
      thinnest: 3 * width,
      criticalRadius,
      melting: {
        severity: 'error',
        otherwise: parameters.undercooling < parameters.meltingPoint ? 'raise the undercooling' : undefined,
      },
      largest: 0.9 * length,
      filling: { shareAt, effect: LOST_HEAT },
      write: metres,
    }),
    [
      a >= length,
      'error',
      place,
      `The seed is longer than the box, which is ${metres(length)} long.`,
      'Use more cells along x.',
    ],
  ];
}

export function findingsOf(settings: Settings, scales: Scales): Finding[] {
  const { width, timeStep, lagTime, noise, undercooling, meltingPoint } = scales;
  const error = widthError(scales);
  return findingsFrom([
    [
      undercooling >= meltingPoint,
      'error',
      'parameters.undercooling',
      'The melt would be at or below absolute zero.',
      'Lower the undercooling.',
    ],
    [
      scales.isSphere && settings.solver.scheme === 'explicit',
      'error',
      'solver.scheme',
      'The sphere has no explicit scheme.',
      'Choose the implicit one, or a 2-D domain.',
    ],
    ...gridChecks({ ...scales, width: 1.5 * width }, { length: metres, time: seconds }),
    accuracyCheck(timeStep, lagTime, seconds),
    [
      error > 0.15,
      error > 0.75 ? 'warning' : 'note',
      'parameters.interfaceWidth',
      `The interface’s width cancels ${formatNumber(100 * error, 2)} % of the kinetic undercooling, ` +
        'so speeds are too high to be predictions.',
      advice`Compare with thinner interfaces; ${atMost('parameters.interfaceWidth', (0.1 * width) / error, metres)} leaves 10 %.`,
    ],
    [
      noise > 0,
      'note',
      'parameters.noise',
      'The noise is drawn for each cell and step, as in the paper, so its effect grows with √Δt and with the spacing.',
      'Keep both fixed when you compare runs.',
    ],
    ...seedChecks(settings, scales),
  ]);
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
