<script setup lang="ts">
import { computed } from 'vue';
import type { PhaseDiagram, Region } from '#core/physics/calphad/diagram.ts';
import type { ResultOf } from './jobs.ts';
import { pathThrough, type Scales } from './plot.ts';
import { useMaterial } from './store.ts';
import { useUnits } from './units.ts';

/** The fields, lines and names of a diagram: all that stays put while the pointer moves. */
const { diagram, x, y } = defineProps<{ diagram: ResultOf<'diagram'>; x: Scales['x']; y: Scales['y'] }>();
const store = useMaterial();
const units = useUnits();
const CHARACTER_WIDTH = 6.4;

const line = (xs: number[], temperatures: number[]): string =>
  pathThrough({ x, y }, xs.map(units.percent), temperatures.map(units.degrees));
const isSimulated = ({ phases }: Region): boolean =>
  [store.material?.solid, store.material?.liquid].every((name) => phases.includes(name ?? ''));

const regions = computed(() =>
  diagram.regions.map((region) => {
    const { left, right, temperatures } = region;
    return {
      outline: `${line([...left, ...right.toReversed()], [...temperatures, ...temperatures.toReversed()])}Z`,
      edges: line(left, temperatures) + line(right, temperatures),
      simulated: isSimulated(region),
    };
  }),
);

interface Label {
  text: string;
  x: number;
  y: number;
  upright?: boolean;
  reaction?: boolean;
}

function inView(own: number): number {
  const [left, right] = x.range();
  return Math.max(left, Math.min(right, x(units.percent(own))));
}

const invariants = computed(() =>
  diagram.reactions
    .filter(({ kind, reactants, products }) => kind !== 'critical' && reactants.length + products.length === 3)
    .map(({ kind, reactants, products, temperature }) => {
      const [from, middle, to] = [...reactants, ...products].map((state) => inView(state.x)).sort((a, b) => a - b);
      return { kind, from, middle, to, degrees: units.degrees(temperature) };
    }),
);

/** A name lies in its field where that is wide enough, and else stands upright in or beside it. */
function phaseLabel({ phase, x: centre, width, temperature }: PhaseDiagram['labels'][number]): Label[] {
  const [left, right] = x.range();
  const [from, to] = [centre - width / 2, centre + width / 2];
  if (x(units.percent(to)) < left - 1 || x(units.percent(from)) > right + 1) return [];
  const [start, end] = [inView(from), inView(to)];
  const beside = end + 14 < right ? end + 8 : start - 8;
  const upright = end - start < CHARACTER_WIDTH * phase.length + 4;
  return [{ text: phase, x: end - start > 12 ? (start + end) / 2 : beside, y: y(units.degrees(temperature)), upright }];
}

function reactionLabel({ kind, from, middle, to, degrees }: (typeof invariants.value)[number]): Label[] {
  const text = `${kind} ${degrees.toFixed(1)}`;
  const [start, end] = middle - from > to - middle ? [from, middle] : [middle, to];
  const fits = end - start > 0.8 * CHARACTER_WIDTH * text.length;
  const clear = invariants.value.every(
    (other) => other.degrees >= degrees || y(other.degrees) > y(degrees) + 14 || other.to <= start || other.from >= end,
  );
  return fits && clear ? [{ text, x: (start + end) / 2, y: y(degrees) + 8, reaction: true }] : [];
}

function overlap(a: Label, b: Label): boolean {
  const extent = ({ text, upright }: Label, vertical: boolean): number =>
    Boolean(upright) === vertical ? CHARACTER_WIDTH * text.length : 12;
  const near = (gap: number, vertical: boolean): boolean =>
    2 * Math.abs(gap) < extent(a, vertical) + extent(b, vertical);
  return near(a.x - b.x, false) && near(a.y - b.y, true);
}

/** Where two would overlap, the wider field keeps its name. */
const labels = computed(() => {
  const names = diagram.labels.toSorted((a, b) => b.width - a.width).flatMap(phaseLabel);
  const placed: Label[] = [];
  for (const label of [...names, ...invariants.value.flatMap(reactionLabel)]) {
    if (!placed.some((other) => overlap(label, other))) placed.push(label);
  }
  return placed;
});
</script>

<template>
  <g>
    <path v-for="({ outline, simulated }, at) in regions" :key="at" :d="outline" class="field" :class="{ simulated }" />
    <template v-if="store.showMetastable">
      <g v-for="({ solidus, liquidus, t0, temperatures }, at) in diagram.lenses" :key="at">
        <path :d="line(solidus, temperatures) + line(liquidus, temperatures)" class="metastable" />
        <path :d="line(t0, temperatures)" class="t0" />
      </g>
    </template>
    <path v-for="({ edges }, at) in regions" :key="at" :d="edges" class="edge" />
    <path
      v-for="({ from, to, degrees }, at) in invariants"
      :key="at"
      :d="`M${from} ${y(degrees)}H${to}`"
      class="edge"
    />
    <text
      v-for="(label, at) in labels"
      :key="at"
      :class="{ reaction: label.reaction }"
      :transform="`translate(${label.x} ${label.y}) rotate(${label.upright ? -90 : 0})`"
      dy="0.33em"
    >
      {{ label.text }}
    </text>
  </g>
</template>

<style scoped>
path {
  fill: none;
}
.field {
  fill: var(--bg);
}
.simulated {
  fill: var(--accent-soft);
}
.edge {
  stroke: var(--text);
  stroke-width: 1.1;
}
.metastable {
  stroke: var(--series-1);
  stroke-dasharray: 5 3;
}
.t0 {
  stroke: var(--series-3);
  stroke-width: 1.4;
  stroke-dasharray: 1.5 2.5;
}
text {
  fill: var(--text);
  font-size: 10px;
  text-anchor: middle;
  paint-order: stroke;
  stroke: var(--surface);
  stroke-width: 2;
  stroke-opacity: 0.7;
}
.reaction {
  fill: var(--text-muted);
}
</style>
