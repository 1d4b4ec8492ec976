import type { Simulation } from '#core/simulation/simulation.ts';
import type { Conserved, Limit, Validity } from '#core/simulation/validity.ts';
import { inPercent, type Row, type Verdict } from './finding.ts';

/** It is shown every sample in turn, and may remember them. */
export type HistoryRule = (row: Row) => Verdict | undefined;

const DRIFT = 1e-3;
/** Of the energy's fall so far, and of the energy itself. Rounding and the passage to a new mesh raise it by less. */
const RISE = { ofFall: 0.01, ofValue: 1e-4, ofValueIfRemeshed: 0.01 };
/** Of the most solid that there has been. */
const MELTED = 0.01;

function limitRule({ observable, above, ...problem }: Limit): HistoryRule {
  return (row) =>
    row[observable] > above ? { kind: `limit:${observable}`, severity: 'warning', ...problem } : undefined;
}

function driftRule({ observable, of, scale, tolerance = DRIFT }: Conserved): HistoryRule {
  let first: number | undefined;
  return (row) => {
    first ??= row[observable];
    const drift = (row[observable] - first) / (scale || 1);
    if (!(Math.abs(drift) > tolerance)) return undefined;
    return {
      kind: `drift:${observable}`,
      severity: 'warning',
      place: 'time.step',
      cause: `The total ${of} should stay the same, but has ${drift > 0 ? 'risen' : 'fallen'} by ${inPercent(Math.abs(drift))}.`,
      remedy: 'Use a shorter step, a finer grid, or double precision where the model offers it.',
    };
  };
}

function energyRule(observable: string, isRemeshed: boolean): HistoryRule {
  let first: number | undefined;
  let least = Infinity;
  const ofValue = isRemeshed ? RISE.ofValueIfRemeshed : RISE.ofValue;
  return ({ [observable]: energy }) => {
    first ??= energy;
    if (energy < least) least = energy;
    if (!(energy - least > RISE.ofFall * (first - least) + ofValue * Math.abs(least))) return undefined;
    return {
      kind: 'energy-rises',
      severity: 'warning',
      place: 'time.step',
      cause: 'The energy has risen, though these equations can only lower it.',
      remedy: 'Use a shorter step, or a finer grid.',
    };
  };
}

function meltingRule({ observable, place, remedy }: NonNullable<Validity['solid']>): HistoryRule {
  let most = 0;
  return ({ [observable]: amount }) => {
    if (amount > most) most = amount;
    if (!(amount < MELTED * most)) return undefined;
    return { kind: 'melted', severity: 'warning', place, cause: 'The solid has melted away.', remedy };
  };
}

export function historyRules(
  { limits = [], conserved = [], energy, solid }: Validity,
  { mesh }: Simulation,
): HistoryRule[] {
  return [
    ...limits.map(limitRule),
    ...conserved.map(driftRule),
    ...(energy ? [energyRule(energy, !!mesh?.mostVertices && mesh.mostVertices > mesh.vertices)] : []),
    ...(solid ? [meltingRule(solid)] : []),
  ];
}
