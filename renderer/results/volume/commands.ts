import type { mat4 } from 'gl-matrix';
import createRegl, { type Buffer, type DrawCommand, type Elements, type Regl, type Texture2D } from 'regl';
import { SHEET_LIGHT } from '#core/results/view/mesh.ts';

/** From the units of the case to the eye's frame, and on to the screen. */
export interface Placement {
  toEye: mat4;
  projection: mat4;
}

export interface SurfaceProps extends Placement {
  position: Buffer;
  normal: Buffer;
  color: Buffer;
  triangles: Elements;
  /** A reflection turns the triangles' winding round. */
  winding: 'cw' | 'ccw';
  /** A surface that carries a field is lit softly, so that its colours can be read. */
  isSheet: boolean;
  hidesBack: boolean;
}

export interface Commands {
  regl: Regl;
  surface: DrawCommand<createRegl.DefaultContext, SurfaceProps>;
  slice: DrawCommand<createRegl.DefaultContext, Placement & { corners: number[][]; image: Texture2D }>;
  rings: DrawCommand<createRegl.DefaultContext, Placement & { centres: Float32Array; size: number }>;
  lines: DrawCommand<createRegl.DefaultContext, Placement & { ends: Float32Array; ink: number[] }>;
}

const PLACE = `
  precision highp float;
  uniform mat4 toEye, projection;
  attribute vec3 position;
  void place() { gl_Position = projection * toEye * vec4(position, 1.0); }`;

/** With no GPU the browser draws in software, where multisampling would take most of the time. */
function isSoftware(): boolean {
  const gl = new OffscreenCanvas(1, 1).getContext('webgl');
  const info = gl?.getExtension('WEBGL_debug_renderer_info');
  const name = info ? String(gl!.getParameter(info.UNMASKED_RENDERER_WEBGL)) : '';
  gl?.getExtension('WEBGL_lose_context')?.loseContext();
  return /swiftshader|llvmpipe|basic render/i.test(name);
}

export function commandsOn(canvas: OffscreenCanvas): Commands {
  const gl = canvas.getContext('webgl', { antialias: !isSoftware() });
  if (!gl) throw new Error('This machine offers no WebGL, which the 3-D view needs. Choose the Slice view.');
  const regl = createRegl({ gl, extensions: ['OES_element_index_uint'], pixelRatio: 1 });
  const prop = (name: string): never => regl.prop<Record<string, unknown>, string>(name) as never;
  const uniforms = { toEye: prop('toEye'), projection: prop('projection') };
  return {
    regl,
    surface: regl({
      vert: `${PLACE}
        attribute vec3 normal;
        attribute vec4 color;
        varying vec3 facing, paint;
        void main() {
          place();
          facing = normalize((toEye * vec4(normal, 0.0)).xyz);
          paint = color.rgb;
        }`,
      frag: `
        precision mediump float;
        uniform bool isSheet;
        varying vec3 facing, paint;
        void main() {
          vec3 normal = normalize(facing);
          vec3 light = normalize(vec3(-0.45, 0.6, 0.66));
          float diffuse = 0.3 + 0.2 * abs(normal.z) + 0.6 * max(dot(normal, light), 0.0);
          float gloss = pow(max(dot(normal, normalize(light + vec3(0.0, 0.0, 1.0))), 0.0), 40.0);
          vec3 lit = isSheet ? paint * (${SHEET_LIGHT.ambient} + ${SHEET_LIGHT.head} * abs(normal.z)) : paint * diffuse + 0.2 * gloss;
          gl_FragColor = vec4(min(lit, 1.0), 1.0);
        }`,
      attributes: {
        position: { buffer: prop('position'), size: 3 },
        normal: { buffer: prop('normal'), size: 3 },
        color: { buffer: prop('color'), size: 4, normalized: true },
      },
      uniforms: { ...uniforms, isSheet: prop('isSheet') },
      // Behind its own edges.
      polygonOffset: { enable: prop('isSheet'), offset: { factor: 1, units: 2 } },
      elements: prop('triangles'),
      cull: { enable: prop('hidesBack') },
      frontFace: prop('winding'),
    }),
    // Unlit, so that its colours are those of the colour bar.
    slice: regl({
      vert: `${PLACE}
        attribute vec2 corner;
        varying vec2 within;
        void main() { place(); within = corner; }`,
      frag: `
        precision mediump float;
        uniform sampler2D image;
        varying vec2 within;
        void main() { gl_FragColor = texture2D(image, within); }`,
      attributes: { position: prop('corners'), corner: [0, 1, 2, 3].map((corner) => [corner & 1, corner >> 1]) },
      uniforms: { ...uniforms, image: prop('image') },
      // A slice on a wall lies in the plane of the surface's cap there.
      polygonOffset: { enable: true, offset: { factor: -1, units: -2 } },
      primitive: 'triangle strip',
      count: 4,
    }),
    // Each is a little nearer than its centre, or the surface would cut it.
    rings: regl({
      vert: `${PLACE}
        uniform float size;
        void main() { place(); gl_Position.z -= 0.1; gl_PointSize = size; }`,
      frag: `
        precision mediump float;
        void main() {
          float off = abs(length(gl_PointCoord - 0.5) - 0.41);
          if (off > 0.08) discard;
          gl_FragColor = vec4(vec3(1.0 - 0.85 * smoothstep(0.02, 0.07, off)), 1.0);
        }`,
      attributes: { position: prop('centres') },
      uniforms: { ...uniforms, size: prop('size') },
      primitive: 'points',
      count: (_, { centres }) => centres.length / 3,
    }),
    lines: regl({
      vert: `${PLACE} void main() { place(); }`,
      frag: 'precision mediump float; uniform vec3 ink; void main() { gl_FragColor = vec4(ink, 1.0); }',
      attributes: { position: prop('ends') },
      uniforms: { ...uniforms, ink: prop('ink') },
      primitive: 'lines',
      count: (_, { ends }) => ends.length / 3,
    }),
  };
}
