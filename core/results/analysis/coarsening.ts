import { InputError } from '#core/errors.ts';
import { automatic, choice, orAutomatic } from '#core/language/parameters/spec.ts';
import { readableUnit } from '#core/language/parameters/units.ts';
import { bodiesOf } from '#core/numerics/measure/components.ts';
import { fitPowerLaw, meanOf } from '#core/numerics/measure/fit.ts';
import type { FrameEntry } from '#core/project/run.ts';
import { spreadOver, type StoredRun } from '#core/project/stored-run.ts';
import { interfaceOf, straighten } from './area.ts';
import { column, defineMeasurement, readField, reading, readSolid } from './measurement.ts';
import { radiusOf } from './particles.ts';
import { structureOf } from './structure.ts';

const MAX_FRAMES = 24;
const LEAST_FRAMES = 3;

const LABELS = { structure: 'Mean wavelength', interface: 'Volume over interface', radius: 'Mean particle radius' };
const LENGTHS: Record<keyof typeof LABELS, (run: StoredRun, frame: FrameEntry) => Promise<number>> = {
  async structure(run, frame) {
    const { physics, fields } = run.simulation;
    return structureOf(await readField(run, frame, physics.front?.field ?? fields[0].name)).length;
  },
  interface: async (run, frame) => 1 / interfaceOf(straighten(await readSolid(run, frame))).density,
  async radius(run, frame) {
    const bodies = bodiesOf(await readSolid(run, frame));
    return meanOf(bodies.filter(({ spans }) => !spans).map(radiusOf));
  },
};

export const coarsening = defineMeasurement({
  id: 'coarsening',
  title: 'Coarsening exponent',
  method: 'Fits L = A tⁿ to a length of the pattern, by least squares on the logarithms, up to the frame shown.',
  spansFrames: true,
  options: ({ units, endTime }) => ({
    length: choice({ label: 'Length', help: 'The length that grows.', options: LABELS, default: 'structure' }),
    from: automatic({
      label: 'Fit from',
      help: 'The time at which the fit starts, once the pattern has formed. Automatic: a quarter of the last time.',
      unit: units.time,
      displayUnit: readableUnit(endTime, units.time).unit,
      above: 0,
    }),
  }),
  async measure(run, last, options) {
    const { units } = run.simulation;
    const from = orAutomatic(options.from, last.time / 4) * (1 - 1e-9);
    const within = run.frames.filter(({ time }) => time > 0 && time >= from && time <= last.time);
    const [times, lengths]: number[][] = [[], []];
    for (const frame of spreadOver(within, MAX_FRAMES)) {
      const length = await LENGTHS[options.length](run, frame);
      if (!Number.isFinite(length)) continue;
      times.push(frame.time);
      lengths.push(length);
    }
    if (times.length < LEAST_FRAMES) {
      const cause = `The fit needs ${LEAST_FRAMES} frames with a pattern, and has ${times.length}.`;
      throw new InputError('from', cause, 'Start it earlier, choose a later frame, or store more frames.');
    }
    const { factor, exponent, error } = fitPowerLaw(times, lengths);
    const fitted = times.map((time) => factor * time ** exponent);
    const growth = lengths.at(-1)! / lengths[0];
    return {
      readings: [
        reading('exponent', 'Exponent n', exponent),
        reading('error', 'Standard error of the fit', error),
        reading('frames', 'Frames fitted', times.length),
      ],
      table: {
        title: 'Length in time',
        columns: [
          column('time', 'Time', times, units.time),
          column('length', LABELS[options.length], lengths, units.length),
          column('fit', 'Power law', fitted, units.length),
        ],
        chart: { x: 'time', y: ['length'], reference: ['fit'], style: 'points', log: true },
      },
      notes:
        growth < 2 ? ['The length does not double within the fit, so this may not be the late-time exponent.'] : [],
    };
  },
});
