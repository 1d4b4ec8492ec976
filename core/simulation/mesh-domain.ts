import { InputError } from '#core/errors.ts';
import type { Grid } from '#core/language/grid/grid.ts';
import {
  boolean,
  type BooleanSpec,
  choice,
  type ChoiceSpec,
  type DataSpec,
  group,
  type GroupSpec,
  number,
  type NumberSpec,
  type ValueOf,
  vector,
  type VectorSpec,
} from '#core/language/parameters/spec.ts';
import { type ImportedMesh, importedMeshSpec, unpackMesh } from '#core/numerics/mesh/imported.ts';
import {
  boundsOf,
  distanceBetween,
  isSurface,
  type Mesh,
  meshCellCount,
  vertexCount,
} from '#core/numerics/mesh/mesh.ts';
import { boxMesh, capMesh, discMesh, sphereLevel, sphereMesh, teeMesh } from '#core/numerics/mesh/shapes.ts';
import { domainSection, type DomainSection, gridOf, hasDimensions, isChosen } from './sections.ts';

const SHAPES = {
  box: 'Box',
  disc: 'Disc',
  tee: 'T',
  sphere: 'Surface of a sphere',
  cap: 'Cap of a sphere',
  imported: 'Imported mesh',
};
/** The samples along the longer side of the grid on which a mesh is shown and measured. */
const RASTER = { least: 384, most: 2048 };

export type MeshDomainSection = GroupSpec<
  { shape: ChoiceSpec<keyof typeof SHAPES>; mesh: DataSpec<ImportedMesh | null> } & DomainSection['members'] & {
      opening: NumberSpec;
      origin: VectorSpec;
      crossed: BooleanSpec;
    }
>;
export type MeshDomainSettings = ValueOf<MeshDomainSection>;

export function meshDomainSection(options: Parameters<typeof domainSection>[0]): MeshDomainSection {
  const { label, members } = domainSection(options);
  const builtIn = isChosen('domain.shape', 'box', 'disc', 'tee', 'sphere', 'cap');
  const ofSquares = isChosen('domain.shape', 'box', 'tee');
  return group(
    { label, help: 'The shape, and its grid or mesh.' },
    {
      shape: choice({
        label: 'Shape',
        help: 'A disc, a sphere or a cap’s sphere is as wide as the cells along x. A T has a stem and a bar a fifth of that thick.',
        essential: true,
        options: SHAPES,
        default: 'box',
      }),
      mesh: importedMeshSpec(isChosen('domain.shape', 'imported')),
      cells: { ...members.cells, applies: builtIn },
      spacing: { ...members.spacing, applies: builtIn },
      walls: { ...members.walls, applies: isChosen('domain.shape', 'box') },
      opening: number({
        label: 'Reach of the cap',
        help: 'The angle from the north pole to its rim. 90° gives a hemisphere.',
        essential: true,
        unit: 'rad',
        min: 0.05,
        max: 2.4,
        default: (100 * Math.PI) / 180,
        applies: isChosen('domain.shape', 'cap'),
      }),
      origin: vector({
        label: 'Origin',
        help: 'The lower corner of a box or a T; the centre of a disc or a sphere.',
        lengths: [1, 2, 3],
        default: [0, 0],
        applies: builtIn,
      }),
      crossed: boolean({
        label: 'Four triangles to a square',
        help: 'Instead of two. It has no preferred diagonal. For finite elements only.',
        default: false,
        applies: (read) => ofSquares(read) && hasDimensions(2)(read),
      }),
    },
  );
}

/** A domain for finite elements. Its mesh is built only when it is asked for. */
export interface MeshDomain {
  mesh: () => Mesh;
  kind: 'line' | 'plane' | 'surface';
  vertices: number;
  /** The length of a typical edge. */
  edge: number;
  low: number[];
  high: number[];
}

export function placedGrid(domain: MeshDomainSettings, spacing: number): Grid {
  return { ...gridOf(domain, spacing), origin: domain.cells.map((_, axis) => domain.origin[axis] ?? 0) };
}

function importedDomain(imported: ImportedMesh | null): MeshDomain {
  if (!imported)
    throw new InputError('domain.mesh', 'No mesh has been imported.', 'Import one, or choose another shape.');
  const mesh = unpackMesh(imported, 'domain.mesh');
  let sum = 0;
  for (let start = 0; start < mesh.cells.length; start += 3)
    sum += distanceBetween(mesh, mesh.cells[start], mesh.cells[start + 1]);
  return {
    mesh: () => mesh,
    kind: isSurface(mesh) ? 'surface' : 'plane',
    vertices: vertexCount(mesh),
    edge: sum / meshCellCount(mesh),
    ...boundsOf(mesh),
  };
}

/** Of a disc, a sphere or a cap's sphere. */
export function ballOf({ cells, origin }: MeshDomainSettings, spacing: number): { centre: number[]; radius: number } {
  return { centre: [0, 1, 2].map((axis) => origin[axis] ?? 0), radius: (cells[0] * spacing) / 2 };
}

function roundDomain(domain: MeshDomainSettings, spacing: number): MeshDomain {
  const { shape, cells, opening } = domain;
  const { centre, radius } = ballOf(domain, spacing);
  const bounds = { low: centre.map((at) => at - radius), high: centre.map((at) => at + radius) };
  if (shape === 'sphere') {
    const level = sphereLevel(radius, spacing);
    const [vertices, edge] = [10 * 4 ** level + 2, (1.2 * radius) / 2 ** level];
    return { mesh: () => sphereMesh(centre, radius, level), kind: 'surface', vertices, edge, ...bounds };
  }
  const rings = Math.ceil((cells[0] / 2) * (shape === 'cap' ? opening : 1));
  return {
    mesh: () => (shape === 'cap' ? capMesh(centre, radius, opening, rings) : discMesh(centre, radius, rings)),
    kind: shape === 'cap' ? 'surface' : 'plane',
    vertices: 1 + 3 * rings * (rings + 1),
    edge: spacing,
    ...bounds,
  };
}

export function meshDomainOf(domain: MeshDomainSettings, spacing: number): MeshDomain {
  const { shape, cells, crossed } = domain;
  if (shape === 'imported') return importedDomain(domain.mesh);
  if (shape === 'disc' || shape === 'sphere' || shape === 'cap') return roundDomain(domain, spacing);
  if (cells.length === 3 || (shape === 'tee' && cells.length === 1)) {
    throw new InputError('domain.cells', `This shape has no mesh in ${cells.length}-D.`, 'Give two counts of cells.');
  }
  const box = placedGrid(domain, spacing);
  const squares = cells.reduce((product, count) => product * (count + 1), shape === 'tee' ? 0.34 : 1);
  return {
    mesh: () => (shape === 'tee' ? teeMesh(box, crossed) : boxMesh(box, { crossed })),
    kind: cells.length === 1 ? 'line' : 'plane',
    vertices: Math.round(squares * (crossed && cells.length > 1 ? 2 : 1)),
    edge: spacing,
    low: [...box.origin],
    high: box.origin.map((at, axis) => at + cells[axis] * spacing),
  };
}

/** The grid on which a mesh's fields are shown and measured. It has two samples or more to the finest edge. */
export function rasterGridOf({ kind, low, high }: MeshDomain, finestEdge: number): Grid {
  const sides = (kind === 'line' ? [0] : [0, 1]).map((axis) => high[axis] - low[axis]);
  const longest = Math.max(...sides);
  const perEdge = Math.max(2, Math.ceil((RASTER.least * finestEdge) / longest));
  const spacing = Math.max(finestEdge / perEdge, longest / RASTER.most);
  return {
    cells: sides.map((side) => Math.max(4, Math.round(side / spacing))),
    spacing: sides.map(() => spacing),
    origin: sides.map((_, axis) => low[axis]),
    walls: sides.map(() => ['mirror', 'mirror']),
  };
}
