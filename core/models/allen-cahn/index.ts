import { anisotropyEquation, anisotropyValues } from '#core/physics/anisotropy/settings.ts';
import { cellCount, type Grid } from '#core/language/grid/grid.ts';
import { defineModel } from '#core/simulation/model.ts';
import { ENTROPY_LATEX } from '#core/physics/potentials/bounded.ts';
import { derivedValue } from '#core/simulation/describe.ts';
import type { Equation, ObservableInfo, TheoryCurve } from '#core/simulation/simulation.ts';
import type { Validity } from '#core/simulation/validity.ts';
import { findingsOf } from './findings.ts';
import { SECTIONS, type Settings } from './parameters.ts';
import { PRESETS } from './presets.ts';
import { problemOf, startOf } from './problem.ts';

const tex = String.raw;

function equationsOf({ parameters, anisotropy }: Settings): Equation[] {
  return [
    {
      label: 'Phase field',
      latex: tex`\partial_t\phi \in \nabla\!\cdot(\gamma\,\partial_p\gamma)(\nabla\phi) - \dfrac{\partial\Phi(\phi) - \phi}{\varepsilon^2}`,
    },
    {
      label: 'Free energy',
      latex: tex`E = \int \dfrac{\varepsilon}{2}\gamma(\nabla\phi)^2 + \dfrac1\varepsilon\left[\Phi(\phi) + \dfrac{1 - \phi^2}{2}\right] dV`,
    },
    {
      label: parameters.temperature > 0 ? 'Logarithmic potential' : 'Obstacle potential',
      latex: tex`\Phi = ${parameters.temperature > 0 ? ENTROPY_LATEX('\\phi') : '0'} \text{ on } [-1, 1], \text{ and } \infty \text{ outside}`,
    },
    anisotropyEquation(anisotropy),
  ];
}

const RADIUS = { name: 'radius', label: 'Size as a Wulff shape', symbol: 'r', unit: '', featured: true };
const OBSERVABLES: ObservableInfo[] = [
  { name: 'freeEnergy', label: 'Free energy', symbol: 'E', unit: '', featured: true },
  { name: 'cycles', label: 'Multigrid cycles in a step', symbol: 'N', unit: '', featured: true },
  { name: 'solidFraction', label: 'Share of the grain', symbol: 'fₛ', unit: '' },
  { name: 'dissipated', label: 'Energy dissipated', symbol: 'D', unit: '' },
  { name: 'extreme', label: 'Greatest |φ|', symbol: '|φ|', unit: '' },
];
const PIECES = { name: 'pieces', label: 'Pieces of the grain', symbol: 'n', unit: '', featured: true };

/** A closed curve loses area at a rate of about 2π. A surface loses more than that for each cell of its height. */
function shrinking({ cells, spacing: [spacing] }: Grid): Validity['motion'] {
  const perCell = 1 / cellCount(cells);
  const remedy = 'Use a finer grid, or a wider interface.';
  return {
    observable: 'solidFraction',
    rate: (2 * Math.PI * perCell) / spacing ** 2,
    perCell,
    place: 'domain.spacing',
    remedy,
  };
}

function radiusLaw({ body, time }: Settings): TheoryCurve {
  const end = Math.min(time.end, body.radius ** 2 / 2);
  const times = Array.from({ length: 101 }, (_, index) => (end * index) / 100);
  const radii = times.map((t) => Math.sqrt(Math.max(0, body.radius ** 2 - 2 * t)));
  return {
    title: 'Shrinking Wulff shape',
    x: { name: 'time', label: 'Time', symbol: 't', unit: '' },
    y: RADIUS,
    observable: 'radius',
    compute: () => [{ label: 'Sharp interface', x: times, y: radii }],
  };
}

export const allenCahn = defineModel({
  id: 'allen-cahn',
  rank: 140,
  title: 'Faceted grains (anisotropic Allen–Cahn)',
  summary: 'A grain shrinks by the weighted curvature of its boundary, with a potential that keeps φ within ±1.',
  references: [
    {
      authors: ['Gräser, C.', 'Kornhuber, R.', 'Sack, U.'],
      year: 2013,
      title: 'Time discretizations of anisotropic Allen–Cahn equations',
    },
  ],
  sections: SECTIONS,
  presets: PRESETS,
  validation: () => import('./validation.ts'),
  prepare(settings) {
    const problem = problemOf(settings);
    const { anisotropy, extremes, grid, timeStep, automatic, isLinearised, isSemiImplicit } = problem;
    const { parameters, domain, body, time } = settings;
    const dimensions = domain.cells.length;
    const effectiveStep = timeStep / (1 + timeStep / parameters.width ** 2);
    const finer = { 'domain.cells': domain.cells.map((count) => 2 * count), 'domain.spacing': grid.spacing[0] / 2 };
    return {
      grid,
      units: { length: '', time: '' },
      timeStep,
      endTime: time.end,
      fields: [{ name: 'phi', label: 'Phase field', symbol: 'φ', unit: '', kind: 'phase', range: [-1, 1] }],
      observables: [dimensions === 2 ? RADIUS : PIECES, ...OBSERVABLES],
      equations: equationsOf(settings),
      derived: [
        ...anisotropyValues(extremes),
        derivedValue(
          'Greatest stiffness',
          'L/2',
          extremes.stiffest,
          '',
          'The greatest eigenvalue of the Hessian of γ²/2.',
        ),
        derivedValue(
          'Least stiffness',
          '\\mu/2',
          extremes.softest,
          '',
          'The least one. It is positive while γ is convex.',
        ),
        derivedValue('Cells across the interface', '', (Math.PI * parameters.width * extremes.least) / grid.spacing[0]),
        ...(isSemiImplicit
          ? [
              derivedValue(
                'Effective step',
                '',
                effectiveStep,
                '',
                'A semi-implicit step equals an implicit one this long.',
              ),
            ]
          : []),
      ],
      automatic,
      findings: findingsOf(problem),
      physics: { front: { field: 'phi', level: 0, solid: 'below' } },
      validity: () => ({ energy: 'freeEnergy', motion: shrinking(grid) }),
      anisotropy,
      theory: dimensions === 2 && body.shape === 'wulff' ? [radiusLaw(settings)] : [],
      refinements: [
        {
          id: 'interface',
          label: 'Half the interface width',
          settings: { ...finer, 'parameters.width': parameters.width / 2, 'time.step': timeStep / 4 },
        },
        { id: 'grid', label: 'Half the grid spacing', settings: finer },
        { id: 'step', label: 'Half the time step', settings: { 'time.step': timeStep / 2 } },
      ],
      cost: {
        bytesPerCell: dimensions === 3 ? 1900 : 700,
        secondsPerUpdate:
          (isLinearised ? 6e-7 : 2e-6) * (dimensions === 3 ? 5 : 1) * (parameters.temperature > 0 ? 5 : 1),
        serial: true,
      },
      initial: () => startOf(problem),
      plan: () => ({
        kind: 'scheme',
        title: 'truncated nonsmooth Newton multigrid',
        open: async (run) => (await import('./schemes/tnnmg.ts')).createAllenCahn(problem, run),
      }),
    };
  },
});
