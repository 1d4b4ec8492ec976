<script setup lang="ts">
import { Clapperboard, Copy, Download, Ellipsis, FilePlus, Image, Pencil, Plus, Trash2 } from '@lucide/vue';
import { computed, ref } from 'vue';
import {
  FIGURE_FILES,
  type FigureFile,
  MAX_PANELS,
  PANEL_SPECS,
  type PanelKind,
  readPanel,
} from '#core/results/figure/document.ts';
import { defaultObservable } from '#core/results/figure/panels/chart.ts';
import { panelKindsFor } from '#core/results/figure/starters.ts';
import { onCommand } from '../state/commands.ts';
import { useRunContents } from '../state/run-contents.ts';
import { useRuns } from '../state/runs.ts';
import EmptyState from '../ui/EmptyState.vue';
import IconButton from '../ui/IconButton.vue';
import { askName, confirm } from '../ui/notices.ts';
import PageLayout from '../ui/PageLayout.vue';
import UiButton from '../ui/UiButton.vue';
import UiMenu, { type MenuItem } from '../ui/UiMenu.vue';
import UiSelect from '../ui/UiSelect.vue';
import { dataMenu, exportDialog, newFigure, saveFigure } from './actions.ts';
import FigureInspector from './FigureInspector.vue';
import FigureSheet from './FigureSheet.vue';
import PanelInspector from './PanelInspector.vue';
import { useFigures } from './store.ts';

const figures = useFigures();
const runs = useRuns();
const figure = computed(() => figures.figure!);
const exporting = ref(false);

const source = computed(() => [runs.selected, ...runs.list].find((run) => run?.record.frames)?.id);
const { contents, simulation } = useRunContents(() =>
  figures.figure && runs.byId.has(figure.value.run) ? runs.refOf(figure.value.run) : undefined,
);

function addPanel(kind: PanelKind): void {
  const curves = kind === 'chart' ? { y: [{ observable: defaultObservable(simulation.value!) }] } : {};
  figures.editPanels([...figure.value.panels, readPanel({ kind, ...curves })], Infinity);
}

async function rename(): Promise<void> {
  const title = await askName('Rename the figure', figure.value.title);
  if (title) figures.edit({ title });
}

async function remove(): Promise<void> {
  const question = {
    title: `Delete “${figure.value.title}”?`,
    text: 'Its runs are kept.',
    action: 'Delete',
    danger: true,
  };
  if (await confirm(question)) await figures.remove();
}

async function save(format: FigureFile): Promise<void> {
  exporting.value = true;
  await saveFigure(figure.value, format).finally(() => (exporting.value = false));
}

const figureMenu: MenuItem[] = [
  { label: 'Rename…', icon: Pencil, action: rename },
  {
    label: 'Duplicate',
    icon: Copy,
    action: () => figures.add({ ...figure.value, title: `${figure.value.title.slice(0, 190)} copy` }),
  },
  { label: 'Delete…', icon: Trash2, action: remove },
];
const panelMenu = computed(() =>
  (simulation.value ? panelKindsFor(simulation.value, !!contents.value?.case.material) : []).map((kind) => ({
    label: PANEL_SPECS[kind].label,
    action: () => addPanel(kind),
  })),
);
const exportItems = computed<MenuItem[]>(() => [
  ...FIGURE_FILES.map((format) => ({
    label: `${format.toUpperCase()}, ${format === 'svg' || format === 'pdf' ? 'vector' : `${figure.value.dpi} dpi`}`,
    icon: Image,
    action: () => save(format),
  })),
  { label: 'Movie…', icon: Clapperboard, action: () => (exportDialog.value = { kind: 'movie', figure: figure.value }) },
  ...dataMenu(figure.value.run),
]);
onCommand('save-picture', () => figures.figure && save('png'));
</script>

<template>
  <PageLayout v-if="figures.figure">
    <template #toolbar>
      <UiSelect
        class="name"
        label="Figure"
        :options="figures.list!.map((entry) => ({ value: entry.id, label: entry.figure.title }))"
        :model-value="figures.id!"
        @update:model-value="figures.id = $event"
      />
      <IconButton :icon="FilePlus" label="New figure" :disabled="!source" @click="newFigure(source!)" />
      <UiMenu :items="figureMenu"><IconButton :icon="Ellipsis" label="More for this figure" /></UiMenu>
      <UiMenu :items="panelMenu">
        <UiButton :icon="Plus" :disabled="!simulation || figure.panels.length >= MAX_PANELS">Add panel</UiButton>
      </UiMenu>
      <span class="grow" />
      <UiMenu :items="exportItems">
        <UiButton variant="primary" :icon="Download" :disabled="exporting">{{
          exporting ? 'Exporting…' : 'Export'
        }}</UiButton>
      </UiMenu>
    </template>
    <FigureSheet v-if="figure.panels.length" :key="figures.id" v-model="figures.panelIndex" :figure />
    <EmptyState v-else title="An empty figure" text="Choose “Add panel” for a field, a chart or a phase diagram." />
    <template #inspector>
      <FigureInspector :figure />
      <PanelInspector v-if="figures.panel" :figure :panel="figures.panel" />
    </template>
  </PageLayout>
  <PageLayout v-else>
    <EmptyState
      v-if="figures.list"
      :icon="Image"
      title="No figures yet"
      :text="
        source
          ? 'Lay out fields, charts and phase diagrams at the width of a journal’s column, and export them.'
          : 'Figures are drawn from runs. Press Run, then come back here.'
      "
    >
      <UiButton v-if="source" variant="primary" :icon="Plus" @click="newFigure(source)">New figure</UiButton>
    </EmptyState>
  </PageLayout>
</template>

<style scoped>
.name {
  width: 170px;
}
</style>
