import { z } from 'zod';
import type { ImagePiece, StoredArray } from './vti-header.ts';

const axes = <T extends z.ZodType>(entry: T): z.ZodArray<T> => z.array(entry).min(1).max(3);
const wall = z.enum(['mirror', 'periodic', 'fixed']);
const corner = z.tuple([z.int().min(0), z.int().min(0), z.int().min(0)]);
export const momentSchema = z.object({
  step: z.int().min(0),
  time: z.number(),
  grid: z.object({
    cells: axes(z.int().positive()),
    spacing: axes(z.number().positive()),
    origin: axes(z.number()),
    walls: axes(z.tuple([wall, wall])),
  }),
});
const pieceSchema = momentSchema.extend({ box: z.object({ from: corner, to: corner }) });

const unescaped = (text: string): string => text.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(Number(code)));

/** Throws on anything but a header of ours. */
export function parseImageHeader(text: string): ImagePiece & { arrays: StoredArray[] } {
  const piece = pieceSchema.parse(JSON.parse(/<!-- liquidus (.{1,2000}) -->/.exec(text)?.[1] ?? ''));
  const entries = text.matchAll(/<DataArray type="(Float32|Float64)" Name="([^"]*)" format="appended" offset="(\d+)"/g);
  const arrays = [...entries].map(([, type, name, offset]) => ({
    name: unescaped(name),
    type: type as StoredArray['type'],
    offset: Number(offset),
  }));
  return { ...piece, arrays };
}

/** Plain names only, so that no piece lies in another folder. */
export function pieceNamesIn(parallelText: string): string[] {
  return [...parallelText.matchAll(/Source="([\w-]+\.vti)"/g)].map(([, name]) => name);
}
