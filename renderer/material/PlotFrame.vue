<script setup lang="ts">
import { scaleLinear } from 'd3-scale';
import { computed, onMounted, onUnmounted, ref, useId, useTemplateRef } from 'vue';
import { formatNumber } from '#core/language/text/numbers.ts';
import type { PlotPoint, Scales } from './plot.ts';

/** Axes that fill their box. The slot draws in pixels, through the scales; pointer events come in the axes' units. */
const { xDomain, yDomain } = defineProps<{
  label: string;
  xLabel: string;
  yLabel: string;
  xDomain: readonly number[];
  yDomain: readonly number[];
}>();
const emit = defineEmits<{ press: [PlotPoint]; point: [PlotPoint | undefined]; release: [PlotPoint] }>();
const MARGIN = { left: 54, right: 14, top: 8, bottom: 38 };

const host = useTemplateRef('host');
const size = ref({ width: 400, height: 300 });
const observer = new ResizeObserver(([{ contentRect }]) => {
  size.value = { width: Math.max(120, contentRect.width), height: Math.max(100, contentRect.height) };
});
onMounted(() => host.value && observer.observe(host.value));
onUnmounted(() => observer.disconnect());

const clip = useId();
const box = computed(() => ({
  x: MARGIN.left,
  y: MARGIN.top,
  width: size.value.width - MARGIN.left - MARGIN.right,
  height: size.value.height - MARGIN.top - MARGIN.bottom,
}));
const bottom = computed(() => box.value.y + box.value.height);
const scales = computed<Scales>(() => ({
  x: scaleLinear(xDomain, [box.value.x, box.value.x + box.value.width]),
  y: scaleLinear(yDomain, [bottom.value, box.value.y]),
}));
const tickText = (value: number): string => formatNumber(value, 7).replace('-', '−');

function at({ clientX, clientY }: PointerEvent): PlotPoint {
  const { left, top } = (host.value as HTMLElement).getBoundingClientRect();
  const { x, y } = scales.value;
  return {
    x: x
      .copy()
      .clamp(true)
      .invert(clientX - left),
    y: y
      .copy()
      .clamp(true)
      .invert(clientY - top),
  };
}

function press(event: PointerEvent): void {
  (event.target as Element).setPointerCapture(event.pointerId);
  emit('press', at(event));
}
</script>

<template>
  <div ref="host" class="plot">
    <svg v-bind="size" role="img" :aria-label="label">
      <clipPath :id="clip"><rect v-bind="box" /></clipPath>
      <g
        v-for="tick in scales.x.ticks(box.width / 70)"
        :key="tick"
        :transform="`translate(${scales.x(tick)} ${bottom})`"
      >
        <line y2="4" />
        <text y="16" text-anchor="middle">{{ tickText(tick) }}</text>
      </g>
      <g
        v-for="tick in scales.y.ticks(box.height / 45)"
        :key="tick"
        :transform="`translate(${box.x} ${scales.y(tick)})`"
      >
        <line x2="-4" />
        <text x="-7" dy="0.33em" text-anchor="end">{{ tickText(tick) }}</text>
      </g>
      <text :x="box.x + box.width / 2" :y="bottom + 32" text-anchor="middle">{{ xLabel }}</text>
      <text :transform="`translate(13 ${box.y + box.height / 2}) rotate(-90)`" text-anchor="middle">{{ yLabel }}</text>
      <g :clip-path="`url(#${clip})`"><slot v-bind="scales" /></g>
      <rect
        v-bind="box"
        class="area"
        @pointerdown.left="press"
        @pointermove="emit('point', at($event))"
        @pointerleave="emit('point', undefined)"
        @pointerup.left="emit('release', at($event))"
      />
    </svg>
  </div>
</template>

<style scoped>
.plot {
  position: relative;
  flex: 1;
  min-height: 0;
  overflow: hidden;
}
svg {
  position: absolute;
  font-size: 11px;
  font-variant-numeric: tabular-nums;
  user-select: none;
  touch-action: none;
}
text {
  fill: var(--text-muted);
}
line,
.area {
  fill: transparent;
  stroke: var(--border-strong);
}
</style>
