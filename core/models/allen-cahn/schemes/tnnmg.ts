/**
 * The four time schemes of Gräser, Kornhuber and Sack 2013. With u° the old field, M and K the mass and stiffness
 * matrices, mᵢ = ∫λᵢ and G(u) = ∫γ(∇u)²/2, a step τ minimises their functional, divided by ε:
 *
 *   J(v) = Q(v) + (c/2) vᵀMv − b vᵀMu° + Σ mᵢ Φ(vᵢ)/ε²
 *
 *   NONLIN (3.1), NONLINSEMI (3.4):   Q = G(v)
 *   LIN (4.2), LINSEMI (4.5):         Q = ∇G(u°)·v + (λ/2) (v − u°)ᵀK(v − u°)
 *   c = 1/τ − 1/ε² and b = 1/τ; in the SEMI schemes, c = 1/τ and b = 1/τ + 1/ε²
 */
import { NodalElements } from '#core/numerics/elements/nodal.ts';
import { combined } from '#core/numerics/linear/sparse.ts';
import { largestMagnitude } from '#core/numerics/linear/vectors.ts';
import { bodiesOf } from '#core/numerics/measure/components.ts';
import { boxMesh, cubesMesh } from '#core/numerics/mesh/shapes.ts';
import { GradientEnergy } from '#core/numerics/nonsmooth/gradient-energy.ts';
import { MOST_CYCLES, notConverged, Tnnmg } from '#core/numerics/nonsmooth/tnnmg.ts';
import { clampTo, LogarithmicWell } from '#core/numerics/nonsmooth/wells.ts';
import type { SolverState } from '#core/numerics/solver-state.ts';
import { wulffArea } from '#core/physics/anisotropy/shapes.ts';
import { type Scheme, type SchemeRun, startingField } from '#core/simulation/scheme.ts';
import { type EnergyTerms, freeEnergy, grainShare } from '../equations.ts';
import type { Problem } from '../problem.ts';

function elementsOf({ grid, settings: { domain } }: Problem): NodalElements {
  const box = { ...grid, cells: domain.cells };
  const dimensions = domain.cells.length;
  // The shapes repeat with each cube's six tetrahedra, each square's two triangles, or each interval.
  return dimensions === 3 ? new NodalElements(cubesMesh(box), 6) : new NodalElements(boxMesh(box), dimensions);
}

export class TnnmgScheme implements Scheme, EnergyTerms {
  readonly state: { phi: Float64Array; previous: Float64Array };
  readonly elements: NodalElements;
  readonly gradient: GradientEnergy;
  readonly well: LogarithmicWell;
  private readonly tally = { cycles: 0, dissipated: 0 };
  private readonly problem: Problem;
  private readonly solver: Tnnmg;
  /** c M + λK, and b M + λK, which acts on the old field. */
  private readonly matrix: Float64Array;
  private readonly history: Float64Array;
  private readonly wulffArea: number;

  constructor(problem: Problem, { simulation, saved }: SchemeRun) {
    const { settings, anisotropy, timeStep, isLinearised, isSemiImplicit, stabilisation } = problem;
    const concave = settings.parameters.width ** -2;
    const elements = elementsOf(problem);
    const phi = clampTo(1, startingField(simulation, 'phi'));
    const withMass = (factor: number): Float64Array =>
      combined(factor, elements.mass, isLinearised ? stabilisation : 0, elements.stiffness);
    [this.problem, this.elements] = [problem, elements];
    this.state = { phi, previous: phi.slice() };
    Object.assign(this.tally, saved?.values);
    this.solver = new Tnnmg(elements);
    this.gradient = new GradientEnergy(elements, anisotropy, 1);
    this.well = new LogarithmicWell(settings.parameters.temperature * concave, concave);
    this.matrix = withMass(1 / timeStep - (isSemiImplicit ? 0 : concave));
    this.history = withMass(1 / timeStep + (isSemiImplicit ? concave : 0));
    this.wulffArea = wulffArea(anisotropy);
  }

  save(): SolverState {
    return { values: { ...this.tally }, arrays: {} };
  }

  advance(): void {
    const { elements, gradient, matrix, well, tally } = this;
    const { settings, timeStep, isLinearised } = this.problem;
    const { phi, previous } = this.state;
    const load = elements.times(this.history, phi);
    if (isLinearised) gradient.subtractSlopes(phi, load);
    const guess = clampTo(1, combined(2, phi, -1, previous));
    const energy = { matrix, load, well, gradient: isLinearised ? undefined : gradient };
    tally.cycles = this.solver.minimise(energy, guess, settings.solver.tolerance);
    if (tally.cycles === MOST_CYCLES) throw notConverged();
    const change = elements.squareIn(elements.mass, combined(1, guess, -1, phi));
    tally.dissipated += (settings.parameters.width / (2 * timeStep)) * change;
    previous.set(phi);
    phi.set(guess);
  }

  observe(): Record<string, number> {
    const { elements } = this;
    const { grid, settings } = this.problem;
    const { phi } = this.state;
    const inside = elements.lumped(phi, grainShare);
    return {
      ...(grid.cells.length === 2
        ? { radius: Math.sqrt(inside / this.wulffArea) }
        : { pieces: bodiesOf({ grid, values: combined(-1, phi) }).length }),
      freeEnergy: freeEnergy(this, settings.parameters.width, phi),
      solidFraction: inside / elements.volume,
      extreme: largestMagnitude(phi),
      ...this.tally,
    };
  }
}
