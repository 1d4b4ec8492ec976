<script setup lang="ts">
import { Contrast, FileUp, History, Sigma, Trash2 } from '@lucide/vue';
import { computed, ref } from 'vue';
import { InputError, problemOf } from '#core/errors.ts';
import { settableFields, usesPhase } from '#core/project/initial/apply.ts';
import { asPhases } from '#core/project/initial/import.ts';
import { phaseValuesOf } from '#core/project/initial/phases.ts';
import {
  INITIAL_LIMITS,
  importedSpec,
  type InitialField,
  initialFormulaSpec,
  type InitialState,
} from '#core/project/initial/section.ts';
import { formatBytes } from '#core/language/parameters/units.ts';
import { type Case, prepareCase } from '#core/project/case.ts';
import { call } from '../state/call.ts';
import { useCase } from '../state/case.ts';
import { useRuns } from '../state/runs.ts';
import { pickFile } from '../ui/files.ts';
import FormRow from '../ui/FormRow.vue';
import FormulaInput from '../ui/FormulaInput.vue';
import IconButton from '../ui/IconButton.vue';
import UiButton from '../ui/UiButton.vue';
import UiMenu from '../ui/UiMenu.vue';
import UiSelect from '../ui/UiSelect.vue';
import PhaseControls from './PhaseControls.vue';
import RunFrameDialog from './RunFrameDialog.vue';

defineProps<{ path: string }>();
const state = defineModel<InitialState>({ required: true });
const current = useCase();
const runs = useRuns();

const choosingRun = ref(false);
const busy = ref(false);
/** The case without this section, so that a fault in the section can be mended. */
const bare = computed((): Case => ({ ...current.settings!, initial: {} }));
const simulation = computed(() => {
  try {
    return current.simulation ?? prepareCase(bare.value);
  } catch (error) {
    problemOf(error);
    return undefined;
  }
});
const fields = computed(() => (simulation.value ? settableFields(simulation.value) : []));
const infoOf = (name: string): { label: string; symbol: string } =>
  fields.value.find((field) => field.name === name) ?? { label: name, symbol: name };
const phasesOf = (name: string): readonly number[] | undefined =>
  simulation.value && phaseValuesOf(simulation.value, name);

const change = (name: string, changes: Partial<InitialField>): InitialState =>
  (state.value = { ...state.value, [name]: { ...state.value[name], ...changes } });

function remove(name: string): void {
  state.value = Object.fromEntries(Object.entries(state.value).filter(([other]) => other !== name));
}

async function merge(imported: Promise<InitialState>): Promise<void> {
  const edited = current.id;
  busy.value = true;
  const added = await imported.finally(() => (busy.value = false));
  if (current.id === edited) state.value = { ...state.value, ...added };
}

async function importFile(field?: string): Promise<void> {
  const file = await pickFile('.vti,.png,.jpg,.jpeg,.tif,.tiff');
  if (!file) return;
  if (file.size > INITIAL_LIMITS.fileBytes) {
    throw new InputError(
      file.name,
      `The file is over ${formatBytes(INITIAL_LIMITS.fileBytes)}.`,
      'Crop it, or thin it.',
    );
  }
  const bytes = new Uint8Array(await file.arrayBuffer());
  await merge(call('initial.fromFile', { case: bare.value, name: file.name, bytes, field }));
}

async function importFrame(run: string, frame: number): Promise<void> {
  choosingRun.value = false;
  await merge(call('initial.fromRun', { ...runs.refOf(run), case: bare.value, frame }));
}

const formulaMenu = computed(() =>
  fields.value.map(({ name, label }) => ({
    label,
    disabled: name in state.value,
    action: () => change(name, { formula: 'value' }),
  })),
);
</script>

<template>
  <div class="stack" :aria-busy="busy">
    <p v-if="!Object.keys(state).length" class="muted small">The run starts as the model says. Replace that with:</p>
    <div
      v-for="({ formula, data, threshold, invert }, name) in state"
      :key="name"
      class="stack entry"
      role="group"
      :aria-label="`Initial ${name}`"
    >
      <div class="row">
        <strong class="grow truncate">{{ infoOf(name).label }}</strong>
        <IconButton :icon="FileUp" :label="`Import ${name} from a file`" @click="importFile(name)" />
        <IconButton :icon="Trash2" :label="`Start ${name} as the model says`" @click="remove(name)" />
      </div>
      <template v-if="data">
        <p class="muted small source">
          {{ data.source }} · {{ data.cells.join(' × ') }} · {{ formatBytes(data.samples.length) }}
        </p>
        <FormRow label="Placement" :help="importedSpec.members.fit.help">
          <UiSelect
            :label="`Placement of ${name}`"
            :options="importedSpec.members.fit.options"
            :model-value="data.fit"
            @update:model-value="change(name, { data: { ...data, fit: $event } })"
          />
        </FormRow>
        <template v-if="phasesOf(name)">
          <PhaseControls
            v-if="usesPhase(formula)"
            :name
            :symbol="infoOf(name).symbol"
            :phases="phasesOf(name)!"
            :data
            :threshold
            :invert
            @change="change(name, $event)"
          />
          <UiButton v-else :icon="Contrast" @click="change(name, asPhases(state[name]))">Part into two phases</UiButton>
        </template>
      </template>
      <FormulaInput
        :spec="initialFormulaSpec"
        :label="`Formula for ${name}`"
        :model-value="formula"
        @update:model-value="change(name, { formula: $event })"
      />
    </div>
    <div class="row">
      <UiMenu :items="formulaMenu"><UiButton :icon="Sigma" :disabled="!fields.length">Formula</UiButton></UiMenu>
      <UiButton :icon="History" :disabled="busy || !fields.length || !runs.list.length" @click="choosingRun = true"
        >Earlier run…</UiButton
      >
      <UiButton
        :icon="FileUp"
        :disabled="busy || !fields.length"
        title="A .vti file, or a PNG, JPEG or TIFF picture or stack"
        @click="importFile()"
      >
        File…
      </UiButton>
    </div>
    <p v-if="Object.keys(state).length" class="muted small">{{ initialFormulaSpec.help }}</p>
    <RunFrameDialog v-if="choosingRun" @choose="importFrame" @close="choosingRun = false" />
  </div>
</template>

<style scoped>
.entry {
  gap: 4px;
  padding: 2px 6px 8px 8px;
  border: 1px solid var(--border);
  border-radius: var(--radius);
  background: var(--surface-2);
}
.source {
  overflow-wrap: anywhere;
}
</style>
