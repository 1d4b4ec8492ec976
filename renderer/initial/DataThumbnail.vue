<script setup lang="ts">
import { useTemplateRef, watchPostEffect } from 'vue';
import type { Samples } from '#core/language/grid/grid.ts';

/** Imported data in greys; of a volume, the middle plane. `shade` takes a value to 0 for black and 1 for white. */
const { cells, values, shade } = defineProps<{
  label: string;
  cells: readonly number[];
  values: Samples;
  shade: (value: number) => number;
}>();
const canvas = useTemplateRef('canvas');
const MOST_PIXELS = 256;

watchPostEffect(() => {
  if (!canvas.value) return;
  const [columns, rows = 1, planes = 1] = cells;
  const stride = Math.max(1, Math.max(columns, rows) / MOST_PIXELS);
  const [width, height] = [columns, rows].map((count) => Math.ceil(count / stride));
  const image = new ImageData(width, height);
  for (let down = 0; down < height; down++) {
    const row = Math.floor(planes / 2) * rows + rows - 1 - Math.floor((down * rows) / height);
    for (let across = 0; across < width; across++) {
      const grey = 255 * shade(values[row * columns + Math.floor((across * columns) / width)]);
      image.data.set([grey, grey, grey, 255], 4 * (down * width + across));
    }
  }
  Object.assign(canvas.value, { width, height }).getContext('2d')?.putImageData(image, 0, 0);
});
</script>

<template>
  <figure>
    <canvas ref="canvas" role="img" :aria-label="label" />
    <figcaption class="muted small">{{ label }}</figcaption>
  </figure>
</template>

<style scoped>
figure {
  flex: 1;
  min-width: 0;
  margin: 0;
  text-align: center;
}
canvas {
  display: block;
  width: 100%;
  max-height: 120px;
  border: 1px solid var(--border);
  border-radius: var(--radius);
  background: var(--stage);
  object-fit: contain;
  image-rendering: pixelated;
}
</style>
