import { InputError } from '#core/errors.ts';
import type { Samples } from '#core/language/grid/grid.ts';
import { choice, number } from '#core/language/parameters/spec.ts';
import { named } from '#core/project/stored-run.ts';
import { extentOf } from '../figure/axis.ts';
import { column, defineMeasurement, fieldOption, readField, reading, readSolid } from './measurement.ts';

/** The values for which `keep` holds, with no list of boxed numbers on the way. */
export function selected(values: Samples, keep: (cell: number) => boolean): Samples {
  const kept = values.slice();
  let count = 0;
  for (let cell = 0; cell < values.length; cell++) {
    if (Number.isFinite(values[cell]) && keep(cell)) kept[count++] = values[cell];
  }
  return kept.subarray(0, count);
}

export function momentsOf(values: Samples): { mean: number; deviation: number } {
  let [sum, squares] = [0, 0];
  for (let cell = 0; cell < values.length; cell++) sum += values[cell];
  const mean = sum / values.length;
  for (let cell = 0; cell < values.length; cell++) squares += (values[cell] - mean) ** 2;
  return { mean, deviation: Math.sqrt(squares / values.length) };
}

export const histogram = defineMeasurement({
  id: 'histogram',
  title: 'Histogram',
  method: 'Counts cells in equal bins between the least and the greatest value.',
  options: (simulation) => ({
    field: fieldOption(simulation),
    region: choice({
      label: 'Region',
      help: 'The cells to count. The interface divides the solid from the liquid.',
      options: { all: 'Everywhere', solid: 'Solid', liquid: 'Liquid' },
      default: 'all',
      applies: () => !!simulation.physics.front,
    }),
    bins: number({ label: 'Bins', help: 'How many bins.', integer: true, min: 2, max: 10_000, default: 50 }),
  }),
  async measure(run, frame, { field, region, bins }) {
    const { label, unit } = named(run.simulation.fields, field, 'field');
    const solid = region === 'all' ? undefined : (await readSolid(run, frame)).values;
    const { values: all } = await readField(run, frame, field);
    const values = selected(all, (cell) => !solid || solid[cell] > 0 === (region === 'solid'));
    if (values.length === 0) {
      throw new InputError('region', `This frame has no ${solid ? region : 'values'}.`, 'Choose another, or a region.');
    }
    const [least, greatest] = extentOf([values]);
    const width = (greatest - least) / bins;
    const counts = new Float64Array(width > 0 ? bins : 1);
    for (let cell = 0; cell < values.length; cell++) {
      counts[Math.min(bins - 1, Math.floor((values[cell] - least) / width) || 0)]++;
    }
    const { mean, deviation } = momentsOf(values);
    const centres = counts.map((_, bin) => least + (bin + 0.5) * width);
    const shares = counts.map((count) => count / values.length);
    return {
      readings: [
        reading('mean', 'Mean', mean, unit),
        reading('deviation', 'Standard deviation', deviation, unit),
        reading('minimum', 'Minimum', least, unit),
        reading('maximum', 'Maximum', greatest, unit),
        reading('cells', 'Cells', values.length),
      ],
      table: {
        title: 'Bins',
        columns: [
          column('value', label, centres, unit),
          column('cells', 'Cells', counts),
          column('share', 'Share', shares),
        ],
        chart: { x: 'value', y: ['share'], style: 'steps' },
      },
    };
  },
});
