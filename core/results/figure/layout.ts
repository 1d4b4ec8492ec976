import { InputError } from '#core/errors.ts';
import { type Drawing, type Item, POINTS_PER_MM, type Rect } from './display.ts';
import type { Figure } from './document.ts';
import { plain, type Rich, type Typesetter } from './text.ts';

export interface Margins {
  left: number;
  right: number;
  top: number;
  bottom: number;
}

export const NO_MARGINS: Margins = { left: 0, right: 0, top: 0, bottom: 0 };

export type Size = Pick<Rect, 'width' | 'height'>;

/** A panel with its data loaded, ready to be drawn at any size. */
export interface Panel {
  /** Height over width, where the content must not be stretched. */
  aspect?: number;
  /** The room that axes and colour bars take around a plot of this size. */
  margins(plot: Size): Margins;
  draw(plot: Rect): Item[];
}

export interface Entry {
  panel: Panel;
  span: number;
  title: Rich;
}

export interface Layout extends Drawing {
  /** All the room of each panel, for choosing one with the pointer. */
  slots: Rect[];
}

/** In ems. */
const GAP = { column: 1.4, row: 1.1, edge: 0.3, heading: 1.55 };
const CHART_ASPECT = 0.72;
/** A row is no taller than this many times the width of its slots, and no flatter for a chart. */
const ROW_ASPECT = { most: 1.5, least: 0.45 };
const SMALLEST_PLOT_EMS = 3;

interface Cell extends Entry {
  index: number;
  column: number;
  x: number;
  width: number;
  size: Size;
  margins: Margins;
}

function rowsOf(entries: readonly Entry[], columns: number, width: number, em: number): Cell[][] {
  const pitch = (width - 2 * GAP.edge * em + GAP.column * em) / columns;
  const rows: Cell[][] = [];
  let column = columns;
  for (const [index, entry] of entries.entries()) {
    const span = Math.min(entry.span, columns);
    if (column + span > columns) {
      rows.push([]);
      column = 0;
    }
    const slot = span * pitch - GAP.column * em;
    const size = { width: slot * 0.8, height: slot * 0.8 * (entry.panel.aspect ?? CHART_ASPECT) };
    const x = GAP.edge * em + column * pitch;
    rows.at(-1)!.push({ ...entry, span, index, column, x, width: slot, size, margins: NO_MARGINS });
    column += span;
  }
  return rows;
}

/** Axes line up down a column. A picture without axes, or beside a far wider margin, keeps its room. */
function alignMargins(cells: readonly Cell[], em: number): void {
  for (const cell of cells) cell.margins = cell.panel.margins(cell.size);
  for (const cell of cells) {
    const below = cells.filter((other) => other.column === cell.column);
    const widest = (side: 'left' | 'right'): number => {
      const own = cell.margins[side];
      return own && Math.max(...below.map((other) => other.margins[side]).filter((room) => room < own + 2.5 * em));
    };
    cell.margins = { ...cell.margins, left: widest('left'), right: widest('right') };
  }
}

/** Pictures of a like shape get one height, which is that of their row. Charts take it too. */
function sizeRow(row: readonly Cell[], em: number): void {
  const room = ({ width, margins }: Cell): number => width - margins.left - margins.right;
  if (row.some((cell) => room(cell) < SMALLEST_PLOT_EMS * em)) {
    const remedy = 'Widen the figure, or use fewer columns or a smaller font.';
    throw new InputError('width', 'The panels are too narrow for their labels.', remedy);
  }
  const tallest = ROW_ASPECT.most * Math.min(...row.map((cell) => cell.width));
  const pictures = row.flatMap((cell) =>
    cell.panel.aspect ? [Math.min(room(cell) * cell.panel.aspect, tallest)] : [],
  );
  const charts = row.filter((cell) => !cell.panel.aspect).map((cell) => room(cell) / Math.sqrt(cell.span));
  const chartHeight = charts.length ? Math.min(...charts) * (pictures.length ? ROW_ASPECT.least : CHART_ASPECT) : 0;
  const tall = pictures.filter((own) => own > 0.6 * Math.max(...pictures));
  const height = Math.max(chartHeight, tall.length > 0 ? Math.min(...tall) : 0);
  for (const cell of row) {
    const { aspect } = cell.panel;
    const width = aspect ? Math.min(room(cell), height / aspect) : room(cell);
    cell.size = { width, height: aspect ? width * aspect : height };
  }
}

function letterOf(style: Figure['letters'], index: number): string {
  const letter = String.fromCharCode(97 + index);
  return { '(a)': `(${letter})`, a: letter, A: letter.toUpperCase(), none: '' }[style];
}

function headingOf(cell: Cell, letter: string, plot: Rect, baseline: number, type: Typesetter): Item[] {
  const mark = plain(letter, 'bold');
  const x = Math.max(plot.x, cell.x + (letter ? type.width(mark) + 0.5 * type.size : 0));
  return [
    type.place(mark, cell.x, baseline),
    type.place(cell.title, x, baseline, { maxWidth: cell.x + cell.width - x }),
  ].filter((item) => item.runs.length > 0);
}

/** Fills rows from the left. The width is the figure's own, and the height follows from the panels. */
export function layOut(figure: Figure, entries: readonly Entry[], type: Typesetter): Layout {
  const [width, em] = [figure.width * POINTS_PER_MM, type.size];
  const rows = rowsOf(entries, Math.max(1, Math.min(figure.columns, entries.length)), width, em);
  // Ticks depend on the size of a plot, and its size on their labels.
  for (let pass = 0; pass < 3; pass++) {
    alignMargins(rows.flat(), em);
    for (const row of rows) sizeRow(row, em);
  }
  const letters = entries.length > 1 ? figure.letters : 'none';
  const [items, slots]: [Item[], Rect[]] = [[], []];
  let y = GAP.edge * em;
  for (const row of rows) {
    const headed = letters !== 'none' || row.some((cell) => type.width(cell.title) > 0);
    const top = Math.max(headed ? GAP.heading * em : 0, ...row.map((cell) => cell.margins.top));
    const height = top + Math.max(...row.map((cell) => cell.size.height + cell.margins.bottom));
    for (const cell of row) {
      const plot = { x: cell.x + cell.margins.left, y: y + top, ...cell.size };
      items.push(...cell.panel.draw(plot), ...headingOf(cell, letterOf(letters, cell.index), plot, y + 0.9 * em, type));
      slots.push({ x: cell.x, y, width: cell.width, height });
    }
    y += height + GAP.row * em;
  }
  return { title: figure.title, width, height: Math.max(em, y + (GAP.edge - GAP.row) * em), items, slots };
}
