<script setup lang="ts">
import { ZoomOut } from '@lucide/vue';
import { computed, shallowRef } from 'vue';
import { toSignificant } from '#core/language/text/numbers.ts';
import { type PhaseDiagram, phasesAt } from '#core/physics/calphad/diagram.ts';
import IconButton from '../ui/IconButton.vue';
import ProblemNote from '../ui/ProblemNote.vue';
import UiCheckbox from '../ui/UiCheckbox.vue';
import DiagramLayers from './DiagramLayers.vue';
import type { PlotPoint } from './plot.ts';
import PlotFrame from './PlotFrame.vue';
import { useMaterial } from './store.ts';
import { useUnits } from './units.ts';

const store = useMaterial();
const units = useUnits();
/** The share of an axis that a drag must cover to zoom, and that an arrow key moves. */
const LEAST_DRAG = 0.02;
const KEY_STEP = 0.005;
const ARROWS: Record<string, number[]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

const diagram = computed(() => {
  const { result } = store.diagram;
  return result?.elements.join() === store.material?.elements.join() ? result : undefined;
});
const xDomain = computed(() => (store.zoom.x ?? [0, 1]).map(units.percent));
const yDomain = computed(() =>
  (store.zoom.temperatures ?? diagram.value?.temperatures ?? [300, 1000]).map(units.degrees),
);
const spans = computed(() => [xDomain.value, yDomain.value].map(([from, to]) => to - from));
const melt = computed(() =>
  store.x && store.temperature ? { x: units.percent(store.x), y: units.degrees(store.temperature) } : undefined,
);

const cursor = shallowRef<PlotPoint>();
const anchor = shallowRef<PlotPoint>();
const isDrag = (from: PlotPoint, to: PlotPoint): boolean =>
  Math.abs(to.x - from.x) > LEAST_DRAG * spans.value[0] && Math.abs(to.y - from.y) > LEAST_DRAG * spans.value[1];

function describe(shown: PhaseDiagram, { x, y }: PlotPoint): { ends: number[]; text: string } {
  const states = phasesAt(shown, units.kelvin(y), units.fraction(x));
  const names = states.map(({ phase, x: own }) => (states.length > 1 ? `${phase} ${units.percentText(own)}` : phase));
  const place = `${y.toFixed(1)} ${units.temperature}, ${x.toFixed(2)} ${units.composition}`;
  return {
    ends: states.length > 1 ? states.map((state) => units.percent(state.x)) : [],
    text: `${place}: ${names.join(' + ')}`,
  };
}
const hovered = computed(() => cursor.value && diagram.value && describe(diagram.value, cursor.value));

function choose(point: PlotPoint): void {
  const [x, y] = [point.x, point.y].map((value, axis) =>
    Number(value.toFixed(Math.max(0, Math.min(12, 3 - Math.floor(Math.log10(spans.value[axis])))))),
  );
  const fraction = Math.max(1e-6, Math.min(1 - 1e-6, units.fraction(x)));
  store.moveTo({ x: toSignificant(fraction, 7), temperature: toSignificant(units.kelvin(y), 9) });
}

function release(point: PlotPoint): void {
  const from = anchor.value;
  anchor.value = undefined;
  if (!from || !diagram.value) return;
  if (!isDrag(from, point)) return choose(point);
  const rising = (a: number, b: number): [number, number] => [Math.min(a, b), Math.max(a, b)];
  store.zoom = {
    x: rising(units.fraction(from.x), units.fraction(point.x)),
    temperatures: rising(units.kelvin(from.y), units.kelvin(point.y)),
  };
}

function onKey(event: KeyboardEvent): void {
  const from = cursor.value ?? melt.value;
  if (event.key === 'Enter' && cursor.value) choose(cursor.value);
  if (!from || !(event.key in ARROWS)) return;
  event.preventDefault();
  const [x, y] = [xDomain.value, yDomain.value].map(([low, high], axis) => {
    const move = ARROWS[event.key][axis] * KEY_STEP * (event.shiftKey ? 10 : 1) * (high - low);
    return Math.max(low, Math.min(high, (axis ? from.y : from.x) + move));
  });
  cursor.value = { x, y };
}
</script>

<template>
  <section class="panel" :aria-busy="store.diagram.busy" aria-label="Phase diagram">
    <header class="row">
      <h2 class="truncate">{{ store.material?.name }} phase diagram</h2>
      <span class="grow muted small truncate">{{ store.diagram.busy ? 'Computing…' : '' }}</span>
      <UiCheckbox v-model="store.showMetastable" class="small" label="Metastable and T₀" />
      <IconButton
        :icon="ZoomOut"
        label="Show the whole diagram"
        :disabled="!store.zoom.x && !store.zoom.temperatures"
        @click="store.zoom = {}"
      />
    </header>
    <ProblemNote
      v-if="store.diagram.problem"
      v-bind="store.diagram.problem"
      :cause="`${store.diagram.problem.place} ${store.diagram.problem.cause}`"
    />
    <PlotFrame
      v-else
      v-slot="{ x, y }"
      class="diagram"
      tabindex="0"
      role="application"
      aria-label="Operating point: the arrow keys move the cursor, and Enter chooses"
      :label="`Phase diagram of ${store.material?.name}`"
      :x-label="units.compositionLabel"
      :y-label="units.temperatureLabel"
      :x-domain="xDomain"
      :y-domain="yDomain"
      @press="anchor = $event"
      @point="cursor = $event"
      @release="release"
      @keydown="onKey"
      @blur="cursor = undefined"
    >
      <DiagramLayers v-if="diagram" :diagram="diagram" :x="x" :y="y" />
      <g v-if="melt" class="melt">
        <path :d="`M${x.range()[0]} ${y(melt.y)}H${x(melt.x)}V${y.range()[0]}`" />
        <circle :cx="x(melt.x)" :cy="y(melt.y)" r="4.5" />
      </g>
      <g v-if="cursor" class="cursor">
        <path
          v-if="anchor && isDrag(anchor, cursor)"
          class="box"
          :d="`M${x(anchor.x)} ${y(anchor.y)}H${x(cursor.x)}V${y(cursor.y)}H${x(anchor.x)}Z`"
        />
        <template v-else-if="hovered?.ends.length">
          <path :d="`M${x(hovered.ends[0])} ${y(cursor.y)}H${x(hovered.ends[1])}`" />
          <circle v-for="(end, at) in hovered.ends" :key="at" :cx="x(end)" :cy="y(cursor.y)" r="3" />
        </template>
        <path :d="`M${x(cursor.x) - 4} ${y(cursor.y)}h8m-4 -4v8`" />
      </g>
    </PlotFrame>
    <p class="small numeric truncate readout" :class="{ muted: !hovered }" role="status" aria-label="Under the cursor">
      {{ hovered?.text ?? 'Click to set the temperature and composition. Drag to zoom.' }}
    </p>
  </section>
</template>

<style scoped>
.diagram {
  cursor: crosshair;
}
.melt path {
  fill: none;
  stroke: var(--series-2);
  stroke-dasharray: 2 3;
}
.melt circle {
  fill: var(--series-2);
  stroke: var(--surface);
  stroke-width: 1.5;
}
.cursor {
  fill: var(--accent);
  stroke: var(--accent);
  stroke-width: 1.5;
}
.box {
  fill-opacity: 0.12;
  stroke-width: 1;
}
.readout {
  flex: none;
  padding: 0 10px 6px;
}
</style>
