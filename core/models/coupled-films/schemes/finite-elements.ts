/*
 * Al-Musawi and Harfash (2024), Eqs. 108 and 109: linear elements with a lumped mass m. With ° for the old level,
 * qᵢ = φᵢ + σᵢ and the blend μ ≤ ½, the energy falls at any step:
 *
 *   m(φᵢ − φᵢ°)/Δt + K_M(φᵢ°) wᵢ = 0
 *   wᵢ = γm⁻¹Kφᵢ + ψ′(φᵢ) − θᵢ[μφᵢ + (1 − μ)φᵢ°] + Dqᵢ(qⱼ² + qⱼ°²)
 */
import { lumpedVolumes } from '#core/numerics/elements/geometry.ts';
import { mixedBlocks, MixedSystem, restoreMass } from '#core/numerics/elements/mixed-system.ts';
import { Space } from '#core/numerics/elements/space.ts';
import { addProduct, type Blocks, combined, diagonalMatrix, partsOf, stacked } from '#core/numerics/linear/sparse.ts';
import { dot, largestMagnitude, sumOf } from '#core/numerics/linear/vectors.ts';
import { atVertices } from '#core/numerics/mesh/mesh.ts';
import { newton, updateBelow } from '#core/numerics/nonlinear/newton.ts';
import { savedArray } from '#core/numerics/solver-state.ts';
import { stepOrHalve } from '#core/numerics/time/step-control.ts';
import type { Scheme, SchemeRun } from '#core/simulation/scheme.ts';
import { type Film, FILM_FIELDS, manufacturedSources, mobilityShare, overlap, ownEnergy, psi } from '../equations.ts';

const [NEWTON_TOLERANCE, LINEAR_TOLERANCE] = [1e-8, 1e-4];
/** The first share of an update that keeps |φ| below 1 is taken. If none does, ψ's parabolas catch the whole of it. */
const DAMPINGS = [1, 1 / 2, 1 / 4, 1 / 8];

/** Views of the unknowns, which are stored as φ₁, w₁, φ₂ and w₂. */
function unknownsOf(state: Float64Array): Record<'phi' | 'w', Float64Array[]> {
  const [phi1, w1, phi2, w2] = partsOf(state, 4);
  return { phi: [phi1, phi2], w: [w1, w2] };
}

export function createFilms(film: Film, { simulation, saved }: SchemeRun): Scheme {
  const { critical, shifts, coupling, gradientEnergy, blend, timeStep } = film;
  const space = new Space(film.domain.mesh());
  const { pattern, stiffness, mesh } = space;
  const volumes = lumpedVolumes(mesh, space.geometry);
  const mass = diagonalMatrix(pattern, volumes);
  const system = new MixedSystem(space, mass, 2);
  const tally = { stepSize: timeStep, newtonIterations: 0, linearIterations: 0, ...saved?.values };
  const start = FILM_FIELDS.flatMap((name) => [
    atVertices(mesh, simulation.initial(name)),
    new Float64Array(space.size),
  ]);
  let solution = saved ? savedArray(saved, 'state') : stacked(...start);

  const integral = (values: Float64Array): number => dot(volumes, values);
  const mean = (values: Float64Array): number => integral(values) / sumOf(volumes);

  /** A step that ends at `time`. */
  function attempt(length: number, time: number): boolean {
    const state = solution.slice();
    const [{ phi, w }, old] = [unknownsOf(state), unknownsOf(solution).phi];
    const flows = old.map((own) =>
      film.degenerate
        ? space.stiffnessWith(space.atPoints(own).map((s) => length * film.mobility * mobilityShare(film, s)))
        : combined(length * film.mobility, stiffness),
    );

    /** The two rows of Newton's system that belong to field i. */
    function rowsOf(i: number, j: number): { blocks: Blocks; sides: Float64Array[] } {
      const [gain, imbalance, byOwn, byOther] = [0, 1, 2, 3].map(() => new Float64Array(space.size));
      phi[i].forEach((s, node) => {
        const [source, bias] = film.manufactured ? manufacturedSources(film, i, mesh.points[3 * node], time) : [0, 0];
        const [qi, qj, before] = [s + shifts[i], phi[j][node] + shifts[j], old[i][node]];
        const repulsion = coupling * (qj * qj + (old[j][node] + shifts[j]) ** 2);
        const concave = critical[i] * (blend * s + (1 - blend) * before);
        gain[node] = volumes[node] * (before - s + length * source);
        imbalance[node] = volumes[node] * (psi(film, s, 1) - concave + repulsion * qi + bias - w[i][node]);
        byOwn[node] = volumes[node] * (psi(film, s, 2) - blend * critical[i] + repulsion);
        byOther[node] = -volumes[node] * 2 * coupling * qi * qj;
      });
      const terms = { flow: flows[i], kappa: gradientEnergy, curvature: diagonalMatrix(pattern, byOwn) };
      const blocks = mixedBlocks({ mass, stiffness }, terms).map((own, row) => {
        const other = [row === 1 ? diagonalMatrix(pattern, byOther) : undefined, undefined];
        return i === 0 ? [...own, ...other] : [...other, ...own];
      });
      addProduct(gain, -1, pattern, flows[i], w[i]);
      addProduct(imbalance, gradientEnergy, pattern, stiffness, phi[i]);
      return { blocks, sides: [gain, imbalance] };
    }

    const curvature = mean(old[0].map((s) => psi(film, s, 2)));
    const solver = system.solverFor({ flow: flows[0], kappa: gradientEnergy, curvature });
    const solve = (update: Float64Array): number => {
      const [rows1, rows2] = [rowsOf(0, 1), rowsOf(1, 0)];
      const rightSide = stacked(...rows1.sides, ...rows2.sides);
      return solver([...rows1.blocks, ...rows2.blocks], rightSide, update, LINEAR_TOLERANCE);
    };
    const damping = (update: Float64Array): number =>
      DAMPINGS.find((share) =>
        unknownsOf(update).phi.every((change, i) => change.every((d, node) => Math.abs(phi[i][node] + share * d) < 1)),
      ) ?? 1;
    const test = updateBelow(NEWTON_TOLERANCE, (update) => Math.max(...unknownsOf(update).phi.map(largestMagnitude)));
    const convergence = newton(state, { solve, damping, test }, tally);
    if (convergence !== 'converged') return false;
    if (!film.manufactured) phi.forEach((own, i) => restoreMass(own, old[i], volumes));
    solution = state;
    return true;
  }

  return {
    advance(step) {
      let time = step * timeStep;
      tally.newtonIterations = tally.linearIterations = 0;
      tally.stepSize = stepOrHalve(timeStep, (length) => {
        const accepted = attempt(length, time + length);
        if (accepted) time += length;
        return accepted;
      });
    },
    observe() {
      const [phi1, phi2] = unknownsOf(solution).phi;
      const [own1, own2] = [phi1, phi2].map((phi, i) => {
        const bulk = integral(phi.map((s) => ownEnergy(film, i, s)));
        return bulk + (gradientEnergy * dot(phi, space.times(stiffness, phi))) / 2;
      });
      const shared = coupling * integral(phi1.map((s, node) => overlap(film, s, phi2[node])));
      return { freeEnergy: own1 + own2 + shared, ...tally, meanPhi1: mean(phi1), meanPhi2: mean(phi2) };
    },
    frame() {
      const [phi1, phi2] = unknownsOf(solution).phi;
      return { mesh, fields: { phi1, phi2 } };
    },
    save: () => ({ values: { ...tally }, arrays: { state: solution } }),
  };
}
