<script setup lang="ts">
import { computed, shallowRef, watchEffect } from 'vue';
import type { Triple } from '#core/language/grid/grid.ts';
import type { Case } from '#core/project/case.ts';
import { colorScaleOf } from '#core/results/view/colormaps.ts';
import type { FieldInfo, Simulation } from '#core/simulation/simulation.ts';
import { useLatest } from '../results/latest.ts';
import { type Camera, cameraFrom } from '../results/volume/camera.ts';
import { useScene } from '../results/volume/client.ts';
import type { Look } from '../results/volume/messages.ts';
import SceneView from '../results/volume/SceneView.vue';
import { useWorker } from '../state/background.ts';
import { positionOnSurface } from './seeds.ts';
import type { InitialSurface, SurfaceRequest } from './initial-surface.ts';

/** The initial state on a surface. A worker builds the mesh and samples it, so that typing goes on. */
const { settings, simulation, field, seeds } = defineProps<{
  settings: Case;
  simulation: Simulation;
  field: FieldInfo;
  seeds: number[][];
}>();
/** A click on the surface, and where the seeds are shown. */
const emit = defineEmits<{ pick: [position: number[], marks: Triple[]] }>();
const scene = useScene();

const sampled = useWorker<InitialSurface>(
  () => new Worker(new URL('../state/model-worker.ts', import.meta.url), { type: 'module' }),
  (): SurfaceRequest => ({ settings, field: field.name, seeds }),
);
const { value: loaded, problem } = useLatest(
  () => (sampled.result.value?.field === field.name ? sampled.result.value : undefined),
  async ({ mesh, fields, marks }) => ({
    ...(await scene('load', { body: { mesh, fields }, field, front: simulation.physics.front })),
    marks,
  }),
);

// It is aimed once, so that a new seed does not turn the surface from under the pointer.
const camera = shallowRef<Camera>();
watchEffect(() => (camera.value ??= loaded.value && cameraFrom(loaded.value.home)));

const look = computed((): Look => {
  const { field: shown = field, extent = [], marks = [] } = loaded.value ?? {};
  return { scale: colorScaleOf(shown, [extent]), mirror: [], surface: true, edges: false, slices: [], marks };
});

function pick(at: Triple): void {
  if (loaded.value) emit('pick', positionOnSurface(at, loaded.value.reach!), loaded.value.marks);
}
</script>

<template>
  <SceneView
    :camera="camera ?? cameraFrom()"
    :scene
    :loaded
    :look
    :length-unit="simulation.units.length"
    :problem="sampled.problem.value ?? problem"
    :aria-busy="sampled.busy.value"
    @update:camera="camera = $event"
    @reset="camera = undefined"
    @pick="pick"
  />
</template>
