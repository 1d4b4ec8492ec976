import { orAutomatic } from '#core/language/parameters/spec.ts';
import { formatQuantity } from '#core/language/parameters/units.ts';
import { ivantsovPeclet } from '#core/physics/theory/ivantsov.ts';
import { forecastNeedle } from '#core/physics/theory/needle-forecast.ts';
import { pecletInFlow, supersaturationInFlow } from '#core/physics/theory/oseen.ts';
import {
  mullinsSekerkaLength,
  type SelectedNeedle,
  selectedNeedle,
  selectionConstant,
} from '#core/physics/theory/selection.ts';
import type { SteadyDendrite } from '#core/physics/theory/steady-dendrite.ts';
import type { ChartContent, Curve } from '../charts/config.ts';
import type { Fact } from '../ui/FactList.vue';
import { type Inputs, optionsOf, type Units } from './inputs.ts';
import type { MeasuredTip } from './measured.ts';

/** The Green's-function solution for the page's melt, and for other undercoolings as far as they are known. */
export interface Greens {
  needle?: SteadyDendrite;
  speeds: { x: number[]; y: number[] };
}

export interface TheoryChart {
  title: string;
  content: ChartContent;
}

const GREENS = 'Green’s function';
const SELECTION = 'Selection theory';

const dimensionsOf = (inputs: Inputs): number => optionsOf(inputs).dimensions;
const flowOf = ({ flow, prandtl }: Inputs): { ratio: number; prandtl: number } => ({ ratio: flow, prandtl });
const between = (from: number, to: number): number[] =>
  Array.from({ length: 61 }, (_, index) => from + ((to - from) * index) / 60);
const axis = (label: string): ChartContent['x'] => ({ label, unit: '' });

export const automaticSigma = ({ anisotropy, diffusion }: Inputs): number =>
  selectionConstant(anisotropy, diffusion === 'liquid');

function selectedAt(inputs: Inputs, undercooling = inputs.undercooling): SelectedNeedle {
  return selectedNeedle(undercooling, orAutomatic(inputs.sigma, automaticSigma(inputs)), dimensionsOf(inputs));
}

export function factsOf(
  inputs: Inputs,
  { length, time }: Units,
  needle?: SteadyDendrite,
): Record<'ivantsov' | 'selection' | 'greens', Fact[]> {
  const { capillaryLength, diffusivity, undercooling } = inputs;
  const fact = (label: string, symbol: string, value: number, unit = ''): Fact => ({
    label,
    symbol,
    text: formatQuantity(value, unit, 6),
  });
  const lengthFact = (label: string, symbol: string, value: number): Fact =>
    fact(label, symbol, value * capillaryLength, length);
  const tipFacts = ({ peclet, radius, speed }: SelectedNeedle): Fact[] => [
    fact('Selection', '\\sigma^*', 1 / (peclet * radius)),
    fact('Tip speed', 'V', (speed * diffusivity) / capillaryLength, length && `${length}/${time}`),
    lengthFact('Ivantsov radius', 'R', radius),
    lengthFact('Diffusion length', '2D/V', 2 / speed),
    lengthFact('Mullins–Sekerka length', '\\lambda_s', mullinsSekerkaLength(speed)),
  ];
  const selected = selectedAt(inputs);
  const inFlow = (): number => pecletInFlow(undercooling, flowOf(inputs), dimensionsOf(inputs));
  return {
    ivantsov: [
      fact('Péclet number', 'VR/2D', selected.peclet),
      ...(inputs.flow > 0 ? [fact('With the flow', 'VR/2D', inFlow())] : []),
    ],
    selection: tipFacts(selected),
    greens: needle
      ? [
          ...tipFacts({ ...needle, radius: needle.ivantsovRadius }),
          lengthFact('Radius of curvature', '\\rho', needle.tipRadius),
        ]
      : [],
  };
}

/** All are scaled by d₀ and D, so that runs in any units can share them. `colorOf` gives the theme's n-th colour. */
export function chartsOf(
  inputs: Inputs,
  { needle, speeds }: Greens,
  showsSelection: boolean,
  tips: MeasuredTip[],
  colorOf: (index: number) => string,
): TheoryChart[] {
  const dimensions = dimensionsOf(inputs);
  const all = [inputs.undercooling, ...tips.map(({ undercooling }) => undercooling)].filter(
    (value) => value > 0 && value < 1,
  );
  const undercoolings = between(Math.min(0.1, ...all), Math.max(0.8, ...all));
  const selected = selectedAt(inputs);
  const measured = (data: (tip: MeasuredTip) => Pick<Curve, 'x' | 'y'>, style: Curve['style'] = 'points'): Curve[] =>
    tips.map((tip, index) => ({ label: tip.title.slice(-28), ...data(tip), style, color: colorOf(2 + (index % 4)) }));
  const first = (label: string, x: number[], y: number[]): Curve => ({
    label,
    x,
    y,
    style: 'dashed',
    color: colorOf(0),
  });
  const second = (label: string, x: number[], y: number[]): Curve[] =>
    x.length ? [{ label, x, y, color: colorOf(1) }] : [];

  const peclets = undercoolings.map((value) => ivantsovPeclet(value, dimensions));
  const flowing =
    inputs.flow > 0
      ? [undercoolings[0], undercoolings.at(-1)!].map((value) =>
          Math.log(pecletInFlow(value, flowOf(inputs), dimensions)),
        )
      : [];
  const flowPeclets = flowing.length ? between(flowing[0], flowing[1]).map(Math.exp) : [];
  const flowUndercoolings = flowPeclets.map((peclet) => supersaturationInFlow(peclet, flowOf(inputs), dimensions));

  const selection = (x: number[], y: number[]): Curve[] => (showsSelection ? [first(SELECTION, x, y)] : []);

  const forecast = forecastNeedle({
    ...optionsOf(inputs),
    supersaturation: inputs.undercooling,
    anisotropy: inputs.anisotropy,
  });
  const radius = needle?.ivantsovRadius ?? (showsSelection ? selected.radius : forecast.ivantsovRadius);
  const across = between(-3 * radius, 3 * radius);
  const near = needle ? needle.outline.y.flatMap((y, node) => (y <= 3 * radius ? [node] : [])) : [];
  const bothSides = (values: number[] = [], sign: number): number[] => [
    ...near.toReversed().map((node) => sign * values[node]),
    ...near.map((node) => values[node]),
  ];
  const end = Math.max(0, ...tips.map(({ history }) => history.x.at(-1) ?? 0));
  const level = (speed: number): [number[], number[]] => [
    [0, end],
    [speed, speed],
  ];

  const charts: Record<string, ChartContent> = {
    'Ivantsov’s relation': {
      curves: [
        first(`Ivantsov, ${dimensions}-D`, undercoolings, peclets),
        ...second('With Oseen flow', flowUndercoolings, flowPeclets),
        ...measured((tip) => ({ x: [tip.undercooling], y: [tip.peclet] })),
      ],
      ...{ x: axis('Undercooling Δ'), y: axis('Péclet number VR/2D'), logY: true },
    },
    'Steady tip speed': {
      curves: [
        ...selection(
          undercoolings,
          undercoolings.map((value) => selectedAt(inputs, value).speed),
        ),
        ...second(GREENS, speeds.x, speeds.y),
        ...measured((tip) => ({ x: [tip.undercooling], y: [tip.speed] })),
      ],
      ...{ x: axis('Undercooling Δ'), y: axis('V·d₀/D'), logY: true },
    },
    'Tip shape': {
      curves: [
        first(
          'Ivantsov’s parabola',
          across,
          across.map((y) => -(y * y) / (2 * radius)),
        ),
        ...second(GREENS, bothSides(needle?.outline.y, -1), bothSides(needle?.outline.x, 1)),
        ...measured(({ outline }) => outline, 'line'),
      ],
      ...{ x: axis('Across the arm, in d₀'), y: axis('Along the arm, in d₀') },
    },
    ...(end > 0 && {
      'Approach to the steady speed': {
        curves: [
          ...selection(...level(selected.speed)),
          ...(needle ? second(GREENS, ...level(needle.speed)) : []),
          ...measured(({ history }) => history, 'line'),
        ],
        ...{ x: axis('t·D/d₀²'), y: axis('V·d₀/D'), logY: true },
      },
    }),
  };
  return Object.entries(charts).map(([title, content]) => ({ title, content }));
}
