import { convexityCheck } from '#core/physics/anisotropy/settings.ts';
import { extremesOf } from '#core/physics/anisotropy/shapes.ts';
import type { Grid, Sampler } from '#core/language/grid/grid.ts';
import { type Check, findingsFrom } from '#core/simulation/checks/checks.ts';
import { derivedValue } from '#core/simulation/describe.ts';
import { about, advice, atLeast, atMost, short } from '#core/simulation/checks/remedy.ts';
import {
  type Effect,
  fillCheck,
  noSeedCheck,
  seedsInsideCheck,
  seedSizeChecks,
} from '#core/simulation/checks/seeds.ts';
import type { DerivedValue, Equation, FieldInfo, Finding, ObservableInfo } from '#core/simulation/simulation.ts';
import { startSampler } from '#core/simulation/start.ts';
import { meanOf, wellsCheck } from '#core/physics/potentials/wells-check.ts';
import type { Settings } from './parameters.ts';
import type { Problem } from './problem.ts';

const tex = String.raw;

export const EQUATIONS: Equation[] = [
  {
    label: 'Free energy',
    latex: tex`F = \int \tfrac12\varepsilon_\phi^2 s^2|\nabla\phi|^2 + \tfrac12\varepsilon_c^2|\nabla c|^2 + f
      + H\omega\sqrt{\kappa + |\nabla\Theta|^2}\;dA`,
  },
  {
    label: 'Motion',
    latex: tex`\partial_t\Theta = -M_\Theta\dfrac{\delta F}{\delta\Theta},\quad
      \partial_t\phi = -M_\phi\dfrac{\delta F}{\delta\phi},\quad \partial_t c = M_c\nabla^2\dfrac{\delta F}{\delta c}`,
  },
  {
    label: 'Bulk energy',
    latex: tex`f = \tfrac14\left[w_L + (w_S - w_L)\,c\right]\phi^2(1 - \phi)^2 + \omega f_S + (1 - \omega) f_L`,
  },
  { label: 'Each phase', latex: tex`f_X'(c) = W_X\,c\,(c - 1)\left(c - \tfrac12 - b_X\right),\qquad f_X(0) = 0` },
  {
    label: 'Share of the crystal',
    latex: tex`\omega = \varepsilon_r + 2(2 - 3\varepsilon_r)\phi^2 - 4(1 - \varepsilon_r)\phi^3 + \phi^4`,
  },
  {
    label: 'Anisotropy',
    latex: tex`s = 1 + s_0\cos m(\vartheta - \theta),\quad \theta = \dfrac{2\pi\Theta}{m},\quad
      \vartheta = \operatorname{atan2}(\phi_y, \phi_x)`,
  },
];

const MIXTURE: FieldInfo[] = [
  { name: 'composition', label: 'Composition', symbol: 'c', unit: '', kind: 'scalar', range: [0, 1] },
  { name: 'phi', label: 'Crystallinity', symbol: 'φ', unit: '', kind: 'phase', range: [0, 1] },
];
const ORIENTATION = { name: 'orientation', label: 'Orientation', symbol: 'θ', unit: '°', kind: 'grain' } as const;

/** The orientation comes first where it tells grains apart. */
export function fieldsOf({ solid }: Settings, { degrees }: Problem): FieldInfo[] {
  const orientation: FieldInfo = { ...ORIENTATION, range: [0, degrees] };
  return solid.seeds.length > 1 ? [orientation, ...MIXTURE] : [...MIXTURE, orientation];
}

export const OBSERVABLES: ObservableInfo[] = [
  { name: 'freeEnergy', label: 'Free energy', symbol: 'F', unit: '', featured: true },
  { name: 'stepSize', label: 'Time step', symbol: 'τ', unit: '', featured: true },
  { name: 'newtonIterations', label: 'Newton iterations in a step', symbol: 'N', unit: '', featured: true },
  { name: 'rejectedSteps', label: 'Rejected steps', symbol: 'n', unit: '', featured: true },
  { name: 'acceptedSteps', label: 'Accepted steps', symbol: 'n', unit: '' },
  { name: 'linearIterations', label: 'Linear iterations in a step', symbol: 'N', unit: '' },
  { name: 'solidFraction', label: 'Solid fraction', symbol: 'fₛ', unit: '' },
  { name: 'meanOrientation', label: 'Mean orientation of the solid', symbol: '⟨θ⟩', unit: '°' },
  { name: 'meanComposition', label: 'Mean composition', symbol: '⟨c⟩', unit: '' },
];

export function derivedOf({ width, surfaceEnergy, drive, ripple }: Problem): DerivedValue[] {
  return [
    derivedValue('Interface width', '\\delta', width, '', 'At c = 1, a crystal’s edge is ½ + ½ tanh(x/2δ).'),
    derivedValue('Interface energy', '\\sigma', surfaceEnergy),
    derivedValue('Driving force', '\\Delta f', drive, '', 'Of freezing at c = 1: fL − fS − H√κ.'),
    ...(drive > 0 ? [derivedValue('Critical radius', 'r^*', surfaceEnergy / drive)] : []),
    derivedValue('Spinodal wavelength', '\\lambda', ripple.wavelength, '', 'Of the fastest ripple in the melt.'),
    derivedValue('Spinodal rate', '', ripple.rate, '', 'The growth rate of that ripple, with no bias.'),
  ];
}

function startChecks({ parameters, solid: { seeds }, melt, seed }: Settings, problem: Problem, grid: Grid): Check[] {
  const { drive, surfaceEnergy, width, domain } = problem;
  const grows = parameters.phaseMobility > 0;
  const mean = meanOf(startSampler(melt.start, { mean: melt.mean, grain: domain.edge / 2, seed }), domain);
  const isSolid: Sampler = (x, y) =>
    Number(seeds.some(({ position, radius }) => Math.hypot(x - position[0], y - position[1]) < radius));
  const richer: Effect = (share) => `the mean composition is ${short(mean + share * (1 - mean))}, not the melt’s`;
  return [
    noSeedCheck(seeds.length === 0),
    seedsInsideCheck(grid, seeds),
    ...seeds.flatMap(({ radius }, index) =>
      seedSizeChecks({
        radius,
        place: `solid.seeds.${index}.radius`,
        thinnest: grows ? 2 * Math.SQRT2 * width : 0,
        criticalRadius: grows && drive > 0 ? surfaceEnergy / drive : undefined,
      }),
    ),
    fillCheck('Seeds fill', 'solid.seeds', mean < 0.99 ? meanOf(isSolid, domain) : 0, richer, 'Use a larger domain.'),
    wellsCheck(mean, [0, 1], { formula: 'melt.start' }),
  ];
}

export function findingsOf(settings: Settings, problem: Problem, grid: Grid): Finding[] {
  const { parameters, anisotropy } = settings;
  const { drive, domain, suited, timeStep } = problem;
  const grows = parameters.phaseMobility > 0;
  return findingsFrom([
    convexityCheck({ form: 'k-fold', folds: anisotropy.folds }, extremesOf(problem.anisotropy)),
    [
      grows && drive <= 0,
      'warning',
      'parameters.solidBias',
      'The crystal has more energy than the melt, so every seed will melt.',
      'Lower the bias of the solid, or raise that of the liquid.',
    ],
    [
      grows && drive > parameters.solidBarrier / 16,
      'warning',
      'parameters.solidBias',
      'The melt has no barrier left at c = 1, so it can freeze without a seed.',
      advice`Raise the bias of the solid, or its barrier to ${atLeast('parameters.solidBarrier', 17 * drive)}.`,
    ],
    ...startChecks(settings, problem, grid),
    [
      domain.edge > 1.3 * suited.edge,
      domain.edge > 4 * suited.edge ? 'error' : 'warning',
      'domain.spacing',
      'The triangles are too large for the interfaces.',
      settings.domain.shape === 'imported'
        ? 'Import a finer mesh, or use larger gradient energies.'
        : advice`Use ${atMost('domain.spacing', suited.edge)} or less, or larger gradient energies.`,
    ],
    [
      timeStep > 4 * suited.step && timeStep * problem.ripple.rate > 0.25,
      'warning',
      'time.step',
      'Newton’s method may accept steps this long, but it does not measure their error.',
      advice`Use about ${about('time.step', suited.step)}, and confirm it with "Check convergence".`,
    ],
  ]);
}
