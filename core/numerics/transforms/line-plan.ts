/*
 * The transforms of modes.ts as data, for any back end. Two real lines are the parts of one complex line, which goes
 * through Cooley and Tukey's transform in place. One more sweep, which mixes modes k and −k, tells the two apart.
 */
import { cellCount } from '#core/language/grid/grid.ts';
import type { ButterflyKind } from './butterflies.ts';
import { cosinePlace, type Way } from './modes.ts';

/** Larger butterflies would not fit in a processor's registers. */
const RADICES = [8, 4, 2, 3, 5, 7, 11, 13];
/** With fewer lines most lanes of a vector are idle, and a plan is larger than the field. */
const LEAST_LINES = 4;

/** One butterfly, applied all along a line. */
export interface Sweep {
  kind: ButterflyKind;
  /** For each application in turn: the places of its ports. */
  places: number[];
  /** For each application in turn: the real and imaginary parts of its factors. */
  factors: number[];
}

/** Entry n of a line is put at `entries[n]`, the sweeps are made, and entry n of the result is found at `exits[n]`. */
export interface LinePlan {
  entries: number[];
  sweeps: Sweep[];
  exits: number[];
}

/** Their product is the length, less any larger prime factors. */
function radicesOf(length: number): number[] {
  const radix = RADICES.find((candidate) => length % candidate === 0);
  return radix ? [radix, ...radicesOf(length / radix)] : [];
}

/** Whether the transform along an axis can be planned, and gains by it. */
export function suitsPlan(cells: readonly number[], axis: number): boolean {
  return cellCount(cells) >= LEAST_LINES * cells[axis] && cellCount(radicesOf(cells[axis])) === cells[axis];
}

/** Where term n must start, for the modes to end in their natural order. */
function digitsReversed(n: number, radices: readonly number[]): number {
  let [place, rest] = [0, n];
  for (const radix of radices.toReversed()) [place, rest] = [place * radix + (rest % radix), Math.floor(rest / radix)];
  return place;
}

/** Each joins `radix` transforms of length `span` into one. */
function fourierSweeps(length: number, radices: readonly number[]): Sweep[] {
  let span = 1;
  return radices.map((radix) => {
    const sweep: Sweep = { kind: { form: span === 1 ? 'plain' : 'twiddled', ports: radix }, places: [], factors: [] };
    for (let start = 0; start < length; start += span * radix) {
      for (let k = 0; k < span; k++) {
        for (let port = 0; port < radix; port++) {
          const angle = (2 * Math.PI * k * port) / (span * radix);
          sweep.places.push(start + k + port * span);
          if (span > 1 && port > 0) sweep.factors.push(Math.cos(angle), -Math.sin(angle));
        }
      }
    }
    span *= radix;
    return sweep;
  });
}

/** Mode k becomes `own` times itself plus `other` times mode −k. Where these are one mode, both ports store the same. */
function mixingSweep(places: readonly number[], weights: (k: number) => { own: number[]; other: number[] }): Sweep {
  const sweep: Sweep = { kind: { form: 'mixing', ports: 2 }, places: [], factors: [] };
  for (let k = 0; 2 * k <= places.length; k++) {
    const back = (places.length - k) % places.length;
    const [first, second] = [weights(k), weights(back)];
    sweep.places.push(places[k], places[back]);
    sweep.factors.push(...first.own, ...first.other, ...second.other, ...second.own);
  }
  return sweep;
}

/** The length must have no prime factor above 13. */
export function linePlanOf(length: number, isPeriodic: boolean, way: Way): LinePlan {
  const radices = radicesOf(length);
  const natural = Array.from({ length }, (_, n) => n);
  const reversed = natural.map((n) => digitsReversed(n, radices));
  const fourier = fourierSweeps(length, radices);
  const quarterWave = (k: number): number[] => [Math.cos, Math.sin].map((wave) => wave((Math.PI * k) / (2 * length)));
  if (isPeriodic || way === 'forward') {
    const scale = way === 'forward' ? 0.5 / length : 0.5;
    const separation = mixingSweep(natural, (k) => {
      const [cosine, sine] = (isPeriodic ? [1, -1] : quarterWave(k)).map((part) => scale * part);
      return { own: [cosine, -sine], other: [cosine, sine] };
    });
    const entries = isPeriodic ? reversed : natural.map((n) => reversed[cosinePlace(n, length)]);
    return { entries, sweeps: [...fourier, separation], exits: natural };
  }
  const union = mixingSweep(reversed, (k) => {
    const [cosine, sine] = quarterWave(k);
    return { own: [cosine, sine], other: k === 0 ? [0, 0] : [sine, -cosine] };
  });
  // The inverse Fourier transform is the forward one read backwards.
  const exits = natural.map((n) => (length - cosinePlace(n, length)) % length);
  return { entries: reversed, sweeps: [union, ...fourier], exits };
}
