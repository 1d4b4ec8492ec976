import { basename } from 'node:path';
import { InputError } from '#core/errors.ts';
import { isRecord } from '#core/language/parameters/read.ts';
import { decodeText } from '#core/language/text/decode.ts';
import { ALLOYS } from '#core/physics/alloys/index.ts';
import { UNARY_SOURCE, unaryDatabase } from '#core/physics/alloys/unaries.ts';
import { binaryPhases, withInteractions } from '#core/physics/calphad/interactions.ts';
import { type Material, readMaterial } from '#core/physics/calphad/material.ts';
import { requireElements } from '#core/physics/calphad/subsystem.ts';
import { readInteractionTable, TABLE_LIMITS } from '#core/physics/calphad/table.ts';
import { TDB_LIMITS } from '#core/physics/calphad/tdb/commands.ts';
import { readTdb, type TdbFile } from '#core/physics/calphad/tdb/read.ts';
import { parseJsonFile } from '#core/project/case-file.ts';
import { checkOrdinary, exists, readWhole } from '#native/files/storage/files.ts';
import { printWarning } from './command.ts';

const UNARIES = 'unaries';
/** The most characters of comment before the first bracket of a case. */
const JSON_OPENING = 100_000;

export interface DatabaseOptions {
  elements?: string[];
  table?: string;
}

export interface OpenDatabase extends TdbFile {
  source: string;
  /** As asked for; else those of the material, or all that the file has. */
  elements: string[];
}

function ofMaterial({ database, elements, source }: Material): OpenDatabase {
  return { database, defects: [], elements, source };
}

function ofFile(file: TdbFile, source: string): OpenDatabase {
  return { ...file, elements: file.database.elements.map(({ name }) => name), source };
}

function materialIn(bytes: Uint8Array, path: string): Material {
  const stored = parseJsonFile(bytes, path, (value) => value, printWarning);
  if (isRecord(stored) && (stored.material ?? stored.database)) return readMaterial(stored.material ?? stored);
  throw new InputError(path, 'This case has no material.', 'Name a case of the kks model, or a TDB file.');
}

async function find(name: string, { elements }: DatabaseOptions): Promise<OpenDatabase> {
  const isFile = await checkOrdinary(name).then(Boolean, () => false);
  const alloy = ALLOYS.find(({ id }) => id === name.toLowerCase());
  if (!isFile && alloy) return ofMaterial(alloy.material());
  if (!isFile && name === UNARIES) {
    requireElements(unaryDatabase(), elements ?? [], '--elements');
    return ofFile({ database: unaryDatabase(elements), defects: [] }, `Elements from ${UNARY_SOURCE}`);
  }
  if (!(await exists(name))) {
    const remedy = `Name a TDB file, a case file, or one of ${[...ALLOYS.map(({ id }) => id), UNARIES].join(', ')}.`;
    throw new InputError(name, 'There is no such file or library alloy.', remedy);
  }
  const bytes = await readWhole(name, TDB_LIMITS.bytes);
  const text = decodeText(bytes, name, { keepsNuls: true });
  const isJson = /^(\s|\/\/.*\n|\/\*([^*]|\*(?!\/))*\*\/)*\{/.test(text.slice(0, JSON_OPENING));
  return isJson ? ofMaterial(materialIn(bytes, name)) : ofFile(readTdb(text, name), basename(name));
}

export function requirePair({ elements }: OpenDatabase): [string, string] {
  if (elements.length === 2) return [elements[0], elements[1]];
  throw new InputError('--elements', 'Two elements are needed.', 'Name the solvent and then the solute, as in AL,MG.');
}

/** A TDB file, a case or material file, a library alloy or the library's elements, with any table of terms applied. */
export async function openDatabase(name: string, options: DatabaseOptions): Promise<OpenDatabase> {
  const found = await find(name, options);
  const opened = { ...found, elements: options.elements ?? found.elements };
  const { database, elements } = opened;
  requireElements(database, elements, '--elements');
  if (options.table === undefined) return opened;
  const phases = binaryPhases(database, requirePair(opened));
  const [place, warn] = [options.table, printWarning];
  const text = decodeText(await readWhole(place, 2 * TABLE_LIMITS.characters), place, { warn });
  const rows = readInteractionTable(text, { phases, place, warn });
  return { ...opened, database: withInteractions(database, elements, rows) };
}
