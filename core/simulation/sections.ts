import type { Grid, Wall } from '#core/language/grid/grid.ts';
import {
  automatic,
  type AutomaticSpec,
  boolean,
  choice,
  type ChoiceSpec,
  type Described,
  group,
  type GroupSpec,
  type Members,
  number,
  type NumberSpec,
  type ValueOf,
  vector,
  type VectorSpec,
} from '#core/language/parameters/spec.ts';

const WALL_CHOICES = {
  mirror: 'Mirror (no flux)',
  periodic: 'Periodic',
  fixed: 'Fixed value',
  'mirror-fixed': 'Mirror, then fixed',
  'fixed-mirror': 'Fixed, then mirror',
};
type WallChoice = keyof typeof WALL_CHOICES;

export const MAX_CELLS_PER_AXIS = 65_536;

type Condition = NonNullable<Described['applies']>;

/** For `applies`: the domain has at least this many dimensions. */
export function hasDimensions(count: number): Condition {
  return (read) => (read('domain.cells') as number[]).length >= count;
}

/** For `applies`: a switch is on, or a number is not zero. */
export function isOn(path: string): Condition {
  return (read) => Boolean(read(path));
}

/** For `applies`: a choice has one of these values. */
export function isChosen(path: string, ...values: string[]): Condition {
  return (read) => values.includes(read(path) as string);
}

/** A shared section, with what a model says otherwise of some of its members. */
export function amended<M extends Members>(
  section: GroupSpec<M>,
  changes: { [Key in keyof NoInfer<M>]?: Partial<M[Key]> },
): GroupSpec<M> {
  const members = Object.entries(section.members).map(([key, spec]) => [key, { ...spec, ...changes[key] }]);
  return group(section, Object.fromEntries(members) as M);
}

interface Units {
  unit?: string;
  displayUnit?: string;
}

export type DomainSection = GroupSpec<{
  cells: VectorSpec;
  spacing: AutomaticSpec;
  walls: GroupSpec<Record<'x' | 'y' | 'z', ChoiceSpec<WallChoice>>>;
}>;

/** `walls` lists the kinds that the model can do, if not all. */
export function domainSection(
  options: Units & { cells: number[]; dimensions: number[]; walls?: WallChoice[] },
): DomainSection {
  const { cells, dimensions, walls, ...units } = options;
  const offered = Object.entries(WALL_CHOICES).filter(([name]) => walls?.includes(name as WallChoice) ?? true);
  const wall = (name: string, axis: number): ChoiceSpec<WallChoice> =>
    choice({
      label: `Walls across ${name}`,
      help: 'A mirror wall is a plane of symmetry. A fixed wall holds the far-field values. The lower wall comes first.',
      options: Object.fromEntries(offered) as typeof WALL_CHOICES,
      default: 'mirror',
      applies: hasDimensions(axis + 1),
    });
  return group(
    { label: 'Domain', help: 'The box and its grid.' },
    {
      cells: vector({
        label: 'Cells',
        symbol: 'N',
        help: 'The number of cells along each axis. The count of entries sets the dimension.',
        essential: true,
        integer: true,
        min: 4,
        max: MAX_CELLS_PER_AXIS,
        default: cells,
        lengths: dimensions,
      }),
      spacing: automatic({
        label: 'Grid spacing',
        symbol: '\\Delta x',
        help: 'The edge of a cell. The automatic value resolves the interface.',
        above: 0,
        ...units,
      }),
      walls: group(
        { label: 'Walls', help: 'Boundary conditions.' },
        { x: wall('x', 0), y: wall('y', 1), z: wall('z', 2) },
      ),
    },
  );
}

export function gridOf(domain: ValueOf<DomainSection>, spacing: number): Grid {
  const choices = [domain.walls.x, domain.walls.y, domain.walls.z];
  return {
    cells: domain.cells,
    spacing: domain.cells.map(() => spacing),
    origin: domain.cells.map(() => 0),
    walls: domain.cells.map((_, axis) => {
      const [lower, upper = lower] = choices[axis].split('-') as Wall[];
      return [lower, upper] as const;
    }),
  };
}

export type TimeSection = GroupSpec<{ end: NumberSpec; step: AutomaticSpec }>;

export function timeSection({ end, unit, displayUnit }: Units & { end: number }): TimeSection {
  return group(
    { label: 'Time', help: 'How long to simulate.' },
    {
      end: number({
        label: 'End time',
        symbol: 't_\\mathrm{end}',
        help: 'The simulated time at which the run ends.',
        essential: true,
        above: 0,
        default: end,
        unit,
        displayUnit,
      }),
      step: automatic({
        label: 'Time step',
        symbol: '\\Delta t',
        help: 'The automatic value is stable and accurate for this grid.',
        above: 0,
        unit,
      }),
    },
  );
}

/** Settings of the grid engine. */
export const solverSection = group(
  { label: 'Solver', help: 'How the equations are stepped.' },
  {
    precision: choice({
      label: 'Precision',
      help: 'Single precision is about twice as fast, and the only one that GPUs run.',
      options: { f32: 'Single (f32)', f64: 'Double (f64)' },
      default: 'f32',
    }),
    skipTiles: boolean({
      label: 'Skip quiet tiles',
      help: 'Use the cheap form of the equations away from the interface, and none where nothing changes.',
      default: true,
    }),
  },
);

/** For a model with a choice of schemes, of which the one named `explicit` runs on the grid engine. */
export function schemeSection<Scheme extends string>(
  scheme: ChoiceSpec<Scheme>,
): GroupSpec<{ scheme: ChoiceSpec<Scheme> } & typeof solverSection.members> {
  const { label, help, members } = solverSection;
  const applies = isChosen('solver.scheme', 'explicit');
  return group(
    { label, help },
    { scheme, precision: { ...members.precision, applies }, skipTiles: { ...members.skipTiles, applies } },
  );
}

/** The number of steps that comes nearest to a time. */
export function stepsTo(time: number, timeStep: number): number {
  return Math.max(1, Math.round(time / timeStep));
}
