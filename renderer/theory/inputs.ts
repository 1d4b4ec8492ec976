import { toSignificant } from '#core/language/text/numbers.ts';
import { anisotropyParameter } from '#core/physics/properties.ts';
import { isChosen, isOn } from '#core/simulation/sections.ts';
import { valueAt } from '#core/language/parameters/paths.ts';
import { automatic, choice, number, type ValuesOf } from '#core/language/parameters/spec.ts';
import type { Case } from '#core/project/case.ts';
import type { Simulation } from '#core/simulation/simulation.ts';

export type Units = Simulation['units'];

const UNDERCOOLING = { min: 0.001, max: 0.99 };
const ANISOTROPY = { min: 0.001, max: 0.066 };
const PARTITION = { min: 0, max: 1000 };

/** The inputs of the page, declared as a case's are. They have the units of the case that they were taken from. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- `Inputs` is derived from it.
export function inputMembers({ length, time }: Units) {
  const scale = { min: 1e-15, max: 1e15, default: 1 };
  return {
    needle: choice({
      label: 'Needle',
      help: 'A parabola in 2-D, or a paraboloid in 3-D.',
      options: { plane: '2-D', space: '3-D' },
      default: 'plane',
    }),
    diffusion: choice({
      label: 'Diffusion',
      help: 'Heat diffuses in both phases, here equally. An alloy’s solute diffuses in the liquid only.',
      options: { both: 'Both phases', liquid: 'Liquid only' },
      default: 'both',
    }),
    partition: number({
      label: 'Partition',
      symbol: 'k',
      help: 'The change of the solid’s composition over that of the liquid. 1 is a constant gap between them.',
      ...PARTITION,
      default: 0.15,
      applies: isChosen('diffusion', 'liquid'),
    }),
    undercooling: number({
      label: 'Undercooling',
      symbol: '\\Delta',
      help: 'In units of L/cₚ; for an alloy, the supersaturation.',
      ...UNDERCOOLING,
      default: 0.55,
    }),
    anisotropy: number({ ...anisotropyParameter(0.05), ...ANISOTROPY }),
    capillaryLength: number({
      label: 'Capillary length',
      symbol: 'd_0',
      help: 'It sets the scale of lengths.',
      unit: length,
      ...scale,
    }),
    diffusivity: number({
      label: 'Diffusivity',
      symbol: 'D',
      help: 'Of the field that limits growth.',
      unit: length && `${length}²/${time}`,
      ...scale,
    }),
    sigma: automatic({
      label: 'Selection',
      symbol: '\\sigma^*',
      help: '2Dd₀/VR². The automatic value is the limit of 2-D solvability theory for weak anisotropy.',
      min: 1e-6,
      max: 100,
    }),
    flow: number({
      label: 'Flow',
      symbol: 'u_\\infty/V',
      help: 'The speed of a forced flow onto the tip, over that of the tip.',
      min: 0,
      max: 1000,
      default: 0,
    }),
    prandtl: number({
      label: 'Prandtl',
      symbol: '\\nu/D',
      help: 'The kinematic viscosity over the diffusivity.',
      min: 0.001,
      max: 1e5,
      default: 20,
      applies: isOn('flow'),
    }),
  };
}

export type Inputs = ValuesOf<ReturnType<typeof inputMembers>>;

const within = ({ min, max }: { min: number; max: number }, value: unknown): value is number =>
  typeof value === 'number' && value >= min && value <= max;

/** To as many digits as a box shows. */
const rounded = (value: number): number => toSignificant(value, 6);

/** A case's melt, and what the case has that the theory leaves out. */
export interface CaseMelt {
  inputs: Partial<Inputs>;
  beyondNeedle: string[];
}

/** Nothing unless the case grows a needle that diffusion limits. */
export function meltOf(settings: Case, { physics: { growth }, grid }: Simulation): CaseMelt | undefined {
  if (!growth || !(growth.capillaryLength > 0) || grid.cells.length < 2) return undefined;
  const { supersaturation, partition, beyondNeedle = [] } = growth;
  if (!within(UNDERCOOLING, supersaturation)) return undefined;
  const anisotropy = valueAt(settings, 'parameters.anisotropy');
  const inputs: Partial<Inputs> = {
    needle: grid.cells.length === 3 ? 'space' : 'plane',
    diffusion: partition === undefined ? 'both' : 'liquid',
    ...(partition !== undefined && { partition: rounded(Math.min(partition, PARTITION.max)) }),
    undercooling: rounded(supersaturation),
    capillaryLength: rounded(growth.capillaryLength),
    diffusivity: rounded(growth.diffusivity),
  };
  if (within(ANISOTROPY, anisotropy)) return { inputs: { ...inputs, anisotropy }, beyondNeedle };
  return { inputs, beyondNeedle: [...beyondNeedle, `an anisotropy outside ${ANISOTROPY.min} to ${ANISOTROPY.max}`] };
}

export function optionsOf({ needle, diffusion, partition }: Inputs): { dimensions: number; partition?: number } {
  return { dimensions: needle === 'space' ? 3 : 2, partition: diffusion === 'liquid' ? partition : undefined };
}
