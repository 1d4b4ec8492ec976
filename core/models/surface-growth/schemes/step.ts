import { type Edges, type Mesh } from '#core/numerics/mesh/mesh.ts';
import type { Coefficients, Problem } from '../problem.ts';
import { Elements } from '#core/numerics/elements/nodal.ts';
import { type SaddleEffort, SchurNewton, type Unknowns } from '#core/numerics/nonsmooth/schur-newton.ts';
import { type ConvexEnergy, MOST_CYCLES } from '#core/numerics/nonsmooth/tnnmg.ts';
import { LogarithmicWell, QuarticWell, type Well } from '#core/numerics/nonsmooth/wells.ts';
import { combined } from '#core/numerics/linear/sparse.ts';
import { InterfaceForm } from './linearised-ellipsoids.ts';

/** ϱ, and its integral from −1. */
const RELEASES: Record<Coefficients['release'], Record<'rate' | 'total', (phi: number) => number>> = {
  even: { rate: () => 0.5, total: (phi) => (1 + phi) / 2 },
  linear: { rate: (phi) => (1 - phi) / 2, total: (phi) => 1 - (1 - phi) ** 2 / 4 },
  peaked: {
    rate: (phi) => (15 / 16) * (1 - phi * phi) ** 2,
    total: (phi) => 0.5 + (15 / 16) * (phi - (2 * phi ** 3) / 3 + phi ** 5 / 5),
  },
};

/** The solver's w is the model's w − w_D times this, with the phase equation divided by α/ε. */
export const unitOfW = ({ profileEnergy, width, tension }: Coefficients): number => (profileEnergy * width) / tension;

/** Garcke and Nürnberg's time step on one mesh. All masses are lumped. */
export class SurfaceStep {
  readonly elements: Elements;
  readonly well: Well;
  private readonly problem: Problem;
  private readonly form: InterfaceForm;
  private readonly solver: SchurNewton;
  /** 1 at the vertices where w is held. */
  private readonly held: Uint8Array;
  private conduction: { stiffness: Float64Array; diffusion: Float64Array } | undefined;

  constructor(problem: Problem, mesh: Mesh, edges: () => Edges) {
    const { potential, heldRim } = problem.coefficients;
    this.problem = problem;
    this.elements = new Elements(mesh);
    this.well = potential === 'obstacle' ? new LogarithmicWell(0, 1) : new QuarticWell(1);
    this.form = new InterfaceForm(this.elements, problem);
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
    const saddle = {
      energy,
      coupling: elements.addDiagonal(new Float64Array(elements.mass.length), (node) => releases[node]),
      diffusion: this.conductionAt(old.u, toPhase).diffusion,
      balance,
      anchor: reach / elements.volume,
    };
    // Without kinetics a field that is free everywhere could slide at no cost.
    if (kinetics > 0 || heatCapacity > 0 || held.includes(1))
      return this.solver.solve(saddle, guess, tolerance, effort);
    const shift = Math.min(1, (width * extremes.least * this.form.leastFactor) / (4 * Math.sqrt(reach)));
    return this.solver.solveShifted(saddle, shift, guess, tolerance, effort);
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
    const { problem, potential, width, tension, latentHeat, heatCapacity, ambient, release, profileEnergy } =
      coefficients;
    const unit = unitOfW(coefficients);
    const bulk = elements.lumped(phi, (u) => (potential === 'obstacle' ? (1 - u * u) / 2 : (1 - u * u) ** 2 / 4));
    const interfaceEnergy = (width * this.form.energyOf(phi) + bulk / width) / profileEnergy;
    const latent = latentHeat * elements.lumped(phi, RELEASES[release].total);
    const thermal = (heatCapacity / 2) * elements.lumped(w, (own) => (own / unit) ** 2);
    const heat = heatCapacity * elements.lumped(w, (own) => ambient + own / unit);
    return {
      freeEnergy: thermal + latentHeat * tension * interfaceEnergy - ambient * latent,
      solidFraction: elements.lumped(phi, (u) => (1 - u) / 2) / elements.volume,
      interfaceEnergy,
      nodes: elements.size,
      ...(problem !== 'allen-cahn' && { meanEnthalpy: (heat + latent) / elements.volume }),
    };
  }

  private energyFrom(old: Float64Array): ConvexEnergy {
    const { elements, well } = this;
    const { coefficients, timeStep } = this.problem;
    const { width, kinetics, tension, ambient, release } = coefficients;
    const friction = (kinetics * width ** 2) / (tension * timeStep);
    const matrix = elements.addDiagonal(
      combined(width ** 2, this.form.matrixAt(old)),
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
    const { conductivity, crystalConductivity, heatCapacity } = this.problem.coefficients;
    if (this.conduction && conductivity === crystalConductivity) return this.conduction;
    const { cells } = elements.mesh;
    const stiffness = elements.stiffnessWith((cell) => {
      const mean = (phi[cells[3 * cell]] + phi[cells[3 * cell + 1]] + phi[cells[3 * cell + 2]]) / 3;
      return conductivity + ((crystalConductivity - conductivity) * (1 - Math.max(-1, Math.min(1, mean)))) / 2;
    });
    const diffusion = combined(toPhase * this.problem.timeStep, stiffness);
    elements.addDiagonal(diffusion, (node) => toPhase * heatCapacity * elements.volumes[node]);
    const { starts, columns } = elements.pattern;
    for (let node = 0; node < held.length; node++) {
      for (let slot = starts[node]; slot < starts[node + 1]; slot++)
        if (columns[slot] !== node && (held[node] || held[columns[slot]])) diffusion[slot] = 0;
    }
    return (this.conduction = { stiffness, diffusion });
  }
}
