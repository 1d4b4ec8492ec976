import { InputError } from '#core/errors.ts';
import { childPath, isRecord, readValue } from '#core/language/parameters/read.ts';
import {
  automatic,
  type AutomaticSpec,
  boolean,
  choice,
  group,
  list,
  number,
  text,
  type TextSpec,
  type ValueOf,
  vector,
} from '#core/language/parameters/spec.ts';
import { type Colormap, COLORMAPS } from '../view/colormaps.ts';

export const FIGURE_FORMAT = 1;
export const MAX_PANELS = 26;

export const FIGURE_FILES = ['svg', 'pdf', 'png', 'tiff'] as const;
export type FigureFile = (typeof FIGURE_FILES)[number];

/** The usual widths of columns, in mm. */
export const JOURNAL_WIDTHS: Record<string, { label: string; width: number }> = {
  'elsevier-1': { label: 'Elsevier, one column', width: 90 },
  'elsevier-1.5': { label: 'Elsevier, 1½ columns', width: 140 },
  'elsevier-2': { label: 'Elsevier, two columns', width: 190 },
  'aps-1': { label: 'Physical Review, one column', width: 86 },
  'aps-2': { label: 'Physical Review, two columns', width: 178 },
  'nature-1': { label: 'Nature, one column', width: 89 },
  'nature-2': { label: 'Nature, two columns', width: 183 },
  'springer-1': { label: 'Springer, one column', width: 84 },
  'springer-2': { label: 'Springer, two columns', width: 174 },
};

const MARKUP = 'Write _{…} and ^{…} for sub- and superscripts, \\phi for φ, and $…$ for italics.';
const words = (label: string, help: string): TextSpec => text({ label, help, default: '', maxLength: 200 });
const limit = (label: string): AutomaticSpec => automatic({ label, help: 'In the stored unit, which is SI.' });
const toggle = (label: string, help: string, on = true): ReturnType<typeof boolean> =>
  boolean({ label, help, default: on });

const COMMON = {
  run: words('Run', "The run that this panel shows, if it is not the figure's."),
  title: words('Title', `Above the panel. {run} and {time} are filled in. ${MARKUP}`),
  span: number({
    label: 'Columns spanned',
    help: 'The width of this panel.',
    integer: true,
    min: 1,
    max: 6,
    default: 1,
  }),
};

const OF_FRAME = {
  field: words('Field', "The model's first field by default."),
  frame: number({ label: 'Frame', help: 'From 0 for the start; -1 is the last.', integer: true, default: -1 }),
};

const COLORS = {
  colormap: choice<Colormap | 'auto'>({
    label: 'Colour map',
    help: 'Automatic suits the kind of field.',
    options: { auto: 'Automatic', ...COLORMAPS },
    default: 'auto',
  }),
  min: limit('Lowest value'),
  max: limit('Highest value'),
  colorBar: choice({
    label: 'Colour bar',
    help: 'Automatic puts it below a wide picture, and beside any other.',
    options: { auto: 'Automatic', right: 'Right', below: 'Below', none: 'None' },
    default: 'auto',
  }),
};

const PICTURE = {
  mirror: toggle('Mirror', 'Reflect about the lower mirror walls, to show the whole of a symmetric crystal.', false),
  scaleBar: choice({
    label: 'Scale bar',
    help: 'The corner for a bar of round length.',
    options: { 'bottom-right': 'Bottom right', 'bottom-left': 'Bottom left', 'top-right': 'Top right', none: 'None' },
    default: 'bottom-right',
  }),
  timeLabel: toggle('Time', 'The time of the frame, in a corner.'),
};

const AXES = {
  xLabel: words('Label of x', `{unit} is the unit of the ticks. ${MARKUP}`),
  xMin: limit('x from'),
  xMax: limit('x to'),
  yLabel: words('Label of y', `{unit} is the unit of the ticks. ${MARKUP}`),
  yMin: limit('y from'),
  yMax: limit('y to'),
  legend: toggle('Legend', 'Names the curves, where there are several.'),
};

const AXIS_NAMES = { x: 'x', y: 'y', z: 'z' };
const FACES = 'On a surface, the automatic view faces the solid.';
const FRACTION = { min: 0, max: 1 };

export const PANEL_SPECS = {
  field: group(
    { label: 'Field map', help: 'A 2-D field, or a slice through a 3-D one.' },
    {
      ...COMMON,
      ...OF_FRAME,
      normal: choice({
        label: 'Slice across',
        help: 'The axis normal to the slice.',
        options: AXIS_NAMES,
        default: 'z',
      }),
      position: number({ label: 'Slice at', help: 'A fraction of the box.', ...FRACTION, default: 0 }),
      ...COLORS,
      ...PICTURE,
      mesh: toggle('Mesh', 'For a run on a mesh: draw the edges of its triangles.', false),
      outline: toggle('Interface', 'Draw the interface as a line.', false),
      history: number({
        label: 'Earlier interfaces',
        help: 'How many earlier frames, evenly spaced, add their interface.',
        integer: true,
        min: 0,
        max: 40,
        default: 0,
      }),
      axes: toggle('Axes', 'Ticks and lengths along two sides.', false),
      smooth: toggle('Smooth', 'Interpolate between cells. Turn it off to show the grid.'),
      crop: vector({
        label: 'Crop',
        help: 'Left, right, bottom and top, as fractions of the box.',
        ...FRACTION,
        default: [0, 1, 0, 1],
        lengths: [4],
      }),
    },
  ),
  profile: group(
    { label: 'Profile', help: 'A 1-D field, or a field along a line.' },
    {
      ...COMMON,
      ...OF_FRAME,
      along: choice({ label: 'Along', help: 'The direction of the line.', options: AXIS_NAMES, default: 'x' }),
      through: vector({
        label: 'Through',
        help: 'A point of the line, as fractions of the box in x, y and z.',
        ...FRACTION,
        default: [0, 0, 0],
        lengths: [3],
      }),
      times: number({
        label: 'Times',
        help: 'How many frames are drawn, evenly spaced up to the chosen one.',
        integer: true,
        min: 1,
        max: 12,
        default: 1,
      }),
      ...AXES,
    },
  ),
  surface: group(
    { label: '3-D view', help: 'The lit interface or surface, coloured by a field.' },
    {
      ...COMMON,
      ...OF_FRAME,
      level: automatic({
        label: 'Level',
        help: 'Draw the surface on which the field has this value, not the interface.',
      }),
      azimuth: automatic({ label: 'Azimuth (°)', help: `The turn about z. ${FACES}`, min: -360, max: 360 }),
      elevation: automatic({ label: 'Elevation (°)', help: `The height of the eye. ${FACES}`, min: -90, max: 90 }),
      ...COLORS,
      ...PICTURE,
      mesh: toggle('Mesh', 'For a run on a surface: draw the edges of its triangles.', false),
      box: toggle('Box', 'Draw the edges of the domain.', false),
    },
  ),
  chart: group(
    { label: 'Chart', help: 'Observables against time, or against one another.' },
    {
      ...COMMON,
      y: list({
        label: 'Curves',
        help: "The model's first featured observable by default. All must have one unit.",
        itemLabel: 'Curve',
        members: { observable: words('Observable', 'Its name.'), run: COMMON.run, label: words('Label', MARKUP) },
        default: [],
        maxItems: 12,
      }),
      x: text({ label: 'Against', help: 'time, step or an observable.', default: 'time', maxLength: 200 }),
      logX: toggle('Logarithmic x', 'Values that are not positive are left out.', false),
      logY: toggle('Logarithmic y', 'Values that are not positive are left out.', false),
      theory: toggle('Theory', "Add the model's theoretical curves for these observables.", false),
      ...AXES,
    },
  ),
  diagram: group(
    { label: 'Phase diagram', help: "Of the run's alloy." },
    { ...COMMON, marker: toggle('Mark the alloy', "The run's composition and temperature."), ...AXES },
  ),
  gibbs: group(
    { label: 'Gibbs energies', help: "G curves of the run's alloy, with their common tangent." },
    {
      ...COMMON,
      temperature: automatic({
        label: 'Temperature',
        help: "The run's by default.",
        unit: 'K',
        absolute: true,
        above: 0,
      }),
      reference: choice({
        label: 'Measured from',
        help: 'The straight line that is taken from both curves.',
        options: { solid: 'The pure solids', tangent: 'The common tangent', database: "The database's reference" },
        default: 'solid',
      }),
      ...AXES,
    },
  ),
};

export type PanelKind = keyof typeof PANEL_SPECS;
export type PanelOf<Kind extends PanelKind> = { kind: Kind } & ValueOf<(typeof PANEL_SPECS)[Kind]>;
export type PanelSettings = { [Kind in PanelKind]: PanelOf<Kind> }[PanelKind];

export const FIGURE_SPEC = group(
  { label: 'Figure', help: 'The page that the panels share.' },
  {
    title: text({ label: 'Name', help: 'It is not drawn.', default: 'Figure', maxLength: 200 }),
    run: words('Run', 'The run that the panels show. Choose a newer one to redraw the figure from it.'),
    width: number({
      label: 'Width (mm)',
      help: 'The height follows from the panels.',
      min: 30,
      max: 1000,
      default: 90,
    }),
    columns: number({ label: 'Columns', help: 'Panels in a row.', integer: true, min: 1, max: 6, default: 2 }),
    fontSize: number({ label: 'Font size (pt)', help: 'At the printed width.', min: 4, max: 48, default: 8 }),
    letters: choice({
      label: 'Panel letters',
      help: 'Drawn when there are several panels.',
      options: { '(a)': '(a), (b), (c)', a: 'a, b, c', A: 'A, B, C', none: 'None' },
      default: '(a)',
    }),
    dpi: number({ label: 'Resolution (dpi)', help: 'Of PNG, TIFF and 3-D views.', min: 30, max: 2400, default: 600 }),
  },
);

export interface Figure extends ValueOf<typeof FIGURE_SPEC> {
  format: typeof FIGURE_FORMAT;
  panels: PanelSettings[];
}

export function readPanel(stored: unknown, place = 'panel'): PanelSettings {
  const { kind, ...settings } = isRecord(stored) ? stored : { kind: undefined };
  if (typeof kind !== 'string' || !Object.hasOwn(PANEL_SPECS, kind)) {
    const remedy = `Choose from ${Object.keys(PANEL_SPECS).join(', ')}.`;
    throw new InputError(childPath(place, 'kind'), 'This is no kind of panel.', remedy);
  }
  return { kind, ...readValue(PANEL_SPECS[kind as PanelKind], settings, place) } as PanelSettings;
}

/** Checks parsed JSON and fills in defaults, or throws an InputError. */
export function readFigure(stored: unknown): Figure {
  const { format, panels, ...settings } = isRecord(stored) ? stored : { format: undefined, panels: undefined };
  if (typeof format === 'number' && format > FIGURE_FORMAT) {
    throw new InputError(
      'format',
      `The figure has format ${format}, from a newer Liquidus.`,
      'Update Liquidus to open it.',
    );
  }
  if (format !== FIGURE_FORMAT || !Array.isArray(panels)) {
    throw new InputError(
      'format',
      'This is not a Liquidus figure.',
      `It needs "format": ${FIGURE_FORMAT} and a list of "panels".`,
    );
  }
  if (panels.length > MAX_PANELS) {
    throw new InputError('panels', `The figure has over ${MAX_PANELS} panels.`, 'Split it in two.');
  }
  const read = panels.map((panel, index) => readPanel(panel, childPath('panels', index)));
  return { format, ...readValue(FIGURE_SPEC, settings), panels: read };
}

/** The runs that a figure names. */
export function runsOf(figure: Figure): string[] {
  const curves = figure.panels.flatMap((panel) => (panel.kind === 'chart' ? panel.y : []));
  return [...new Set([figure, ...figure.panels, ...curves].map(({ run }) => run))].filter(Boolean);
}
