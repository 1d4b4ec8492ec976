import { InputError } from '#core/errors.ts';
import { triple } from '#core/language/grid/grid.ts';
import {
  choice,
  type ChoiceSpec,
  group,
  type GroupSpec,
  list,
  type ListSpec,
  number,
  type NumberSpec,
  type ValueOf,
  vector,
  type VectorSpec,
} from '#core/language/parameters/spec.ts';
import type { Anisotropy } from '#core/numerics/functions/anisotropy.ts';
import type { Check } from '#core/simulation/checks/checks.ts';
import { advice, atMost } from '#core/simulation/checks/remedy.ts';
import { isChosen } from '#core/simulation/sections.ts';
import type { DerivedValue, Equation } from '#core/simulation/simulation.ts';
import { UNITLESS } from '../properties.ts';
import { Cubic, type Ellipsoid, Ellipsoids, isotropic, KFold, smoothedL1 } from './forms.ts';
import { convexityLimit } from './k-fold.ts';
import type { Extremes } from './shapes.ts';

const tex = String.raw;

const FORMS = {
  isotropic: 'Isotropic',
  'k-fold': 'k-fold, in the plane',
  cubic: 'Cubic',
  l1: 'Smoothed ℓ¹: a square or a cube',
  hexagon: 'Hexagon or hexagonal prism',
  ellipsoids: 'Sum of ellipsoids',
};
type Form = keyof typeof FORMS;

export type AnisotropySpec = GroupSpec<
  { form: ChoiceSpec<Form>; terms: ListSpec<{ axis: VectorSpec; weight: NumberSpec }> } & Record<
    'folds' | 'strength' | 'smoothing' | 'rounding' | 'height' | 'width' | 'angle',
    NumberSpec
  >
>;
export type AnisotropySettings = ValueOf<AnisotropySpec>;

/** The section `anisotropy` of a case. `forms` lists those that the model can do, if not all. */
export function anisotropySpec(options: {
  default: Form;
  forms?: Form[];
  applies?: AnisotropySpec['applies'];
}): AnisotropySpec {
  const has = (...forms: Form[]): ReturnType<typeof isChosen> => isChosen('anisotropy.form', ...forms);
  const offered = Object.entries(FORMS).filter(([name]) => options.forms?.includes(name as Form) ?? true);
  const extent = (label: string, help: string): NumberSpec =>
    number({ label, help, min: 0, max: 100, default: 1, essential: true, applies: has('hexagon') });
  return group(
    { label: 'Anisotropy', help: 'How the energy of an interface depends on its direction.', applies: options.applies },
    {
      form: choice({
        label: 'Form',
        symbol: '\\gamma',
        help: 'The last three give crystals with nearly flat facets.',
        essential: true,
        options: Object.fromEntries(offered) as typeof FORMS,
        default: options.default,
      }),
      folds: number({
        ...UNITLESS.folds,
        label: 'Symmetry',
        symbol: 'k',
        help: 'The number of corners or arms.',
        default: 4,
        applies: has('k-fold'),
      }),
      strength: number({
        label: 'Strength',
        symbol: 'a',
        help: 'Convexity ends at 1/(k² − 1); for the cubic form at 1/15.',
        essential: true,
        min: 0,
        max: 0.5,
        default: 0.05,
        applies: has('k-fold', 'cubic'),
      }),
      smoothing: number({
        label: 'Smoothing',
        symbol: 'e',
        help: 'The smaller, the flatter the facets and the harder the solve.',
        essential: true,
        min: 1e-6,
        max: 1,
        default: 1e-3,
        applies: has('l1'),
      }),
      width: {
        ...extent('Width', 'The weight of the three axes in the plane, and the edge of the hexagon.'),
        min: 0.01,
      },
      height: extent('Height', 'The weight of the z axis. Zero gives a hexagon with no such term.'),
      terms: list({
        label: 'Ellipsoids',
        itemLabel: 'Ellipsoid',
        help: 'Each adds an edge along its axis to the crystal, twice as long as its weight.',
        essential: true,
        maxItems: 12,
        default: [{ axis: [1, 0, 0] }, { axis: [0, 1, 0] }],
        applies: has('ellipsoids'),
        members: {
          axis: vector({ label: 'Axis', help: 'Its length does not matter.', lengths: [3], default: [0, 0, 1] }),
          weight: number({ label: 'Weight', symbol: 'c', help: 'Its factor in γ.', min: 0.01, max: 100, default: 1 }),
        },
      }),
      rounding: number({
        label: 'Rounding',
        symbol: '\\delta',
        help: 'The short axes of each ellipsoid, as a share of its long one.',
        essential: true,
        min: 1e-3,
        max: 1,
        default: 0.01,
        applies: has('hexagon', 'ellipsoids'),
      }),
      angle: number({
        label: 'Rotation',
        symbol: '\\beta_0',
        help: 'Of the crystal about z.',
        unit: 'rad',
        default: 0,
        applies: has('k-fold', 'cubic', 'l1', 'hexagon', 'ellipsoids'),
      }),
    },
  );
}

/** The section `anisotropy` of a model that has the k-fold form alone. */
export function kFoldSpec(): GroupSpec<Record<'folds' | 'strength', NumberSpec>> {
  const { label, help, members } = anisotropySpec({ default: 'k-fold' });
  const folds = { ...members.folds, applies: undefined };
  const strength = { ...members.strength, help: 'Convexity ends at 1/(k² − 1).', applies: undefined };
  return group({ label, help }, { folds, strength });
}

function ellipsoidsOf({ form, terms, width, height, rounding, angle }: AnisotropySettings): Ellipsoid[] {
  const inPlane = [1, 2, 3].map((third) => ({
    axis: [Math.cos((third * Math.PI) / 3), Math.sin((third * Math.PI) / 3), 0],
    weight: width,
  }));
  const given = form === 'hexagon' ? [...inPlane, ...(height > 0 ? [{ axis: [0, 0, 1], weight: height }] : [])] : terms;
  if (given.length === 0) throw new InputError('anisotropy.terms', 'The sum has no ellipsoid.', 'Add one.');
  return given.map(({ axis: [x, y, z], weight }, index) => {
    const scale = (weight * Math.sqrt(1 - rounding ** 2)) / Math.hypot(x, y, z);
    if (!Number.isFinite(scale))
      throw new InputError(`anisotropy.terms.${index}.axis`, 'The axis has no direction.', 'Give one such as 1, 0, 0.');
    const turned = [x * Math.cos(angle) - y * Math.sin(angle), x * Math.sin(angle) + y * Math.cos(angle), z];
    return { round: (weight * rounding) ** 2, axis: triple((axis) => scale * turned[axis]) };
  });
}

export function anisotropyOf(settings: AnisotropySettings, dimensions: number): Anisotropy {
  const { form, folds, strength, smoothing, angle } = settings;
  if (form === 'isotropic') return isotropic(dimensions);
  if (form === 'l1') return smoothedL1(dimensions, smoothing, angle);
  if (form === 'hexagon' || form === 'ellipsoids') return new Ellipsoids(dimensions, ellipsoidsOf(settings));
  if (dimensions < 3) return new KFold(form === 'cubic' ? 4 : folds, strength, angle);
  if (form === 'cubic') return new Cubic(dimensions, strength, angle);
  throw new InputError('anisotropy.form', 'The k-fold form is for a plane.', 'In 3-D choose another, such as cubic.');
}

/** Implicit schemes minimise, so they need a convex energy. */
export function convexityCheck(
  { form, folds }: Pick<AnisotropySettings, 'form' | 'folds'>,
  { softest }: Extremes,
): Check {
  const limit = convexityLimit(form === 'cubic' ? 4 : folds);
  return [
    !(softest > 1e-9),
    'error',
    'anisotropy.strength',
    'The energy is no longer convex: some directions are missing from the crystal, and a step has no single solution.',
    advice`Use a strength of ${atMost('anisotropy.strength', 0.99 * limit)} or less. For corners, choose a form with facets.`,
  ];
}

const SUM_LATEX = tex`\gamma(p) = \textstyle\sum_l c_l\sqrt{\delta^2|p|^2 + (1 - \delta^2)(d_l\cdot p)^2}`;
const LATEX: Record<Form, string> = {
  isotropic: tex`\gamma(p) = |p|`,
  'k-fold': tex`\gamma(p) = \left[1 + a\cos k(\beta - \beta_0)\right]|p|,\qquad \beta = \operatorname{atan2}(p_y, p_x)`,
  cubic: tex`\gamma(p) = \left[1 - 3a + 4a\textstyle\sum_i p_i^4/|p|^4\right]|p|`,
  l1: tex`\gamma(p) = \textstyle\sum_i \sqrt{p_i^2 + e\,|p|^2}`,
  hexagon: SUM_LATEX,
  ellipsoids: SUM_LATEX,
};

export const anisotropyEquation = ({ form }: AnisotropySettings): Equation => ({
  label: 'Anisotropy',
  latex: LATEX[form],
});

export function anisotropyValues({ least, greatest }: Extremes): DerivedValue[] {
  return greatest > 1.000001 * least
    ? [
        { label: 'Least interface energy', symbol: '\\gamma_{\\min}', value: least, unit: '' },
        { label: 'Greatest interface energy', symbol: '\\gamma_{\\max}', value: greatest, unit: '' },
      ]
    : [];
}
