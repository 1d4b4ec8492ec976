import { triple, type Triple } from '#core/language/grid/grid.ts';
import { SHEET_LIGHT } from '../view/mesh.ts';
import type { Picture } from './display.ts';

/** Triangles in the viewer's frame: x to the right and y down, in pixels, and z towards the viewer. */
export interface ScreenMesh {
  points: Float32Array;
  normals: Float32Array;
  /** Red, green and blue for each point. */
  colors: Uint8Array;
  triangles: ArrayLike<number>;
  /** A surface that carries a field is lit softly, and may have its edges drawn, so many samples wide. */
  sheet?: { edgeWidth: number };
}

const unit = (x: number, y: number, z: number): Triple => triple((axis) => [x, y, z][axis] / Math.hypot(x, y, z));
const KEY = unit(-0.45, -0.6, 0.66);
const HALFWAY = unit(KEY[0], KEY[1], KEY[2] + 1);
const LIGHT = { ambient: 0.3, key: 0.5, head: 0.27, gloss: 45, shininess: 36 };
const EDGE_GREY = 115;
/** Samples along each side of a pixel. */
export const SUPERSAMPLING = 2;

/** A depth buffer with smooth, two-sided lighting, for 3-D panels where there is no display. */
export class Rasteriser {
  readonly width: number;
  readonly height: number;
  private readonly depth: Float32Array;
  private readonly rgb: Uint8Array;

  /** The size is in samples, and a multiple of `SUPERSAMPLING`. */
  constructor(width: number, height: number) {
    this.width = width;
    this.height = height;
    this.depth = new Float32Array(width * height).fill(-Infinity);
    this.rgb = new Uint8Array(3 * width * height).fill(255);
  }

  draw(mesh: ScreenMesh): void {
    const { triangles } = mesh;
    for (let at = 0; at < triangles.length; at += 3)
      this.fill(mesh, 3 * triangles[at], 3 * triangles[at + 1], 3 * triangles[at + 2]);
  }

  /** Whether a surface lies in front of a point. */
  hides(x: number, y: number, z: number): boolean {
    return x >= 0 && x < this.width && this.depth[Math.floor(y) * this.width + Math.floor(x)] > z + SUPERSAMPLING;
  }

  picture(): Picture {
    const [width, height] = [this.width / SUPERSAMPLING, this.height / SUPERSAMPLING];
    const sums = new Uint16Array(3 * width * height);
    for (let y = 0, from = 0; y < this.height; y++) {
      const row = Math.floor(y / SUPERSAMPLING) * width;
      for (let x = 0; x < this.width; x++) {
        const to = 3 * (row + Math.floor(x / SUPERSAMPLING));
        for (let channel = 0; channel < 3; channel++) sums[to + channel] += this.rgb[from++];
      }
    }
    return { width, height, rgb: new Uint8Array(sums.map((sum) => sum / SUPERSAMPLING ** 2)) };
  }

  private fill({ points, normals, colors, sheet }: ScreenMesh, a: number, b: number, c: number): void {
    const ax = points[a];
    const ay = points[a + 1];
    const bx = points[b] - ax;
    const by = points[b + 1] - ay;
    const cx = points[c] - ax;
    const cy = points[c + 1] - ay;
    const area = bx * cy - by * cx;
    if (area === 0) return;
    // How near a weight comes to zero on the line along the edge that it faces.
    const line = (sheet?.edgeWidth ?? 0) / (2 * Math.abs(area));
    const lineU = line && line * Math.hypot(bx - cx, by - cy);
    const lineV = line && line * Math.hypot(cx, cy);
    const lineW = line && line * Math.hypot(bx, by);
    const right = Math.min(this.width - 1, ax + Math.max(0, bx, cx) - 0.5);
    const bottom = Math.min(this.height - 1, ay + Math.max(0, by, cy) - 0.5);
    for (let y = Math.max(0, Math.ceil(ay + Math.min(0, by, cy) - 0.5)); y <= bottom; y++) {
      for (let x = Math.max(0, Math.ceil(ax + Math.min(0, bx, cx) - 0.5)); x <= right; x++) {
        const v = ((x + 0.5 - ax) * cy - (y + 0.5 - ay) * cx) / area;
        const w = ((y + 0.5 - ay) * bx - (x + 0.5 - ax) * by) / area;
        const u = 1 - v - w;
        if (u < -1e-6 || v < -1e-6 || w < -1e-6) continue;
        const z = u * points[a + 2] + v * points[b + 2] + w * points[c + 2];
        const pixel = y * this.width + x;
        if (z <= this.depth[pixel]) continue;
        this.depth[pixel] = z;
        const nx = u * normals[a] + v * normals[b] + w * normals[c];
        const ny = u * normals[a + 1] + v * normals[b + 1] + w * normals[c + 1];
        const nz = u * normals[a + 2] + v * normals[b + 2] + w * normals[c + 2];
        const facing = (nz < 0 ? -1 : 1) / (Math.sqrt(nx * nx + ny * ny + nz * nz) || 1);
        const key = Math.max(0, facing * (nx * KEY[0] + ny * KEY[1] + nz * KEY[2]));
        const shine = Math.max(0, facing * (nx * HALFWAY[0] + ny * HALFWAY[1] + nz * HALFWAY[2]));
        const diffuse = sheet
          ? SHEET_LIGHT.ambient + SHEET_LIGHT.head * facing * nz
          : LIGHT.ambient + LIGHT.key * key + LIGHT.head * facing * nz;
        const gloss = shine > 0.8 && !sheet ? LIGHT.gloss * shine ** LIGHT.shininess : 0;
        const isEdge = line > 0 && (u < lineU || v < lineV || w < lineW);
        for (let channel = 0; channel < 3; channel++) {
          const color = isEdge
            ? EDGE_GREY
            : u * colors[a + channel] + v * colors[b + channel] + w * colors[c + channel];
          this.rgb[3 * pixel + channel] = Math.min(255, color * diffuse + gloss);
        }
      }
    }
  }
}
