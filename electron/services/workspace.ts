import { mkdir } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { z } from 'zod';
import { explained } from '#native/files/storage/failure.ts';
import { inside, jsonText, readJson, writeWhole } from '#native/files/storage/files.ts';
import { Turns } from './turns.ts';

const SETTINGS_FOLDER = '.liquidus';

export function defaultWorkspace(): string {
  return process.env.LIQUIDUS_WORKSPACE || join(homedir(), 'Liquidus');
}

/** The folder in which new projects are made, with the app's own small files. */
export class Workspace {
  readonly folder: string;
  private readonly turns = new Turns();

  constructor(folder: string) {
    this.folder = resolve(folder);
  }

  async create(): Promise<void> {
    await mkdir(this.folder, { recursive: true }).catch((error) => Promise.reject(explained(error, this.folder)));
  }

  /** Undefined when it is absent or damaged: none of these files holds anything that cannot be made again. */
  read<T>(name: string, schema: z.ZodType<T>): Promise<T | undefined> {
    return this.turns.take(name, () => this.readNow(name, schema));
  }

  update<T>(name: string, schema: z.ZodType<T>, change: (stored: T | undefined) => T): Promise<void> {
    return this.turns.take(name, async () => {
      const value = change(await this.readNow(name, schema));
      await mkdir(await inside(this.folder, SETTINGS_FOLDER), { recursive: true });
      await writeWhole(await this.pathOf(name), jsonText({ format: 1, value }));
    });
  }

  private pathOf(name: string): Promise<string> {
    return inside(this.folder, SETTINGS_FOLDER, `${name}.json`);
  }

  private async readNow<T>(name: string, schema: z.ZodType<T>): Promise<T | undefined> {
    try {
      return (await readJson(await this.pathOf(name), z.object({ value: schema }))).value;
    } catch {
      return undefined;
    }
  }
}
