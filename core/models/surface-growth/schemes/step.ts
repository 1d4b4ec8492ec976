/**
 * Garcke and Nürnberg's time step τ on one mesh. M is the lumped mass, S_X the stiffness matrix with the coefficient X,
 * and ° marks the old level, at which ϱ, K and B are taken.
 *
 *   ϑ M (W − W°) + λ M ϱ (Φ − Φ°) + τ S_K W = 0
 *   (ε²ρ/ατ) M (Φ − Φ°) + ε² S_B Φ + M (∂Ψ₊(Φ) − Φ°) ∋ (cΨ ε/α) M ϱ W,   Ψ₊ = Ψ + Φ²/2 being the convex part
 *
 * By their Theorems 4.2 and 4.3, Φ is unique and F falls for any τ. The latter needs ϱ (i), or (ii) with w_D ≤ 0.
 */
import { NodalElements } from '#core/numerics/elements/nodal.ts';
import { combined } from '#core/numerics/linear/sparse.ts';
import { type Edges, type Mesh } from '#core/numerics/mesh/mesh.ts';
import { type SaddleEffort, SchurNewton, shifted, type Unknowns } from '#core/numerics/nonsmooth/schur-newton.ts';
import { type ConvexEnergy, MOST_CYCLES } from '#core/numerics/nonsmooth/tnnmg.ts';
import { LogarithmicWell, QuarticWell, type Well } from '#core/numerics/nonsmooth/wells.ts';
import { conductivityAt, energiesOf, RELEASES, unitOfW } from '../equations.ts';
import type { Problem } from '../problem.ts';
import { LinearisedEllipsoids } from './linearised-ellipsoids.ts';

export class SurfaceStep {
  readonly elements: NodalElements;
  readonly well: Well;
  private readonly problem: Problem;
  private readonly ellipsoids: LinearisedEllipsoids;
  private readonly solver: SchurNewton;
  /** 1 at the vertices where w is held. */
  private readonly held: Uint8Array;
  private conduction: { stiffness: Float64Array; diffusion: Float64Array } | undefined;

  constructor(problem: Problem, mesh: Mesh, edges: () => Edges) {
    const { potential, heldRim } = problem.coefficients;
    this.problem = problem;
    this.elements = new NodalElements(mesh);
    this.well = potential === 'obstacle' ? new LogarithmicWell(0, 1) : new QuarticWell(1);
    this.ellipsoids = new LinearisedEllipsoids(this.elements, problem);
    this.solver = new SchurNewton(this.elements);
    this.held = new Uint8Array(this.elements.size);
    if (!heldRim) return;
    const { ends, opposite } = edges();
    ends.forEach((vertex, place) => (this.held[vertex] |= Number(opposite[place | 1] < 0)));
  }

  solve(old: Unknowns, guess: Unknowns, effort: SaddleEffort): Unknowns | undefined {
    const { elements, held } = this;
    const { coefficients, timeStep, settings, extremes } = this.problem;
    const { problem, kinetics, heatCapacity, latentHeat, release, width, conductivity, crystalConductivity } =
      coefficients;
    const { tolerance } = settings.solver;
    const energy = this.energyFrom(old.u);
    if (problem === 'allen-cahn') {
      effort.cycles = this.solver.inner.minimise(energy, guess.u, tolerance);
      return effort.cycles < MOST_CYCLES ? guess : undefined;
    }
    const toPhase = 1 / (latentHeat * unitOfW(coefficients));
    const [releases, balance] = [new Float64Array(elements.size), new Float64Array(elements.size)];
    for (let node = 0; node < elements.size; node++) {
      if (held[node]) continue;
      releases[node] = -elements.volumes[node] * RELEASES[release].rate(old.u[node]);
      balance[node] = releases[node] * old.u[node] - toPhase * heatCapacity * elements.volumes[node] * old.w[node];
    }
    const reach = toPhase * timeStep * Math.max(conductivity, crystalConductivity);
    if (!this.conduction || conductivity !== crystalConductivity) this.conduction = this.conductionAt(old.u, toPhase);
    const saddle = {
      ...energy,
      coupling: elements.addDiagonal(new Float64Array(elements.mass.length), (node) => releases[node]),
      diffusion: this.conduction.diffusion,
      anchor: reach / elements.volume,
    };
    // Without kinetics a field that is free everywhere could slide at no cost.
    const canSlide = kinetics === 0 && heatCapacity === 0 && !held.includes(1);
    const shift = Math.min(1, (width * extremes.least * this.ellipsoids.leastFactor) / (4 * Math.sqrt(reach)));
    const operator = canSlide ? shifted(saddle, shift) : saddle;
    return this.solver.solve({ ...operator, load: energy.load, balance }, guess, tolerance, effort);
  }

  /** What a step takes from the free energy at the least. */
  dissipation(old: Unknowns, next: Unknowns): number {
    const { elements, conduction } = this;
    const { coefficients, timeStep } = this.problem;
    const { latentHeat, kinetics, width, profileEnergy } = coefficients;
    const friction = elements.lumped(combined(1, next.u, -1, old.u), (change) => change * change);
    const conducted = conduction ? elements.squareIn(conduction.stiffness, next.w) / unitOfW(coefficients) ** 2 : 0;
    return timeStep * conducted + ((latentHeat * kinetics * width) / (profileEnergy * timeStep)) * friction;
  }

  observe({ u: phi, w }: Unknowns): Record<string, number> {
    const { elements } = this;
    const { coefficients } = this.problem;
    const fields = { phi, w, gradientEnergy: this.ellipsoids.energyOf(phi) };
    const { freeEnergy, interfaceEnergy, enthalpy } = energiesOf(coefficients, elements, fields);
    return {
      freeEnergy,
      solidFraction: elements.lumped(phi, (u) => (1 - u) / 2) / elements.volume,
      interfaceEnergy,
      nodes: elements.size,
      ...(coefficients.problem !== 'allen-cahn' && { meanEnthalpy: enthalpy / elements.volume }),
    };
  }

  private energyFrom(old: Float64Array): ConvexEnergy {
    const { elements, well } = this;
    const { coefficients, timeStep } = this.problem;
    const { width, kinetics, tension, ambient, release } = coefficients;
    const friction = (kinetics * width ** 2) / (tension * timeStep);
    const matrix = elements.addDiagonal(
      combined(width ** 2, this.ellipsoids.matrixAt(old)),
      (node) => friction * elements.volumes[node],
    );
    const [load, drive] = [new Float64Array(old.length), unitOfW(coefficients) * ambient];
    for (let node = 0; node < load.length; node++)
      load[node] = elements.volumes[node] * ((1 + friction) * old[node] + drive * RELEASES[release].rate(old[node]));
    return { matrix, load, well };
  }

  /** S_K, and the matrix of the heat equation, in which a held vertex stands alone. */
  private conductionAt(phi: Float64Array, toPhase: number): NonNullable<SurfaceStep['conduction']> {
    const { elements, held } = this;
    const { coefficients, timeStep } = this.problem;
    const { cells } = elements.mesh;
    const meanIn = (cell: number): number =>
      (phi[cells[3 * cell]] + phi[cells[3 * cell + 1]] + phi[cells[3 * cell + 2]]) / 3;
    const stiffness = elements.stiffnessWith((cell) => conductivityAt(coefficients, meanIn(cell)));
    const diffusion = combined(toPhase * timeStep, stiffness);
    elements.addDiagonal(diffusion, (node) => toPhase * coefficients.heatCapacity * elements.volumes[node]);
    const { starts, columns } = elements.pattern;
    for (let node = 0; node < held.length; node++) {
      for (let slot = starts[node]; slot < starts[node + 1]; slot++)
        if (columns[slot] !== node && (held[node] || held[columns[slot]])) diffusion[slot] = 0;
    }
    return { stiffness, diffusion };
  }
}
