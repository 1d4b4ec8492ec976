import type { Melt } from '#core/physics/solidification/adaptive/problem.ts';
import type { Settings } from './parameters.ts';
import { LEANEST_LIQUID, type Scales } from './scales.ts';

/** The equations of `thermosolutalProgram`, for the adaptive scheme. */
export function meltOf({ parameters }: Settings, scales: Scales): Melt {
  const { undercooling, anisotropy, partition, antiTrapping, correction } = parameters;
  const { width, coupling, relaxationTime, solutal, thermal, kinetic, diffusive, steadyLiquid } = scales;
  const soluteDiffusivity = (scales.diffusivity * relaxationTime) / width ** 2;
  const isSteady = correction === 'steady';
  return {
    undercooling,
    anisotropy,
    heatDiffusivity: thermal && soluteDiffusivity / thermal,
    soluteDiffusivity,
    solutal,
    partition,
    trapping: antiTrapping ? (1 - partition) / Math.sqrt(8) : 0,
    relaxation: {
      kinetic: coupling * kinetic,
      kineticAnisotropy: 0,
      diffusive: coupling * diffusive * (thermal + (isSteady ? solutal * steadyLiquid : 0)),
      perLiquid: isSteady ? 0 : coupling * diffusive * solutal,
      leanestLiquid: LEANEST_LIQUID,
    },
  };
}
