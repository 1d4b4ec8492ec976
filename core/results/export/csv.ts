import { strToU8 } from 'fflate';
import { csvLine } from '#core/language/text/csv.ts';
import { toSignificant } from '#core/language/text/numbers.ts';
import { joinBytes } from './arrays.ts';

/** Numbers, or one text for every row. */
export type Column = readonly [heading: string, cells: ArrayLike<number> | string];

const ROWS_IN_A_PIECE = 1 << 15;

function writerOf(cells: Column[1]): (row: number) => string {
  if (typeof cells === 'string') {
    const text = csvLine([cells]);
    return () => text;
  }
  // Nine digits bring a single-precision number back exactly.
  return cells instanceof Float32Array ? (row) => String(toSignificant(cells[row], 9)) : (row) => String(cells[row]);
}

export function csvOf(columns: readonly Column[], withHeadings = true): Uint8Array {
  const rows = Math.max(...columns.map(([, cells]) => (typeof cells === 'string' ? 0 : cells.length)));
  const writers = columns.map(([, cells]) => writerOf(cells));
  const pieces = withHeadings ? [strToU8(`${csvLine(columns.map(([heading]) => heading))}\n`)] : [];
  for (let start = 0; start < rows; start += ROWS_IN_A_PIECE) {
    const lines = Array.from({ length: Math.min(ROWS_IN_A_PIECE, rows - start) }, (_, row) => {
      return writers.map((write) => write(start + row)).join(',');
    });
    pieces.push(strToU8(`${lines.join('\n')}\n`));
  }
  return joinBytes(pieces);
}
