import { group, number } from '#core/language/parameters/spec.ts';
import { domainSection, solverSection, timeSection } from '#core/simulation/sections.ts';

export const SECTIONS = {
  parameters: group(
    { label: 'Grain', help: 'Its centre is the lower corner of the box.' },
    {
      radius: number({
        label: 'Radius',
        symbol: 'R_0',
        help: 'At the start.',
        essential: true,
        above: 0,
        default: 40,
      }),
    },
  ),
  domain: domainSection({ cells: [128, 128], dimensions: [1, 2, 3], walls: ['mirror', 'periodic'] }),
  time: timeSection({ end: 400 }),
  solver: group(solverSection, { precision: solverSection.members.precision }),
};
