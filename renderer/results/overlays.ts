import type { Range } from '#core/results/figure/axis.ts';
import { spreadOver } from '#core/project/stored-run.ts';
import type { Frame } from '#core/language/grid/grid.ts';
import { colorAt } from '#core/results/view/colormaps.ts';
import { contourLines } from '#core/results/view/contours.ts';
import { type Latest, useLatest } from './latest.ts';
import type { Overlay } from './map.ts';
import { captionOf, levelSetOf, type Shown, timeLabel, wishFor } from './pane.ts';
import { type Cut, fetchPlane } from './plane.ts';

export function pathsOf({ grid, fields }: Frame, field: string, level: number): Float32Array[] {
  return field in fields ? contourLines(grid, fields[field], level).map(({ points }) => Float32Array.from(points)) : [];
}

/** Levels that divide a range evenly. */
export function levelOverlay(frame: Frame, field: string, [low, high]: Range, count: number): Overlay {
  const levels = Array.from({ length: count }, (_, index) => low + ((index + 1) * (high - low)) / (count + 1));
  return { paths: levels.flatMap((level) => pathsOf(frame, field, level)), color: '#ffffffb0' };
}

/** The interface at several times up to the one shown, from red to white. No `count`, no lines. */
export function useEarlierFronts(
  shown: () => Shown,
  cut: () => Cut,
  count: () => number | undefined,
): Latest<Overlay[]> {
  let known = new Map<string, Float32Array[]>();
  return useLatest(
    () =>
      count()
        ? { run: shown().run, cut: cut(), front: levelSetOf(shown()), frames: spreadOver(shown().frames, count()!) }
        : undefined,
    async ({ run, cut: plane, front: { field, level }, frames }) => {
      const found = new Map<string, Float32Array[]>();
      for (const { index, step } of frames) {
        const key = JSON.stringify([step, plane, field]);
        found.set(
          key,
          known.get(key) ?? pathsOf(await fetchPlane({ ...run, index, fields: [field] }, plane), field, level),
        );
      }
      known = found;
      return [...found.values()].map((paths, order) => ({
        paths,
        color: colorAt('inferno', 0.55 + (0.45 * (order + 1)) / frames.length),
        label: timeLabel(shown().simulation, frames[order].time),
      }));
    },
  );
}

const FRONT_COLORS = ['#ff2d78', '#ffffff'];

/** The interfaces of runs that are compared, each named with its time. */
export function useFrontsOf(runs: () => Shown[], cut: () => Cut): Latest<Overlay[]> {
  return useLatest(
    () =>
      runs().flatMap((shown, order) => {
        const front = levelSetOf(shown);
        const wish = wishFor(shown, { fields: [front.field] });
        return wish ? [{ shown, front, wish, plane: cut(), color: FRONT_COLORS[order] }] : [];
      }),
    (requests) =>
      Promise.all(
        requests.map(async ({ shown, front, wish, plane, color }) => {
          const frame = await fetchPlane(wish, plane);
          return { paths: pathsOf(frame, front.field, front.level), color, label: captionOf(shown, frame.time) };
        }),
      ),
  );
}
