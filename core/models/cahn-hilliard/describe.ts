import { anisotropyEquation } from '#core/physics/anisotropy/settings.ts';
import { ENTROPY_LATEX } from '#core/physics/potentials/bounded.ts';
import { FIELD } from '#core/physics/quantities.ts';
import { derivedValue, halfStep, halvedCells } from '#core/simulation/describe.ts';
import type {
  DerivedValue,
  Equation,
  FieldInfo,
  ObservableInfo,
  Refinement,
  Simulation,
} from '#core/simulation/simulation.ts';
import type { Method, Settings } from './parameters.ts';
import type { Problem } from './problem.ts';

const tex = String.raw;

type Units = Simulation['units'];

const DENSITIES: Record<Settings['parameters']['freeEnergy'], string> = {
  quartic: tex`f = A\,(c - c_\alpha)^2(c_\beta - c)^2`,
  tails: tex`f = A\,(c - c_\alpha)^2(c_\beta - c)^2 \text{ between the wells, and parabolas beyond}`,
  logarithmic: tex`f = A\left[c\ln c + (1 - c)\ln(1 - c) + \chi\,c\,(1 - c)\right]`,
  bounded: tex`f = A\left\{${ENTROPY_LATEX('c')} + \tfrac12(1 - c^2)\right\},\quad |c| \le 1`,
  calphad: tex`f = \left[G(c) - (1 - c)\,G(0) - c\,G(1)\right]/v_m`,
};

const isElastic = ({ method }: Settings): boolean => method.name === 'residual' && method.misfit !== 0;

const isHierarchical = ({ method }: Settings): boolean =>
  method.name === 'schur-newton' && method.levels > 0 && !method.uniform;

export function equationsOf(settings: Settings): Equation[] {
  const elastic = isElastic(settings);
  const isAnisotropic = settings.method.name === 'schur-newton' && settings.anisotropy.form !== 'isotropic';
  const [square, laplacian] = isAnisotropic
    ? [tex`\gamma(\nabla c)^2`, tex`\nabla\!\cdot(\gamma\,\partial_p\gamma)(\nabla c)`]
    : [tex`|\nabla c|^2`, tex`\nabla^2 c`];
  return [
    { label: 'Composition', latex: tex`\partial_t c = \nabla\!\cdot(M\,\nabla\mu)` },
    {
      label: 'Chemical potential',
      latex: tex`\mu = f'(c) - \kappa\,${laplacian}${elastic ? tex` - \eta\operatorname{tr}\mathbf S` : ''}`,
    },
    {
      label: 'Free energy',
      latex: tex`F = \int \left[f(c) + \tfrac{\kappa}{2}${square}${elastic ? tex` + \tfrac12(\mathbf e - \eta c\,\mathbf I):\mathbf S` : ''}\right] dV`,
    },
    { label: 'Its density', latex: DENSITIES[settings.parameters.freeEnergy] },
    ...(isAnisotropic ? [anisotropyEquation(settings.anisotropy)] : []),
    ...(elastic
      ? [
          {
            label: 'Stress',
            latex: tex`\mathbf S = \mathbf C\,(\mathbf e - \eta c\,\mathbf I),\qquad \nabla\!\cdot\mathbf S = 0`,
          },
        ]
      : []),
  ];
}

export function fieldsOf(settings: Settings, binodal: number[]): FieldInfo[] {
  const { name, levels } = settings.method;
  const shown = (field: string, label: string, symbol: string): FieldInfo => ({
    name: field,
    label,
    symbol,
    unit: '',
    kind: 'scalar',
    derived: true,
  });
  return [
    { ...FIELD.composition, phaseValues: binodal },
    ...(name === 'residual' || (name === 'recovery' && levels > 0) || isHierarchical(settings)
      ? [shown('indicator', 'Error indicator', 'η')]
      : []),
    ...(isElastic(settings) ? [shown('elasticPotential', 'Elastic potential', 'W')] : []),
    ...(name === 'goal' ? [shown('sensitivity', 'Sensitivity of the goal', 'p')] : []),
  ];
}

const REPORTS: Record<Method, string[]> = {
  spectral: ['stepSize', 'innerSteps'],
  explicit: [],
  'discrete-variational': ['dissipated', 'stepSize', 'newtonIterations', 'linearIterations', 'nodes'],
  mixed: ['dissipated', 'stepSize', 'newtonIterations', 'linearIterations', 'nodes'],
  recovery: ['stepSize', 'nodes', 'estimate', 'newtonIterations', 'linearIterations'],
  residual: ['eigenvalue', 'nodes', 'estimate', 'linearIterations'],
  penalty: ['stepSize', 'newtonIterations', 'nodes'],
  strips: ['iterations', 'contraction', 'nodes'],
  goal: ['goal', 'estimate', 'nodes'],
  'schur-newton': ['newtonIterations', 'estimate', 'nodes', 'cycles', 'linearIterations'],
};

export function observablesOf({ settings, domain: meshed }: Problem, { length, time }: Units): ObservableInfo[] {
  const { method, domain } = settings;
  const isEstimated =
    method.name === 'schur-newton' ? isHierarchical(settings) : method.name !== 'recovery' || meshed?.kind === 'plane';
  const dimensions = domain.shape === 'box' ? domain.cells.length : 2;
  const energy = length && ['J/m²', 'J/m', 'J'][dimensions - 1];
  const known: Record<string, [label: string, symbol: string, unit?: string]> = {
    freeEnergy: ['Free energy', 'F', energy],
    meanComposition: ['Mean composition', '⟨c⟩'],
    dissipated: ['Energy dissipated', 'D', energy],
    stepSize: ['Time step', 'Δt', time],
    innerSteps: ['Steps taken', 'n'],
    newtonIterations: ['Newton iterations', 'N'],
    linearIterations: ['Linear iterations', 'N'],
    cycles: ['Nonsmooth multigrid cycles', 'N'],
    nodes: ['Nodes', 'n'],
    estimate: [method.name === 'goal' ? 'Estimated error of the goal, so far' : 'Error estimate', 'η'],
    eigenvalue: ['Growth rate of perturbations', 'Λ', time && '1/s'],
    iterations: ['Iterations between strips', 'N'],
    contraction: ['Error factor of an iteration', 'ρ'],
    goal: ['Goal', 'Q'],
  };
  return [
    'freeEnergy',
    ...REPORTS[method.name].filter((name) => name !== 'estimate' || isEstimated),
    'meanComposition',
  ].map((name, index) => {
    const [label, symbol, unit = ''] = known[name];
    return { name, label, symbol, unit, featured: index < 4 && name !== 'meanComposition' };
  });
}

export function derivedOf(
  { mixture: { gap, width, growthTime }, domain, finest }: Problem,
  { length, time }: Units,
): DerivedValue[] {
  return [
    derivedValue('Poor phase', 'c_\\alpha', gap.binodal[0]),
    derivedValue('Rich phase', 'c_\\beta', gap.binodal[1]),
    { label: 'Spinodal from', value: gap.spinodal[0], unit: '' },
    { label: 'Spinodal to', value: gap.spinodal[1], unit: '' },
    derivedValue('Interface length', '\\ell', width, length, '√(κ/|f″|) at the top of the barrier.'),
    derivedValue('Fastest wavelength', '\\lambda', 2 * Math.PI * Math.SQRT2 * width, length),
    derivedValue('Unmixing time', '\\tau', growthTime, time, 'In which the fastest ripple grows by the factor e.'),
    derivedValue('Finest spacing', 'h', finest, length),
    ...(domain ? [{ label: 'Vertices of the first mesh', value: domain.vertices, unit: '' }] : []),
  ];
}

export function refinementsOf({ settings, automatic, timeStep, hasStepControl, tolerance }: Problem): Refinement[] {
  const { domain, method } = settings;
  const spacing = domain.spacing === 'auto' ? automatic['domain.spacing'] : domain.spacing;
  const finer = { ...halvedCells(domain.cells, spacing), ...(method.name === 'explicit' && { 'time.step': 'auto' }) };
  return [
    ...(domain.shape === 'imported' ? [] : [{ id: 'grid' as const, label: 'Half the spacing', settings: finer }]),
    hasStepControl
      ? { id: 'step', label: 'A quarter of the step tolerance', settings: { 'method.tolerance': tolerance / 4 } }
      : halfStep(timeStep),
  ];
}
