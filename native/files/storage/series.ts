import type { Series } from '#core/simulation/solver.ts';
import { damaged } from './failure.ts';
import { readText } from './files.ts';
import { readNewest } from './newer.ts';

export const SERIES_FILE = 'series.csv';
const NOT_FINITE = ['NaN', 'Infinity', '-Infinity'];

/** A number prints with the fewest digits that read back to the same bits. */
export function seriesLine(columns: readonly string[], row: Record<string, number>): string {
  return `${columns.map((name) => row[name] ?? NaN).join(',')}\n`;
}

/** Empty before the first sample. */
export async function readSeries(folder: string): Promise<Series> {
  return (await readNewest(folder, SERIES_FILE, readSeriesFile)) ?? { step: [], time: [] };
}

async function readSeriesFile(path: string): Promise<Series> {
  const [head = '', ...lines] = (await readText(path)).split('\n').filter((line) => line.trim() !== '');
  const cellsOf = (line: string): string[] => line.split(',').map((cell) => cell.trim().replace(/^"(.*)"$/, '$1'));
  const fault = (line: number): Error => damaged(`${path}:${line}`, 'Restore it from a copy, or delete it.');
  const names = cellsOf(head);
  if (names[0] !== 'step' || names[1] !== 'time') throw fault(1);
  const columns = names.map((): number[] => []);
  lines.forEach((line, index) => {
    const cells = cellsOf(line);
    const isNumber = (cell: string): boolean => cell !== '' && (Number.isFinite(+cell) || NOT_FINITE.includes(cell));
    if (cells.length !== names.length || !cells.every(isNumber)) throw fault(index + 2);
    cells.forEach((cell, column) => columns[column].push(Number(cell)));
  });
  return Object.fromEntries(names.map((name, column) => [name, columns[column]]));
}
