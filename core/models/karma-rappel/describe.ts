import { ANISOTROPY_EQUATION, needleCurves, present, steadySpeedCurve } from '#core/physics/solidification/describe.ts';
import type { Equation, Growth, TheoryCurve } from '#core/simulation/simulation.ts';
import type { Settings } from './parameters.ts';

const tex = String.raw;

export function equationsOf({ parameters }: Settings): Equation[] {
  const kicks = parameters.noise > 0 ? tex` + \frac{A\,\tau}{\sqrt2}(1-\phi^2)^2\,\xi` : '';
  return [
    {
      label: 'Phase field',
      latex: tex`\tau\,\partial_t\phi = W_0^2\,\nabla\!\cdot\mathbf J + \left[\phi - \lambda u\,(1-\phi^2)\right](1-\phi^2)${kicks}`,
    },
    { label: 'Heat', latex: tex`\partial_t u = D\,\nabla^2 u + \tfrac12\,\partial_t\phi` },
    ANISOTROPY_EQUATION,
    {
      label: 'Thin-interface parameters',
      latex: tex`\lambda = \frac{a_1 W_0}{d_0},\quad
        \tau = \lambda W_0\,a\left[\frac{\beta(\mathbf n)}{a_1} + \frac{a_2 W_0\,a}{D}\right],\quad
        a_1 = 0.8839,\quad a_2 = 0.6267`,
    },
    {
      label: 'Sharp-interface limit',
      latex: tex`u_i = -d_0(\mathbf n)\,\kappa - \beta(\mathbf n)\,V_n,\qquad
        \beta(\mathbf n) = \beta\left(1 + 3\varepsilon_k - 4\varepsilon_k\textstyle\sum_i n_i^4\right)`,
    },
  ];
}

export function growthOf({ parameters }: Settings): Growth {
  const { diffusivity, capillaryLength, undercooling, kineticCoefficient } = parameters;
  const beyondNeedle = present({ 'attachment kinetics': kineticCoefficient > 0 });
  return { diffusivity, capillaryLength, supersaturation: undercooling, beyondNeedle };
}

export function theoryOf(settings: Settings): TheoryCurve[] {
  const { parameters, domain, time } = settings;
  const { undercooling, anisotropy, kineticCoefficient } = parameters;
  if (domain.cells.length === 1 && undercooling > 1 && kineticCoefficient > 0) {
    return [steadySpeedCurve('Exact flat front', time.end, () => (undercooling - 1) / kineticCoefficient)];
  }
  return needleCurves(growthOf(settings), { anisotropy, dimensions: domain.cells.length, endTime: time.end });
}
