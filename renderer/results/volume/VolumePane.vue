<script setup lang="ts">
import { computed, ref, useTemplateRef, watchEffect } from 'vue';
import { orAutomatic } from '#core/language/parameters/spec.ts';
import { VOLUME_SAMPLES } from '../display.ts';
import { useLatest } from '../latest.ts';
import { captionOf, fetchFrame, levelSetOf, mirrorOf, type Shown, usePane, wishFor } from '../pane.ts';
import { useSowing } from '../sowing.ts';
import { useResults } from '../store.ts';
import { useScene } from './client.ts';
import { draftWhileStepping } from './drafting.ts';
import type { Look } from './messages.ts';
import SceneView from './SceneView.vue';

/** `measured` is true for the selected run, and false for one beside it. */
const { shown, measured } = defineProps<{ shown: Shown; measured?: boolean }>();
const results = useResults();
const sowing = useSowing();
const scene = useScene();
const view = useTemplateRef<{ busy: boolean }>('view');

const isDraft = ref(false);
const onSurface = computed(() => shown.simulation.mesh?.kind === 'surface');
const volume = useLatest(
  () => {
    const levelSet = levelSetOf(shown);
    const surface = { ...levelSet, level: orAutomatic(results.display.level, levelSet.level) };
    const maxSamples = VOLUME_SAMPLES[isDraft.value ? 'draft' : results.display.detail];
    const wish = wishFor(
      shown,
      onSurface.value ? { fields: [], withMesh: true } : { fields: [shown.field.name, surface.field], maxSamples },
    );
    const range = shown.simulation.fields.find(({ name }) => name === surface.field)?.range;
    return wish && { wish, surface, range, field: shown.field, front: shown.simulation.physics.front };
  },
  async ({ wish, surface, range, ...coloring }) => {
    const { onMesh, ...frame } = await fetchFrame(wish);
    const loaded = await scene('load', { ...coloring, body: wish.withMesh ? onMesh! : { frame, surface, range } });
    return { ...loaded, step: frame.step, time: frame.time };
  },
);
const loaded = computed(
  () => volume.value.value && { ...volume.value.value, caption: captionOf(shown, volume.value.value.time) },
);
// Only once for a run, or the view would wander as it plays.
results.home = undefined;
watchEffect(() => (results.home ??= volume.value.value?.home));

const isBusy = (): boolean => volume.busy.value || !!view.value?.busy;
draftWhileStepping(isDraft, () => shown.frames.at(-1)?.index, isBusy);

const scale = usePane(
  () => shown,
  () => ({ busy: isBusy(), extent: volume.value.value?.extent }),
);

const look = computed((): Look => {
  const { display, cuts } = results;
  const slices = [0, 1, 2].flatMap((normal) =>
    display.slices.includes('xyz'[normal]) ? [{ normal, share: cuts[normal] }] : [],
  );
  return {
    scale: scale.value,
    mirror: loaded.value && !onSurface.value ? mirrorOf(shown, loaded.value.stored) : [],
    surface: display.surface || slices.length === 0,
    edges: display.mesh,
    slices,
    marks: measured ? sowing.marks : [],
  };
});
</script>

<template>
  <SceneView
    ref="view"
    v-model:camera="results.camera"
    :scene
    :loaded
    :look
    :length-unit="shown.simulation.units.length"
    :problem="volume.problem.value"
    @pick="measured && loaded?.reach && sowing.sow($event, loaded.reach)"
    @reset="results.resetView"
  />
</template>
