import type { MeshDomain } from '#core/simulation/mesh-domain.ts';
import type { Settings } from './parameters.ts';

/** What the method gets. Lists have one entry for each field. */
export type Film = Settings['parameters'] & {
  critical: number[];
  shifts: number[];
  domain: MeshDomain;
  timeStep: number;
};

export const FILM_FIELDS = ['phi1', 'phi2'];

/** The manufactured φᵢ and wᵢ are cosines of these multiples of πx, decaying as e⁻ᵗ. */
const waves = (field: number): number[] => [(2 * field + 1) * Math.PI, (2 * field + 2) * Math.PI];

export function manufacturedField(field: number, x: number, time: number): number {
  return (Math.exp(-time) * Math.cos(waves(field)[0] * x)) / 2;
}

/** What has to be added to the equations of φᵢ and of wᵢ for that solution. */
export function manufacturedSources(film: Film, field: number, x: number, time: number): [number, number] {
  const { temperature, critical, shifts, coupling, gradientEnergy, mobility, degenerate } = film;
  const [[k, kw], decay] = [waves(field), Math.exp(-time)];
  const [phi, other] = [manufacturedField(field, x, time), manufacturedField(1 - field, x, time)];
  const w = (decay * Math.cos(kw * x)) / 4;
  const slopes = (decay ** 2 * k * kw * Math.sin(k * x) * Math.sin(kw * x)) / 8;
  const flux = degenerate ? (1 - phi ** 2) * kw ** 2 * w + 2 * phi * slopes : kw ** 2 * w;
  const bulk =
    temperature * Math.atanh(phi) -
    critical[field] * phi +
    2 * coupling * (phi + shifts[field]) * (other + shifts[1 - field]) ** 2;
  return [mobility * flux - phi, w - gradientEnergy * k ** 2 * phi - bulk];
}
