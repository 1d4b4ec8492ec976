import { A1 } from '#core/physics/solidification/free-growth.ts';
import type { Film } from '../film.ts';
import type { Chart } from './chart.ts';

/** A cell is in the interface while φ is this far from both 0 and 1. */
const TAIL = 1e-4;
/** The cells beside the interface that are stepped too. */
const HALO = 2;
const MOST_STEPS = 8;

/** The steps for which a band may stay: too few for a front at the full undercooling to cross its halo. */
export function bandSteps({ coupling, undercooling, width, spacing, timeStep }: Film): number {
  const speed = (coupling * undercooling) / (A1 * width);
  return Math.max(1, Math.min(MOST_STEPS, Math.floor((HALO * spacing) / (speed * timeStep))));
}

/** The cells of a chart that are stepped, marked by 1. The others keep their values. */
export function bandOf(chart: Chart, phi: Float64Array): Uint8Array {
  const { side } = chart;
  const band = new Uint8Array(phi.length);
  const firsts = Int32Array.from({ length: side }, (_, j) => chart.firstInRow(j));
  for (let j = 0; j < side; j++) {
    for (let i = 0, from = -1; i <= side; i++) {
      const isInside = i < side && Math.abs(phi[i + side * j] - 0.5) < 0.5 - TAIL;
      if (isInside && from < 0) from = i;
      if (isInside || from < 0) continue;
      for (let row = Math.max(0, j - HALO); row <= Math.min(side - 1, j + HALO); row++) {
        const start = side * row;
        band.fill(1, start + Math.max(firsts[row], from - HALO), start + Math.min(side - firsts[row], i + HALO));
      }
      from = -1;
    }
  }
  return band;
}

/** A band in the forms that a step loops over. */
export interface Work {
  /** The first cell of each stretch of the band, and the one after its last. */
  cells: Int32Array;
  /** The same for the cells whose upper face along Y bounds a cell of the band. */
  faces: Int32Array;
  /** The places in the chart's `vertices` of those that the band changes. */
  links: Int32Array;
  count: number;
  /** The fewest cells between the band and a side of the chart. */
  clearance: number;
}

/** Where either of two cells, `shift` apart, is in the band. */
function stretchesOf(band: Uint8Array, shift: number): Int32Array {
  const ends: number[] = [];
  let isIn = 0;
  for (let cell = 0; cell < band.length - shift; cell++) {
    if ((band[cell] | band[cell + shift]) === isIn) continue;
    ends.push(cell);
    isIn ^= 1;
  }
  return new Int32Array(ends);
}

export function workOf({ side, bases }: Chart, band: Uint8Array): Work {
  const cells = stretchesOf(band, 0);
  const links: number[] = [];
  for (let link = 0; link < bases.length; link++) {
    const base = bases[link];
    if (band[base] | band[base + 1] | band[base + side] | band[base + side + 1]) links.push(link);
  }
  let [count, clearance] = [0, side];
  for (let at = 0; at < cells.length; at += 2) {
    const row = Math.floor(cells[at] / side);
    count += cells[at + 1] - cells[at];
    clearance = Math.min(clearance, row, side - 1 - row, cells[at] % side, side - (cells[at + 1] % side));
  }
  return { cells, faces: stretchesOf(band, side), links: new Int32Array(links), count, clearance };
}
