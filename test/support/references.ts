import { existsSync } from 'node:fs';
import { resolve } from 'node:path';

/**
 * A file of others that may not be shipped, in the folder that LIQUIDUS_REFERENCES names. Without the variable it is
 * undefined, and the tests that need it are skipped.
 */
export function referenceFile(name: string): string | undefined {
  const folder = process.env.LIQUIDUS_REFERENCES;
  if (!folder) return undefined;
  const path = resolve(folder, name);
  if (!existsSync(path)) throw new Error(`LIQUIDUS_REFERENCES has no ${name}. Add it, or unset the variable.`);
  return path;
}
