import { InputError } from '#core/errors.ts';
import { constituentsOf, type Database, type Parameter, parameterLabel, type Phase, placeOf } from './database.ts';
import { functionsOf, type TemperatureFunction, UndefinedFunctionError } from './functions.ts';
import { combine, type Factor, type Product } from './polynomial.ts';

export const MAX_ORDER = 30;

/** A sum of coefficients, which depend on temperature, times products of site fractions. */
export interface Terms {
  products: Product[];
  coefficients: { sign: number; value: TemperatureFunction }[];
}

/** What stands for the fraction of a constituent on a sublattice. */
export type FractionOf = (sublattice: number, constituent: string) => Factor;

function productOf(phase: Phase, parameter: Parameter, fractionOf: FractionOf): Product {
  const refuse = (cause: string, remedy = 'Correct it, or leave the phase out.'): InputError =>
    new InputError(placeOf(parameter, parameterLabel(phase.name, parameter)), cause, remedy);
  const listed = constituentsOf(parameter);
  const { order, kind, diffusing } = parameter;
  const count = phase.sublattices.length;
  // MatCalc writes a lone * for a mobility that holds at every composition.
  if (listed.length !== count && !(diffusing && parameter.constituents === '*')) {
    throw refuse(`The parameter has ${listed.length} sublattices, but the phase has ${count}.`);
  }
  const groups = listed.map((names, sublattice) => {
    if (names.join() === '*') return [];
    const stranger = names.find((name) => !phase.sublattices[sublattice].constituents.includes(name));
    if (stranger !== undefined) throw refuse(`"${stranger}" is not a constituent of sublattice ${sublattice + 1}.`);
    if (new Set(names).size < names.length) throw refuse('A constituent is named twice on one sublattice.');
    return names.map((name) => fractionOf(sublattice, name));
  });
  const product = groups.flat();
  const mixing = groups.filter((group) => group.length > 1);
  const difference = ([a, b]: Factor[], power: number): Factor =>
    combine(
      [
        [1, a],
        [-1, b],
      ],
      0,
      power,
    );
  const shape = mixing.map((group) => group.length).join();
  if (shape === '3' && order <= 2) {
    const sibling = (other: Parameter): boolean =>
      other.kind === kind && other.diffusing === diffusing && constituentsOf(other).join(':') === listed.join(':');
    if (!phase.parameters.some((other) => other.order > 0 && sibling(other))) return product;
    const shares = mixing[0].map((fraction, index) => [index === order ? 2 / 3 : -1 / 3, fraction] as const);
    return [...product, combine(shares, 1 / 3)];
  }
  if (order === 0) return product;
  if (shape === '2' && order <= MAX_ORDER) return [...product, difference(mixing[0], order)];
  // The reciprocal terms of Lukas, Fries and Sundman 2007, eq. 5.99.
  if (shape === '2,2' && order <= 2) return [...product, difference(mixing[order - 1], 1)];
  throw refuse(`Order ${order} is not modelled for these constituents.`);
}

export function termsOf(
  database: Database,
  phase: Phase,
  select: (parameter: Parameter) => boolean,
  fractionOf: FractionOf,
  sign = 1,
): Terms {
  const table = functionsOf(database);
  const parameters = phase.parameters.filter(select);
  const undefinedCalls = parameters.flatMap((entry) => {
    try {
      table.compile(entry, parameterLabel(phase.name, entry));
      return [];
    } catch (error) {
      if (error instanceof UndefinedFunctionError) return [error];
      throw error;
    }
  });
  if (undefinedCalls.length > 0) {
    const missing = new Set(undefinedCalls.flatMap((error) => error.missing));
    throw new UndefinedFunctionError(undefinedCalls[0].place, [...missing]);
  }
  return {
    coefficients: parameters.map((entry) => ({ sign, value: table.compile(entry, parameterLabel(phase.name, entry)) })),
    products: parameters.map((entry) => productOf(phase, entry, fractionOf)),
  };
}

export function joinTerms(...parts: Terms[]): Terms {
  return { products: parts.flatMap((part) => part.products), coefficients: parts.flatMap((part) => part.coefficients) };
}

export function coefficientsAt({ coefficients }: Terms, temperature: number): Float64Array {
  const values = new Float64Array(coefficients.length);
  coefficients.forEach(({ sign, value }, index) => (values[index] = sign * value.at(temperature)));
  return values;
}
