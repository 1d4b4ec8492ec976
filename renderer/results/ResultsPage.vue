<script setup lang="ts">
import { Blend, ChartLine, Download, ImageDown, MapPinPlus, Maximize } from '@lucide/vue';
import { computed, useTemplateRef } from 'vue';
import type { FrameEntry } from '#core/project/run.ts';
import type { FrameView, RunContents } from '#core/project/stored-run.ts';
import type { Simulation } from '#core/simulation/simulation.ts';
import { bridge } from '../bridge.ts';
import { exportMenu } from '../figures/actions.ts';
import { onCommand } from '../state/commands.ts';
import { usePreferences } from '../state/preferences.ts';
import { useRunContents } from '../state/run-contents.ts';
import { useRuns } from '../state/runs.ts';
import EmptyState from '../ui/EmptyState.vue';
import { fileNameOf } from '../ui/files.ts';
import IconButton from '../ui/IconButton.vue';
import PageLayout from '../ui/PageLayout.vue';
import UiButton from '../ui/UiButton.vue';
import UiMenu from '../ui/UiMenu.vue';
import UiSelect from '../ui/UiSelect.vue';
import UiTabs from '../ui/UiTabs.vue';
import DisplayPanel from './DisplayPanel.vue';
import HistoryCharts from './HistoryCharts.vue';
import MeasurePanel from './measure/MeasurePanel.vue';
import { type Shown, timeLabel } from './pane.ts';
import { pictureOf } from './picture.ts';
import RunPane from './RunPane.vue';
import { useSowing } from './sowing.ts';
import { useResults } from './store.ts';
import TimeBar from './TimeBar.vue';

const runs = useRuns();
const results = useResults();
const sowing = useSowing();
const { token } = usePreferences();
const stage = useTemplateRef('stage');
const TABS = [
  { id: 'display', label: 'Display' },
  { id: 'measure', label: 'Measure' },
] as const;

const comparedId = computed({
  get: () => (runs.byId.has(results.comparedId) ? results.comparedId : ''),
  set: (id) => (results.comparedId = id),
});
const compared = useRunContents(() => (comparedId.value ? runs.refOf(comparedId.value) : undefined));
const otherRuns = computed(() => [
  { value: '', label: comparedId.value ? 'No comparison' : 'Compare with…' },
  ...runs.list.filter(({ id }) => id !== runs.selectedId).map(({ id, record }) => ({ value: id, label: record.title })),
]);

function nearest(frames: readonly FrameEntry[], time: number): number {
  const miss = (index: number): number => Math.abs(frames[index].time - time);
  return frames.reduce((best, _, index) => (miss(index) < miss(best) ? index : best), 0);
}

function shownOf(
  id: string,
  simulation: Simulation,
  { frames }: RunContents,
  last: number,
  preview?: FrameView,
): Shown {
  return {
    run: runs.refOf(id),
    simulation,
    field: simulation.fields.find(({ name }) => name === results.fieldName) ?? simulation.fields[0],
    frames: frames.slice(0, last + 1),
    preview,
    title: comparedId.value ? runs.byId.get(id)?.record.title : undefined,
  };
}

const following = computed(() => results.frameIndex === undefined);
const shown = computed(() => {
  const { selectedId, simulation, contents, preview } = runs;
  if (!selectedId || !simulation || !contents) return undefined;
  return shownOf(
    selectedId,
    simulation,
    contents,
    results.frameIndex ?? Infinity,
    following.value ? preview : undefined,
  );
});
const time = computed(() => (shown.value?.preview ?? shown.value?.frames.at(-1))?.time ?? 0);
/** The other run, at its frame that is nearest in time. */
const beside = computed(() => {
  const [simulation, contents] = [compared.simulation.value, compared.contents.value];
  return (
    simulation && contents && shownOf(comparedId.value, simulation, contents, nearest(contents.frames, time.value))
  );
});
/** The other run, if its interface can be drawn on this one's map. */
const rival = computed(() => {
  const both = [shown.value, beside.value].map((entry) => entry?.simulation);
  const fits = both.every((own) => own?.physics.front && own.grid.cells.length === 2);
  return fits && both[0]?.units.length === both[1]?.units.length ? beside.value : undefined;
});

const histories = computed(() => [
  { title: shown.value?.title ?? 'Simulation', series: runs.contents?.series ?? {} },
  ...(beside.value ? [{ title: beside.value.title ?? '', series: compared.contents.value!.series }] : []),
]);
/** A wide picture has the charts under it, and any other beside it. */
const wide = computed(() => {
  const [across = 1, up = 0] = shown.value?.simulation.grid.cells ?? [];
  return !!beside.value || across > 1.7 * up;
});

function goTo(at: number): void {
  results.playing = false;
  results.frameIndex = nearest(runs.contents?.frames ?? [], at);
}

async function savePicture(): Promise<void> {
  if (!stage.value || !shown.value) return;
  const name = fileNameOf(`${runs.selected?.record.title} ${shown.value.field.name}`, 'png');
  await bridge.saveFile(name, await pictureOf(stage.value, token('--surface')));
}
onCommand('save-picture', savePicture);
</script>

<template>
  <PageLayout v-if="shown && runs.contents">
    <template #toolbar>
      <UiSelect
        v-model="results.fieldName"
        class="choice"
        label="Field shown"
        :options="shown.simulation.fields.map(({ name, label }) => ({ value: name, label }))"
      />
      <UiSelect
        v-if="otherRuns.length > 1"
        v-model="comparedId"
        class="choice"
        label="Compare with"
        :options="otherRuns"
      />
      <IconButton
        v-if="rival"
        :icon="Blend"
        label="Overlay the two interfaces"
        :pressed="results.overlayFronts"
        @click="results.overlayFronts = !results.overlayFronts"
      />
      <UiButton
        v-if="sowing.isOffered && results.display.view === 'volume'"
        :icon="MapPinPlus"
        :variant="sowing.isOn ? 'primary' : undefined"
        :aria-pressed="sowing.isOn"
        :disabled="!sowing.isPossible"
        :title="sowing.isPossible ? 'Then click the surface, and let the run go on.' : 'Pause the run first.'"
        @click="sowing.isOn = !sowing.isOn"
      >
        Add seeds
      </UiButton>
      <span class="grow" />
      <IconButton
        v-if="shown.simulation.grid.cells.length > 1"
        :icon="Maximize"
        label="Fit the view"
        @click="results.resetView"
      />
      <IconButton
        :icon="ChartLine"
        label="Show the charts"
        :pressed="results.showCharts"
        @click="results.showCharts = !results.showCharts"
      />
      <UiButton :icon="ImageDown" @click="savePicture">Save picture</UiButton>
      <UiMenu :items="exportMenu(shown.run.run)"><UiButton :icon="Download">Export</UiButton></UiMenu>
    </template>
    <div class="results" :class="{ wide }">
      <div class="viewer">
        <div ref="stage" class="stage">
          <RunPane :key="shown.run.run" :shown="shown" :rival="results.overlayFronts ? rival : undefined" measured />
          <RunPane v-if="beside" :key="beside.run.run" :shown="beside" />
        </div>
        <TimeBar
          :frames="runs.contents.frames"
          :label="timeLabel(shown.simulation, time)"
          :live="runs.contents.record.status === 'running'"
        />
      </div>
      <HistoryCharts
        v-if="results.showCharts"
        class="history"
        :settings="runs.contents.case"
        :simulation="shown.simulation"
        :histories="histories"
        :time="following ? undefined : time"
        @pick="goTo"
      />
    </div>
    <template #inspector>
      <UiTabs v-model="results.inspector" class="tabs" label="Tools" :tabs="TABS" />
      <DisplayPanel v-if="results.inspector === 'display'" :simulation="shown.simulation" :contents="runs.contents" />
      <EmptyState
        v-else-if="shown.simulation.mesh?.kind === 'surface'"
        title="Measurements need a flat domain"
        text="Point at the surface to read a value, or export its data."
      />
      <MeasurePanel v-else :key="shown.run.run" :shown="shown" />
    </template>
  </PageLayout>
  <PageLayout v-else>
    <EmptyState
      v-if="!runs.selectedId"
      :icon="ChartLine"
      title="No run yet"
      text="Press Run, and watch the fields and charts here as they grow."
    />
  </PageLayout>
</template>

<style scoped>
.results,
.viewer,
.stage {
  display: flex;
  flex: 1;
  min-width: 0;
  min-height: 0;
}
.viewer,
.wide {
  flex-direction: column;
}
.stage {
  background: var(--stage);
}
.history {
  flex: none;
  grid-auto-rows: minmax(160px, 1fr);
  width: clamp(236px, 31%, 440px);
  border-left: 1px solid var(--border);
}
.wide .history {
  grid-auto-columns: minmax(230px, 1fr);
  grid-auto-flow: column;
  width: auto;
  height: clamp(170px, 31%, 300px);
  border-top: 1px solid var(--border);
  border-left: 0;
}
.choice.control {
  width: auto;
  max-width: 220px;
}
.tabs {
  position: sticky;
  z-index: 1;
  top: 0;
  height: var(--bar);
  padding: 0 4px;
  border-bottom: 1px solid var(--border);
  background: var(--surface);
}
</style>
