import { formula } from '#core/language/expression/parse.ts';
import { type Expr, variable } from '#core/language/expression/tree.ts';
import type { BlockKernel, BlockProgram } from '#core/numerics/quadtree/kernels.ts';
import { entropyTerm, Potential } from '#core/physics/potentials/potential.ts';
import type { Mixture } from '../equations.ts';

/** `next` and `nextModes` end as the new state, and are room to work in until then. `stiffness` is κk²/2, weighted for a mean. */
const FIELDS = ['composition', 'before', 'modes', 'modesBefore', 'next', 'nextModes', 'squares', 'stiffness'] as const;
/** Δt, r, S and (1 + 2r)/(1 + r). */
const SIGNALS = ['length', 'ratio', 'damping', 'lead'] as const;

export type Field = (typeof FIELDS)[number];
export type Signal = (typeof SIGNALS)[number];
export type Name = 'bend' | 'slope' | 'update' | 'distance' | 'totals';

/** The same potential with a cubic term at least, since its formula needs a third derivative. */
const padded = ({ terms }: Potential): Potential =>
  new Potential({ ...terms, coefficients: [...terms.coefficients, 0] });

/** f, with the parabola that continues each logarithm below its floor, which the potential's formula leaves out. */
function densityOf(potential: Potential, u: Expr): Expr {
  const floor = 1 / entropyTerm(0, 2);
  const [low, high] = [u, formula`1 - ${u}`].map((share) => {
    const beyond = formula`min(0, ${share} - ${floor})`;
    return formula`${beyond} * (${entropyTerm(floor, 1)} + ${beyond} / ${2 * floor})`;
  });
  return formula`${potential.formula(u, 0, 1)} + ${potential.terms.entropy} * (${low} + ${high})`;
}

/**
 * The pointwise parts of a step. With a constant mobility, `slope` leaves f′(u*) in `nextModes`, and `update` takes its
 * modes. With a degenerate one, `bend` first gives the modes of −κ∇²u*, `slope` makes μ of them in `next`, and `update`
 * takes the modes of ∇·(M∇μ).
 */
export function spectralProgram({
  potential,
  kappa,
  mobility,
  greatestMobility,
}: Mixture): BlockProgram<Field, Signal, Name> {
  const definitions = {
    guess: formula`composition + ratio * (composition - before)`,
    trend: formula`ratio * (modes - modesBefore)`,
    bending: formula`${kappa} * squares * (modes + trend)`,
  };
  const kernel = (stores: BlockKernel['stores'], reductions?: BlockKernel['reductions']): BlockKernel => ({
    definitions,
    stores,
    reductions,
  });
  const slope = padded(potential).formula(variable('guess'), 1, 1);
  const rate = mobility.ends ? formula`nextModes` : formula`${-mobility.scale} * squares * (nextModes + bending)`;
  const stiff = formula`length * ${greatestMobility} * squares * (damping + ${kappa} * squares)`;
  return {
    fields: FIELDS,
    signals: SIGNALS,
    kernels: {
      bend: kernel({ next: formula`bending` }),
      slope: kernel(mobility.ends ? { next: formula`next + ${slope}` } : { nextModes: slope }, [
        { kind: 'max', of: formula`-guess` },
        { kind: 'max', of: formula`guess` },
      ]),
      update: kernel({ nextModes: formula`modes + trend + (length * ${rate} - trend) / (lead + ${stiff})` }),
      distance: kernel({}, [{ kind: 'sum', of: formula`(next - guess)^2` }]),
      totals: kernel({}, [
        { kind: 'sum', of: densityOf(potential, variable('composition')) },
        { kind: 'sum', of: formula`stiffness * modes^2` },
        { kind: 'sum', of: formula`composition` },
      ]),
    },
  };
}
