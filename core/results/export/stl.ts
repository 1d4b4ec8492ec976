import { strToU8 } from 'fflate';
import { triple, type Triple } from '#core/language/grid/grid.ts';
import type { TriangleMesh } from '../view/isosurface.ts';

const HEADER_BYTES = 80;
const TRIANGLE_BYTES = 50;

/** Binary STL. The format has no units, so the header names the one that `scale` converts to. */
export function stlOf({ positions, triangles }: TriangleMesh, scale: number, unit: string): Uint8Array {
  const bytes = new Uint8Array(HEADER_BYTES + 4 + (TRIANGLE_BYTES * triangles.length) / 3);
  const view = new DataView(bytes.buffer);
  bytes.set(strToU8(`Liquidus surface${unit && `, lengths in ${unit}`}`.padEnd(HEADER_BYTES)));
  view.setUint32(HEADER_BYTES, triangles.length / 3, true);
  const pointAt = (corner: number): Triple => triple((axis) => scale * positions[3 * triangles[corner] + axis]);
  for (let first = 0, at = HEADER_BYTES + 4; first < triangles.length; first += 3, at += TRIANGLE_BYTES) {
    const [a, b, c] = [pointAt(first), pointAt(first + 1), pointAt(first + 2)];
    const normal = triple((axis) => {
      const [i, j] = [(axis + 1) % 3, (axis + 2) % 3];
      return (b[i] - a[i]) * (c[j] - a[j]) - (b[j] - a[j]) * (c[i] - a[i]);
    });
    const length = Math.hypot(...normal) || 1;
    [...normal.map((part) => part / length), ...a, ...b, ...c].forEach((value, index) =>
      view.setFloat32(at + 4 * index, value, true),
    );
  }
  return bytes;
}
