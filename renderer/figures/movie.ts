import {
  BufferTarget,
  CanvasSource,
  getFirstEncodableVideoCodec,
  Mp4OutputFormat,
  Output,
  QUALITY_VERY_HIGH,
  type VideoCodec,
  WebMOutputFormat,
} from 'mediabunny';
import { InputError } from '#core/errors.ts';
import type { Figure } from '#core/results/figure/document.ts';
import { call } from '../state/call.ts';
import { pngBlob } from './preview.ts';

export interface MovieRequest {
  project: string;
  figure: Figure;
  /** The simulated time of each picture. */
  moments: readonly number[];
  format: 'mp4' | 'webm';
  /** The longer side, in pixels. */
  pixels: number;
  framesPerSecond: number;
}

/** The most widely played first. */
const CODECS: Record<MovieRequest['format'], VideoCodec[]> = {
  mp4: ['avc', 'vp9', 'av1'],
  webm: ['vp9', 'vp8', 'av1'],
};
const BORDER = 0.015;

/** Codecs want even sides. */
const even = (length: number): number => 2 * Math.ceil(length / 2);

/** The figure at each moment, as a video file. `advance` is told of each picture, and returns false to give up. */
export async function encodeMovie(
  request: MovieRequest,
  advance: (done: number) => boolean,
): Promise<Uint8Array | undefined> {
  const { project, figure, moments, format, pixels, framesPerSecond } = request;
  const last = await call('figures.preview', { project, figure, pixels: 200, moment: moments.at(-1) });
  for (const { panel, cause, remedy } of last.problems) throw new InputError(`Panel ${panel + 1}`, cause, remedy);
  const border = Math.round(BORDER * pixels);
  const scale = (pixels - 2 * border) / Math.max(last.width, last.height);
  const [width, height] = [last.width, last.height].map((side) => Math.min(pixels, even(side * scale + 2 * border)));
  const codec = await getFirstEncodableVideoCodec(CODECS[format], { width, height });
  if (!codec)
    throw new InputError(
      '',
      `This computer cannot encode ${format} at that size.`,
      'Choose the other format, or a smaller size.',
    );

  const canvas = new OffscreenCanvas(width, height);
  const context = canvas.getContext('2d')!;
  const container = format === 'mp4' ? new Mp4OutputFormat({ fastStart: 'in-memory' }) : new WebMOutputFormat();
  const output = new Output({ format: container, target: new BufferTarget() });
  const source = new CanvasSource(canvas, { codec, bitrate: QUALITY_VERY_HIGH });
  output.addVideoTrack(source, { frameRate: framesPerSecond });
  await output.start();
  try {
    for (const [index, moment] of moments.entries()) {
      const bitmap = await createImageBitmap(
        pngBlob(await call('figures.preview', { project, figure, pixels: Math.round(last.width * scale), moment })),
      );
      const fit = Math.min(1, (height - border) / bitmap.height);
      context.fillStyle = '#ffffff';
      context.fillRect(0, 0, width, height);
      context.drawImage(bitmap, border, border, bitmap.width * fit, bitmap.height * fit);
      bitmap.close();
      await source.add(index / framesPerSecond, 1 / framesPerSecond);
      if (!advance(index + 1)) return undefined;
    }
    await output.finalize();
    return new Uint8Array(output.target.buffer!);
  } finally {
    if (output.state === 'started') await output.cancel();
  }
}
