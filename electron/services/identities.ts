import { z } from 'zod';
import { exists, inside, jsonText, namesIn, readJson, readText, writeWhole } from '#native/files/storage/files.ts';
import { RECORD_FILE } from '#native/files/storage/record.ts';

/* The ids of a project are `case-1`, `run-2` and so on. None is given twice, or what names it would change its subject. */

export const FOLDERS = { case: 'cases', run: 'runs', figure: 'figures', sweep: 'sweeps' } as const;
export type Kind = keyof typeof FOLDERS;

const LEDGER_FILE = 'last-ids.json';
const ledgerSchema = z.looseObject({ format: z.literal(1), last: z.record(z.string(), z.int().min(0).max(1e9)) });

/** Who may name an id of each kind. A sweep's runs are `sweep-1-run-2`. */
const REFERRERS: Record<Kind, Kind[]> = { case: ['sweep', 'run'], run: ['figure'], figure: [], sweep: ['figure'] };

function highest(kind: Kind, ids: readonly string[]): number {
  const pattern = new RegExp(`^${kind}-(\\d{1,9})\\b`);
  return ids.reduce((most, id) => Math.max(most, Number(pattern.exec(id)?.[1] ?? 0)), 0);
}

async function highestPresent(project: string, kind: Kind): Promise<number> {
  const folders = kind === 'sweep' ? [FOLDERS.sweep, FOLDERS.run] : [FOLDERS[kind]];
  const names = await Promise.all(folders.map(async (folder) => namesIn(await inside(project, folder))));
  return highest(kind, names.flat());
}

/** Projects from before the ledger may name what has been deleted. Their text is searched, so damaged files count too. */
async function highestNamed(project: string, kind: Kind): Promise<number> {
  let most = 0;
  for (const referrer of REFERRERS[kind]) {
    for (const name of await namesIn(await inside(project, FOLDERS[referrer]))) {
      const parts = [FOLDERS[referrer], name, ...(referrer === 'run' ? [RECORD_FILE] : [])];
      const text = await inside(project, ...parts)
        .then(readText)
        .catch(() => '');
      const named = [...text.matchAll(/"(?:run|caseId)"\s*:\s*"([^"]*)"/g)].map(([, id]) => id);
      most = Math.max(most, highest(kind, named));
    }
  }
  return most;
}

/** A damaged ledger is begun anew, from what the project holds and names. */
async function readLedger(project: string): Promise<Record<string, number>> {
  const path = await inside(project, LEDGER_FILE);
  if (!(await exists(path))) return {};
  return (await readJson(path, ledgerSchema).catch(() => undefined))?.last ?? {};
}

async function writeLedger(project: string, last: Record<string, number>): Promise<void> {
  await writeWhole(await inside(project, LEDGER_FILE), jsonText({ format: 1, last }));
}

/** Enters the ids that the project holds, so that they stay taken once they are deleted. */
export async function enterPresentIds(project: string): Promise<void> {
  const last = await readLedger(project);
  const raised: Record<string, number> = {};
  for (const kind of Object.keys(FOLDERS) as Kind[]) {
    const present = await highestPresent(project, kind);
    if (present > (last[kind] ?? 0)) raised[kind] = present;
  }
  if (Object.keys(raised).length > 0) await writeLedger(project, { ...last, ...raised });
}

/** An id that this project has never had. Calls for one project must take turns. */
export async function takeId(project: string, kind: Kind): Promise<string> {
  const last = await readLedger(project);
  const number = 1 + Math.max(last[kind] ?? 0, await highestPresent(project, kind), await highestNamed(project, kind));
  await writeLedger(project, { ...last, [kind]: number });
  return `${kind}-${number}`;
}
