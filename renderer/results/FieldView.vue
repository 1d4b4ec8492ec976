<script setup lang="ts">
import { computed } from 'vue';
import { coordinateOf, type Frame, type Triple } from '#core/language/grid/grid.ts';
import { colorScaleOf } from '#core/results/view/colormaps.ts';
import { sliceFrame } from '#core/results/view/slice.ts';
import LineChart from '../charts/LineChart.vue';
import MapView from './MapView.vue';
import type { FieldInfo, Physics } from '#core/simulation/simulation.ts';
import { profileCurve } from './profile.ts';

/** One field of a frame, filling its parent: a profile in 1-D, a map in 2-D, and in 3-D the z plane number `plane`. */
const {
  frame,
  field,
  plane = 0,
  front = undefined,
} = defineProps<{
  frame: Frame;
  field: FieldInfo;
  lengthUnit: string;
  plane?: number;
  /** With this, and its field in the frame, grains are coloured in the solid only. */
  front?: Physics['front'];
}>();
/** A click inside the domain, in the units of the case. */
const emit = defineEmits<{ pick: [at: Triple] }>();

const flat = computed(() => (frame.grid.cells.length === 3 ? sliceFrame(frame, 2, plane) : frame));
const scale = computed(() => colorScaleOf(field, [flat.value.fields[field.name]]));
</script>

<template>
  <LineChart
    v-if="frame.grid.cells.length === 1"
    :curves="[profileCurve(frame, field.name, field.label)]"
    :x="{ label: 'Position', unit: lengthUnit }"
    :y="field"
    @pick="emit('pick', [$event, 0, 0])"
  />
  <MapView
    v-else
    :frame="flat"
    :field="field"
    :scale="scale"
    :front="front"
    :length-unit="lengthUnit"
    @pick="emit('pick', [...$event, coordinateOf(frame.grid, 2, plane)])"
  />
</template>
