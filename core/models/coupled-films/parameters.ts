import {
  automatic,
  boolean,
  type FormulaSpec,
  formulaText,
  group,
  number,
  type NumberSpec,
  type ValuesOf,
} from '#core/language/parameters/spec.ts';
import { UNITLESS } from '#core/physics/properties.ts';
import { meshDomainSection } from '#core/simulation/mesh-domain.ts';
import { timeSection } from '#core/simulation/sections.ts';
import { START_VARIABLES } from '#core/simulation/start.ts';

const critical = (field: number): NumberSpec =>
  number({
    label: `Critical temperature ${field}`,
    symbol: `\\theta_${field}`,
    help: 'Below it the field unmixes by itself.',
    above: 0,
    default: 1,
  });

const start = (field: number): FormulaSpec =>
  formulaText({
    label: `Starting state ${field}`,
    help: 'In x, y and z, between -1 and 1. random is uniform between -1 and 1, anew at each vertex.',
    essential: true,
    default: '0.1 * random',
    variables: START_VARIABLES.filter((name) => name !== 'c0'),
  });

export const SECTIONS = {
  parameters: group(
    { label: 'Film', help: 'The first field is the composition of the liquid; the second tells liquid from vapour.' },
    {
      temperature: number({
        label: 'Temperature',
        symbol: '\\theta',
        help: 'Reduced.',
        essential: true,
        above: 0,
        default: 0.5,
      }),
      coupling: number({
        label: 'Coupling',
        symbol: 'D',
        help: 'It penalises any state in which neither field is at −σ.',
        essential: true,
        min: 0,
        default: 0.5,
      }),
      gradientEnergy: number({
        ...UNITLESS.gradientEnergy,
        symbol: '\\gamma',
        help: 'It sets the width of interfaces.',
        default: 0.0025,
      }),
      start1: start(1),
      start2: start(2),
      critical1: critical(1),
      critical2: critical(2),
      shift: automatic({
        label: 'Shift',
        symbol: '\\sigma',
        help: 'The automatic value is each field’s own well: the root of θ artanh σ = θᵢσ.',
        min: 0,
        max: 1,
      }),
      mobility: number({ label: 'Mobility', symbol: 'M_0', help: 'Of both fields.', above: 0, default: 1 }),
      degenerate: boolean({
        label: 'Degenerate mobility',
        help: 'M0 (1 − φ²), which vanishes in the pure phases.',
        default: false,
      }),
      blend: number({
        label: 'Blend',
        symbol: '\\mu',
        help: 'The share of the concave term that is implicit. Up to ½ the energy falls at any step.',
        min: 0,
        max: 0.5,
        default: 0.5,
      }),
      manufactured: boolean({
        label: 'Manufactured solution',
        help: 'Adds sources whose exact solution on the unit interval is known, and starts from it.',
        default: false,
      }),
    },
  ),
  domain: meshDomainSection({ cells: [64, 64], dimensions: [1, 2], walls: ['mirror'] }),
  time: timeSection({ end: 0.2 }),
};

export type Settings = ValuesOf<typeof SECTIONS> & { seed: number };
