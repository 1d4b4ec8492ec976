import { choice } from '#core/language/parameters/spec.ts';
import { bodiesOf, type Body } from '#core/numerics/measure/components.ts';
import { deviationOf, meanOf } from '#core/numerics/measure/fit.ts';
import { cellVolume } from '#core/numerics/measure/sampling.ts';
import { circlePoints } from '../view/shapes.ts';
import { column, defineMeasurement, lacksFront, powerOf, reading, readSolid } from './measurement.ts';

const MARKED_PARTICLES = 2000;

/** Of the segment, disc or ball that is as large as the whole body. */
export function radiusOf({ volume, parts, centre }: Body): number {
  return ((volume * parts) / [2, Math.PI, (4 * Math.PI) / 3][centre.length - 1]) ** (1 / centre.length);
}

function outlineOf(body: Body): number[] {
  return circlePoints(body.centre[0], body.centre[1], radiusOf(body), 32);
}

export const particles = defineMeasurement({
  id: 'particles',
  title: 'Particle count and sizes',
  method:
    'Joins cells that share a face, across periodic walls too. ' +
    'A particle that a mirror wall cuts counts once, and has the size of its whole.',
  lacks: lacksFront,
  options: () => ({
    phase: choice({
      label: 'Particles of',
      help: 'The side of the interface that forms the particles.',
      options: { solid: 'Solid', liquid: 'Liquid or matrix' },
      default: 'solid',
    }),
  }),
  async measure(run, frame, { phase }) {
    const { grid, values } = await readSolid(run, frame);
    if (phase === 'liquid') for (let cell = 0; cell < values.length; cell++) values[cell] = -values[cell];
    const bodies = bodiesOf({ grid, values });
    const [dimensions, unit] = [grid.cells.length, run.simulation.units.length];
    const finite = bodies.filter(({ spans }) => !spans);
    const radii = finite.map(radiusOf);
    const volume = bodies.reduce((sum, body) => sum + body.volume, 0);
    const sizes = finite.map((body) => body.volume * body.parts);
    const sizeName = ['Length', 'Area', 'Volume'][dimensions - 1];
    const centres = grid.cells.map((_, axis) => finite.map(({ centre }) => centre[axis]));
    const ranks = radii.map((_, rank) => rank + 1);
    const spanning = bodies.length - finite.length;
    return {
      readings: [
        reading('count', 'Particles', bodies.length),
        reading('meanRadius', 'Mean radius', meanOf(radii), unit),
        reading('radiusDeviation', 'Standard deviation', deviationOf(radii), unit),
        reading('fraction', `${sizeName} fraction`, volume / (values.length * cellVolume(grid))),
        reading('cut', 'Cut by a mirror wall', finite.filter(({ parts }) => parts > 1).length),
      ],
      table: {
        title: 'Particles',
        columns: [
          column('rank', 'Rank', ranks),
          column('radius', 'Radius', radii, unit),
          column('size', sizeName, sizes, powerOf(unit, dimensions)),
          ...centres.map((along, axis) => column('xyz'[axis], 'xyz'[axis], along, unit)),
        ],
        chart: { x: 'radius', y: ['rank'], label: 'Particles at least this large', style: 'points' },
      },
      marks: dimensions === 2 ? finite.slice(0, MARKED_PARTICLES).map(outlineOf) : [],
      notes: spanning ? [`Left out of the sizes: ${spanning} that reach right across the domain.`] : [],
    };
  },
});
