import { combined } from '../linear/sparse.ts';
import { addScaled } from '../linear/vectors.ts';
import { savedArray, type SolverState } from '../solver-state.ts';

/** Of the polynomial. Empirical: a higher one saves no iterations. */
const DEGREE = 2;

/** Foretells the end of a time step by the polynomial through the latest states, as a start for Newton's method. */
export class Trend {
  /** The divided differences that end at the latest state, from the first order on. */
  private differences: Float64Array[] = [];
  /** How far each of them reaches back in time. */
  private reaches: number[] = [];

  /** Of a checkpoint that holds none, it starts afresh. */
  constructor(saved?: SolverState) {
    if (!saved?.arrays.trendReaches) return;
    this.reaches = [...savedArray(saved, 'trendReaches')];
    this.differences = this.reaches.map((_, order) => savedArray(saved, `trend${order + 1}`));
  }

  /** Undefined before the first step. */
  after(length: number, latest: Float64Array): Float64Array | undefined {
    if (this.differences.length === 0) return undefined;
    const guess = latest.slice();
    let weight = length;
    this.differences.forEach((difference, order) => {
      addScaled(guess, weight, difference);
      weight *= length + this.reaches[order];
    });
    return guess;
  }

  record(length: number, before: Float64Array, after: Float64Array): void {
    const older = [before, ...this.differences];
    this.reaches = [0, ...this.reaches].slice(0, DEGREE).map((reach) => reach + length);
    let newer = after;
    this.differences = this.reaches.map(
      (reach, order) => (newer = combined(1 / reach, newer, -1 / reach, older[order])),
    );
  }

  /** Arrays for a checkpoint, whose names begin with `trend`. */
  save(): SolverState['arrays'] {
    if (this.reaches.length === 0) return {};
    const differences = this.differences.map((difference, order) => [`trend${order + 1}`, difference]);
    return { trendReaches: Float64Array.from(this.reaches), ...Object.fromEntries(differences) };
  }
}
