import { crossingsOf } from '#core/numerics/measure/front.ts';
import { foldEnergy, foldFlux, foldPhase } from '#core/physics/anisotropy/k-fold.ts';
import { reaction, seedExtent, seedProfile } from '../equations.ts';
import type { Film, Seed } from '../film.ts';
import { bandOf, type Work, workOf } from './band.ts';
import { Chart, widestHalf } from './chart.ts';
import type { Globe } from './globe.ts';
import type { Heat } from './heat.ts';

/** A chart widens by 5° at a time. */
const WIDENING = (5 * Math.PI) / 180;
/** The cells at the side of a chart that are kept empty. */
const CLEARANCE = 4;

/** All that a crystal needs to go on. */
export interface CrystalState {
  phi: Float64Array;
  band: Uint8Array;
}

/** One phase field. It stays on its chart: only U comes to it, and only its change goes to the mesh. */
export class Crystal implements CrystalState {
  phi!: Float64Array;
  band!: Uint8Array;
  chart!: Chart;
  work!: Work;
  /** Of φ in the last step, and zero outside the band. */
  private change!: Float64Array;
  /** Through the upper face of each cell along Y. */
  private flux!: Float64Array;
  private readonly film: Film;
  private readonly globe: Globe;
  private readonly seed: Seed;
  /** Of the anisotropy, seen from X and from Y. */
  private readonly phases: Float64Array[];

  constructor(film: Film, globe: Globe, seed: Seed, saved?: CrystalState) {
    [this.film, this.globe, this.seed] = [film, globe, seed];
    this.phases = [seed.angle, seed.angle - Math.PI / 2].map((angle) => foldPhase(film.folds, film.strength, angle));
    this.layOut(saved ? Math.sqrt(saved.phi.length) / 2 : Math.ceil(seedExtent(film) / film.spacing) + 2 * CLEARANCE);
    const { chart } = this;
    const profile = (cell: number): number =>
      seedProfile(film, chart.distanceTo(cell % chart.side, Math.floor(cell / chart.side)));
    this.phi = saved?.phi ?? this.phi.map((_, cell) => profile(cell));
    this.useBand(saved?.band ?? bandOf(chart, this.phi));
  }

  /** Moves the band to where the interface now is, and widens the chart if that is near its side. */
  follow(): void {
    this.useBand(bandOf(this.chart, this.phi));
    const { film, phi, chart } = this;
    if (this.work.clearance >= CLEARANCE || chart.half === widestHalf(film)) return;
    this.layOut(chart.half + Math.max(2 * CLEARANCE, Math.ceil((WIDENING * film.radius) / film.spacing)));
    const border = this.chart.half - chart.half;
    for (let j = 0; j < chart.side; j++)
      this.phi.set(phi.subarray(j * chart.side, (j + 1) * chart.side), (j + border) * this.chart.side + border);
    this.useBand(bandOf(this.chart, this.phi));
  }

  /** Works out a forward Euler step, at the temperature of the mesh's vertices. */
  prepare(temperature: Float64Array): void {
    this.findFluxes();
    this.findChanges(temperature);
  }

  /** Takes that step, and gives its latent heat to the mesh. */
  commit(heat: Heat): void {
    const { phi, change, chart } = this;
    const { cells, links } = this.work;
    const { latentHeat } = this.film;
    for (let at = 0; at < cells.length; at += 2)
      for (let cell = cells[at], end = cells[at + 1]; cell < end; cell++) phi[cell] += change[cell];
    for (let at = 0; at < links.length; at++)
      heat.add(chart.vertices[links[at]], latentHeat * chart.sample(change, links[at]));
  }

  /** Gives φ at each vertex that the chart covers. */
  onMesh(visit: (vertex: number, phi: number) => void): void {
    const { chart, phi } = this;
    chart.vertices.forEach((vertex, link) => visit(vertex, chart.sample(phi, link)));
  }

  /** The distance from the seed to the farthest point at which φ = ½. */
  longestArm(): number {
    const { chart } = this;
    const liquid = this.phi.map((phi) => 0.5 - phi);
    return [0, 1]
      .flatMap((axis) => crossingsOf(liquid, 0, [chart.side, chart.side], axis))
      .reduce((longest, { place: [i, j] }) => Math.max(longest, chart.distanceTo(i, j)), 0);
  }

  private layOut(half: number): void {
    this.chart = new Chart(this.film, this.globe, this.seed, Math.min(half, widestHalf(this.film)));
    [this.phi, this.change, this.flux] = [0, 1, 2].map(() => new Float64Array(this.chart.side ** 2));
  }

  private useBand(band: Uint8Array): void {
    [this.band, this.work] = [band, workOf(this.chart, band)];
    this.change.fill(0);
  }

  /** Differences point out of the solid, as the normal does, and are not divided by the spacing. */
  private findFluxes(): void {
    const { phi, flux } = this;
    const { faces } = this.work;
    const { side } = this.chart;
    const { folds } = this.film;
    const real = this.phases[1][0];
    const imaginary = this.phases[1][1];
    for (let stretch = 0; stretch < faces.length; stretch += 2) {
      const from = faces[stretch];
      let left = phi[from - 1] + phi[from - 1 + side];
      let middle = phi[from] + phi[from + side];
      for (let cell = from, end = faces[stretch + 1]; cell < end; cell++) {
        const right = phi[cell + 1] + phi[cell + 1 + side];
        flux[cell] = foldFlux(phi[cell] - phi[cell + side], 0.25 * (right - left), folds, real, imaginary);
        left = middle;
        middle = right;
      }
    }
  }

  private findChanges(temperature: Float64Array): void {
    const { phi, flux, change } = this;
    const { cells } = this.work;
    const { side, corners, weights } = this.chart;
    const { timeStep, spacing, width, coupling, folds } = this.film;
    const spreading = timeStep / spacing ** 2;
    const reacting = (4 * timeStep) / width ** 2;
    const real = this.phases[0][0];
    const imaginary = this.phases[0][1];
    for (let stretch = 0; stretch < cells.length; stretch += 2) {
      const from = cells[stretch];
      let own = phi[from - 1];
      let y = phi[from - 1 - side] - phi[from - 1 + side];
      let left = 0;
      let inflow = 0;
      // The cell before the stretch gives only the flux into it.
      for (let cell = from - 1, end = cells[stretch + 1]; cell < end; cell++) {
        const right = phi[cell + 1];
        const nextY = phi[cell + 1 - side] - phi[cell + 1 + side];
        const outflow = foldFlux(own - right, 0.25 * (y + nextY), folds, real, imaginary);
        if (cell >= from) {
          const at = 3 * cell;
          const u =
            weights[at] * temperature[corners[at]] +
            weights[at + 1] * temperature[corners[at + 1]] +
            weights[at + 2] * temperature[corners[at + 2]];
          const energy = foldEnergy(left - right, y, folds, real, imaginary);
          const divergence = inflow - outflow + flux[cell - side] - flux[cell];
          change[cell] = (spreading * divergence + reacting * reaction(own, u, coupling)) / (energy * energy);
        }
        inflow = outflow;
        left = own;
        own = right;
        y = nextY;
      }
    }
  }
}
