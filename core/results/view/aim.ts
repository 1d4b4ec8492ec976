import { triple, type Triple } from '#core/language/grid/grid.ts';
import { boundsOf, type MeshFields, normalOf } from '#core/numerics/mesh/mesh.ts';
import type { Physics } from '#core/simulation/simulation.ts';

/** Where the eye is, in radians: its turn about z, and its height above the x–y plane. */
export interface Aim {
  azimuth: number;
  elevation: number;
}

/** From here a box shows three faces. */
export const OBLIQUE: Aim = { azimuth: (30 * Math.PI) / 180, elevation: (22 * Math.PI) / 180 };
/** With x to the right and y up, as on a map. */
const FROM_ABOVE = -Math.PI / 2;
/** A region faces one way if its mean normal is this long. That of a hemisphere is ½. */
const FACING = 0.3;
/** Within 25° of the z axis the view is along it, and not turned by a chance azimuth. */
const UPRIGHT = 0.9;

/** The directions right, down and towards the eye, with z upright. */
export function basisOf({ azimuth: a, elevation: e }: Aim): Triple[] {
  const { cos, sin } = Math;
  return [
    [-sin(a), cos(a), 0],
    [sin(e) * cos(a), sin(e) * sin(a), -cos(e)],
    [cos(e) * cos(a), cos(e) * sin(a), sin(e)],
  ];
}

/** Faces the solid on a surface, if it lies to one side; or else the outside of a cap. */
export function aimAt({ mesh, fields }: MeshFields, front: Physics['front']): Aim {
  const { points, cells } = mesh;
  const { low, high } = boundsOf(mesh);
  const phase = front && fields[front.field];
  // The sum of the normals and the area, for the solid and for the whole.
  const regions = [new Float64Array(4), new Float64Array(4)];
  let outward = 0;
  for (let start = 0; start < cells.length; start += 3) {
    const corner = cells[start];
    const normal = normalOf(points, corner, cells[start + 1], cells[start + 2]);
    const isSolid = phase && phase[corner] > front.level === (front.solid === 'above');
    for (let region = isSolid ? 0 : 1; region < 2; region++) {
      for (let axis = 0; axis < 3; axis++) regions[region][axis] += normal[axis];
      regions[region][3] += Math.sqrt(normal[0] ** 2 + normal[1] ** 2 + normal[2] ** 2);
    }
    for (let axis = 0; axis < 3; axis++)
      outward += normal[axis] * (points[3 * corner + axis] - (low[axis] + high[axis]) / 2);
  }
  const facing = regions.find(([x, y, z, area]) => Math.hypot(x, y, z) > FACING * area);
  if (!facing) return OBLIQUE;
  const [x, y, z] = triple((axis) => (outward < 0 ? -facing[axis] : facing[axis]) / Math.hypot(...facing.slice(0, 3)));
  if (Math.abs(z) > UPRIGHT) return { azimuth: FROM_ABOVE, elevation: (Math.sign(z) * Math.PI) / 2 };
  return { azimuth: Math.atan2(y, x), elevation: Math.asin(z) };
}
