import { FIELD } from '#core/physics/quantities.ts';
import { ANISOTROPY_EQUATION, needleCurves, present, steadySpeedCurve } from '#core/physics/solidification/describe.ts';
import type { Equation, FieldInfo, Growth, TheoryCurve } from '#core/simulation/simulation.ts';
import { flatSpeed } from './forecast.ts';
import type { Settings } from './parameters.ts';
import type { Scales } from './scales.ts';

const tex = String.raw;

export function fieldsOf({ parameters }: Settings): FieldInfo[] {
  return [
    { ...FIELD.composition, label: 'Relative composition', symbol: 'c/c∞' },
    ...(parameters.mode === 'isothermal' ? [] : [{ ...FIELD.temperature, symbol: 'θ' }]),
    {
      name: 'supersaturation',
      label: 'Scaled chemical potential',
      symbol: 'U',
      unit: '',
      kind: 'scalar',
      derived: true,
    },
    FIELD.phi,
  ];
}

function thinInterface({ parameters: { mode, correction } }: Settings): string {
  const steady = mode === 'front' ? tex`Mc_\infty/k` : '1';
  const solute = correction === 'steady' ? steady : tex`Mc_\infty\,c_l/c_\infty`;
  const sum = mode === 'isothermal' ? solute : tex`\frac1{\mathrm{Le}} + ${solute}`;
  const a = mode === 'front' ? '' : tex`\,a`;
  const correcting = correction === 'none' ? '' : tex` + \frac{a_2 W_0${a}}{D}\left(${sum}\right)`;
  const given = mode === 'front' ? tex`\tau = \tau_0` : tex`\lambda = \frac{a_1 W_0}{d_0}`;
  return tex`${given},\quad \frac{\tau}{\lambda} = W_0${a}\left[\frac{\beta}{a_1}${correcting}\right]`;
}

export function equationsOf(settings: Settings): Equation[] {
  const { mode, antiTrapping, noise } = settings.parameters;
  const trapping = antiTrapping
    ? tex` + \frac{(1-k)\,W_0}{2\sqrt2}\,c_l\,\partial_t\phi\,\frac{\nabla\phi}{|\nabla\phi|}`
    : '';
  const kicks = noise > 0 ? tex` + \frac{A\,\tau}{\sqrt2}(1-\phi^2)^2\,\xi` : '';
  return [
    {
      label: 'Phase field',
      latex: tex`\tau\,\partial_t\phi = W_0^2\,\nabla\!\cdot\mathbf J + \phi - \phi^3 - \lambda\,(1-\phi^2)^2\,(\theta + Mc_\infty U)${kicks}`,
    },
    {
      label: 'Solute',
      latex: tex`\partial_t c = \nabla\!\cdot\left[D\,\frac{1-\phi}{2}\,\nabla c_l${trapping}\right]`,
    },
    {
      label: 'Compositions',
      latex: tex`c = c_l\,\frac{1 + k - (1-k)\,\phi}{2},\qquad c_l = c_\infty\left[1 + (1-k)\,U\right]`,
    },
    mode === 'isothermal'
      ? { label: 'Temperature', latex: tex`\theta = -\Omega,\qquad Mc_\infty = 1 - (1-k)\,\Omega` }
      : { label: 'Heat', latex: tex`\partial_t\theta = \mathrm{Le}\,D\,\nabla^2\theta + \tfrac12\,\partial_t\phi` },
    ...(mode === 'front' ? [] : [ANISOTROPY_EQUATION]),
    { label: 'Thin-interface parameters', latex: thinInterface(settings) },
    { label: 'Sharp-interface limit', latex: tex`\theta_i + Mc_\infty U_i = -d_0(\mathbf n)\,\kappa - \beta\,V_n` },
  ];
}

export function growthOf({ parameters }: Settings, scales: Scales): Growth | undefined {
  const { mode, diffusivity, capillaryLength, undercooling, partition, kineticCoefficient } = parameters;
  if (mode === 'front') return undefined;
  const supersaturation = mode === 'isothermal' ? undercooling : scales.supersaturation;
  const beyondNeedle = present({
    'both heat and solute': mode === 'coupled',
    'attachment kinetics': kineticCoefficient > 0,
  });
  return { diffusivity, capillaryLength, supersaturation, partition, beyondNeedle };
}

export function theoryOf(settings: Settings, scales: Scales): TheoryCurve[] {
  const { parameters, domain, time } = settings;
  const growth = growthOf(settings, scales);
  if (growth) {
    return needleCurves(growth, {
      anisotropy: parameters.anisotropy,
      dimensions: domain.cells.length,
      endTime: time.end,
    });
  }
  const speed = flatSpeed(settings, scales);
  return speed > 0 ? [steadySpeedCurve('Exact flat front', time.end, () => speed)] : [];
}
