import type { PhaseState } from './system.ts';

export type Tie = [left: PhaseState, right: PhaseState];

export type ReactionKind =
  | 'eutectic'
  | 'peritectic'
  | 'monotectic'
  | 'syntectic'
  | 'metatectic'
  | 'eutectoid'
  | 'peritectoid'
  | 'monotectoid'
  | 'congruent'
  | 'critical'
  | 'melting'
  | 'polymorphic';

/** An invariant point of a binary diagram: on cooling, the reactants become the products. */
export interface Reaction {
  kind: ReactionKind;
  temperature: number;
  reactants: PhaseState[];
  products: PhaseState[];
}

type Change = Omit<Reaction, 'temperature'>;

export function describeReaction({ reactants, products }: Change): string {
  return [reactants, products].map((side) => side.map(({ phase }) => phase).join(' + ')).join(' → ');
}

function threePhase(outer: Tie, middle: PhaseState, decomposes: boolean): Change {
  const liquids = outer.filter(({ liquid }) => liquid).length;
  if (!decomposes) {
    const kind = (['peritectoid', 'peritectic', 'syntectic'] as const)[liquids];
    return { kind, reactants: outer, products: [middle] };
  }
  const inSolid = outer.some(({ phase }) => phase === middle.phase) ? 'monotectoid' : 'eutectoid';
  const kind = middle.liquid ? (liquids ? 'monotectic' : 'eutectic') : liquids ? 'metatectic' : inSolid;
  return { kind, reactants: [middle], products: outer };
}

function transformation(from: PhaseState, to: PhaseState): Change {
  const x = (from.x + to.x) / 2;
  const pure = Math.min(x, 1 - x) < 1e-4;
  const kind = from.liquid === to.liquid ? 'polymorphic' : pure ? 'melting' : 'congruent';
  const at = pure ? Math.round(x) : x;
  return { kind, reactants: [{ ...from, x: at }], products: [{ ...to, x: at }] };
}

/** Tie lines that exist on one side of a temperature only, with nothing in their place on the other. */
function appearance(ties: Tie[], below: boolean): Change | undefined {
  const [left, right] = ties[0];
  const ordered = (always: PhaseState, added: PhaseState): Change =>
    below ? transformation(always, added) : transformation(added, always);
  if (ties.length === 2) return { ...ordered(left, right), kind: 'congruent' };
  if (right.x < 1e-3) return ordered(right, left);
  if (left.x > 1 - 1e-3) return ordered(left, right);
  if (left.phase !== right.phase) return undefined;
  const top = { ...left, x: (left.x + right.x) / 2 };
  return { kind: 'critical', reactants: below ? [top] : [top, top], products: below ? [top, top] : [top] };
}

/** The reaction that turns the tie lines just above a temperature into those just below, at one place. */
export function reactionOf(above: Tie[], below: Tie[]): Change | undefined {
  if (above.length + below.length > 4) return undefined;
  if (above.length === 0 || below.length === 0) return appearance([...above, ...below], above.length === 0);
  if (above.length === 2 && below.length === 1) return threePhase(below[0], above[0][1], true);
  if (above.length === 1 && below.length === 2) return threePhase(above[0], below[0][1], false);
  const [before, after] = [above.flat(), below.flat()];
  const changed = before.findIndex(({ phase }, index) => phase !== after[index]?.phase);
  if (above.length !== below.length || changed < 0) return undefined;
  return transformation(before[changed], after[changed]);
}
