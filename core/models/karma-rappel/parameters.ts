import { group, type ValuesOf } from '#core/language/parameters/spec.ts';
import { anisotropyParameter } from '#core/physics/properties.ts';
import { growthSolverSection } from '#core/physics/solidification/adaptive/parameters.ts';
import {
  GROWTH_SECTIONS,
  INTERFACE_PARAMETERS,
  MELT_PARAMETERS,
} from '#core/physics/solidification/growth-parameters.ts';
import { domainSection, isOn, timeSection } from '#core/simulation/sections.ts';

const { interfaceWidth, capillaryLength, kineticCoefficient, kineticAnisotropy, noise } = INTERFACE_PARAMETERS;

const parameters = group(
  { label: 'Melt and interface', help: 'The sharp-interface problem. The phase-field constants follow from it.' },
  {
    undercooling: MELT_PARAMETERS.undercooling,
    anisotropy: anisotropyParameter(0.05),
    interfaceWidth,
    capillaryLength,
    diffusivity: MELT_PARAMETERS.diffusivity,
    kineticCoefficient,
    kineticAnisotropy: { ...kineticAnisotropy, applies: isOn('parameters.kineticCoefficient') },
    noise,
  },
);

export const SECTIONS = {
  parameters,
  domain: domainSection({ cells: [512, 512], dimensions: [1, 2, 3] }),
  time: timeSection({ end: 40_000 }),
  ...GROWTH_SECTIONS,
  solver: growthSolverSection,
};

export type Settings = ValuesOf<typeof SECTIONS> & { seed: number };
