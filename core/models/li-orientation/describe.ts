import { OBSERVABLE } from '#core/physics/quantities.ts';
import { present } from '#core/physics/solidification/describe.ts';
import { lastingSolid } from '#core/physics/solidification/validity.ts';
import { boxLength, derivedValue } from '#core/simulation/describe.ts';
import type { DerivedValue, Equation, Growth, ObservableInfo } from '#core/simulation/simulation.ts';
import type { Limit, Validity } from '#core/simulation/validity.ts';
import { loneCentre, type Scales } from './scales.ts';

const tex = String.raw;

const TIP: ObservableInfo[] = [
  { ...OBSERVABLE.tipPosition, label: 'Tip distance from the seed', featured: true },
  OBSERVABLE.tipSpeed,
];

const OF_THE_SCHEME: ObservableInfo[] = [
  { name: 'modifiedEnergy', label: 'Modified energy', symbol: 'Eₘ', unit: '', featured: true },
  { name: 'drift', label: 'Largest drift of U from √(e + B)', symbol: 'δU', unit: '', featured: true },
];

export function observablesOf(scales: Scales): ObservableInfo[] {
  return [
    ...(loneCentre(scales) ? TIP : []),
    { ...OBSERVABLE.solidFraction, featured: !loneCentre(scales) },
    { ...OBSERVABLE.freeEnergy, label: 'Energy', symbol: 'E', featured: true },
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
    tip: centre && { from: centre, layers: [heat] },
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
  // ∫p dφ from −1 to 1.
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
    boxLength(grid),
  ];
}
