import { cellCount, type Sampler } from '#core/language/grid/grid.ts';
import type { Mesh } from '#core/numerics/mesh/mesh.ts';
import { sphereMesh } from '#core/numerics/mesh/shapes.ts';
import { KFold } from '#core/physics/anisotropy/forms.ts';
import { INEXACT, lastingSolid } from '#core/physics/solidification/validity.ts';
import { DIMENSIONLESS } from '#core/simulation/describe.ts';
import { rasterGridOf } from '#core/simulation/mesh-domain.ts';
import { defineModel } from '#core/simulation/model.ts';
import type { Reference } from '#core/simulation/simulation.ts';
import { derivedOf, EQUATIONS, FIELDS, LIMITS, OBSERVABLES, refinementsOf } from './describe.ts';
import { seedExtent, seedProfile } from './equations.ts';
import { angleFrom, type Film, filmOf } from './film.ts';
import { findingsOf } from './findings.ts';
import { SECTIONS } from './parameters.ts';
import { PRESETS } from './presets.ts';

const REFERENCE: Reference = {
  authors: ['Kim, S.', 'Kwak, S.', 'Ham, S.', 'Hwang, Y.', 'Kim, J.'],
  year: 2025,
  title: 'Simulation of dendritic growth on a spherical surface using a multi-component phase-field model',
  journal: 'International Communications in Heat and Mass Transfer',
  volume: '167',
  pages: '109195',
  doi: '10.1016/j.icheatmasstransfer.2025.109195',
};

/** Bytes, and seconds of a step. */
const COSTS = { vertex: [600, 1e-8], cell: [250, 6e-8] };
/** Of a crystal's equal disc, in the units of the default melt. */
const TYPICAL_SPEED = 0.17;

/** The sum of the phase fields at the start, or the number of the seed that has the most of it. */
function startOf(film: Film, isLabel: boolean): Sampler {
  const first = [...film.seeds.entries()].filter(([, { birthStep }]) => birthStep === 0);
  const nearby = film.radius * Math.cos(Math.min(Math.PI, (1.01 * seedExtent(film)) / film.radius)) - 1e-9;
  return (x, y, z) => {
    let [sum, most, label] = [0, 0, 0];
    for (const [index, seed] of first) {
      const centre = seed.frame[2];
      if (centre[0] * x + centre[1] * y + centre[2] * z < nearby) continue;
      const own = seedProfile(film, film.radius * angleFrom(seed, x, y, z));
      sum += own;
      if (own > most) [most, label] = [own, index + 1];
    }
    return isLabel ? label : sum;
  };
}

/** The cells that are stepped, on average over a run, if crystals grow at a typical speed until they meet. */
function typicalCells(film: Film, endTime: number): number {
  const areas = film.seeds.map(({ birthStep }) => {
    const life = Math.max(0, endTime - birthStep * film.timeStep);
    return (life / endTime) * Math.PI * (seedExtent(film) + (TYPICAL_SPEED * life) / 2 / film.width) ** 2;
  });
  const covered = areas.reduce((sum, area) => sum + area, 0);
  return Math.min(4 * Math.PI * film.radius ** 2, covered) / film.spacing ** 2;
}

export const sphereDendrites = defineModel({
  id: 'sphere-dendrites',
  rank: 130,
  title: 'Dendrites on a sphere',
  summary: 'Crystals with any number of arms freeze on a spherical film, and compete for its undercooling.',
  references: [REFERENCE],
  sections: SECTIONS,
  presets: PRESETS,
  validation: () => import('./validation.ts'),
  prepare(settings) {
    const [film, endTime] = [filmOf(settings), settings.time.end];
    const { radius, level, edge } = film;
    const [vertices, build] = [10 * 4 ** level + 2, (): Mesh => sphereMesh([0, 0, 0], radius, level)];
    const [low, high] = [-radius, radius].map((end) => [end, end, end]);
    const grid = rasterGridOf({ mesh: build, kind: 'surface', vertices, edge, low, high }, edge);
    const [bytesPerCell, secondsPerUpdate] = [0, 1].map(
      (kind) =>
        (vertices * COSTS.vertex[kind] + typicalCells(film, endTime) * COSTS.cell[kind]) / cellCount(grid.cells),
    );
    return {
      grid,
      mesh: { kind: 'surface', vertices, build },
      units: DIMENSIONLESS,
      timeStep: film.timeStep,
      endTime,
      fields: FIELDS,
      observables: OBSERVABLES,
      equations: EQUATIONS,
      derived: derivedOf(film),
      automatic: film.automatic,
      findings: findingsOf(film, endTime),
      physics: { front: { field: 'phi', level: 0.5, solid: 'above' } },
      validity: () => ({
        solid: lastingSolid('solidFraction', 'solid.seeds'),
        conserved: [{ observable: 'enthalpyError', of: 'enthalpy', scale: film.undercooling, tolerance: INEXACT }],
        limits: LIMITS,
      }),
      anisotropy: new KFold(film.folds, film.strength, film.seeds[0]?.angle),
      method: {
        sentence:
          'Each phase field was stepped by forward Euler on an equidistant chart about its seed, and the ' +
          'temperature by forward Euler with the cotangent Laplacian of an icosphere',
        reference: REFERENCE,
      },
      refinements: refinementsOf(film),
      cost: { bytesPerCell, secondsPerUpdate, serial: true },
      initial(field) {
        const start = startOf(film, field === 'crystal');
        return field === 'temperature' ? (x, y, z) => -film.undercooling * (1 - start(x, y, z)) : start;
      },
      plan: () => ({
        kind: 'scheme',
        title: 'chart method',
        open: async (run) => (await import('./schemes/scheme.ts')).createSphereDendrites(film, run),
      }),
    };
  },
});
