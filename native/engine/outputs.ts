import { compileFormula } from '#core/language/expression/evaluate.ts';
import { simplify } from '#core/language/expression/simplify.ts';
import { type Expr, namesIn, substitute } from '#core/language/expression/tree.ts';
import { type Box, type Grid, sampleInto, type Samples, volumeOf } from '#core/language/grid/grid.ts';
import type { GridProgram } from '#core/language/stencil/program.ts';
import type { Clock } from '#core/language/stencil/stages.ts';
import { takeSpare } from './spare-memory.ts';

function expanded(formula: Expr, definitions: Readonly<Record<string, Expr>>): Expr {
  const used = [...namesIn(formula)].filter((name) => Object.hasOwn(definitions, name));
  return substitute(formula, Object.fromEntries(used.map((name) => [name, expanded(definitions[name], definitions)])));
}

/** A frame field that is worked out from the state, on the host, when a frame is taken. */
export async function evaluateOutput(
  program: GridProgram,
  output: Expr,
  where: { grid: Grid; box: Box; clock: Clock },
  readState: (field: string) => Promise<Samples>,
): Promise<Samples> {
  const { scales, definitions = {}, signals = {}, state } = program;
  const now = Object.fromEntries(Object.entries(signals).map(([name, signal]) => [name, signal(where.clock)]));
  const formula = simplify(substitute(expanded(output, definitions), { ...now, t: where.clock.time / scales.time }));
  const fields = [...namesIn(formula)].filter((name) => Object.hasOwn(state, name));
  const inputs: Samples[] = [];
  for (const field of fields) inputs.push(await readState(field));
  const evaluate = compileFormula(formula, ['x', 'y', 'z', ...fields]);
  const values = new Float64Array(3 + fields.length);
  let cell = 0;
  return sampleInto(
    takeSpare(program.precision, volumeOf(where.box)),
    where.grid,
    (x, y, z) => {
      values[0] = x / scales.length;
      values[1] = y / scales.length;
      values[2] = z / scales.length;
      for (let input = 0; input < inputs.length; input++) values[3 + input] = inputs[input][cell];
      cell++;
      return evaluate(values);
    },
    where.box,
  );
}
