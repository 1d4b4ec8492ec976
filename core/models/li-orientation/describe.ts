import { triple } from '#core/language/grid/grid.ts';
import { formatNumber } from '#core/language/text/numbers.ts';
import { present } from '#core/physics/solidification/describe.ts';
import { findingsFrom, gridChecks } from '#core/simulation/checks/checks.ts';
import { derivedValue } from '#core/simulation/describe.ts';
import { advice, atMost } from '#core/simulation/checks/remedy.ts';
import { LOST_HEAT, seedChecks } from '#core/simulation/checks/seeds.ts';
import { lastingSolid } from '#core/physics/solidification/validity.ts';
import type { DerivedValue, Equation, Finding, Growth, ObservableInfo } from '#core/simulation/simulation.ts';
import type { Limit, Validity } from '#core/simulation/validity.ts';
import { loneCentre, type Scales } from './scales.ts';

const tex = String.raw;
const write = (value: number): string => formatNumber(value, 3);

const TIP: ObservableInfo[] = [
  { name: 'tipPosition', label: 'Tip distance from the seed', symbol: 'L', unit: '', featured: true },
  { name: 'tipSpeed', label: 'Tip speed', symbol: 'V', unit: '', rateOf: 'tipPosition' },
];

const OF_THE_SCHEME: ObservableInfo[] = [
  { name: 'modifiedEnergy', label: 'Modified energy', symbol: 'Eₘ', unit: '', featured: true },
  { name: 'drift', label: 'Largest drift of U from √(e + B)', symbol: 'δU', unit: '', featured: true },
];

export function observablesOf(scales: Scales): ObservableInfo[] {
  return [
    ...(loneCentre(scales) ? TIP : []),
    { name: 'solidFraction', label: 'Solid fraction', symbol: 'fₛ', unit: '', featured: !loneCentre(scales) },
    { name: 'freeEnergy', label: 'Energy', symbol: 'E', unit: '', featured: true },
    ...(scales.settings.solver.scheme === 'explicit' ? [] : OF_THE_SCHEME),
  ];
}

const DRIFT: Limit = {
  observable: 'drift',
  above: 0.1,
  place: 'time.step',
  cause: 'U has drifted over 10 % from √(e + B): the modified energy still falls, but the fronts are wrong.',
  remedy: 'Shorten the time step, or raise the energy shift B.',
};

export function validityOf(scales: Scales): Validity {
  const { parameters, solver } = scales.settings;
  const centre = loneCentre(scales);
  const heat = {
    field: 'temperature',
    of: 'heat',
    diffusivity: parameters.diffusivity,
    height: parameters.undercooling,
  };
  return {
    tip: centre && { from: triple((axis) => centre[axis]), layers: [heat] },
    solid: lastingSolid(centre ? 'tipPosition' : 'solidFraction'),
    energy: solver.scheme === 'explicit' ? 'freeEnergy' : 'modifiedEnergy',
    limits: [DRIFT],
  };
}

export function equationsOf({ settings, isPlanar, stiffness }: Scales): Equation[] {
  const weight = settings.parameters.weighting === 'quartic' ? tex`(1-\phi^2)^2` : tex`1-\phi^2`;
  const quadratized = {
    label: 'Modified energy',
    latex: tex`E_m = \int U^2 - B + \frac{\lambda\varepsilon}{2K}\,T^2,\qquad U = \sqrt{e
      + B}\ \text{at the start},\qquad \partial_t U = \frac{\mu_\phi\,\partial_t\phi
      + \mu_\theta\,\partial_t\theta}{2\sqrt{e + B}}`,
  };
  return [
    {
      label: 'Energy',
      latex: tex`E = \int e + \frac{\lambda\varepsilon}{2K}\,T^2,\qquad e
        = \tfrac12\varepsilon^2\kappa^2|\nabla\phi|^2
        + \tfrac14(\phi^2-1)^2${stiffness > 0 ? tex` + s\,(\phi+1)^2|\nabla\theta|` : ''}`,
    },
    {
      label: 'Phase field (+1 solid, −1 liquid)',
      latex: tex`\tau\,\partial_t\phi = -\mu_\phi - \lambda\varepsilon\,p\,T,\qquad \mu_\phi
        = \frac{\delta}{\delta\phi}\int e,\qquad p = ${weight}`,
    },
    { label: 'Heat', latex: tex`\partial_t T = D\,\nabla^2 T + K p\,\partial_t\phi` },
    isPlanar
      ? {
          label: 'Orientation',
          latex: tex`\partial_t\theta = -M_\theta\,\mu_\theta,\qquad \mu_\theta
            = \frac{\delta}{\delta\theta}\int e,\qquad \kappa = 1 + \varepsilon_4\cos m(\vartheta - \theta),\quad
            \tan\vartheta = \phi_y/\phi_x`,
        }
      : { label: 'Anisotropy', latex: tex`\kappa = 1 - 3\varepsilon_4 + 4\varepsilon_4\textstyle\sum_i n_i^4` },
    ...(settings.solver.scheme === 'explicit' ? [] : [quadratized]),
  ];
}

export function growthOf({ settings }: Scales): Growth {
  const { weighting, latentHeat, undercooling, coupling, diffusivity, folds } = settings.parameters;
  const weightIntegral = weighting === 'quartic' ? 16 / 15 : 4 / 3;
  const warming = latentHeat * weightIntegral;
  const capillaryLength = (2 * Math.SQRT2) / (3 * weightIntegral * coupling * warming);
  const beyondNeedle = present({
    'attachment kinetics': true,
    [`${folds}-fold symmetry`]: folds !== 4 && settings.domain.cells.length === 2,
  });
  return { diffusivity, capillaryLength, supersaturation: undercooling / warming, beyondNeedle };
}

export function derivedOf(scales: Scales): DerivedValue[] {
  const { grid, settings, accurateStep } = scales;
  const { capillaryLength, supersaturation } = growthOf(scales);
  return [
    derivedValue('Reduced undercooling', '\\Delta', supersaturation, '', 'Over the warming by the whole latent heat.'),
    derivedValue('Capillary length', 'd_0', capillaryLength),
    derivedValue(
      'Width over capillary length',
      '\\varepsilon/d_0',
      settings.parameters.interfaceWidth / capillaryLength,
    ),
    derivedValue('Longest accurate step', '\\delta t_\\mathrm{max}', accurateStep),
    derivedValue('Box length', 'L_x', grid.cells[0] * grid.spacing[0]),
  ];
}

export function findingsOf(scales: Scales): Finding[] {
  const { settings, grid, folds, stiffness, timeStep, accurateStep, automatic } = scales;
  const { anisotropy, interfaceWidth, coupling, latentHeat, diffusivity, relaxationTime, undercooling } =
    settings.parameters;
  // The share of the kinetic undercooling that the width cancels. Dendrites grow at 1.8, and a mush at 2.4.
  const cancelled = (0.425 * coupling * latentHeat * interfaceWidth ** 3) / (diffusivity * relaxationTime);
  const explicit = settings.solver.scheme === 'explicit';
  const convex = 1 / (folds ** 2 - 1);
  return findingsFrom([
    ...gridChecks({ ...scales, width: 1.25 * interfaceWidth }, { length: write, time: write }),
    [
      timeStep > accurateStep,
      'warning',
      'time.step',
      explicit
        ? 'The step is too long to be accurate.'
        : `Past a step of ${write(accurateStep)} the modified energy still falls, but the fronts are wrong.`,
      advice`Use ${atMost('time.step', automatic['time.step'])}, or the automatic value.`,
    ],
    [
      explicit && stiffness > 0,
      'error',
      'solver.scheme',
      'A cost of misorientation is too stiff for the explicit scheme.',
      'Choose the energy-stable scheme, or set orientation.stiffness to zero.',
    ],
    [
      anisotropy > convex,
      anisotropy > 2 * convex ? 'warning' : 'note',
      'parameters.anisotropy',
      `With ${folds} arms the energy is not convex past ${write(convex)}: corners form, and depend on the grid.`,
      'Lower the anisotropy for results that converge.',
    ],
    [
      cancelled > 2 && undercooling > 0,
      'warning',
      'parameters.interfaceWidth',
      'The interface is too wide for this coupling: the melt may turn into a mush with φ near zero.',
      advice`Use ${atMost('parameters.interfaceWidth', interfaceWidth * Math.cbrt(1.5 / cancelled))} or less, or lower the coupling.`,
    ],
    ...seedChecks(grid, {
      ...settings.solid,
      // The paper's seeds, of 1.8 widths, grow.
      thinnest: Math.SQRT2 * interfaceWidth,
      effect: latentHeat > 0 ? LOST_HEAT : undefined,
    }),
  ]);
}
