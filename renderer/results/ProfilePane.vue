<script setup lang="ts">
import { computed } from 'vue';
import { extentOf } from '#core/results/figure/axis.ts';
import { spreadOver } from '#core/project/stored-run.ts';
import type { Frame } from '#core/language/grid/grid.ts';
import { colorAt } from '#core/results/view/colormaps.ts';
import type { Curve } from '../charts/config.ts';
import LineChart from '../charts/LineChart.vue';
import { useLatest } from './latest.ts';
import { captionOf, fetchFrame, type Shown, usePane, wishFor } from './pane.ts';
import PaneState from './PaneState.vue';
import { profileCurve } from './profile.ts';
import { useResults } from './store.ts';

const { shown } = defineProps<{ shown: Shown }>();
const results = useResults();

const {
  value: loaded,
  problem,
  busy,
} = useLatest(
  () => {
    const wish = wishFor(shown, { fields: [shown.field.name] });
    const earlier = results.display.earlier ? spreadOver(shown.frames, results.display.count).slice(0, -1) : [];
    return wish && { wish, earlier, field: shown.field };
  },
  async ({ wish, earlier, field }) => {
    const wishes = [...earlier.map(({ index }) => ({ ...wish, index, preview: undefined })), wish];
    return { field, frames: await Promise.all(wishes.map(fetchFrame)) };
  },
);

const xRange = computed((): [number, number] => {
  const { cells, origin, spacing } = loaded.value!.frames.at(-1)!.stored;
  const { from, to } = results.display;
  const [left, right] = [from === 'auto' ? origin[0] : from, to === 'auto' ? origin[0] + cells[0] * spacing[0] : to];
  return [Math.min(left, right), Math.max(left, right)];
});

/** The samples in view and one beyond each end, so that a narrow range is drawn from every cell in it. */
function curveOf(frame: Frame, field: string): Curve {
  const { x, y, label } = profileCurve(frame, field, captionOf(shown, frame.time));
  const [left, right] = xRange.value;
  const kept = Array.from(x, (_, cell) => cell).filter((cell) => !(x[cell + 1] < left) && !(x[cell - 1] > right));
  return { label, x: kept.map((cell) => x[cell]), y: kept.map((cell) => y[cell]) };
}

const curves = computed(() => {
  const { frames = [], field } = loaded.value ?? {};
  return frames.map((frame, order) => ({
    ...curveOf(frame, field!.name),
    color: frames.length > 1 ? colorAt('plasma', 0.25 + (0.6 * order) / (frames.length - 1)) : undefined,
  }));
});
const scale = usePane(
  () => shown,
  () => ({ busy: busy.value, extent: loaded.value && extentOf(curves.value.map(({ y }) => y)) }),
);
const yRange = computed((): [number, number] => {
  const [low, high] = scale.value.range;
  const margin = (limit: number | 'auto'): number => (limit === 'auto' ? 0.04 * (high - low) : 0);
  return [low - margin(results.display.low), high + margin(results.display.high)];
});
</script>

<template>
  <div v-if="loaded" class="profile">
    <LineChart
      :curves="curves"
      :x="{ label: 'Position', unit: shown.simulation.units.length }"
      :y="loaded.field"
      :x-range="xRange"
      :y-range="yRange"
      legend
    />
  </div>
  <PaneState v-else :problem="problem" />
</template>

<style scoped>
.profile {
  padding: 12px;
  background: var(--surface);
}
</style>
