<script setup lang="ts">
import { computed, shallowRef, useTemplateRef, watch } from 'vue';
import { cellAt } from '#core/language/grid/cells.ts';
import type { Frame, Grid } from '#core/language/grid/grid.ts';
import { formatQuantity } from '#core/language/parameters/units.ts';
import { colorField, type ColorScale } from '#core/results/view/colormaps.ts';
import type { FieldInfo, Physics } from '#core/simulation/simulation.ts';
import { usePreferences } from '../state/preferences.ts';
import { gestureListeners } from './gestures.ts';
import { paintLegends, pictureArea } from './legends.ts';
import {
  fittedViewport,
  type Layer,
  layerOf,
  type Overlay,
  paintMap,
  type Point,
  pointAt,
  type Region,
  unmirrored,
  type Viewport,
  visibleRegion,
} from './map.ts';
import ProbeNote from './ProbeNote.vue';
import { useCanvas } from './surface.ts';

const props = withDefaults(
  defineProps<{
    frame: Frame;
    field: FieldInfo;
    scale: ColorScale;
    lengthUnit: string;
    /** The whole grid, where `frame` is a thinned copy. */
    stored?: Grid;
    /** A part of the same frame, more finely sampled. */
    detail?: Frame;
    front?: Physics['front'];
    mirror?: readonly number[];
    overlays?: readonly Overlay[];
    axisNames?: string;
    caption?: string;
    /** Dragging draws a line instead of panning. */
    drawing?: boolean;
  }>(),
  {
    stored: undefined,
    detail: undefined,
    front: undefined,
    mirror: () => [],
    overlays: () => [],
    axisNames: 'xy',
    caption: '',
  },
);
/** Undefined while the whole domain is fitted. */
const viewport = defineModel<Viewport | undefined>('viewport', { default: undefined });
const emit = defineEmits<{ pick: [at: Point]; line: [line: Region]; visible: [region: Region] }>();

const { token } = usePreferences();
const domain = computed(() => props.stored ?? props.frame.grid);
const colored = (frame: Frame): Layer => layerOf(frame, colorField(frame, props.field, props.scale, props.front));
const baseLayer = computed(() => colored(props.frame));
const detailLayer = computed(() => props.detail && colored(props.detail));
const sketch = shallowRef<Region>();
const pointer = shallowRef<Point>();

const size = useCanvas(useTemplateRef('canvas'), (context) => {
  const { field, scale, lengthUnit, caption, mirror } = props;
  const line = sketch.value && { paths: [[...sketch.value.from, ...sketch.value.to]], color: '#ffffff', mark: true };
  const overlays = line ? [...props.overlays, line] : props.overlays;
  const layers = detailLayer.value ? [baseLayer.value, detailLayer.value] : [baseLayer.value];
  const scene = { domain: domain.value, mirror, layers, overlays, smooth: field.kind !== 'grain' };
  const covered = paintMap(context, scene, view.value, area.value);
  const keys = overlays.flatMap(({ label, color }: Overlay) => (label ? [{ label, color }] : []));
  paintLegends(context, { field, scale, lengthUnit, caption, keys, pixel: view.value.pixel }, covered, token);
});
const area = computed(() => pictureArea(size.value));
const fitted = computed(() => fittedViewport(domain.value, props.mirror, area.value));
const view = computed(() => viewport.value ?? fitted.value);
const under = ({ offsetX, offsetY }: PointerEvent): Point => pointAt(view.value, area.value, offsetX, offsetY);
watch(view, () => emit('visible', visibleRegion(view.value, area.value, domain.value, props.mirror)));

const probe = computed(() => {
  const shown = pointer.value && pointAt(view.value, area.value, ...pointer.value);
  const at = shown && unmirrored(shown, domain.value, props.mirror);
  if (!at) return undefined;
  const { grid, fields } = props.detail && unmirrored(at, props.detail.grid, []) ? props.detail : props.frame;
  const value = fields[props.field.name][cellAt(grid, 0, at[0]) + grid.cells[0] * cellAt(grid, 1, at[1])];
  const place = shown.map((along, axis) => `${props.axisNames[axis]} ${formatQuantity(along, props.lengthUnit)}`);
  return `${props.field.label} ${formatQuantity(value, props.field.unit, 5)} at ${place.join(', ')}`;
});

const listeners = gestureListeners({
  hover: (event) => (pointer.value = event && [event.offsetX, event.offsetY]),
  press: (event) => (sketch.value = props.drawing ? { from: under(event), to: under(event) } : undefined),
  drag(right, down, event) {
    const { centre, pixel } = view.value;
    if (sketch.value && event instanceof PointerEvent) sketch.value = { from: sketch.value.from, to: under(event) };
    else viewport.value = { centre: [centre[0] - right * pixel, centre[1] + down * pixel], pixel };
  },
  release(event, dragged) {
    const at = unmirrored(under(event), domain.value, props.mirror);
    if (dragged && sketch.value) emit('line', sketch.value);
    else if (!dragged && at) emit('pick', at);
    sketch.value = undefined;
  },
  zoom(factor, about) {
    const { centre, pixel } = view.value;
    const next = Math.min(4 * fitted.value.pixel, Math.max(domain.value.spacing[0] / 100, pixel / factor));
    const [x, y] = about ? pointAt(view.value, area.value, ...about) : centre;
    const kept = next / pixel;
    viewport.value = { centre: [x + (centre[0] - x) * kept, y + (centre[1] - y) * kept], pixel: next };
  },
  reset: () => (viewport.value = undefined),
});
</script>

<template>
  <div class="map-view">
    <canvas
      ref="canvas"
      class="gesture-canvas"
      tabindex="0"
      role="img"
      :aria-label="`Map of ${field.label}. Arrow keys pan, plus and minus zoom, and zero fits.`"
      v-on="listeners"
    />
    <ProbeNote :text="probe" />
  </div>
</template>

<style scoped>
:where(.map-view) {
  position: relative;
  height: 100%;
  min-width: 0;
  min-height: 140px;
}
</style>
