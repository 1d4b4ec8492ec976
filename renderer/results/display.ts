import { inLengths } from '#core/results/analysis/measurement.ts';
import { coordinateOf, triple } from '#core/language/grid/grid.ts';
import {
  automatic,
  type AutomaticSpec,
  boolean,
  choice,
  number,
  type ValuesOf,
} from '#core/language/parameters/spec.ts';
import { type Colormap, COLORMAPS } from '#core/results/view/colormaps.ts';
import { mirrorAxes } from '#core/results/view/mirror.ts';
import type { Simulation } from '#core/simulation/simulation.ts';

/** The most samples of a volume that are loaded, for each level of detail. */
export const VOLUME_SAMPLES = { draft: 66 ** 3, normal: 132 ** 3, fine: 264 ** 3 };

type Read = (path: string) => unknown;

/** Whether the run starts from a seed in the corner, and so computes one part of a symmetric crystal. */
function growsFromCorner({ grid, physics: { front, growth }, initial }: Simulation): boolean {
  if (!front || !growth) return false;
  const sampler = initial(front.field);
  const isSolid = (farAxis?: number): boolean => {
    const corner = triple((axis) => coordinateOf(grid, axis, axis === farAxis ? grid.cells[axis] - 1 : 0));
    return sampler(...corner) > front.level === (front.solid === 'above');
  };
  return isSolid() && !grid.cells.some((_, axis) => isSolid(axis));
}

/** The settings of the picture, declared as a case's are, so that the same form shows them. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- `Display` is derived from it.
export function displayMembers(simulation: Simulation, fieldName: string) {
  const { grid, fields } = simulation;
  const dimensions = grid.cells.length;
  const { unit } = fields.find(({ name }) => name === fieldName) ?? fields[0];
  const onSurface = simulation.mesh?.kind === 'surface';
  const inVolume = (read: Read): boolean => dimensions === 3 && read('view') === 'volume';
  const inMap = (read: Read): boolean => dimensions > 1 && !inVolume(read) && !(onSurface && read('view') === 'volume');
  const hasSlices = (read: Read): boolean => inVolume(read) && read('slices') !== 'none';
  const limit = (label: string): AutomaticSpec =>
    automatic({ label, help: 'Leave it empty to follow the data.', unit });
  const end = (label: string): AutomaticSpec =>
    automatic({
      label,
      help: 'An end of the part to show.',
      ...inLengths(simulation),
      applies: () => dimensions === 1,
    });
  return {
    view: choice({
      label: 'View',
      help: 'The lit interface, or one plane of cells at full resolution.',
      options: { volume: '3-D surface', slice: onSurface ? 'Map from +z' : 'Slice' },
      default: 'volume',
      applies: () => dimensions === 3 || onSurface,
    }),
    normal: choice({
      label: 'Plane',
      help: 'The plane of the slice.',
      options: { z: 'x–y', y: 'x–z', x: 'y–z' },
      default: 'z',
      applies: (read) => dimensions === 3 && inMap(read),
    }),
    slices: choice({
      label: 'Slices',
      help: 'Planes through the volume, coloured by the field.',
      options: { none: 'None', z: 'x–y', y: 'x–z', x: 'y–z', xyz: 'All three' },
      default: 'none',
      applies: inVolume,
    }),
    surface: boolean({ label: 'Surface', help: 'Show the surface too.', default: true, applies: hasSlices }),
    level: automatic({
      label: 'Surface level',
      help: 'The value of the interface’s field on the surface.',
      applies: inVolume,
    }),
    detail: choice({
      label: 'Detail',
      help: 'A large volume is thinned to about this size. Finer is slower.',
      options: { draft: 'Draft (64³)', normal: 'Normal (128³)', fine: 'Fine (256³)' },
      default: 'normal',
      applies: inVolume,
    }),
    colormap: choice<Colormap | 'auto'>({
      label: 'Colour map',
      help: 'Equal steps of the field look like equal steps of colour.',
      options: { auto: 'Automatic', ...COLORMAPS },
      default: 'auto',
      applies: () => dimensions > 1,
    }),
    low: limit('Minimum'),
    high: limit('Maximum'),
    from: end('From x'),
    to: end('To x'),
    contours: choice({
      label: 'Contours',
      help: 'Lines over the map.',
      options: { none: 'None', interface: 'Interface', times: 'Several times', levels: 'Levels of the field' },
      default: 'none',
      applies: inMap,
    }),
    mesh: boolean({
      label: 'Mesh',
      help: 'Draw the edges of the triangles.',
      default: false,
      applies: (read) => simulation.mesh?.kind === 'plane' || (onSurface && !inMap(read)),
    }),
    earlier: boolean({
      label: 'Earlier times',
      help: 'Lay the profiles of earlier frames under this one.',
      default: false,
      applies: () => dimensions === 1,
    }),
    count: number({
      label: 'How many',
      help: 'The number of times or levels.',
      integer: true,
      min: 2,
      max: 20,
      default: 6,
      applies: (read) =>
        dimensions === 1 ? !!read('earlier') : inMap(read) && ['times', 'levels'].includes(String(read('contours'))),
    }),
    mirror: boolean({
      label: 'Mirror',
      help: 'Reflect about the lower mirror walls, to show the whole of a symmetric crystal.',
      default: growsFromCorner(simulation),
      applies: () => dimensions > 1 && !onSurface && mirrorAxes(grid).length > 0,
    }),
  };
}

export type Display = ValuesOf<ReturnType<typeof displayMembers>>;
