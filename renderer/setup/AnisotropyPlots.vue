<script setup lang="ts">
import { computed, ref } from 'vue';
import type { Anisotropy } from '#core/numerics/functions/anisotropy.ts';
import { outlinesOf, PLANES } from '#core/physics/anisotropy/shapes.ts';
import { formatNumber } from '#core/language/text/numbers.ts';
import ProblemNote from '../ui/ProblemNote.vue';
import UiTabs from '../ui/UiTabs.vue';

const { anisotropy } = defineProps<{ anisotropy: Anisotropy }>();
const PLOTS = [
  { key: 'polar', title: 'Polar plot', help: 'The energy of an interface, in the direction of its normal.' },
  { key: 'frank', title: 'Frank diagram', help: 'One over that energy. It must be convex.' },
  { key: 'wulff', title: 'Wulff shape', help: 'The crystal of least energy for its size.' },
] as const;
const TABS = [
  { id: 'xy', label: 'x–y' },
  { id: 'xz', label: 'x–z' },
] as const;
const plane = ref<keyof typeof PLANES>('xy');

const outline = computed(() => outlinesOf(anisotropy, PLANES[anisotropy.dimensions < 3 ? 'xy' : plane.value]));
const isConvex = computed(() => outline.value.every((point) => point.isConvex));
const plots = computed(() =>
  PLOTS.map((plot) => {
    const points = outline.value.map((point) => point[plot.key]);
    const radius = Math.max(...points.map(([x, y]) => Math.hypot(x, y)));
    const places = points.map(([x, y]) => `${((50 * x) / radius).toFixed(2)} ${((-50 * y) / radius).toFixed(2)}`);
    const lost = places.map((place, index) =>
      outline.value[index].isConvex ? '' : `M${places.at(index - 1)}L${place}`,
    );
    return { ...plot, radius, whole: `M${places.join('L')}Z`, lost: lost.join('') };
  }),
);
</script>

<template>
  <section class="anisotropy" aria-label="Anisotropy">
    <div class="plots">
      <figure v-for="{ key, title, help, radius, whole, lost } in plots" :key="key" :title="help">
        <svg viewBox="-54 -54 108 108" role="img" :aria-label="`${title}. ${help}`">
          <circle class="guide" r="50" />
          <path class="guide" d="M-50 0H50M0 -50V50" />
          <path class="shape" :d="whole" />
          <path v-if="lost" class="lost" :d="lost" />
        </svg>
        <figcaption class="small">
          {{ title }} <span class="muted" title="The radius of the circle">{{ formatNumber(radius, 3) }}</span>
        </figcaption>
      </figure>
      <UiTabs v-if="anisotropy.dimensions > 2" v-model="plane" label="Plane of the plots" :tabs="TABS" segmented />
    </div>
    <ProblemNote
      v-if="!isConvex"
      severity="warning"
      cause="Convexity is lost."
      remedy="The directions in red are missing from the crystal."
    />
  </section>
</template>

<style scoped>
.anisotropy {
  display: grid;
  gap: 6px;
  padding: 8px 10px 6px;
  border-top: 1px solid var(--border);
  background: var(--surface);
}
.plots {
  display: flex;
  align-items: center;
  justify-content: space-evenly;
  gap: 8px;
}
figure {
  display: grid;
  justify-items: center;
  min-width: 0;
  margin: 0;
  text-align: center;
}
svg {
  width: clamp(84px, 14vh, 170px);
  max-width: 100%;
}
svg * {
  fill: none;
  stroke-linejoin: round;
  vector-effect: non-scaling-stroke;
}
.guide {
  stroke: var(--border);
}
.shape {
  fill: color-mix(in srgb, var(--accent) 12%, transparent);
  stroke: var(--accent);
  stroke-width: 1.5;
}
.lost {
  stroke: var(--danger);
  stroke-linecap: round;
  stroke-width: 2.5;
}
</style>
