import { inWords } from '#core/language/text/list.ts';
import type { CaseMelt, Inputs } from './inputs.ts';

/* Whether the theory on the page is that of the open case, or of a run that is laid over it. */

export interface Misfit {
  severity: 'warning' | 'note';
  cause: string;
  remedy: string;
}

const differs = ({ inputs: own }: CaseMelt, inputs: Inputs, name: keyof Inputs): boolean =>
  name in own && own[name] !== inputs[name];

export function caseMisfit(melt: CaseMelt | undefined, inputs: Inputs): Misfit | undefined {
  if (!melt) {
    return {
      severity: 'note',
      cause: 'No theory here fits the open case, so these values are not its own.',
      remedy: 'Type a melt below, or open a case of a free dendrite in 2-D or 3-D.',
    };
  }
  if (melt.beyondNeedle.length > 0) {
    return {
      severity: 'warning',
      cause: `No theory here fits the open case, which has ${inWords(melt.beyondNeedle)}.`,
      remedy: 'The values below are for a simpler needle, and a run will differ.',
    };
  }
  if (Object.keys(inputs).some((name) => differs(melt, inputs, name as keyof Inputs))) {
    return {
      severity: 'note',
      cause: 'This melt is not that of the open case.',
      remedy: '“Take from the case” brings that back.',
    };
  }
  return undefined;
}

/** The charts are scaled and span the undercoolings, so only these set a run apart from the curves. */
const SHAPING = {
  needle: 'dimensions',
  diffusion: 'where the field diffuses',
  partition: 'partition',
  anisotropy: 'anisotropy',
} as const;

export function runMisfit(melt: CaseMelt | undefined, inputs: Inputs): string | undefined {
  if (!melt) return 'No theory here fits this run.';
  if (melt.beyondNeedle.length > 0) return `No theory here fits this run, which has ${inWords(melt.beyondNeedle)}.`;
  const others = Object.entries(SHAPING).filter(([name]) => differs(melt, inputs, name as keyof Inputs));
  return others.length > 0
    ? `The curves differ from this run in ${inWords(others.map(([, words]) => words))}.`
    : undefined;
}
