import { mkdir } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { z } from 'zod';
import { codeOf, explained } from '#native/files/storage/failure.ts';
import { exists, inside, jsonText, namesIn, readJson } from '#native/files/storage/files.ts';
import { isRunFolder, readRecord } from '#native/files/storage/record.ts';

export const PROJECT_FILE = 'project.json';
const projectSchema = z.looseObject({ format: z.literal(1), title: z.string(), created: z.string() });
export type ProjectFile = z.infer<typeof projectSchema>;

export function newProjectText(title: string): string {
  return jsonText({ format: 1, title, created: new Date().toISOString() });
}

/** A run's folder, as it comes back from a cluster, opens as a project too. */
export async function isProjectFolder(folder: string): Promise<boolean> {
  return (await exists(join(folder, PROJECT_FILE))) || isRunFolder(folder);
}

export async function readProjectFile(folder: string): Promise<ProjectFile> {
  const path = await inside(folder, PROJECT_FILE);
  if ((await exists(path)) || !(await isRunFolder(folder))) return readJson(path, projectSchema);
  const { title, created } = await readRecord(folder);
  return { format: 1, title: title || basename(folder), created };
}

/** A folder name that every system takes. */
export function slugOf(title: string): string {
  const slug = title
    .normalize('NFC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, '-');
  const short = [...slug].slice(0, 50).join('').replace(/^-|-$/g, '');
  return /^(con|prn|aux|nul|com\d|lpt\d|)$/.test(short) ? `project${short && '-'}${short}` : short;
}

/** Makes a folder under the first name that is free, and returns that name. */
export async function claimFolder(parent: string, nameFor: (attempt: number) => string): Promise<string> {
  for (let attempt = 1; ; attempt++) {
    try {
      await mkdir(join(parent, nameFor(attempt)));
      return nameFor(attempt);
    } catch (error) {
      if (codeOf(error) !== 'EEXIST') throw explained(error, parent);
    }
  }
}

/** The names in a folder but the hidden ones, with `run-2` before `run-10`. */
export async function visibleNames(folder: string): Promise<string[]> {
  const { compare } = new Intl.Collator('en', { numeric: true });
  return (await namesIn(folder)).filter((name) => !name.startsWith('.')).sort(compare);
}
