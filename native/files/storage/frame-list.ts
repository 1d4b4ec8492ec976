import { basename, dirname } from 'node:path';
import { damaged } from './failure.ts';
import { inside, readText } from './files.ts';
import { HeldError } from './held.ts';
import { catchUp, readNewest } from './newer.ts';

export const FRAME_LIST_FILE = 'fields.pvd';
export const FRAMES_FOLDER = 'frames';

export interface ListedFrame {
  step: number;
  time: number;
  /** Its name within the frames folder. */
  file: string;
}

/** The name of the fields at a step, and that of each rank's file. With one rank they are the same. */
export function imageNames(step: number, ranks: number): { file: string; pieces: string[] } {
  const stem = `step-${String(step).padStart(10, '0')}`;
  if (ranks === 1) return { file: `${stem}.vti`, pieces: [`${stem}.vti`] };
  const pieces = Array.from({ length: ranks }, (_, rank) => `${stem}_${rank + 1}of${ranks}.vti`);
  return { file: `${stem}.pvti`, pieces };
}

export function meshFrameName(step: number): string {
  return imageNames(step, 1).file.replace('.vti', '.vtu');
}

/** Undefined for a name that `imageNames` does not give. */
export function stepOfImage(name: string): number | undefined {
  const match = /^step-(\d{10})(_\d+of\d+)?\.(p?vti|vtu)$/.exec(name);
  return match ? Number(match[1]) : undefined;
}

/** Where to read an image of a run. One that a resume computed again, while the old one was held, is a newer copy. */
export async function imagePath(folder: string, subfolder: string, name: string): Promise<string> {
  const copies = (await catchUp(folder)).filter(
    ({ file }) => dirname(file) === subfolder && stepOfImage(basename(file)) === stepOfImage(name),
  );
  // Its pieces would be a mixture of old and new.
  if (name.endsWith('.pvti') && copies.length > 0) throw new HeldError(await inside(folder, copies[0].file));
  const copy = copies.find(({ file }) => basename(file) === name);
  return copy ? inside(folder, copy.name) : inside(folder, subfolder, name);
}

export function frameListText(frames: readonly ListedFrame[]): string {
  return [
    '<?xml version="1.0"?>',
    '<VTKFile type="Collection" version="1.0" byte_order="LittleEndian">',
    '<Collection>',
    ...frames.map(({ time, file }) => `<DataSet timestep="${time}" part="0" file="${FRAMES_FOLDER}/${file}"/>`),
    '</Collection>',
    '</VTKFile>\n',
  ].join('\n');
}

export async function readFrameList(folder: string): Promise<ListedFrame[]> {
  return (await readNewest(folder, FRAME_LIST_FILE, readListFile)) ?? [];
}

async function readListFile(path: string): Promise<ListedFrame[]> {
  const text = await readText(path);
  if (!text.includes('</VTKFile>')) throw damaged(path);
  return [...text.matchAll(/<DataSet [^<>]*>/g)].map(([entry]) => {
    const file = /file="frames\/([^"]*)"/.exec(entry)?.[1] ?? '';
    const [step, time] = [stepOfImage(file), Number(/timestep="([^"]+)"/.exec(entry)?.[1])];
    if (step === undefined || !Number.isFinite(time)) throw damaged(path);
    return { step, time, file };
  });
}
