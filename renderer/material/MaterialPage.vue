<script setup lang="ts">
import { Atom, Download, FileInput } from '@lucide/vue';
import { computed, ref, shallowRef } from 'vue';
import { ALLOYS } from '#core/physics/alloys/index.ts';
import { diagramCsv, scheilCsv } from '#core/physics/calphad/csv.ts';
import { interactionsOf } from '#core/physics/calphad/interactions.ts';
import type { Material } from '#core/physics/calphad/material.ts';
import { describeReaction } from '#core/physics/calphad/reactions.ts';
import { scheilCurve } from '#core/physics/calphad/scheil.ts';
import { writeInteractionTable } from '#core/physics/calphad/table.ts';
import { TDB_LIMITS } from '#core/physics/calphad/tdb/commands.ts';
import { readTdb, type TdbFile } from '#core/physics/calphad/tdb/read.ts';
import { writeTdb } from '#core/physics/calphad/tdb/write.ts';
import DataTable from '../ui/DataTable.vue';
import { fileNameOf, pickFile, saveText } from '../ui/files.ts';
import FormRow from '../ui/FormRow.vue';
import { reportError } from '../ui/notices.ts';
import PageLayout from '../ui/PageLayout.vue';
import TextInput from '../ui/TextInput.vue';
import UiButton from '../ui/UiButton.vue';
import UiMenu, { type MenuItem } from '../ui/UiMenu.vue';
import UiSection from '../ui/UiSection.vue';
import UiSelect from '../ui/UiSelect.vue';
import UiTabs from '../ui/UiTabs.vue';
import DiagramView from './DiagramView.vue';
import ElementsDialog from './ElementsDialog.vue';
import { textOfFile } from './files.ts';
import GibbsChart from './GibbsChart.vue';
import ImportDialog from './ImportDialog.vue';
import PhasesSection from './PhasesSection.vue';
import PointSection from './PointSection.vue';
import PropertiesSection from './PropertiesSection.vue';
import ScheilChart from './ScheilChart.vue';
import { useMaterial } from './store.ts';
import TermTable from './TermTable.vue';
import { useUnits } from './units.ts';

const store = useMaterial();
const units = useUnits();
const imported = shallowRef<{ file: TdbFile; name: string }>();
const choosingElements = ref(false);
const CHARTS = [
  { id: 'curves', label: 'Gibbs energy' },
  { id: 'scheil', label: 'Scheil' },
] as const;
const asTabs = (names: string[]): { id: string; label: string }[] => names.map((id) => ({ id, label: id }));

const libraryId = computed({
  get: () =>
    JSON.stringify(store.library?.material().database, sorted) === JSON.stringify(store.material?.database, sorted)
      ? (store.library?.id ?? '')
      : '',
  set: (id) => {
    const alloy = ALLOYS.find((entry) => entry.id === id);
    if (alloy) store.adopt(alloy.material(), alloy);
  },
});
const alloys = computed(() => [
  ...(libraryId.value ? [] : [{ value: '', label: `${store.material?.name} (your own)` }]),
  ...ALLOYS.map(({ id, name }) => ({ value: id, label: name })),
]);

/** Makes JSON text independent of the order of keys. */
function sorted(_: string, value: unknown): unknown {
  return value?.constructor === Object
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
    : value;
}

async function importFile(given?: File): Promise<void> {
  try {
    const file = given ?? (await pickFile('.tdb,.TDB,.ddb,.txt'));
    if (!file) return;
    const text = await textOfFile(file, TDB_LIMITS.bytes, { keepsNuls: true });
    imported.value = { name: file.name, file: readTdb(text, file.name) };
  } catch (error) {
    reportError(error);
  }
}

function onDrop(event: DragEvent): void {
  const file = event.dataTransfer?.files[0];
  if (file) void importFile(file);
}

function exportsOf(material: Material): MenuItem[] {
  const { name, source, database, elements } = material;
  const { diagram, x } = store;
  const item = (label: string, stem: string, extension: string, text?: () => string): MenuItem => ({
    label,
    disabled: !text,
    action: () => text && saveText(fileNameOf(`${name} ${stem}`, extension), text()),
  });
  const { result } = diagram;
  return [
    item('Database (TDB)', '', 'tdb', () => writeTdb(database, `${name}\n${source}`)),
    item('Redlich–Kister terms (CSV)', 'terms', 'csv', () =>
      writeInteractionTable(database.phases.flatMap(interactionsOf)),
    ),
    item('Phase boundaries (CSV)', 'diagram', 'csv', result && !diagram.busy ? () => diagramCsv(result) : undefined),
    item('Scheil curve (CSV)', 'Scheil', 'csv', x ? () => scheilCsv(scheilCurve(material, x), elements[1]) : undefined),
  ];
}

const reactions = computed(() =>
  (store.diagram.result?.reactions ?? []).map((reaction) => [
    Number(units.degrees(reaction.temperature).toFixed(2)),
    `${reaction.kind}: ${describeReaction(reaction).replace(/\bLIQUID\b/g, 'L')}`,
    [...new Set([...reaction.reactants, ...reaction.products].map(({ x }) => units.percent(x).toFixed(1)))].join(', '),
  ]),
);
</script>

<template>
  <PageLayout v-if="store.material" @dragover.prevent @drop.prevent.stop="onDrop">
    <template #toolbar>
      <UiSelect v-model="libraryId" class="alloys" label="Alloy" :options="alloys" />
      <UiButton :icon="FileInput" @click="importFile()">Import TDB…</UiButton>
      <UiButton :icon="Atom" @click="choosingElements = true">From elements…</UiButton>
      <UiMenu :items="exportsOf(store.material)"><UiButton :icon="Download">Export</UiButton></UiMenu>
      <span class="grow" />
      <UiTabs
        v-model="units.composition"
        label="Unit of composition"
        :tabs="asTabs(units.compositionUnits)"
        segmented
      />
      <UiTabs v-model="units.temperature" label="Unit of temperature" :tabs="asTabs(['K', '°C'])" segmented />
    </template>
    <div class="workbench">
      <DiagramView />
      <section class="panel" aria-label="Curves">
        <header class="row">
          <UiTabs v-model="store.sideChart" label="Chart" :tabs="CHARTS" segmented />
          <span class="grow" />
          <span class="muted small numeric truncate">
            {{
              store.sideChart === 'curves'
                ? units.temperatureText(store.temperature)
                : `${units.percentText(store.x ?? NaN)} ${units.composition}`
            }}
          </span>
        </header>
        <GibbsChart
          v-if="store.sideChart === 'curves' && store.curves.result"
          :data="store.curves.result"
          :material="store.material"
        />
        <ScheilChart
          v-if="store.sideChart === 'scheil' && store.scheil.result"
          :data="store.scheil.result"
          :material="store.material"
        />
      </section>
      <TermTable :material="store.material" />
      <section class="panel reactions">
        <DataTable
          title="Invariant reactions"
          :columns="[units.temperature, 'On cooling', units.composition]"
          :rows="reactions"
          :digits="6"
        />
      </section>
    </div>
    <ImportDialog v-if="imported" :key="imported.name" v-bind="imported" @close="imported = undefined" />
    <ElementsDialog v-if="choosingElements" @close="choosingElements = false" />
    <template #inspector>
      <PointSection />
      <PhasesSection :material="store.material" />
      <PropertiesSection />
      <UiSection title="Name and source">
        <FormRow label="Name">
          <TextInput
            :model-value="store.material.name"
            label="Name of the material"
            @update:model-value="store.change({ name: $event.slice(0, 200) })"
          />
        </FormRow>
        <TextInput
          :model-value="store.material.source"
          label="Source of the data"
          multiline
          @update:model-value="store.change({ source: $event.slice(0, 2000) })"
        />
      </UiSection>
    </template>
  </PageLayout>
</template>

<style scoped>
.alloys {
  width: 150px;
}
.workbench {
  display: grid;
  flex: 1;
  grid-template: minmax(300px, 1.75fr) minmax(190px, 1fr) / minmax(0, 1.45fr) minmax(0, 1fr);
  gap: 1px;
  min-height: 0;
  background: var(--border);
}
.workbench :deep(.panel) {
  display: flex;
  flex-direction: column;
  min-height: 0;
  background: var(--surface);
}
.workbench :deep(.panel > header) {
  flex: none;
  height: 34px;
  padding: 0 6px 0 10px;
}
.reactions {
  padding: 4px 6px 0 10px;
  overflow: auto;
}
</style>
