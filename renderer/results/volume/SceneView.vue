<script setup lang="ts">
import { vec3 } from 'gl-matrix';
import { computed, shallowRef, useTemplateRef, watch } from 'vue';
import type { Problem } from '#core/errors.ts';
import type { Triple } from '#core/language/grid/grid.ts';
import { formatQuantity } from '#core/language/parameters/units.ts';
import { usePreferences } from '../../state/preferences.ts';
import { gestureListeners } from '../gestures.ts';
import { useLatest } from '../latest.ts';
import { type Area, paintLegends, pictureArea } from '../legends.ts';
import PaneState from '../PaneState.vue';
import ProbeNote from '../ProbeNote.vue';
import { useCanvas } from '../surface.ts';
import { ballOf, type Camera, pixelOf, rotationOf } from './camera.ts';
import type { SceneCall } from './client.ts';
import type { Loaded, Look, Shot } from './messages.ts';

/** Shows what has been loaded into a scene, and lets the user orbit, probe and click it. */
const {
  scene,
  loaded = undefined,
  look,
  lengthUnit,
  problem = undefined,
} = defineProps<{
  scene: SceneCall;
  loaded?: Loaded & { caption?: string; step?: number };
  look: Look;
  lengthUnit: string;
  problem?: Problem;
}>();
const camera = defineModel<Camera>('camera', { required: true });
const emit = defineEmits<{ pick: [at: Triple]; reset: [] }>();
const { token } = usePreferences();
const RADIANS_PER_PIXEL = 0.008;

const size = useCanvas(useTemplateRef('canvas'), (context) => paint(context));
const area = computed(() => pictureArea(size.value));

const picture = useLatest(
  () => {
    if (!loaded || size.value.width < 1) return undefined;
    const [width, height] = [area.value.width, area.value.height].map((side) => Math.round(side * devicePixelRatio));
    const ink = [1, 3, 5].map((at) => parseInt(token('--border-strong').slice(at, at + 2), 16) / 255);
    const shot: Shot = { ...look, camera: camera.value, width, height, ink, pixelRatio: devicePixelRatio };
    return { loaded, shot };
  },
  async (request) => ({ ...request, bitmap: await scene('draw', request.shot) }),
);
watch(picture.value, (_, old) => old?.bitmap.close());
defineExpose({ busy: picture.busy });

function paintAxes(context: CanvasRenderingContext2D, from: Camera, { left, top, height }: Area): void {
  const [x, y] = [left + 30, top + height - 30];
  Object.assign(context, { strokeStyle: token('--text-muted'), fillStyle: token('--text-muted'), textAlign: 'center' });
  [...'xyz'].forEach((name, axis) => {
    const [right, up] = vec3.transformMat4([0, 0, 0], [0, 0, 0].with(axis, 1), rotationOf(from));
    if (Math.hypot(right, up) < 0.1) return;
    context.beginPath();
    context.moveTo(x, y);
    context.lineTo(x + 20 * right, y - 20 * up);
    context.stroke();
    context.fillText(name, x + 27 * right, y - 27 * up);
  });
}

function paint(context: CanvasRenderingContext2D): void {
  if (!picture.value.value) return;
  const { bitmap, shot, loaded: drawn } = picture.value.value;
  const { left, top, width, height } = area.value;
  context.drawImage(bitmap, left, top, width, height);
  const pixel = pixelOf(shot.camera, width, height) * ballOf(drawn, shot.mirror).radius;
  const { field, caption } = drawn;
  paintLegends(context, { field, caption, scale: shot.scale, pixel, lengthUnit }, area.value, token);
  paintAxes(context, shot.camera, area.value);
}

function inPicture({ offsetX, offsetY }: PointerEvent): number[] {
  return [offsetX - area.value.left, offsetY - area.value.top].map((along) => along * devicePixelRatio);
}

const pointer = shallowRef<number[]>();
const probe = useLatest(
  () => pointer.value && picture.value.value && { pixel: pointer.value, ...picture.value.value },
  async ({ pixel, shot, loaded: { field } }) => {
    const found = await scene('pick', { shot, pixel });
    if (!found) return undefined;
    const place = found.at.map((along, axis) => `${'xyz'[axis]} ${formatQuantity(along, lengthUnit)}`);
    return `${field.label} ${formatQuantity(found.value, field.unit, 5)} at ${place.join(', ')}`;
  },
);

const listeners = gestureListeners({
  hover: (event) => (pointer.value = event && !event.buttons ? inPicture(event) : undefined),
  drag(right, down, event) {
    const { shift, azimuth, elevation, zoom } = camera.value;
    const pixel = pixelOf(camera.value, area.value.width, area.value.height);
    // Zoomed in, the surface still keeps pace with the pointer.
    const turn = RADIANS_PER_PIXEL / Math.max(1, zoom);
    const raised = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, elevation + down * turn));
    camera.value = event.shiftKey
      ? { ...camera.value, shift: [shift[0] + right * pixel, shift[1] - down * pixel] }
      : { ...camera.value, elevation: raised, azimuth: azimuth - right * turn };
  },
  async release(event, dragged) {
    const shot = picture.value.value?.shot;
    if (dragged || !shot) return;
    pointer.value = inPicture(event);
    const found = await scene('pick', { shot, pixel: pointer.value });
    if (found) emit('pick', found.at);
  },
  zoom(factor) {
    camera.value = { ...camera.value, zoom: Math.max(0.3, Math.min(100, camera.value.zoom * factor)) };
  },
  reset: () => emit('reset'),
});
</script>

<template>
  <div class="volume" :data-step="picture.value.value?.loaded.step">
    <canvas
      v-show="picture.value.value || !(problem ?? picture.problem.value)"
      ref="canvas"
      class="gesture-canvas"
      tabindex="0"
      role="img"
      :aria-label="`3-D view of ${loaded?.field.label ?? 'the field'}. Arrow keys orbit, or pan with Shift; plus and minus zoom.`"
      v-on="listeners"
    />
    <PaneState v-if="!picture.value.value" :problem="problem ?? picture.problem.value" />
    <p v-else-if="!picture.value.value.loaded.hasSurface" class="muted small">
      This frame has no surface at that level.
    </p>
    <ProbeNote :text="probe.value.value" />
  </div>
</template>

<style scoped>
.volume {
  position: relative;
  display: flex;
  height: 100%;
}
p.small {
  padding: 8px 12px;
}
</style>
