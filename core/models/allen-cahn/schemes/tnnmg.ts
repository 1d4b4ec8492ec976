import { bodiesOf } from '#core/numerics/measure/components.ts';
import type { SolverState } from '#core/numerics/solver-state.ts';
import { wulffArea } from '#core/physics/anisotropy/shapes.ts';
import { boxMesh, cubesMesh } from '#core/numerics/mesh/shapes.ts';
import { type Scheme, type SchemeRun, startingField } from '#core/simulation/scheme.ts';
import type { Problem } from '../problem.ts';
import { addProduct, combined } from '#core/numerics/linear/sparse.ts';
import { largestMagnitude } from '#core/numerics/linear/vectors.ts';
import { Elements } from '#core/numerics/elements/nodal.ts';
import { GradientEnergy } from '#core/numerics/nonsmooth/gradient-energy.ts';
import { MOST_CYCLES, notConverged, Tnnmg } from '#core/numerics/nonsmooth/tnnmg.ts';
import { clampTo, LogarithmicWell } from '#core/numerics/nonsmooth/wells.ts';

function latticeOf({ grid, settings: { domain } }: Problem): Elements {
  const box = { ...grid, cells: domain.cells };
  const dimensions = domain.cells.length;
  return dimensions === 3 ? new Elements(cubesMesh(box), 6) : new Elements(boxMesh(box), dimensions);
}

/** The four time schemes of Gräser, Kornhuber and Sack. Each step minimises their functional, divided by ε. */
class AllenCahn implements Scheme {
  readonly state: { phi: Float64Array; previous: Float64Array };
  private readonly tally = { cycles: 0, dissipated: 0 };
  private readonly problem: Problem;
  private readonly elements: Elements;
  private readonly solver: Tnnmg;
  private readonly gradient: GradientEnergy;
  private readonly well: LogarithmicWell;
  /** c M + λK, and b M + λK, which acts on the old field. */
  private readonly matrix: Float64Array;
  private readonly history: Float64Array;
  private readonly wulffArea: number;

  constructor(problem: Problem, { simulation, saved }: SchemeRun) {
    const { settings, anisotropy, timeStep, isLinearised, isSemiImplicit, stabilisation } = problem;
    const concave = settings.parameters.width ** -2;
    const elements = (this.elements = latticeOf(problem));
    const phi = clampTo(1, startingField(simulation, 'phi'));
    const withMass = (factor: number): Float64Array =>
      combined(factor, elements.mass, isLinearised ? stabilisation : 0, elements.stiffness);
    this.problem = problem;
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
    const load = addProduct(new Float64Array(phi.length), 1, elements.pattern, this.history, phi);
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
    const { elements, well } = this;
    const { grid, settings } = this.problem;
    const { phi } = this.state;
    const { width } = settings.parameters;
    const inside = elements.lumped(phi, (value) => (1 - value) / 2);
    const concave = (elements.volume - elements.squareIn(elements.mass, phi)) / (2 * width);
    return {
      ...(grid.cells.length === 2
        ? { radius: Math.sqrt(inside / this.wulffArea) }
        : { pieces: bodiesOf({ grid, values: combined(-1, phi) }).length }),
      freeEnergy: width * (this.gradient.valueAt(phi) + elements.lumped(phi, (value) => well.value(value))) + concave,
      solidFraction: inside / elements.volume,
      extreme: largestMagnitude(phi),
      ...this.tally,
    };
  }
}

export function createAllenCahn(problem: Problem, run: SchemeRun): Scheme {
  return new AllenCahn(problem, run);
}
