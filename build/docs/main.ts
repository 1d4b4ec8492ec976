// Writes the generated pages of the manual: npm run docs -- [RESULTS.json]
// RESULTS.json is the output of "liquidus validate --full --json".
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { writeWhole } from '#native/files/storage/files.ts';
import { noticesPage } from './notices.ts';
import { settingsPage } from './settings.ts';
import { validationPage } from './validation.ts';

const DOCS = join(import.meta.dirname, '../../docs');
const readJson = async <T>(path: string): Promise<T> => JSON.parse(await readFile(path, 'utf8'));
const [results] = process.argv.slice(2);

await writeWhole(join(DOCS, 'models.md'), settingsPage());
await writeWhole(
  join(DOCS, '../THIRD-PARTY-NOTICES.md'),
  noticesPage(await readJson(join(DOCS, '../package-lock.json'))),
);
if (results) await writeWhole(join(DOCS, 'validation.md'), validationPage(await readJson(results)));
