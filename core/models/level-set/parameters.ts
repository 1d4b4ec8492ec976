import { group, number, type ValuesOf } from '#core/language/parameters/spec.ts';
import { anisotropyParameter } from '#core/physics/properties.ts';
import {
  GROWTH_SECTIONS,
  INTERFACE_PARAMETERS,
  MELT_PARAMETERS,
} from '#core/physics/solidification/growth-parameters.ts';
import { amended, domainSection, timeSection } from '#core/simulation/sections.ts';

const domain = domainSection({
  cells: [384, 384],
  dimensions: [2],
  walls: ['mirror', 'fixed', 'mirror-fixed', 'fixed-mirror'],
});

export const SECTIONS = {
  parameters: group(
    { label: 'Melt and interface', help: 'The sharp-interface problem, with no attachment kinetics.' },
    {
      undercooling: number({ ...MELT_PARAMETERS.undercooling, max: 0.95 }),
      anisotropy: anisotropyParameter(0.05),
      capillaryLength: number({ ...INTERFACE_PARAMETERS.capillaryLength, min: 0 }),
      diffusivity: MELT_PARAMETERS.diffusivity,
    },
  ),
  domain: amended(domain, { spacing: { help: 'The edge of a cell. The automatic value resolves the tip.' } }),
  time: timeSection({ end: 25_000 }),
  solid: amended(GROWTH_SECTIONS.solid, {
    radius: { help: 'The automatic value is five cells or three critical radii.' },
  }),
};

export type Settings = ValuesOf<typeof SECTIONS>;
