import { InputError } from '#core/errors.ts';
import { formatQuantity } from '#core/language/parameters/units.ts';
import { type Case, prepareCase } from '#core/project/case.ts';
import {
  matchArrays,
  pictureField,
  type Sampled,
  stateFromArrays,
  stateFromPicture,
  targetField,
} from '#core/project/initial/import.ts';
import { checkSampleCount, type InitialState } from '#core/project/initial/section.ts';
import { frameAt } from '#core/project/stored-run.ts';
import { openRun } from '../storage/run-folder.ts';
import { isImage, readImage } from './image.ts';
import type { PartChoice } from './pixels.ts';
import { openVti } from './vti.ts';

/** For a source that has none to choose from. */
export function refuseParts({ frame, channel, slice }: PartChoice): void {
  if (frame !== undefined)
    throw new InputError('--frame', 'Only a run or a TIFF stack has frames.', "Give a run's folder as --from.");
  if (channel !== undefined || slice !== undefined)
    throw new InputError(
      slice === undefined ? '--channel' : '--slice',
      'Only a TIFF has channels and slices.',
      'Leave it out.',
    );
}

/** From a VTK image or a picture, whichever the bytes are. Without `field`, every field that the file has. */
export function initialFromFile(
  settings: Case,
  name: string,
  content: Uint8Array,
  field?: string,
  choice: PartChoice = {},
): InitialState {
  const simulation = prepareCase({ ...settings, initial: {} });
  const bytes = Buffer.from(content.buffer, content.byteOffset, content.byteLength);
  if (isImage(bytes)) {
    const target = field ? targetField(simulation, field) : pictureField(simulation);
    return stateFromPicture(simulation, target, readImage(bytes, name, choice), name);
  }
  const image = openVti(bytes, name);
  refuseParts(choice);
  const arrays = matchArrays(simulation, image.names, name, field);
  return stateFromArrays(
    simulation,
    arrays.map(([target, array]) => [target, image.read(array)]),
    name,
  );
}

export async function initialFromRun(
  settings: Case,
  folder: string,
  frame: number,
  field?: string,
): Promise<InitialState> {
  const [simulation, run] = [prepareCase({ ...settings, initial: {} }), await openRun(folder)];
  const { index, time } = frameAt(run, frame);
  const source = `the run “${run.record.title}” at t = ${formatQuantity(time, run.simulation.units.time)}`;
  checkSampleCount((await run.grid(index)).cells, source);
  const arrays = matchArrays(
    simulation,
    run.simulation.fields.map(({ name }) => name),
    source,
    field,
  );
  const { grid, fields } = await run.frame({ index, fields: arrays.map(([, array]) => array) });
  const sampled = arrays.map(([target, array]): [string, Sampled] => [target, { ...grid, values: fields[array] }]);
  return stateFromArrays(simulation, sampled, source);
}
