import { symbolOf } from '#core/physics/calphad/database.ts';
import { FIELD, OBSERVABLE } from '#core/physics/quantities.ts';
import { ANISOTROPY_EQUATION } from '#core/physics/solidification/describe.ts';
import { boxLength, derivedValue as value } from '#core/simulation/describe.ts';
import type { DerivedValue, Equation, FieldInfo, ObservableInfo } from '#core/simulation/simulation.ts';
import type { Settings } from './parameters.ts';
import type { Scales } from './scales.ts';
import type { Split } from './split.ts';
import { varies } from './thermal.ts';

const tex = String.raw;

export function fieldsOf({ melt, grid }: Scales, severalGrains: boolean): FieldInfo[] {
  const range = grid.cells.length === 3 ? ([0, Math.PI] as const) : ([-Math.PI / 4, Math.PI / 4] as const);
  const orientation: FieldInfo = { ...FIELD.orientation, range, derived: true };
  return [
    { ...FIELD.composition, label: `Mole fraction of ${symbolOf(melt.solute)}`, symbol: 'x' },
    { ...FIELD.phi, range: [0, 1] },
    ...(severalGrains ? [orientation] : []),
  ];
}

export function observablesOf(settings: Settings): ObservableInfo[] {
  const { seeds, randomSeeds, nucleationSites, layer } = settings.solid;
  // Among scattered grains the foremost solid is no one tip.
  const featured =
    layer > 0 || settings.thermal.gradient > 0 || (seeds.length > 0 && randomSeeds + nucleationSites === 0);
  return [
    { ...OBSERVABLE.tipPosition, unit: 'm', featured },
    { ...OBSERVABLE.tipSpeed, unit: 'm/s', featured },
    { ...OBSERVABLE.solidFraction, featured: true },
    { ...OBSERVABLE.meanComposition, symbol: '⟨x⟩' },
    ...(varies(settings) ? [{ ...OBSERVABLE.tipTemperature, featured: true }] : []),
  ];
}

export function equationsOf(settings: Settings): Equation[] {
  const { antiTrapping, solidDiffusivity, noise, kinetics } = settings.parameters;
  const inSolid = solidDiffusivity > 0 ? tex` + D_S\,\phi\,\nabla x_S` : '';
  const trapping = antiTrapping ? tex` + \frac{W_0}{\sqrt2}\,(x_L - x_S)\,\partial_t\phi\,\mathbf n` : '';
  const kicks = noise > 0 ? tex` + 16A\,g(\phi)\,\xi` : '';
  return [
    {
      label: 'Phase field',
      latex: tex`\partial_t\phi = \frac{M}{a^2}\left[\varepsilon^2\,\nabla\!\cdot\mathbf J - W g'(\phi) + p'(\phi)\,\Delta f\right]${kicks}`,
    },
    {
      label: 'Solute',
      latex: tex`\partial_t x = \nabla\!\cdot\left[D_L(1-\phi)\,\nabla x_L${inSolid}${trapping}\right]`,
    },
    { label: 'Equal chemical potential', latex: tex`x = \phi\,x_S + (1-\phi)\,x_L,\qquad G_S'(x_S) = G_L'(x_L) = \mu` },
    { label: 'Driving force', latex: tex`v_m\,\Delta f = G_L(x_L) - G_S(x_S) - \mu\,(x_L - x_S)` },
    ANISOTROPY_EQUATION,
    { label: 'Well and interpolation', latex: tex`g = \phi^2(1-\phi)^2,\qquad p = \phi^3(10 - 15\phi + 6\phi^2)` },
    {
      label: 'Thin-interface parameters',
      latex: tex`W = \frac{3\sqrt2\,\sigma}{W_0},\quad \varepsilon^2 = W W_0^2,\quad
        \frac1M = \frac{47}{20}\frac{W_0^2\sigma}{D_L d_0}${kinetics ? tex` + \frac{3\sqrt2\,W_0\,\sigma}{d_0\,\mu_k\,|m\,(x_L - x_S)|}` : ''}`,
    },
    ...(varies(settings)
      ? [{ label: 'Temperature', latex: tex`T(x, t) = T + G\,(x - x_\mathrm{front} - V_p t) - R\,t` }]
      : []),
  ];
}

export function derivedOf(settings: Settings, scales: Scales, split: Split): DerivedValue[] {
  const { melt, working, width, capillaryLength, forecast, grid } = scales;
  const theory = 'From the steady needle of the sharp-interface problem, by its Green’s function.';
  const fit = 'Against the exact parallel tangents, as a share of the driving force.';
  const peclet = (forecast.speed * width) / settings.parameters.liquidDiffusivity;
  return [
    value('Liquidus', 'T_L', melt.liquidus, 'K'),
    varies(settings)
      ? value('Working temperature', 'T_w', working.temperature, 'K', 'The values below are for this temperature.')
      : value('Undercooling', '\\Delta T', melt.liquidus - working.temperature, 'K'),
    value('Solid on the tie line', 'x_S^e', working.solid),
    value('Liquid on the tie line', 'x_L^e', working.liquid),
    value('Supersaturation', '\\Omega', working.supersaturation),
    value('Capillary length', 'd_0', capillaryLength, 'm'),
    value('Width over capillary length', 'W_0/d_0', width / capillaryLength),
    value('Expected tip speed', 'V', forecast.speed, 'm/s', theory),
    value('Interface Péclet number', 'VW_0/D_L', peclet, '', theory),
    value('Phase-field mobility', 'M', 1 / (scales.relaxationTime * scales.barrier), 'm³/(J s)'),
    boxLength(grid, 'm'),
    value('Error of the fitted energies', '\\delta', split.error, '', fit),
  ];
}
