import { copyOverlap, sampleOn, sizeOf, volumeOf, wholeBox } from '#core/language/grid/grid.ts';
import { type Case, prepareCase } from '#core/project/case.ts';
import type { StoredRun } from '#core/project/stored-run.ts';

export const AWKWARD_TITLE = '<b>&"=1+1';

/** A run that is never solved: its fields and observables are given as functions of place and time. */
export function madeUpRun(
  settings: Case,
  times: number[],
  fields,
  observables = {},
  title = settings.title,
): StoredRun {
  const simulation = prepareCase(settings);
  const { grid } = simulation;
  const frames = times.map((time, index) => ({ index, step: 10 * index, time }));
  const histories = Object.entries(observables).map(([name, of]) => [name, times.map(of)]);
  return {
    case: settings,
    simulation,
    frames,
    record: { title, version: '0.1.0', seed: settings.seed, step: frames.at(-1).step, time: times.at(-1) },
    series: { step: frames.map(({ step }) => step), time: times, ...Object.fromEntries(histories) },
    grid: async () => grid,
    async frame({ index, fields: names, box = wholeBox(grid.cells) }) {
      const parts = names.map((name) => {
        const part = new Float32Array(volumeOf(box));
        copyOverlap(
          sampleOn(grid, (x, y, z) => fields[name](x, y, z, times[index]), box),
          box,
          part,
          box,
        );
        return [name, part];
      });
      const cells = sizeOf(box).slice(0, grid.cells.length);
      const origin = grid.origin.map((corner, axis) => corner + box.from[axis] * grid.spacing[axis]);
      return { ...frames[index], stored: grid, grid: { ...grid, cells, origin }, fields: Object.fromEntries(parts) };
    },
  };
}
