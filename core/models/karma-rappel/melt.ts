import type { Melt } from '#core/physics/solidification/adaptive/problem.ts';
import type { Settings } from './parameters.ts';
import type { Scales } from './scales.ts';

/** The equations of `karmaRappelProgram`, for the adaptive scheme. */
export function meltOf({ parameters }: Settings, { diffusivity, relaxationTime, width, kineticShare }: Scales): Melt {
  const { undercooling, anisotropy, kineticAnisotropy } = parameters;
  return {
    undercooling,
    anisotropy,
    heatDiffusivity: (diffusivity * relaxationTime) / width ** 2,
    soluteDiffusivity: 0,
    solutal: 0,
    partition: 0,
    trapping: 0,
    relaxation: {
      kinetic: kineticShare,
      kineticAnisotropy,
      diffusive: 1 - kineticShare,
      perLiquid: 0,
      leanestLiquid: 0,
    },
  };
}
