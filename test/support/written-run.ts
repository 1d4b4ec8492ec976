import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { slicesOf, wholeBox } from '#core/language/grid/grid.ts';
import { prepareCase } from '#core/project/case.ts';
import { FRAME_LIST_FILE, frameListText, FRAMES_FOLDER, imageNames } from '#native/files/storage/frame-list.ts';
import { writeRecord } from '#native/files/storage/record.ts';
import { createRun } from '#native/files/storage/run-folder.ts';
import { writeImage } from '#native/files/storage/vti-write.ts';

/** Writes the folder of a finished run that was never solved. `samplesAt(field, box, time)` gives its fields. */
export async function writeRun(folder, settings, times, samplesAt) {
  const { grid, fields } = prepareCase(settings);
  const record = await createRun(folder, settings, { targetStep: times.length - 1 });
  const [box, names] = [wholeBox(grid.cells), fields.map(({ name }) => name)];
  const frames = times.map((time, step) => ({ step, time, file: imageNames(step, 1).file }));
  await mkdir(join(folder, FRAMES_FOLDER));
  for (const { step, time, file } of frames) {
    const parts = names.flatMap((name) => slicesOf(box, 2 ** 22).map((part) => [name, part]));
    const next = async () => samplesAt(...parts.shift(), time);
    await writeImage(join(folder, FRAMES_FOLDER, file), { step, time, grid, box }, names, next);
  }
  await writeFile(join(folder, FRAME_LIST_FILE), frameListText(frames));
  const { step, time } = frames.at(-1);
  await writeRecord(folder, { ...record, status: 'completed', step, time, frames: frames.length });
}
