import { anisotropyEquation } from '#core/physics/anisotropy/settings.ts';
import { FIELD } from '#core/physics/quantities.ts';
import type { Equation, FieldInfo, ObservableInfo } from '#core/simulation/simulation.ts';
import type { Coefficients } from './equations.ts';
import type { Problem } from './problem.ts';

const tex = String.raw;

const RELEASES = { even: tex`\tfrac12`, linear: tex`\tfrac12(1 - \phi)`, peaked: tex`\tfrac{15}{16}(1 - \phi^2)^2` };

export function equationsOf({
  settings,
  coefficients: { problem, potential, release },
  isCarried,
}: Problem): Equation[] {
  const bulk = tex`\lambda\varrho\,\partial_t\phi = \nabla_s\!\cdot(K\,\nabla_s w),\qquad \varrho = ${RELEASES[release]}`;
  return [
    ...(problem === 'allen-cahn'
      ? []
      : [
          problem === 'stefan'
            ? { label: 'Heat', latex: tex`\vartheta\,\partial_t w + ${bulk}` }
            : { label: 'Mass', latex: bulk },
        ]),
    {
      label: 'Phase field',
      latex: tex`${problem === 'allen-cahn' ? '0' : tex`c_\Psi\varrho\,w`} = \rho\varepsilon\,\partial_t\phi
        - \alpha\varepsilon\,\nabla_s\!\cdot(f^2\gamma\,\partial_p\gamma)(\nabla_s\phi) + \dfrac{\alpha}{\varepsilon}\Psi'(\phi)`,
    },
    {
      label: 'Potential',
      latex:
        potential === 'obstacle'
          ? tex`\Psi = \tfrac12(1 - \phi^2) \text{ on } [-1, 1],\qquad c_\Psi = \pi/2`
          : tex`\Psi = \tfrac14(1 - \phi^2)^2,\qquad c_\Psi = 2\sqrt2/3`,
    },
    { ...anisotropyEquation(settings.anisotropy), ...(isCarried && { label: 'Anisotropy at the pole' }) },
  ];
}

/** The name of w, where the problem has one. */
export const nameOfW = ({ problem }: Coefficients): string | undefined =>
  ({ stefan: 'temperature', 'cahn-hilliard': 'potential', 'allen-cahn': undefined })[problem];

export function fieldsOf(coefficients: Coefficients): FieldInfo[] {
  const name = nameOfW(coefficients);
  const label = name === 'temperature' ? 'Temperature' : 'Chemical potential';
  return [
    FIELD.phi,
    ...(name
      ? [{ name, label, symbol: 'w', unit: '', kind: 'scalar' as const, derived: coefficients.heatCapacity === 0 }]
      : []),
  ];
}

export function observablesOf({ problem }: Coefficients): ObservableInfo[] {
  const isCoupled = problem !== 'allen-cahn';
  const rows: [name: string, label: string, symbol: string, featured?: boolean][] = [
    ['freeEnergy', 'Free energy', 'F', true],
    ['solidFraction', 'Share of the crystal', 'fₛ', problem !== 'cahn-hilliard'],
    ['interfaceEnergy', 'Weighted length of the interface', 'L'],
    ['dissipated', 'Energy dissipated', 'D'],
    ['cycles', 'Nonsmooth multigrid cycles', 'N', !isCoupled],
    ['nodes', 'Nodes', 'n', true],
  ];
  if (isCoupled) {
    rows.push(
      ['newtonIterations', 'Newton iterations', 'N', true],
      ['linearIterations', 'Linear iterations', 'N'],
      ['meanEnthalpy', 'Mean of ϑw + λ∫ϱ', '⟨h⟩'],
    );
  }
  return rows.map(([name, label, symbol, featured]) => ({ name, label, symbol, unit: '', featured }));
}
