import { InputError } from '#core/errors.ts';
import { BinaryPhase, type PhaseCurve, type Point, ROUGHLY, SAMPLING_ERROR } from './binary-phase.ts';
import { standardPhases } from './compose.ts';
import { type Database, isLiquid } from './database.ts';
import { heightAbove, lowerHull } from './hull.ts';
import { requireElements, requirePhase } from './subsystem.ts';
import { commonTangent, intercept, type Tangent } from './tangent.ts';

/** J/mol. A phase must undercut a tangent by this much to replace it. */
const UNDERCUT = 1e-6;
const MAX_PHASES = 100;

/** One end of a tie line. */
export interface PhaseState {
  phase: string;
  liquid: boolean;
  x: number;
}

/** The stable states at one temperature, from left to right: fields[i] and fields[i + 1] meet in tangents[i]. */
export interface Isotherm {
  tangents: Tangent[];
  fields: { curve: PhaseCurve; from: number; to: number }[];
}

export interface Equilibrium {
  /** J per mole of atoms. */
  gibbs: number;
  /** Of the solvent and the solute; NaN inside a compound, where they are not determined. */
  potentials: [number, number];
  phases: (PhaseState & { fraction: number })[];
}

export function stateOf({ curve, x, y }: Pick<Point, 'curve' | 'x' | 'y'>): PhaseState {
  const { model } = curve.phase;
  return { phase: model.nameAt(y), liquid: isLiquid(model.phase), x };
}

/** Whether the hull may leave the curve between two neighbouring points of one phase. */
function mayBeGap(left: Point, right: Point): boolean {
  const { curve } = left;
  if (curve.phase.freedom > 1) {
    const width = right.x - left.x;
    const mu = (right.g - left.g) / width;
    return width > 0.005 && curve.relax(right, mu, ROUGHLY).x - curve.relax(left, mu, ROUGHLY).x > 0.2 * width;
  }
  const next = curve.points.find(({ x }) => x > left.x + 1e-9);
  return next !== undefined && next.x < right.x - 1e-9;
}

/**
 * A phase that is about to form inside another's field, as at a congruent point, can dip below it between samples.
 * This gives the two points at which their tangents are parallel, where the phase comes near.
 */
function closestApproach(envelope: readonly Point[], hull: readonly Point[]): Point[] {
  const heights = envelope.map((point) => heightAbove(hull, point));
  const least = Math.min(...heights);
  let guest = envelope[heights.indexOf(least)];
  const after = hull.findIndex(({ x }) => x > guest.x);
  const host = hull[after - 1]?.curve;
  const inField = host && host === hull[after].curve && host !== guest.curve && host.phase.freedom === 1;
  if (!inField || least > SAMPLING_ERROR.line || guest.x < 1e-3 || guest.x > 0.999) return [];
  for (let round = 0; round < 4; round++) guest = guest.curve.relax(guest, host.at(guest.x).mu, ROUGHLY);
  const { y, x, g } = host.at(guest.x);
  return guest.g < g ? [guest, { y, x, g, curve: host }] : [];
}

/** Databases often hold one phase under two names, which would make every point a tie. */
function withoutTwins(curves: PhaseCurve[]): PhaseCurve[] {
  const same = ({ points }: PhaseCurve, other: PhaseCurve): boolean =>
    points.length === other.points.length &&
    points.every(({ x, g }, at) => Math.abs(g - other.points[at].g) < 1e-7 && Math.abs(x - other.points[at].x) < 1e-12);
  return curves.filter((curve, index) => !curves.slice(0, index).some((other) => same(curve, other)));
}

/** Two elements and the phases that compete. */
export class BinarySystem {
  readonly database: Database;
  readonly elements: readonly string[];
  readonly phases: BinaryPhase[];

  /** Without `names`, every standard phase that is sound takes part. */
  constructor(database: Database, elements: readonly string[], names?: readonly string[]) {
    requireElements(database, elements, 'elements');
    const chosen = [...new Set(names ?? standardPhases(database, elements))];
    if (chosen.length === 0 || chosen.length > MAX_PHASES) {
      const cause = `${elements.join(' and ')} have ${chosen.length} usable phases.`;
      throw new InputError('phases', cause, `Choose from 1 to ${MAX_PHASES}; "liquidus thermo check" lists them.`);
    }
    // An ordered phase describes its disordered part as well.
    const covered = chosen.map((name) => requirePhase(database, name, elements).disorderedPart);
    this.database = database;
    this.elements = elements;
    this.phases = chosen
      .map((name) => new BinaryPhase(database, name, elements))
      .filter(({ name }) => !covered.includes(name));
  }

  /** The global minimum at every composition: the hull of samples, refined until no phase undercuts a tie line. */
  isotherm(temperature: number): Isotherm {
    const curves = withoutTwins(this.phases.map((phase) => phase.at(temperature)));
    const rough = lowerHull(curves.flatMap((curve) => curve.hull));
    const near = (point: Point): boolean => heightAbove(rough, point) < SAMPLING_ERROR.grid;
    const rivals = curves.filter((curve) => curve.hull.some(near));
    const envelopes = rivals.map((curve) => curve.envelope(near));
    let hull = lowerHull(envelopes.flat());
    hull = lowerHull([...hull, ...envelopes.flatMap((envelope) => closestApproach(envelope, hull))]);
    let tangents: Tangent[] = [];
    for (let round = 0; round < 12; round++) {
      tangents = [];
      const better: Point[] = [];
      for (let index = 1; index < hull.length; index++) {
        const [left, right] = [hull[index - 1], hull[index]];
        if (left.curve === right.curve && !mayBeGap(left, right)) continue;
        const tangent = commonTangent(left, right);
        if (!tangent && left.curve === right.curve) continue;
        const line = tangent ?? { left, right, mu: (right.g - left.g) / (right.x - left.x) };
        const level = intercept(line.left, line.mu) - UNDERCUT;
        const lower = rivals.flatMap((curve) => curve.undercutting(line.mu, level));
        if (lower.length > 0) better.push(...lower, line.left, line.right);
        else if (tangent && !tangents.some((other) => isSameTangent(other, tangent))) tangents.push(tangent);
      }
      if (better.length === 0) break;
      hull = lowerHull([...hull, ...better, ...tangents.flatMap(({ left, right }) => [left, right])]);
    }
    tangents.sort((a, b) => a.mu - b.mu);
    const fields = [...tangents, undefined].map((after, index) => {
      const before = tangents[index - 1] as Tangent | undefined;
      const { curve } = after?.left ?? before?.right ?? hull[0];
      return { curve, from: before?.right.x ?? hull[0].x, to: after?.left.x ?? hull[hull.length - 1].x };
    });
    return { tangents, fields };
  }

  equilibrium(temperature: number, x: number): Equilibrium {
    const { tangents, fields } = this.isotherm(temperature);
    const tangent = tangents.find(({ left, right }) => left.x < x && x < right.x);
    if (tangent) {
      const { left, right, mu } = tangent;
      const share = (x - left.x) / (right.x - left.x);
      const base = intercept(left, mu);
      const phases = [
        { ...stateOf(left), fraction: 1 - share },
        { ...stateOf(right), fraction: share },
      ];
      return { gibbs: base + mu * x, potentials: [base, base + mu], phases };
    }
    const curve = fields.find(({ from, to }) => x >= from - 1e-12 && x <= to + 1e-12)?.curve;
    if (!curve) throw new InputError('x', `No phase reaches the composition ${x}.`, 'Include more phases.');
    const { g, mu, y } = curve.at(x);
    const phases = [{ ...stateOf({ curve, x, y }), fraction: 1 }];
    return { gibbs: g, potentials: [g - mu * x, g + mu * (1 - x)], phases };
  }
}

function isSameTangent(a: Tangent, b: Tangent): boolean {
  return Math.abs(a.left.x - b.left.x) + Math.abs(a.right.x - b.right.x) < 1e-3 * (a.right.x - a.left.x);
}
