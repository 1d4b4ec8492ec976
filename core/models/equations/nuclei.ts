import { boxAround, distanceOn } from '#core/language/grid/distance.ts';
import { type Grid, sampleOn, type Sampler, triple, type Triple, wholeBox } from '#core/language/grid/grid.ts';
import { orAutomatic } from '#core/language/parameters/spec.ts';
import { randomSequence } from '#core/language/stencil/noise.ts';
import type { HostStage } from '#core/language/stencil/stages.ts';
import type { Settings } from './parameters.ts';

/** Beyond this many edge widths a nucleus adds less than 1e-7. */
const TAIL_WIDTHS = 8;

/** The particles that a case adds to its first field, at the start or later. */
export class Nuclei {
  private readonly grid: Grid;
  private readonly field: { name: string; range: number[] };
  private readonly radius: number;
  private readonly edge: number;
  private readonly all: { centre: Triple; time: number }[];

  constructor({ nuclei, equations, seed }: Settings, grid: Grid) {
    const random = randomSequence(seed);
    const inBox = (coordinate: (axis: number) => number): Triple =>
      triple((axis) => (axis < grid.cells.length ? coordinate(axis) : 0));
    this.grid = grid;
    this.field = equations.fields[0];
    this.radius = nuclei.radius;
    this.edge = orAutomatic(nuclei.edge, Math.SQRT2);
    this.all = [
      ...nuclei.placed.map(({ position }) => ({ centre: inBox((axis) => position[axis] ?? 0), time: 0 })),
      ...Array.from({ length: nuclei.random }, () => ({
        centre: inBox((axis) => random() * grid.cells[axis] * grid.spacing[axis]),
        time: random() * nuclei.until,
      })),
    ];
  }

  addedTo(initial: Sampler): Sampler {
    const first = this.all.filter(({ time }) => time === 0).map(({ centre }) => centre);
    if (first.length === 0) return initial;
    const share = this.shareOf(first);
    return (x, y, z) => this.raised(initial(x, y, z), share(x, y, z));
  }

  /** Each appears at the first look after its time, which is 16 steps later at most. */
  later(timeStep: number): HostStage[] {
    if (this.all.every(({ time }) => time === 0)) return [];
    const { grid, field } = this;
    const reach = this.radius + TAIL_WIDTHS * this.edge;
    return [
      {
        kind: 'host',
        every: 1,
        apply: async ({ clock, interval, read, write }) => {
          const isDue = (time: number): boolean =>
            time > (clock.step - interval) * timeStep && time <= clock.step * timeStep;
          for (const { centre } of this.all.filter(({ time }) => isDue(time))) {
            const near = boxAround(grid, centre, reach);
            const wraps = grid.walls.some(
              ([kind], axis) => kind === 'periodic' && (near.from[axis] === 0 || near.to[axis] === grid.cells[axis]),
            );
            const box = wraps ? wholeBox(grid.cells) : near;
            const before = await read(field.name, box);
            await write(
              field.name,
              box,
              sampleOn(grid, this.shareOf([centre]), box).map((share, cell) => this.raised(before[cell], share)),
            );
          }
        },
      },
    ];
  }

  private raised(value: number, share: number): number {
    const [low, high] = this.field.range;
    return share > 0 ? Math.min(high, value + share * (high - low)) : value;
  }

  private shareOf(centres: readonly Triple[]): Sampler {
    const distance = distanceOn(this.grid);
    return (x, y, z) => {
      let share = 0;
      for (const centre of centres) {
        const outside = (distance(centre, x, y, z) - this.radius) / this.edge;
        if (outside < TAIL_WIDTHS) share += (1 - Math.tanh(outside)) / 2;
      }
      return share;
    };
  }
}
