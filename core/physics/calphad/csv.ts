import { csvText } from '#core/language/text/csv.ts';
import { toSignificant } from '#core/language/text/numbers.ts';
import type { PhaseDiagram } from './diagram.ts';
import type { ScheilCurve } from './scheil.ts';

export function csvOf(fields: string[], data: (string | number)[][]): string {
  return csvText([fields, ...data]);
}

const rounded = (value: number): number => toSignificant(value, 9);

/** One tie line to a row. Rows of one region, in order, trace its two boundaries. */
export function diagramCsv({ regions, elements }: PhaseDiagram): string {
  const rows = regions.flatMap(({ phases, temperatures, left, right }, index) =>
    temperatures.map((temperature, at) => [index + 1, ...phases, ...[temperature, left[at], right[at]].map(rounded)]),
  );
  return csvOf(['region', 'left_phase', 'right_phase', 'T_K', `left_x_${elements[1]}`, `right_x_${elements[1]}`], rows);
}

export function scheilCsv({ points }: ScheilCurve, solute: string): string {
  const rows = points.map(({ temperature, solidFraction, liquid, solid, phase }) => [
    ...[temperature, solidFraction, liquid, solid].map(rounded),
    phase,
  ]);
  return csvOf(['T_K', 'solid_fraction', `liquid_x_${solute}`, `solid_x_${solute}`, 'phase'], rows);
}
