import { defineStore } from 'pinia';
import { computed, ref, shallowReactive, shallowRef, watch } from 'vue';
import { defaultsOf } from '#core/language/parameters/read.ts';
import type { Aim } from '#core/results/view/aim.ts';
import type { Simulation } from '#core/simulation/simulation.ts';
import { useRuns } from '../state/runs.ts';
import { changedEntries } from './changes.ts';
import { type Display, displayMembers } from './display.ts';
import type { Viewport } from './map.ts';
import { type Camera, cameraFrom } from './volume/camera.ts';

/** What a pane tells the page, and the pane beside it. */
export interface PaneReport {
  field: string;
  /** Of the values in view. */
  extent?: readonly [number, number];
  busy: boolean;
}

/** How the results are looked at. Two runs side by side share all of it, which is what links their views. */
export const useResults = defineStore('results', () => {
  const runs = useRuns();

  const chosenField = ref('');
  const fieldName = computed({
    get: () =>
      (runs.simulation?.fields.find(({ name }) => name === chosenField.value) ?? runs.simulation?.fields[0])?.name ??
      '',
    set: (name) => (chosenField.value = name),
  });
  const changes = shallowRef<Partial<Display>>({});
  const members = computed(() => runs.simulation && displayMembers(runs.simulation, fieldName.value));
  const display = computed({
    get: (): Display => ({ ...defaultsOf(members.value ?? {}), ...changes.value }) as Display,
    set: (next: Display) => (changes.value = { ...changes.value, ...changedEntries(display.value, next) }),
  });

  /** The stored frame on view; undefined follows the run to its latest state. */
  const frameIndex = ref<number>();
  const playing = ref(false);
  /** Where slices cut each axis, from 0 to 1. */
  const cuts = ref([0, 0, 0]);
  const viewport = shallowRef<Viewport>();
  /** The 3-D view that suits the run, until the user chooses another. */
  const home = shallowRef<Aim>();
  const chosenCamera = shallowRef<Camera>();
  const camera = computed({
    get: () => chosenCamera.value ?? cameraFrom(home.value),
    set: (chosen) => (chosenCamera.value = chosen),
  });
  const comparedId = ref('');
  const overlayFronts = ref(true);
  const panes = shallowReactive(new Map<string, PaneReport>());

  const inspector = ref<'display' | 'measure'>('display');
  const showCharts = ref(true);
  /** The user's choices for or against each chart; the others are shown if the model features them. */
  const charts = ref<Record<string, boolean>>({});
  const logCharts = ref({ x: false, y: false });

  function resetView(): void {
    viewport.value = chosenCamera.value = home.value = undefined;
  }

  watch(fieldName, (name, before) => {
    if (name && before) changes.value = { ...changes.value, low: 'auto', high: 'auto' };
  });
  watch([() => changes.value.mirror, () => changes.value.normal], () => (viewport.value = undefined));
  watch(
    () => runs.selectedId,
    (id) => {
      [frameIndex.value, playing.value] = [undefined, false];
      if (comparedId.value === id) comparedId.value = '';
    },
  );

  // Limits and zoom carry over between runs of one kind, and would make no sense for another.
  let lastKind: string | undefined;
  const kindOf = ({ grid, fields }: Simulation): string => JSON.stringify([grid, fields.map(({ name }) => name)]);
  watch(
    () => runs.simulation,
    (simulation) => {
      if (!simulation || kindOf(simulation) === lastKind) return;
      lastKind = kindOf(simulation);
      changes.value = {};
      resetView();
    },
    { immediate: true },
  );

  return {
    ...{ fieldName, members, display, frameIndex, playing, cuts, viewport, home, camera, comparedId, panes },
    ...{ overlayFronts, inspector, showCharts, charts, logCharts, resetView },
  };
});
