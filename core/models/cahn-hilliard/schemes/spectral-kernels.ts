import { formula } from '#core/language/expression/parse.ts';
import { type Expr, variable } from '#core/language/expression/tree.ts';
import { periodicAxes } from '#core/numerics/differences/lattice.ts';
import type { BlockKernel, BlockProgram } from '#core/numerics/quadtree/kernels.ts';
import { entropyTerm, type Potential } from '#core/physics/potentials/potential.ts';
import type { Problem } from '../problem.ts';

/** `nextModes` is room to work in until it holds the new modes. `squares` and `weights` are those of `Modes`. */
const FIELDS = ['composition', 'before', 'modes', 'modesBefore', 'mu', 'nextModes', 'squares', 'weights'] as const;
/** Δt, r, S and (1 + 2r)/(1 + r). */
const SIGNALS = ['length', 'ratio', 'damping', 'lead'] as const;

export type Field = (typeof FIELDS)[number];
export type Signal = (typeof SIGNALS)[number];
export type Name = 'bend' | 'slope' | 'update' | 'totals';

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
 * modes. With a degenerate one, `bend` first gives the modes of −κ∇²u*, `slope` makes `mu` of their cells, and `update`
 * takes the modes of ∇·(M∇μ). Sums over the modes are means over the cells, by Parseval's theorem.
 */
export function spectralProgram({ mixture, grid }: Problem): BlockProgram<Field, Signal, Name> {
  const { potential, kappa, mobility, greatestMobility } = mixture;
  const definitions = {
    guess: formula`composition + ratio * (composition - before)`,
    trend: formula`ratio * (modes - modesBefore)`,
    bending: formula`${kappa} * squares * (modes + trend)`,
    stiff: formula`length * ${greatestMobility} * squares * (damping + ${kappa} * squares)`,
    rate: mobility.ends ? formula`nextModes` : formula`${-mobility.scale} * squares * (nextModes + bending)`,
    correction: formula`(length * rate - trend) / (lead + stiff)`,
    // Memory limits these loops, and without mirrors all weights are 1.
    weight: periodicAxes(grid).every(Boolean) ? formula`1` : formula`weights`,
  };
  const kernel = (stores: BlockKernel['stores'], reductions?: BlockKernel['reductions']): BlockKernel => ({
    definitions,
    stores,
    reductions,
  });
  const slope = potential.formula(variable('guess'), 1, 1);
  return {
    fields: FIELDS,
    signals: SIGNALS,
    kernels: {
      bend: kernel({ mu: formula`bending` }),
      slope: kernel(mobility.ends ? { mu: formula`mu + ${slope}` } : { nextModes: slope }, [
        { kind: 'max', of: formula`-guess` },
        { kind: 'max', of: formula`guess` },
      ]),
      update: kernel({ nextModes: formula`modes + trend + correction` }, [
        { kind: 'sum', of: formula`weight * correction^2` },
      ]),
      totals: kernel({}, [
        { kind: 'sum', of: densityOf(potential, variable('composition')) },
        { kind: 'sum', of: formula`weight * squares * modes^2` },
        { kind: 'sum', of: formula`composition` },
      ]),
    },
  };
}
