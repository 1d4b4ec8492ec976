import { InputError } from '#core/errors.ts';
import type { Material } from '#core/physics/calphad/material.ts';
import { scheilCurve, type ScheilPoint } from '#core/physics/calphad/scheil.ts';
import { named } from '#core/project/stored-run.ts';
import { momentsOf, selected } from './histogram.ts';
import { column, defineMeasurement, lacksFront, readField, reading, readSolid } from './measurement.ts';

const POINTS = 100;
/** Nearer to the interface than this, a cell's composition is partly the liquid's. The pure solid is at 1. */
const BULK = 0.98;

function scheilAt(points: ScheilPoint[], solidFraction: number): number {
  const next = points.findIndex((point) => point.solidFraction >= solidFraction);
  if (next < 1) return NaN;
  const [a, b] = [points[next - 1], points[next]];
  return a.solid + ((b.solid - a.solid) * (solidFraction - a.solidFraction)) / (b.solidFraction - a.solidFraction);
}

export const microsegregation = defineMeasurement({
  id: 'microsegregation',
  title: 'Microsegregation',
  method:
    'Sorts the solid’s cells by composition, in the order of freezing, against the solid fraction. ' +
    'Cells in the diffuse interface are left out.',
  lacks: (simulation) => (simulation.physics.solute ? lacksFront(simulation) : 'a model with a solute'),
  options: () => ({}),
  async measure(run, frame) {
    const { field, nominal, partition } = run.simulation.physics.solute!;
    const { label, unit } = named(run.simulation.fields, field, 'field');
    const { values: solid, bounded } = await readSolid(run, frame);
    const { values } = await readField(run, frame, field);
    const sorted = selected(values, (cell) => solid[cell] > (bounded ? BULK : 0)).sort();
    if (sorted.length === 0) throw new InputError('frame', 'This frame has no bulk solid.', 'Choose a later frame.');
    if (partition > 1) sorted.reverse();

    const solidFraction = selected(solid, (cell) => solid[cell] > 0).length / solid.length;
    const shares = Array.from({ length: POINTS }, (_, point) => (point + 0.5) / POINTS);
    const fractions = shares.map((share) => share * solidFraction);
    const at = (share: number): number => sorted[Math.floor(share * sorted.length)];
    const constant = fractions.map((fraction) => partition * nominal * (1 - fraction) ** (partition - 1));
    const references = [column('scheil', 'Scheil, constant k', constant, unit)];
    const path = run.case.material ? scheilCurve(run.case.material as Material, nominal, 'pair').points : [];
    if (path.length > 1) {
      const curve = fractions.map((fraction) => scheilAt(path, fraction));
      references.push(column('scheilDiagram', 'Scheil, phase diagram', curve, unit));
    }
    return {
      readings: [
        reading('ratio', 'Last over first to freeze', at(0.99) / at(0.01)),
        reading('first', 'First to freeze (1 %)', at(0.01), unit),
        reading('last', 'Last to freeze (99 %)', at(0.99), unit),
        reading('mean', 'Mean in the solid', momentsOf(sorted).mean, unit),
        reading('solidFraction', 'Solid fraction', solidFraction),
      ],
      table: {
        title: 'Sorted solid',
        columns: [
          column('solidFraction', 'Solid fraction', fractions),
          column('simulated', 'Simulated', shares.map(at), unit),
          ...references,
        ],
        chart: { x: 'solidFraction', y: ['simulated'], reference: references.map(({ name }) => name), label },
      },
      notes: ['Scheil’s model has a mixed liquid that cools from the liquidus. An undercooled melt departs from it.'],
    };
  },
});
