import { nameToLatex, toLatex } from '#core/language/expression/latex.ts';
import { parseFormula } from '#core/language/expression/parse.ts';
import { call, namesIn } from '#core/language/expression/tree.ts';
import type { Equation } from '#core/simulation/simulation.ts';
import type { Settings } from './parameters.ts';

const tex = String.raw;

/** The equations as they were typed, with their names. */
export function typeset({ equations }: Settings): Equation[] {
  const { freeEnergy, fields, definitions } = equations;
  const inEnergy = freeEnergy.trim() ? namesIn(parseFormula(freeEnergy)) : new Set<string>();
  for (const { name, formula } of definitions.toReversed()) {
    if (inEnergy.has(name)) for (const used of namesIn(parseFormula(formula))) inEnergy.add(used);
  }
  const evolution = fields.map(({ name, conserved, mobility, rate }) => {
    const field = nameToLatex(name);
    const factor = mobility.trim() === '1' ? '' : toLatex(call('neg', parseFormula(mobility))).slice(1);
    const potential = tex`\frac{\delta F}{\delta ${field}}`;
    const driven = conserved
      ? tex`\nabla\!\cdot\left(${factor}\,\nabla${potential}\right)`
      : tex`-${factor}\,${potential}`;
    const terms = [inEnergy.has(name) ? driven : '', rate.trim() && toLatex(parseFormula(rate))].filter(Boolean);
    return {
      label: `Field ${name}`,
      latex: tex`\partial_t ${field} = ${terms.join(' + ').replace(' + -', ' - ') || '0'}`,
    };
  });
  return [
    ...(freeEnergy.trim()
      ? [{ label: 'Free energy', latex: tex`F = \int \left[${toLatex(parseFormula(freeEnergy))}\right] dV` }]
      : []),
    ...evolution,
    ...definitions.map(({ name, formula }) => ({
      label: `Definition of ${name}`,
      latex: `${nameToLatex(name)} = ${toLatex(parseFormula(formula))}`,
    })),
  ];
}
