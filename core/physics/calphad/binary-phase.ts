import { InputError } from '#core/errors.ts';
import { type Database, GAS_CONSTANT, placeOf } from './database.ts';
import { lowerHull } from './hull.ts';
import { type CurvePoint, Minimiser, type State } from './minimiser.ts';
import { type Energy, PhaseModel } from './phase-model.ts';
import { endMemberCount, Samples } from './samples.ts';

const BINARY_PHASE_LIMITS = { siteFractions: 24, endMembers: 1024, terms: 600 };
/** The slope and curvature diverge at the ends of a range, so they are taken this far inside. */
const MARGIN = 1e-13;
/** A tolerance on site fractions that settles the energy to well under a joule. */
export const ROUGHLY = 3e-3;
/** J/mol. How far the best sample may lie above a minimum, along one site fraction and on a grid of several. */
export const SAMPLING_ERROR = { line: 300, grid: 6000 };

/** The Gibbs energy of a phase at one temperature, in J per mole of atoms, against the solute's mole fraction. */
export interface Curve {
  range: [number, number];
  /** Internal site fractions are minimised out. An x beyond the range is taken as the nearest end. */
  at(x: number): CurvePoint;
}

export interface Point extends State {
  curve: PhaseCurve;
}

/** A phase of two elements: the solvent, then the solute. */
export class BinaryPhase {
  readonly name: string;
  readonly model: PhaseModel;
  readonly samples: Samples;
  readonly minimiser: Minimiser;
  readonly range: [number, number];
  /** How many site fractions are independent. */
  readonly freedom: number;
  readonly isCompound: boolean;
  /** Whether four or more sublattices are alike, as where fcc or bcc orders in several ways. */
  readonly ordersFourfold: boolean;

  constructor(database: Database, name: string, elements: readonly string[]) {
    const model = (this.model = new PhaseModel(database, name, elements));
    const { siteFractions, endMembers, terms } = BINARY_PHASE_LIMITS;
    const termCount = Object.values(model.terms).reduce((sum, { products }) => sum + products.length, 0);
    if (model.sites.length > siteFractions || endMemberCount(model) > endMembers || termCount > terms) {
      const cause = `The phase has over ${siteFractions} site fractions, ${endMembers} end members or ${terms} terms.`;
      throw new InputError(placeOf(model.phase, name), cause, 'Use a simpler description, or leave it out.');
    }
    this.name = name;
    this.samples = new Samples(model);
    this.minimiser = new Minimiser(model);
    this.range = [this.samples.x[0], this.samples.x[this.samples.x.length - 1]];
    this.freedom = model.sites.length - model.sublattices.length;
    this.isCompound = this.range[1] - this.range[0] < 1e-9;
    const [first, ...others] = model.phase.sublattices.map(
      ({ sites, constituents }) => `${sites} ${constituents.toSorted()}`,
    );
    this.ordersFourfold = first.includes(',') && others.filter((shape) => shape === first).length >= 3;
  }

  at(temperature: number): PhaseCurve {
    return new PhaseCurve(this, this.model.at(temperature));
  }
}

export class PhaseCurve implements Curve {
  readonly phase: BinaryPhase;
  readonly energy: Energy;
  readonly range: [number, number];
  private sampled: Point[] | undefined;
  private convex: Point[] | undefined;
  private refined: Point[] | undefined;

  constructor(phase: BinaryPhase, energy: Energy) {
    this.phase = phase;
    this.energy = energy;
    this.range = phase.range;
  }

  /** The samples, in order of x. With internal freedom they lie on or above the curve. */
  get points(): Point[] {
    if (this.sampled) return this.sampled;
    const { samples } = this.phase;
    const energies = samples.energies(this.energy);
    return (this.sampled = samples.y.map((y, index) => ({ y, x: samples.x[index], g: energies[index], curve: this })));
  }

  /** The lower convex hull of the samples. */
  get hull(): Point[] {
    return (this.convex ??= lowerHull(this.points));
  }

  /** One of each fully ordered state. Near a first-order transition their valleys are too narrow for the samples. */
  private get superstructures(): Point[] {
    if (!this.phase.ordersFourfold) return [];
    const [from, to] = this.range;
    const ordered = this.points.filter(
      ({ x, y }) => x > from && x < to && y.every((share) => share === 0 || share === 1),
    );
    return [...new Map(ordered.map((point) => [`${point.x.toFixed(6)} ${point.g.toFixed(3)}`, point])).values()];
  }

  /** Points that lie under the line of slope `mu` which meets x = 0 at `level`, one for each valley that has any. */
  undercutting(mu: number, level: number): Point[] {
    const height = ({ g, x }: State): number => g - mu * x - level;
    const { freedom } = this.phase;
    const isValley = (point: Point, index: number, all: Point[]): boolean =>
      height(point) < SAMPLING_ERROR.line &&
      [all[index - 1], all[index + 1]].every((other) => !other || height(other) >= height(point));
    const starts = freedom > 1 ? [...this.nearest(height), ...this.superstructures] : this.points.filter(isValley);
    return starts.map((start) => this.relax(start, mu)).filter((point) => height(point) < 0);
  }

  /** The lowest point known, and the lowest that is well apart from it. */
  private nearest(height: (point: Point) => number): Point[] {
    const known = (this.refined ?? this.hull).filter((point) => height(point) < SAMPLING_ERROR.grid);
    const [best, ...others] = known.sort((a, b) => height(a) - height(b));
    const apart = others.find(({ x }) => Math.abs(x - best.x) > 0.08);
    return [best, apart].filter((point) => point !== undefined);
  }

  /** The point of slope `mu` that is reached downhill from `start`. */
  relax(start: State, mu: number, tolerance?: number): Point {
    const { y, x, g } =
      this.phase.freedom === 0 ? start : this.phase.minimiser.atSlope(this.energy, start.y, mu, tolerance);
    return { y, x, g, curve: this };
  }

  /** The sample that a line of slope `mu` meets first, from below. */
  lowestSample(mu: number): Point {
    let best = this.points[0];
    for (const point of this.points) if (point.g - mu * point.x < best.g - mu * best.x) best = point;
    return best;
  }

  /** Where a line of slope `mu` first touches the curve. */
  touch(mu: number): Point {
    return this.relax(this.lowestSample(mu), mu);
  }

  /** Points on the curve itself, along its convex envelope. `wanted` can spare the work on some samples. */
  envelope(wanted: (sample: Point) => boolean = () => true): Point[] {
    const { hull } = this;
    if (this.phase.freedom < 2) return hull;
    if (hull.length === 1) return [this.touch(0)];
    const relaxed = hull.slice(1).flatMap((right, index) => {
      const left = hull[index];
      const mu = (right.g - left.g) / (right.x - left.x);
      const starts = right.x - left.x > 0.1 || index === 0 ? [left, right] : [right];
      return starts.filter(wanted).map((start) => this.relax(start, mu, ROUGHLY));
    });
    // The ends of the range have freedom too, such as the thermal vacancies of a pure element.
    const steep = 40 * GAS_CONSTANT * this.energy.temperature;
    const ends = [hull.slice(0, 2), hull.slice(-2).reverse()].flatMap(([end, next]) => {
      const mu = (next.g - end.g) / (next.x - end.x) + Math.sign(end.x - next.x) * steep;
      return wanted(end) ? this.relax(end, mu, ROUGHLY) : [];
    });
    const ordered = this.superstructures.map(({ x, y }) => ({
      ...this.phase.minimiser.atComposition(this.energy, y, x),
      curve: this,
    }));
    return (this.refined = lowerHull([...hull, ...relaxed, ...ends, ...ordered]));
  }

  at(x: number): CurvePoint & State {
    const { minimiser, freedom, isCompound, samples } = this.phase;
    if (isCompound) return { ...this.touch(0), mu: NaN, curvature: Infinity };
    const inside = Math.max(this.range[0] + MARGIN, Math.min(this.range[1] - MARGIN, x));
    const starts = freedom === 1 ? [this.onlyState(inside, samples.y[0])] : this.startsNear(inside);
    const found = starts.map((start) => minimiser.atComposition(this.energy, start, inside));
    return found.reduce((best, state) => (state.g < best.g - 1e-9 ? state : best));
  }

  /** With one mixing sublattice of two constituents, x fixes the site fractions. */
  private onlyState(x: number, template: Float64Array): Float64Array {
    const { sites, sublattices } = this.phase.model;
    const excess = sites.map(({ amounts, atoms }) => amounts[1] - x * atoms);
    const [a, b] = sublattices.find((group) => group.length === 2) ?? [];
    const rest = excess.reduce((sum, own, index) => (index === a || index === b ? sum : sum + own), 0);
    const y = template.slice();
    y[a] = (rest + excess[b]) / (excess[b] - excess[a]);
    y[b] = (rest + excess[a]) / (excess[a] - excess[b]);
    return y;
  }

  /** The ends of the envelope over x, and the best samples near it: different valleys may hold the minimum. */
  private startsNear(x: number): Float64Array[] {
    const { hull } = this;
    const above = hull.findIndex((point, index) => index > 0 && point.x >= x);
    const [left, right] = [hull[above - 1], hull[above]];
    const mu = (right.g - left.g) / (right.x - left.x);
    const cost = (point: Point): number => point.g - mu * point.x + 2e5 * (point.x - x) ** 2;
    const near = this.points.toSorted((a, b) => cost(a) - cost(b)).slice(0, 4);
    return [...new Set([left, right, ...near, ...this.superstructures])].map((point) => point.y);
  }
}
