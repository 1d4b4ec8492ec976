import { alloyName, materialFrom } from '../calphad/compose.ts';
import { constituentsOf, named, type Parameter, parameterKey, type Phase } from '../calphad/database.ts';
import type { Material } from '../calphad/material.ts';
import { AG_CU, AL_CU, AL_MG, AL_SI, AL_ZN, type Assessment, type Coefficients, CU_NI, PB_SN } from './assessments.ts';
import { UNARY_SOURCE, unaryDatabase } from './unaries.ts';

/** What a simulation needs beyond Gibbs energies. */
export interface AlloyProperties {
  /** J/m². */
  interfaceEnergy: number;
  /** m²/s. */
  liquidDiffusivity: number;
  /** m³/mol. */
  molarVolume: number;
  /** The fourfold anisotropy of the interface energy, ε4. */
  anisotropy: number;
}

export interface LibraryAlloy extends AlloyProperties {
  id: string;
  name: string;
  material(): Material;
  /** Where each value comes from, or `estimate`. */
  sources: Record<keyof AlloyProperties, string>;
}

const ESTIMATE = 'estimate';

function parametersOf(coefficients: Coefficients): Parameter[] {
  return Object.entries(coefficients).flatMap(([key, values]) => {
    const [constituents, kind = 'G'] = key.split(' ');
    return [values].flat().map((value, order) => ({ kind, constituents, order, value }));
  });
}

function materialOf({ elements, source, solutions, compounds = {} }: Assessment): Material {
  const pure = unaryDatabase(elements);
  const mixed = Object.entries(solutions).map(([name, coefficients]): Phase => {
    const phase = { ...(named(pure.phases, name) as Phase) };
    delete phase.suspended;
    const terms = [...phase.parameters, ...parametersOf(coefficients)];
    return { ...phase, parameters: [...new Map(terms.map((term) => [parameterKey(term), term])).values()] };
  });
  const ordered = Object.entries(compounds).map(([name, { sites, energies }]): Phase => {
    const parameters = parametersOf(energies);
    const occupants = (at: number): string[] => [...new Set(parameters.flatMap((term) => constituentsOf(term)[at]))];
    return { name, sublattices: sites.map((ratio, at) => ({ sites: ratio, constituents: occupants(at) })), parameters };
  });
  return {
    name: alloyName(elements),
    elements: [...elements],
    solid: 'FCC_A1',
    liquid: 'LIQUID',
    source: `${source}; elements from ${UNARY_SOURCE}`,
    database: { ...pure, phases: [...mixed, ...ordered] },
  };
}

function alloy(
  assessment: Assessment,
  [interfaceEnergy, liquidDiffusivity, molarVolume, anisotropy]: number[],
  cited: Partial<LibraryAlloy['sources']> = {},
): LibraryAlloy {
  return {
    id: assessment.elements.join('-').toLowerCase(),
    name: alloyName(assessment.elements),
    material: () => materialOf(assessment),
    interfaceEnergy,
    liquidDiffusivity,
    molarVolume,
    anisotropy,
    sources: {
      interfaceEnergy: ESTIMATE,
      liquidDiffusivity: ESTIMATE,
      molarVolume: ESTIMATE,
      anisotropy: ESTIMATE,
      ...cited,
    },
  };
}

const WARREN = 'Warren and Boettinger 1995, as quoted by pyphasefield';
/** A quarter of the cubic harmonic's ε₁ = 0.06, in its Table 1. */
const ZHONG = 'a model’s input: Nat. Commun. 16, 11698 (2025)';

export const ALLOYS: readonly LibraryAlloy[] = [
  alloy(AL_MG, [0.15, 3e-9, 1.1e-5, 0.02]),
  alloy(AL_CU, [0.16, 2.4e-9, 1.1e-5, 0.01], { liquidDiffusivity: 'Scientific Reports 7, 45770 (2017), Table 1' }),
  alloy(AL_SI, [0.17, 3e-9, 1.1e-5, 0.015], { anisotropy: ZHONG }),
  alloy(AL_ZN, [0.14, 2e-9, 1.1e-5, 0.02]),
  alloy(CU_NI, [0.29, 1e-9, 7.42e-6, 0.02], {
    interfaceEnergy: WARREN,
    liquidDiffusivity: WARREN,
    molarVolume: WARREN,
  }),
  alloy(PB_SN, [0.055, 1.5e-9, 1.9e-5, 0.02]),
  alloy(AG_CU, [0.17, 2e-9, 1.1e-5, 0.02]),
];

/** Ideal solutions of two library elements, to which a user adds a table of interaction terms. */
export function idealMaterial(elements: [string, string]): Material {
  const database = unaryDatabase(elements);
  const mixing = database.phases.filter(
    ({ suspended, sublattices }) => !suspended || sublattices[0].constituents.length > 1,
  );
  const material = materialFrom(database, { elements, source: `Elements from ${UNARY_SOURCE}` });
  return { ...material, database: { ...database, phases: mixing } };
}
