import Papa from 'papaparse';

export type Cell = string | number | null | undefined;

/** Papa Parse's own test for a formula misses one that has a line break in it. */
const FORMULA = /^[=+\-@\t\r]/;

/** Quoted where needed. Text that a spreadsheet would run as a formula gets an apostrophe before it. */
export function csvLine(cells: readonly Cell[], delimiter = ','): string {
  return Papa.unparse([cells], { delimiter, escapeFormulae: FORMULA });
}

export function csvText(rows: readonly (readonly Cell[])[], delimiter = ','): string {
  return rows.map((cells) => `${csvLine(cells, delimiter)}\r\n`).join('');
}
