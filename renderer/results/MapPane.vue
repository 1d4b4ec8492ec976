<script setup lang="ts">
import { computed, onScopeDispose, shallowRef } from 'vue';
import { toSignificant } from '#core/language/text/numbers.ts';
import { extentOf } from '#core/results/figure/axis.ts';
import { coordinateOf } from '#core/language/grid/grid.ts';
import { fieldsToColor } from '#core/results/view/colormaps.ts';
import { edgeLines } from '#core/results/view/mesh.ts';
import { planeAxes } from '#core/results/view/slice.ts';
import { useLatest } from './latest.ts';
import type { Overlay, Point, Region } from './map.ts';
import MapView from './MapView.vue';
import { useMeasuring } from './measure/store.ts';
import { levelOverlay, pathsOf, useEarlierFronts, useFrontsOf } from './overlays.ts';
import { captionOf, levelSetOf, mirrorOf, type Shown, usePane, wishFor } from './pane.ts';
import PaneState from './PaneState.vue';
import { cellOfShare, detailBox, fetchPlane } from './plane.ts';
import { useResults } from './store.ts';

/** `measured` is true for the run that measurements are made on. The interface of `rival` is laid over it. */
const { shown, measured, rival = undefined } = defineProps<{ shown: Shown; measured?: boolean; rival?: Shown }>();
const results = useResults();
const measuring = useMeasuring();
const SETTLE_MILLISECONDS = 120;

const cut = computed(() => {
  const { grid } = shown.simulation;
  const normal = grid.cells.length === 3 ? 'xyz'.indexOf(results.display.normal) : 2;
  return { normal, cell: cellOfShare(grid, normal, results.cuts[normal]) };
});
const front = computed(() => levelSetOf(shown));

const {
  value: coarse,
  problem,
  busy,
} = useLatest(
  () => {
    const outlined = results.display.contours === 'interface' ? [front.value.field] : [];
    const wish = wishFor(shown, {
      fields: [...fieldsToColor(shown.field, shown.simulation.physics.front), ...outlined],
      withMesh: results.display.mesh && shown.simulation.mesh?.kind === 'plane',
    });
    return wish && { wish, cut: cut.value, field: shown.field };
  },
  async (request) => ({ ...request, plane: await fetchPlane(request.wish, request.cut) }),
);

const region = shallowRef<Region>();
let settling: number | undefined;
function look(at: Region): void {
  clearTimeout(settling);
  settling = window.setTimeout(() => (region.value = at), SETTLE_MILLISECONDS);
}
onScopeDispose(() => clearTimeout(settling));

const finer = useLatest(
  () => {
    const base = coarse.value;
    const box = base && region.value && !base.wish.preview && detailBox(base.plane, base.cut, region.value);
    return box ? { wish: { ...base.wish, box }, base } : undefined;
  },
  async ({ wish, base }) => ({ base, plane: await fetchPlane(wish, base.cut) }),
);
// Zoomed in, a frame waits for its detail, or playback would flicker between coarse and fine.
const loaded = computed(() => finer.value.value?.base ?? coarse.value);
const detail = computed(() => finer.value.value?.plane);

const earlier = useEarlierFronts(
  () => shown,
  () => cut.value,
  () => (results.display.contours === 'times' ? results.display.count : undefined),
);
const fronts = useFrontsOf(
  () => (rival ? [rival, shown] : []),
  () => cut.value,
);
const extent = computed(() => loaded.value && extentOf([loaded.value.plane.fields[loaded.value.field.name]]));
const scale = usePane(
  () => shown,
  () => ({ busy: busy.value || finer.busy.value || earlier.busy.value || fronts.busy.value, extent: extent.value }),
);

const axes = computed(() => planeAxes((loaded.value?.cut ?? cut.value).normal));
const mirror = computed(() => {
  const mirrored = loaded.value ? mirrorOf(shown, loaded.value.plane.source) : [];
  return [0, 1].filter((along) => mirrored.includes(axes.value[along]));
});
const contours = computed((): Overlay[] => {
  const { contours: kind, count } = results.display;
  const plane = detail.value ?? loaded.value?.plane;
  if (!plane || kind === 'none' || kind === 'times') return earlier.value.value ?? [];
  if (kind === 'levels') return [levelOverlay(plane, loaded.value!.field.name, scale.value.range, count)];
  return [{ paths: pathsOf(plane, front.value.field, front.value.level), color: '#ffffff' }];
});

const edges = computed((): Overlay[] => {
  const mesh = loaded.value?.wish.withMesh && loaded.value.plane.onMesh?.mesh;
  return mesh ? [{ paths: edgeLines(mesh), color: '#808080c0', thin: true }] : [];
});

const active = computed(() => measured && results.inspector === 'measure');
const marks = computed((): Overlay[] => {
  const placed = measuring.isPlaced ? measuring.line : undefined;
  const line = placed && [placed.flatMap((end) => axes.value.map((axis) => end[axis]))];
  const paths = line ?? (cut.value.normal === 2 ? measuring.marks : []);
  return active.value ? [{ paths, color: '#ffffff', mark: true }] : [];
});

function drawLine({ from, to }: Region): void {
  const { source } = loaded.value!.plane;
  const inSpace = (point: Point): number[] =>
    source.cells.map((_, axis) => {
      const along = point[axes.value.indexOf(axis)] ?? coordinateOf(source, axis, cut.value.cell);
      return toSignificant(along, 4);
    });
  measuring.options = { ...measuring.options, from: inSpace(from), to: inSpace(to) };
}
</script>

<template>
  <MapView
    v-if="loaded"
    v-model:viewport="results.viewport"
    :data-step="loaded.plane.step"
    :data-detail="detail && detail.grid.spacing[0] / detail.stored.spacing[0]"
    :frame="loaded.plane"
    :stored="loaded.plane.stored"
    :detail="detail"
    :field="loaded.field"
    :scale="scale"
    :front="shown.simulation.physics.front"
    :length-unit="shown.simulation.units.length"
    :mirror="mirror"
    :overlays="[...edges, ...contours, ...(fronts.value.value ?? []), ...marks]"
    :axis-names="axes.map((axis) => 'xyz'[axis]).join('')"
    :caption="captionOf(shown, loaded.plane.time)"
    :drawing="active && !!measuring.line"
    @visible="look"
    @line="drawLine"
  />
  <PaneState v-else :problem="problem" />
</template>
