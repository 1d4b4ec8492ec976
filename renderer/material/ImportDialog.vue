<script setup lang="ts">
import { computed, ref, shallowRef, watch } from 'vue';
import { checkDatabase, reportPhases } from '#core/physics/calphad/check.ts';
import { materialFrom, primarySolid } from '#core/physics/calphad/compose.ts';
import type { TdbFile } from '#core/physics/calphad/tdb/read.ts';
import { describeProblem, problemOf } from '#core/errors.ts';
import FormRow from '../ui/FormRow.vue';
import ProblemNote from '../ui/ProblemNote.vue';
import UiCheckbox from '../ui/UiCheckbox.vue';
import UiDialog from '../ui/UiDialog.vue';
import UiSelect from '../ui/UiSelect.vue';
import UiTabs from '../ui/UiTabs.vue';
import ElementPair from './ElementPair.vue';
import { useMaterial } from './store.ts';

const { file, name } = defineProps<{ file: TdbFile; name: string }>();
const emit = defineEmits<{ close: [] }>();
const store = useMaterial();
const SHOWN_DEFECTS = 300;
const INTERSTITIALS = ['B', 'C', 'H', 'N', 'O'];

const { database } = file;
const { defects } = checkDatabase(file);
const symbols = database.elements.map((element) => element.name);
const likely = new Set([...(store.material?.elements ?? []), 'FE', ...symbols].filter((own) => symbols.includes(own)));
const [first, second = first] = [...likely]
  .slice(0, 2)
  .sort((a, b) => +INTERSTITIALS.includes(a) - +INTERSTITIALS.includes(b));
const elements = shallowRef<[string, string]>([first, second]);

const tab = ref<'phases' | 'defects'>('phases');
const included = ref<Record<string, boolean>>({});
const [solid, liquid, failure] = [ref(''), ref(''), ref('')];
const reports = computed(() => reportPhases(database, elements.value, file.defects));
const usable = computed(() => reports.value.filter(({ problem }) => !problem));
const options = (molten: boolean): { value: string; label: string }[] =>
  usable.value
    .filter((report) => report.liquid === molten)
    .map((report) => ({ value: report.name, label: report.name }));
const tabs = computed(() => [
  { id: 'phases' as const, label: `Phases (${usable.value.length} of ${reports.value.length} usable)` },
  { id: 'defects' as const, label: `Defects in the file (${defects.length})` },
]);

watch(
  usable,
  (phases) => {
    const standard = phases.filter((report) => report.standard).map((report) => report.name);
    included.value = Object.fromEntries(reports.value.map((report) => [report.name, standard.includes(report.name)]));
    liquid.value = options(true).at(0)?.value ?? '';
    solid.value = (liquid.value && primarySolid(database, elements.value, liquid.value, standard)) ?? '';
    failure.value = '';
  },
  { immediate: true },
);

function use(): void {
  try {
    const phases = Object.keys(included.value).filter((phase) => included.value[phase]);
    const choice = { elements: elements.value, phases, solid: solid.value, liquid: liquid.value };
    store.adoptOwn(materialFrom(database, { ...choice, source: name }));
    emit('close');
  } catch (error) {
    failure.value = describeProblem(problemOf(error));
  }
}
</script>

<template>
  <UiDialog
    :title="`Import ${name}`"
    :width="700"
    action="Use this alloy"
    :blocked="!solid || !liquid || first === second"
    @confirm="use"
    @close="emit('close')"
  >
    <div class="choices">
      <ElementPair v-model="elements" :symbols="symbols" />
      <FormRow label="Solid" wide><UiSelect v-model="solid" label="Solid" :options="options(false)" /></FormRow>
      <FormRow label="Liquid" wide><UiSelect v-model="liquid" label="Liquid" :options="options(true)" /></FormRow>
    </div>
    <ProblemNote v-if="failure" :cause="failure" />
    <ProblemNote
      v-else-if="!solid || !liquid"
      :cause="`The file has no usable ${liquid ? 'solid' : 'liquid'} for these elements.`"
      remedy="Choose others, or see what is wrong below."
    />
    <UiTabs v-model="tab" label="Contents of the file" :tabs="tabs" />
    <div class="list" tabindex="0" role="group" aria-label="Contents of the file">
      <table v-if="tab === 'phases'" class="table">
        <tbody>
          <tr v-for="report in reports" :key="report.name">
            <td><UiCheckbox v-model="included[report.name]" :label="report.name" :disabled="!!report.problem" /></td>
            <td>
              <span class="muted">{{ report.formula }}</span>
              <p v-if="report.problem" class="error">{{ report.problem }}</p>
              <p v-for="warning in report.warnings" :key="warning" class="warning">{{ warning }}</p>
            </td>
          </tr>
        </tbody>
      </table>
      <table v-else-if="defects.length > 0" class="table">
        <tbody>
          <tr v-for="({ line, severity, message }, at) in defects.slice(0, SHOWN_DEFECTS)" :key="at">
            <td class="numeric muted">Line {{ line }}</td>
            <td class="severity" :class="severity">{{ severity }}</td>
            <td>{{ message }}</td>
          </tr>
        </tbody>
        <caption v-if="defects.length > SHOWN_DEFECTS" class="muted">
          The first
          {{
            SHOWN_DEFECTS
          }}. "liquidus thermo check" lists them all.
        </caption>
      </table>
      <ProblemNote v-else severity="success" cause="Nothing is wrong with this file." />
    </div>
    <template #actions>
      <span class="grow muted small">The case keeps its own copy of the ticked phases.</span>
    </template>
  </UiDialog>
</template>

<style scoped>
.choices {
  display: grid;
  grid-template-columns: 1fr 1fr 1.6fr 1.6fr;
  gap: 8px;
}
.list {
  height: 290px;
  overflow: auto;
}
td {
  vertical-align: baseline;
}
td:first-child,
.severity {
  width: 1%;
  white-space: nowrap;
}
.error {
  color: var(--danger);
}
.warning {
  color: var(--warning);
}
</style>
