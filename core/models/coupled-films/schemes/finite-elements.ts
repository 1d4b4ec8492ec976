import { atVertices, type MeshFields } from '#core/numerics/mesh/mesh.ts';
import type { SolverState } from '#core/numerics/solver-state.ts';
import { entropyTerm } from '#core/physics/potentials/potential.ts';
import type { Scheme, SchemeRun } from '#core/simulation/scheme.ts';
import { type Film, FILM_FIELDS, manufacturedSources } from '../equations.ts';
import { lumpedVolumes } from '#core/numerics/elements/geometry.ts';
import { newton, withRetry } from '#core/numerics/nonlinear/newton.ts';
import { Space } from '#core/numerics/elements/space.ts';
import { addProduct, combined, diagonalMatrix, partsOf, stacked } from '#core/numerics/linear/sparse.ts';
import { addScaled, dot, largestMagnitude } from '#core/numerics/linear/vectors.ts';
import { sumOf } from '#core/models/cahn-hilliard/schemes/adaptive-mesh.ts';
import { MixedSystem, restoreMass } from '#core/numerics/elements/mixed-system.ts';

const NEWTON_TOLERANCE = 1e-8;
const LEAST_MOBILITY = 1e-6;

/** ψ/θ = ½[(1 + s) ln(1 + s) + (1 − s) ln(1 − s)], or a derivative. */
const mixing = (s: number, order: number): number =>
  (entropyTerm(1 + s, order) + (order === 1 ? -1 : 1) * entropyTerm(1 - s, order)) / 2;

/** Al-Musawi and Harfash's scheme: linear elements with a lumped mass, whose energy falls at any step. */
class Films implements Scheme {
  private readonly film: Film;
  private readonly space: Space;
  private readonly volumes: Float64Array;
  private readonly mass: Float64Array;
  private readonly system: MixedSystem;
  private readonly tally: { stepSize: number; newtonIterations: number; linearIterations: number };
  /** φ₁, w₁, φ₂ and w₂. */
  private solution: Float64Array;

  constructor(film: Film, { simulation, saved }: SchemeRun) {
    const space = (this.space = new Space(film.domain.mesh()));
    this.film = film;
    this.volumes = lumpedVolumes(space.mesh, space.geometry);
    this.mass = diagonalMatrix(space.pattern, this.volumes);
    this.system = new MixedSystem(space, this.mass, 2);
    this.tally = { stepSize: film.timeStep, newtonIterations: 0, linearIterations: 0, ...saved?.values };
    const start = FILM_FIELDS.flatMap((name) => [
      atVertices(space.mesh, simulation.initial(name)),
      new Float64Array(space.size),
    ]);
    this.solution = (saved?.arrays.state as Float64Array | undefined) ?? stacked(...start);
  }

  advance(step: number): void {
    let time = step * this.film.timeStep;
    this.tally.newtonIterations = this.tally.linearIterations = 0;
    this.tally.stepSize = withRetry(
      (length) => this.attempt(length, time + length) && Boolean((time += length)),
      this.film.timeStep,
    );
  }

  observe(): Record<string, number> {
    const { space, volumes } = this;
    const { temperature, critical, shifts, coupling, gradientEnergy } = this.film;
    const [first, , second] = partsOf(this.solution, 4);
    const own = [first, second].map(
      (phi, field) =>
        dot(
          volumes,
          phi.map((s) => temperature * mixing(s, 0) + (critical[field] * (1 - s * s)) / 2),
        ) +
        (gradientEnergy * dot(phi, space.times(space.stiffness, phi))) / 2,
    );
    const shared =
      coupling *
      dot(
        volumes,
        first.map((s, i) => ((s + shifts[0]) * (second[i] + shifts[1])) ** 2),
      );
    return {
      freeEnergy: own[0] + own[1] + shared,
      ...this.tally,
      meanPhi1: dot(volumes, first) / sumOf(volumes),
      meanPhi2: dot(volumes, second) / sumOf(volumes),
    };
  }

  frame(): MeshFields {
    const [phi1, , phi2] = partsOf(this.solution, 4);
    return { mesh: this.space.mesh, fields: { phi1, phi2 } };
  }

  save(): SolverState {
    return { values: { ...this.tally }, arrays: { state: this.solution } };
  }

  private attempt(length: number, time: number): boolean {
    const { space, film, volumes, tally } = this;
    const [state, update] = [this.solution.slice(), new Float64Array(this.solution.length)];
    const [now, old] = [partsOf(state, 4), partsOf(this.solution, 4)];
    const mobilityAt = (s: number): number =>
      length * film.mobility * (film.degenerate ? Math.max(LEAST_MOBILITY, 1 - s * s) : 1);
    const flows = [old[0], old[2]].map((phi) => space.stiffnessWith(space.atPoints(phi).map(mobilityAt)));
    const flow = dot(flows[0], space.stiffness) / dot(space.stiffness, space.stiffness);
    const curvature =
      dot(
        volumes,
        old[0].map((s) => film.temperature * mixing(s, 2)),
      ) / sumOf(volumes);
    const solve = this.system.solverFor({ flow, kappa: film.gradientEnergy, curvature });
    const converged = newton(() => {
      const rows = [0, 1].map((field) => this.rowsOf(field, now, old, flows[field], { length, time }));
      const iterations = solve(
        rows.flatMap(({ blocks }) => blocks),
        stacked(...rows.flatMap(({ sides }) => sides)),
        update,
        1e-4,
      );
      if (iterations === Infinity) return NaN;
      tally.newtonIterations++;
      tally.linearIterations += iterations;
      const [first, , second] = partsOf(update, 4);
      const isInside = (share: number): boolean =>
        [first, second].every((change, field) => change.every((d, i) => Math.abs(now[2 * field][i] + share * d) < 1));
      const share = [1, 1 / 2, 1 / 4, 1 / 8].find(isInside) ?? 1;
      addScaled(state, share, update);
      return Math.max(largestMagnitude(first), largestMagnitude(second));
    }, NEWTON_TOLERANCE);
    if (!converged) return false;
    if (!film.manufactured) for (const part of [0, 2]) restoreMass(now[part], old[part], volumes);
    this.solution = state;
    return true;
  }

  /** The two rows of Newton's system that belong to one field. */
  private rowsOf(
    field: number,
    now: Float64Array[],
    old: Float64Array[],
    flow: Float64Array,
    { length, time }: { length: number; time: number },
  ): { blocks: (Float64Array | undefined)[][]; sides: Float64Array[] } {
    const {
      film,
      volumes,
      mass,
      space: { pattern, stiffness, mesh },
    } = this;
    const { temperature, critical, shifts, coupling, gradientEnergy, blend } = film;
    const [phi, w, before, other, otherBefore] = [
      now[2 * field],
      now[2 * field + 1],
      old[2 * field],
      now[2 - 2 * field],
      old[2 - 2 * field],
    ];
    const [gain, imbalance, own, cross] = [0, 1, 2, 3].map(() => new Float64Array(phi.length));
    phi.forEach((s, i) => {
      const [source, bias] = film.manufactured ? manufacturedSources(film, field, mesh.points[3 * i], time) : [0, 0];
      const [q, r] = [s + shifts[field], other[i] + shifts[1 - field]];
      const weight = coupling * (r * r + (otherBefore[i] + shifts[1 - field]) ** 2);
      gain[i] = volumes[i] * (before[i] - s + length * source);
      imbalance[i] =
        volumes[i] *
        (temperature * mixing(s, 1) -
          critical[field] * (blend * s + (1 - blend) * before[i]) +
          weight * q +
          bias -
          w[i]);
      own[i] = volumes[i] * (temperature * mixing(s, 2) - blend * critical[field] + weight);
      cross[i] = -volumes[i] * 2 * coupling * q * r;
    });
    const ofOwn = [
      [mass, flow],
      [combined(-gradientEnergy, stiffness, -1, diagonalMatrix(pattern, own)), mass],
    ];
    const ofOther = [
      [undefined, undefined],
      [diagonalMatrix(pattern, cross), undefined],
    ];
    return {
      blocks: ofOwn.map((row, index) => (field === 0 ? [...row, ...ofOther[index]] : [...ofOther[index], ...row])),
      sides: [addProduct(gain, -1, pattern, flow, w), addProduct(imbalance, gradientEnergy, pattern, stiffness, phi)],
    };
  }
}

export function createFilms(film: Film, run: SchemeRun): Scheme {
  return new Films(film, run);
}
