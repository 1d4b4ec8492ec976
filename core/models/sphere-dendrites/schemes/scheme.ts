import { dot } from '#core/numerics/linear/vectors.ts';
import { atVertices, type MeshFields, vertexCount } from '#core/numerics/mesh/mesh.ts';
import type { SolverState } from '#core/numerics/solver-state.ts';
import type { Scheme, SchemeRun } from '#core/simulation/scheme.ts';
import type { Film } from '../film.ts';
import { bandSteps } from './band.ts';
import { Crystal, type CrystalState } from './crystal.ts';
import { Globe } from './globe.ts';
import { Heat } from './heat.ts';

/** The method of Kim et al.: a phase field on a flat chart for each crystal, and one temperature on the mesh. */
class SphereDendrites implements Scheme {
  private readonly film: Film;
  private readonly globe: Globe;
  private readonly heat: Heat;
  /** By the number of their seed, in the order of their birth. */
  private readonly crystals = new Map<number, Crystal>();
  private refused: number[] = [];
  /** The mean enthalpy that the start and the births account for. */
  private budget = 0;

  constructor(film: Film, { simulation, saved }: SchemeRun) {
    this.film = film;
    this.globe = new Globe(simulation.mesh!.build());
    const start = saved?.arrays.temperature ?? atVertices(this.globe.mesh, simulation.initial('temperature'));
    this.heat = new Heat(this.globe, film.diffusivity * film.timeStep, new Float64Array(start));
    const first = [...film.seeds.keys()].filter((index) => film.seeds[index].birthStep === 0);
    for (const index of (saved?.values.born as number[]) ?? first) {
      const state = saved && ({ phi: saved.arrays[`phi${index}`], band: saved.arrays[`band${index}`] } as CrystalState);
      this.crystals.set(index, new Crystal(film, this.globe, film.seeds[index], state));
    }
    if (saved) [this.refused, this.budget] = [[...(saved.values.refused as number[])], saved.values.budget as number];
    else this.budget = this.enthalpyOf(this.solid().phi);
  }

  advance(step: number): void {
    const { crystals, heat } = this;
    for (const crystal of crystals.values()) {
      if (step % bandSteps(this.film) === 0) crystal.follow();
      crystal.prepare(heat.values);
    }
    heat.diffuse();
    for (const crystal of crystals.values()) crystal.commit(heat);
    this.film.seeds.forEach(({ birthStep }, index) => {
      if (birthStep <= step + 1 && !crystals.has(index) && !this.refused.includes(index)) this.sow(index);
    });
  }

  observe(): Record<string, number> {
    const { phi } = this.solid();
    const crystals = [...this.crystals.values()];
    const tipPosition = Math.max(0, ...crystals.map((crystal) => crystal.longestArm()));
    const [enthalpy, angle] = [this.enthalpyOf(phi), tipPosition / this.film.radius];
    return {
      solidFraction: dot(this.heat.shares, phi),
      tipPosition,
      enthalpy,
      enthalpyError: enthalpy - this.budget,
      crystals: crystals.length,
      activeCells: crystals.reduce((sum, { work }) => sum + work.count, 0),
      stretch: angle > 0 ? angle / Math.sin(angle) : 1,
      overlap: phi.reduce((most, own) => Math.max(most, own - 1), 0),
      refusedSeeds: this.refused.length,
    };
  }

  frame(): MeshFields {
    const { phi, crystal } = this.solid();
    return { mesh: this.globe.mesh, fields: { phi, temperature: this.heat.values.slice(), crystal } };
  }

  save(): SolverState {
    const arrays: SolverState['arrays'] = { temperature: this.heat.values.slice() };
    for (const [index, { phi, band }] of this.crystals)
      Object.assign(arrays, { [`phi${index}`]: phi.slice(), [`band${index}`]: band });
    return { values: { born: [...this.crystals.keys()], refused: [...this.refused], budget: this.budget }, arrays };
  }

  /** At each vertex, the sum of the phase fields, and the number from 1 of the greatest. */
  private solid(): Record<'phi' | 'crystal', Float64Array> {
    const [phi, most, crystal] = [0, 1, 2].map(() => new Float64Array(vertexCount(this.globe.mesh)));
    for (const [index, own] of this.crystals) {
      own.onMesh((vertex, value) => {
        phi[vertex] += value;
        if (value <= most[vertex]) return;
        most[vertex] = value;
        crystal[vertex] = index + 1;
      });
    }
    return { phi, crystal };
  }

  private enthalpyOf(phi: Float64Array): number {
    const { shares, values } = this.heat;
    return dot(shares, values) - this.film.latentHeat * dot(shares, phi);
  }

  /** A late seed starts at the melting point, as the first ones do. The enthalpy that this takes is booked. */
  private sow(index: number): void {
    const { film, heat } = this;
    const crystal = new Crystal(film, this.globe, film.seeds[index]);
    const { phi } = this.solid();
    let shared = 0;
    crystal.onMesh((vertex, own) => (shared = Math.max(shared, Math.min(own, phi[vertex]))));
    if (shared > 0.5) {
      this.refused.push(index);
      return;
    }
    crystal.onMesh((vertex, own) => {
      const warming = -own * heat.values[vertex];
      heat.add(vertex, warming);
      this.budget += heat.shares[vertex] * (warming - film.latentHeat * own);
    });
    this.crystals.set(index, crystal);
  }
}

export function createSphereDendrites(film: Film, run: SchemeRun): Scheme {
  return new SphereDendrites(film, run);
}
