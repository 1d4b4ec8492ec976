<script setup lang="ts">
import { CircleAlert } from '@lucide/vue';
import { computed, ref, shallowRef, watch } from 'vue';
import { type Problem, problemOf } from '#core/errors.ts';
import type { Frame, Triple } from '#core/language/grid/grid.ts';
import { settableFields } from '#core/project/initial/apply.ts';
import { seedListOf } from '#core/project/seeds.ts';
import { fieldsToColor } from '#core/results/view/colormaps.ts';
import FieldView from '../results/FieldView.vue';
import type { FieldInfo } from '#core/simulation/simulation.ts';
import { useCase } from '../state/case.ts';
import EmptyState from '../ui/EmptyState.vue';
import UiSelect from '../ui/UiSelect.vue';
import UiTabs from '../ui/UiTabs.vue';
import { initialFrame } from './initial-frame.ts';
import { positionInBox, positionsOf, ringsAround, type SeedAction, seedsAfterClick } from './seeds.ts';
import SurfacePreview from './SurfacePreview.vue';

const current = useCase();
const ACTIONS = [
  { id: 'add', label: 'adds a seed' },
  { id: 'move', label: 'moves one' },
  { id: 'remove', label: 'removes one' },
] as const;
const action = ref<SeedAction>('add');
const wanted = ref('');
const plane = ref(0);
const picture = shallowRef<{ frame: Frame; field: FieldInfo }>();
const failure = shallowRef<Problem>();

const fields = computed(() => {
  const { simulation } = current;
  return (
    simulation?.fields.filter((field) => settableFields(simulation).includes(field) || field.kind !== 'scalar') ?? []
  );
});
const field = computed(
  () =>
    fields.value.find(({ name }) => name === wanted.value) ??
    fields.value.find(({ kind }) => kind === 'phase') ??
    fields.value.find(({ phaseValues }) => phaseValues) ??
    fields.value.at(0),
);
const onSurface = computed(() => current.simulation?.mesh?.kind === 'surface');
const planes = computed(() => current.simulation?.grid.cells[2] ?? 1);
const seedList = computed(() => current.model && seedListOf(current.model.sections, current.settings));
const rings = computed(() => {
  const [list, grid] = [seedList.value, current.simulation?.grid];
  return list && grid && grid.cells.length > 1
    ? [{ paths: ringsAround(list, current.settings, grid), color: '#ffffff', mark: true }]
    : undefined;
});
const BLOCKED = { cause: 'No preview yet', remedy: 'It comes back once the error in the settings is mended.' };
const problem = computed(() => (current.simulation ? failure.value : BLOCKED));

watch(
  [() => current.simulation, field, plane],
  async ([simulation, shown], _, onCleanup) => {
    if (!simulation || !shown) return;
    if (onSurface.value) return void (picture.value = failure.value = undefined);
    const sampling = new AbortController();
    onCleanup(() => sampling.abort());
    try {
      const names = fieldsToColor(shown, simulation.physics.front);
      const frame = await initialFrame(simulation, names, Math.min(plane.value, planes.value - 1), sampling.signal);
      if (frame) picture.value = { frame, field: shown };
      failure.value = undefined;
    } catch (error) {
      failure.value = problemOf(error);
    }
  },
  { immediate: true },
);

function place(position: number[], shownAt?: Triple[]): void {
  const list = seedList.value;
  if (list) current.edit({ [list.path]: seedsAfterClick(list, current.settings, action.value, position, shownAt) });
}

function placeInBox(at: Triple): void {
  if (seedList.value && current.simulation) place(positionInBox(seedList.value, current.simulation.grid, at));
}
</script>

<template>
  <div class="preview">
    <EmptyState v-if="problem" :icon="CircleAlert" :title="problem.cause" :text="problem.remedy" />
    <div v-else class="view">
      <SurfacePreview
        v-if="onSurface && field && current.settings && current.simulation"
        :settings="current.settings"
        :simulation="current.simulation"
        :field
        :seeds="seedList ? positionsOf(seedList, current.settings) : []"
        @pick="place"
      />
      <FieldView
        v-else-if="picture && current.simulation"
        v-bind="picture"
        :front="current.simulation.physics.front"
        :length-unit="current.simulation.units.length"
        :overlays="rings"
        @pick="placeInBox"
      />
    </div>
    <div v-if="field" class="row controls small">
      <UiSelect
        class="field"
        label="Field to preview"
        :options="fields.map(({ name, label }) => ({ value: name, label }))"
        :model-value="field.name"
        @update:model-value="wanted = $event"
      />
      <label v-if="planes > 1" class="row muted">
        Plane z <input v-model.number="plane" type="range" min="0" :max="planes - 1" />
      </label>
      <div v-if="seedList" class="row click">
        <span class="muted">A click</span>
        <UiTabs v-model="action" label="What a click does" :tabs="ACTIONS" segmented />
      </div>
    </div>
  </div>
</template>

<style scoped>
.preview {
  display: grid;
  grid-template: minmax(0, 1fr) auto / minmax(0, 1fr);
  background: var(--stage);
}
.view {
  position: relative;
}
.controls {
  flex-wrap: wrap;
  padding: 6px 10px;
  border-top: 1px solid var(--border);
  background: var(--surface);
}
.controls .field {
  flex: 1;
  width: 90px;
  max-width: 200px;
}
.click {
  margin-left: auto;
}
</style>
