import {
  automatic,
  boolean,
  choice,
  formulaText,
  group,
  list,
  number,
  text,
  type TextSpec,
  type ValuesOf,
  vector,
} from '#core/language/parameters/spec.ts';
import { domainSection, solverSection, timeSection } from '#core/simulation/sections.ts';

const name = (example: string): TextSpec =>
  text({
    label: 'Name',
    help: 'A letter, then letters, digits or _. Greek names such as kappa are typeset.',
    default: example,
    maxLength: 32,
  });

const parameters = list({
  label: 'Parameters',
  itemLabel: 'Parameter',
  help: 'Numbers that the formulas use by name. Sweeps can vary them.',
  essential: true,
  maxItems: 64,
  default: [{ name: 'kappa', value: 1 }],
  members: { name: name('a'), value: number({ label: 'Value', help: 'In any consistent units.', default: 1 }) },
});

const equations = group(
  { label: 'Equations', help: 'Each field changes by its typed rate, plus what lowers the free energy.' },
  {
    freeEnergy: formulaText({
      label: 'Free energy density',
      symbol: 'f',
      help: 'In the fields, their grad and their lap, such as u^2 * (1 - u)^2 + kappa/2 * norm(grad(u))^2. It may be empty.',
      essential: true,
      default: '',
    }),
    fields: list({
      label: 'Fields',
      itemLabel: 'Field',
      help: 'The unknowns.',
      essential: true,
      maxItems: 12,
      default: [{ name: 'u', rate: 'kappa * lap(u) + u * (1 - u) * (2 * u - 1)', initial: '0.5 + 0.01 * noise()' }],
      members: {
        name: name('v'),
        conserved: boolean({
          label: 'Conserved',
          help: 'The free energy then drives a flux, as in Cahn–Hilliard, not the field itself, as in Allen–Cahn.',
          default: false,
        }),
        mobility: formulaText({
          label: 'Mobility',
          symbol: 'M',
          help: 'How fast the field follows the free energy.',
          default: '1',
        }),
        rate: formulaText({
          label: 'Rate',
          help: 'Added to the time derivative. It may use x, y, z, t, lap, grad, div, dot, norm, dx, dy, dz and noise().',
          default: '',
        }),
        initial: formulaText({
          label: 'Initial value',
          help: 'In x, y and z. Here noise() has a variance of 1 in each cell.',
          default: '0',
        }),
        range: vector({
          label: 'Range',
          help: 'The values that the field is expected to take. They set the automatic time step and the contour level.',
          lengths: [2],
          default: [0, 1],
        }),
        walls: vector({
          label: 'On fixed walls',
          help: 'Its value on the lower and on the upper wall of an axis, where that wall is fixed.',
          lengths: [2],
          default: [0, 0],
        }),
      },
    }),
    definitions: list({
      label: 'Definitions',
      itemLabel: 'Definition',
      help: 'Named formulas. Each may use those above it.',
      maxItems: 64,
      default: [],
      members: {
        name: name('g'),
        formula: formulaText({ label: 'Formula', help: 'A scalar or a vector.', default: '0' }),
      },
    }),
    observables: list({
      label: 'Observables',
      itemLabel: 'Observable',
      help: 'Numbers to record, besides the free energy and the mean of each field.',
      maxItems: 16,
      default: [],
      members: {
        name: name('total'),
        kind: choice({
          label: 'Over the box',
          help: 'How the cells are combined.',
          options: { mean: 'Mean', integral: 'Integral', norm: 'L² norm', max: 'Maximum' },
          default: 'mean',
        }),
        formula: formulaText({ label: 'Formula', help: 'With first or second derivatives at most.', default: '0' }),
      },
    }),
  },
);

const nuclei = group(
  {
    label: 'Nuclei',
    help: 'Round particles with a tanh edge. They add to the first field, up to the top of its range.',
  },
  {
    placed: list({
      label: 'Placed nuclei',
      itemLabel: 'Nucleus',
      help: 'These are there from the start.',
      role: 'seeds',
      maxItems: 200,
      default: [],
      members: { position: vector({ label: 'Position', help: 'Of its centre.', lengths: [1, 2, 3], default: [0, 0] }) },
    }),
    random: number({
      label: 'Random nuclei',
      help: 'This many more, at uniformly random places.',
      integer: true,
      min: 0,
      max: 1000,
      default: 0,
    }),
    until: number({
      label: 'Appear until',
      help: 'The random ones appear at uniformly random times up to this; with zero, at the start.',
      min: 0,
      default: 0,
    }),
    radius: number({ label: 'Radius', symbol: 'r_0', help: 'Of each.', above: 0, default: 5 }),
    edge: automatic({
      label: 'Edge width',
      symbol: 'w',
      help: 'The profile is (1 − tanh((r − r0)/w))/2. The automatic value is √2.',
      above: 0,
    }),
  },
);

export const SECTIONS = {
  parameters,
  equations,
  domain: domainSection({ cells: [256, 256], dimensions: [1, 2, 3] }),
  time: timeSection({ end: 100 }),
  nuclei,
  solver: group(
    { label: solverSection.label, help: solverSection.help },
    { precision: solverSection.members.precision },
  ),
};

export type Settings = ValuesOf<typeof SECTIONS> & { seed: number };
export type FieldSettings = Settings['equations']['fields'][number];
