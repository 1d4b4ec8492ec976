import { GAS_CONSTANT, type Phase } from '#core/physics/calphad/database.ts';
import type { Material } from '#core/physics/calphad/material.ts';

/** An alloy with straight phase boundaries, as theories have them. */
interface DiluteAlloy {
  partition: number;
  /** m·c₀, in K. */
  liquidusDrop: number;
  gibbsThomson: number;
  diffusivity: number;
}

/** So little solute and so high a melting point keep the boundaries of two ideal solutions straight. */
export const DILUTE = { nominal: 3e-4, meltingPoint: 3000 };
const MOLAR_VOLUME = 1e-5;

/** Like succinonitrile with acetone. The values are estimates; each check takes its answer from the same ones. */
export const TRANSPARENT_ALLOY: DiluteAlloy = {
  partition: 0.3,
  liquidusDrop: 2,
  gibbsThomson: 6.48e-8,
  diffusivity: 1e-9,
};

/** The sections of a `kks` case of this alloy, with more `parameters` added. */
export function diluteSections(alloy: DiluteAlloy, parameters: object): Record<string, object> {
  const { partition, liquidusDrop, gibbsThomson, diffusivity } = alloy;
  const { nominal, meltingPoint } = DILUTE;
  const entropy = (GAS_CONSTANT * meltingPoint * (1 - partition) * nominal) / liquidusDrop;
  const phase = (name: string, energies: Record<string, string>): Phase => ({
    name,
    sublattices: [{ sites: 1, constituents: ['A', 'B'] }],
    parameters: Object.entries(energies).map(([constituents, value]) => ({ kind: 'G', constituents, order: 0, value })),
  });
  const solid = { A: `${entropy}*(T-${meltingPoint})`, B: `${-GAS_CONSTANT * Math.log(partition)}*T` };
  const phases = [phase('LIQUID', { A: '0', B: '0' }), phase('SOLID', solid)];
  const material: Material = {
    name: 'A–B',
    elements: ['A', 'B'],
    solid: 'SOLID',
    liquid: 'LIQUID',
    source: 'Ideal solutions',
    database: { elements: ['A', 'B'].map((name) => ({ name, mass: 0 })), functions: [], phases },
  };
  return {
    material,
    parameters: {
      composition: { B: nominal },
      interfaceEnergy: (gibbsThomson * entropy) / MOLAR_VOLUME,
      liquidDiffusivity: diffusivity,
      molarVolume: MOLAR_VOLUME,
      ...parameters,
    },
    solver: { scheme: 'isotropic' },
  };
}
