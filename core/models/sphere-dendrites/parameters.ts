import { automatic, group, list, number, type ValuesOf, vector } from '#core/language/parameters/spec.ts';
import { kFoldSpec } from '#core/physics/anisotropy/settings.ts';
import { UNITLESS } from '#core/physics/properties.ts';
import { ANGLE, PLACED_SEEDS } from '#core/simulation/placed-seeds.ts';
import { amended, timeSection } from '#core/simulation/sections.ts';

export const MOST_LEVELS = 9;

const parameters = group(
  { label: 'Melt', help: 'All quantities are dimensionless.' },
  {
    undercooling: number({
      ...UNITLESS.undercooling,
      help: 'The melt starts at U = −Δ, and melts at U = 0.',
      max: 2,
      default: 0.65,
    }),
    latentHeat: number({
      ...UNITLESS.latentHeat,
      help: 'The rise of U on freezing. More of it gives thinner arms.',
      max: 10,
      default: 1,
    }),
    diffusivity: number({ label: 'Diffusivity', symbol: 'D', help: 'Of heat.', min: 1e-3, max: 1000, default: 1 }),
    coupling: number({
      label: 'Coupling',
      symbol: '\\lambda',
      help: 'How strongly the temperature drives the interface.',
      min: 0.01,
      max: 100,
      default: 3.1913,
    }),
    width: number({
      label: 'Interface width',
      symbol: '\\varepsilon_0',
      help: 'Its square is the relaxation time of the interface.',
      min: 1e-3,
      max: 1000,
      default: 1,
    }),
  },
);

const anisotropy = amended(kFoldSpec(), { folds: { default: 6 }, strength: { default: 1 / 35 } });

const domain = group(
  { label: 'Sphere', help: 'Heat flows on a mesh of the sphere, and each crystal grows on a flat chart of its own.' },
  {
    radius: number({
      label: 'Radius',
      symbol: 'R',
      help: 'Of the sphere, whose centre is the origin.',
      essential: true,
      min: 1e-3,
      max: 1e6,
      default: 120,
    }),
    level: automatic({
      label: 'Mesh level',
      symbol: 'n',
      help: 'The times that an icosahedron is subdivided, for 10·4ⁿ + 2 vertices. The automatic value resolves the interface.',
      integer: true,
      min: 1,
      max: MOST_LEVELS,
    }),
    spacing: automatic({
      label: 'Chart spacing',
      symbol: 'h',
      help: 'The edge of a cell of the charts. The automatic value is half the interface width.',
      above: 0,
    }),
  },
);

const solid = group(
  { label: 'Seeds', help: 'Where and when crystals start.' },
  {
    radius: number({ ...UNITLESS.seedRadius, symbol: 'r', help: 'Along the sphere.', default: 5 }),
    seeds: list({
      ...PLACED_SEEDS,
      help: 'Each grows into a crystal of its own. Click the sphere to place one.',
      default: [{}],
      members: {
        position: vector({
          label: 'Position',
          help: 'Only its direction from the centre counts: 0, 0, 1 is the north pole.',
          lengths: [3],
          default: [0, 0, 1],
        }),
        angle: number({
          label: 'Orientation',
          symbol: '\\bar\\theta',
          help: 'Of an arm: from x at the north pole, and from x as carried down the meridian elsewhere.',
          ...ANGLE,
          default: Math.PI / 6,
        }),
        birth: number({
          label: 'Birth time',
          symbol: 't_j',
          help: 'When it appears. It is left out if solid has reached its place by then.',
          min: 0,
          default: 0,
        }),
      },
    }),
  },
);

export const SECTIONS = { parameters, anisotropy, domain, time: timeSection({ end: 300 }), solid };
export type Settings = ValuesOf<typeof SECTIONS>;
