<script setup lang="ts">
import { FolderOpen } from '@lucide/vue';
import { computed, ref } from 'vue';
import { symbolOf } from '#core/physics/calphad/database.ts';
import { binaryPhases, formulaOf, mixingPlaces, withInteractions } from '#core/physics/calphad/interactions.ts';
import type { Material } from '#core/physics/calphad/material.ts';
import { readInteractionTable, TABLE_LIMITS } from '#core/physics/calphad/table.ts';
import { type Problem, problemOf } from '#core/errors.ts';
import { pickFile } from '../ui/files.ts';
import FormRow from '../ui/FormRow.vue';
import { reportError, warnOf } from '../ui/notices.ts';
import ProblemNote from '../ui/ProblemNote.vue';
import UiButton from '../ui/UiButton.vue';
import UiDialog from '../ui/UiDialog.vue';
import UiSelect from '../ui/UiSelect.vue';
import { textOfFile } from './files.ts';
import { useMaterial } from './store.ts';

const props = defineProps<{ material: Material; text: string; phase: string }>();
const emit = defineEmits<{ close: [] }>();
const store = useMaterial();
const SHOWN_WARNINGS = 4;
const EXAMPLE = 'phase\torder\ta\tb\tc\nliquid\t0\t-9019\t4.794\nliquid\t1\t-1093\t1.412\nfcc\t0\t1593\t2.149';

const typed = ref(props.text);
const fallback = ref(props.phase);
const convention = ref('alphabetical');
const phases = computed(() => binaryPhases(props.material.database, props.material.elements));
const choices = computed(() =>
  phases.value.filter((own) => mixingPlaces(own).length > 0).map(({ name }) => ({ value: name, label: name })),
);
const conventions = computed(() => {
  const [a, b] = props.material.elements.toSorted().map(symbolOf);
  return { alphabetical: `x(${a}) − x(${b})`, reversed: `x(${b}) − x(${a})` };
});

const reading = computed(() => {
  if (typed.value.trim() === '') return {};
  try {
    const { database, elements } = props.material;
    const reversed = convention.value === 'reversed';
    const warnings: Problem[] = [];
    const rows = readInteractionTable(typed.value, {
      phases: phases.value,
      phase: fallback.value,
      reversed,
      place: 'Table',
      warn: (warning) => warnings.push(warning),
    });
    return { rows, warnings, database: withInteractions(database, elements, rows) };
  } catch (error) {
    return { problem: problemOf(error) };
  }
});

async function open(): Promise<void> {
  try {
    const file = await pickFile('.csv,.tsv,.txt');
    if (file) typed.value = await textOfFile(file, 2 * TABLE_LIMITS.characters, { warn: warnOf });
  } catch (error) {
    emit('close');
    reportError(error);
  }
}

function apply(): void {
  if (reading.value.database) store.changePhases(reading.value.database.phases);
  emit('close');
}
</script>

<template>
  <UiDialog
    title="Paste a table of terms"
    :width="560"
    action="Use these terms"
    :blocked="!reading.rows"
    @confirm="apply"
    @close="emit('close')"
  >
    <p class="muted">
      Paste cells from a spreadsheet, or rows from a paper such as <code>liquid; L1; −1093 + 1.412T</code>. They replace
      the terms of the phases that they name. Values are in J/mol, unless a title, a heading or a cell says kJ or cal.
    </p>
    <textarea
      v-model="typed"
      class="control text"
      rows="7"
      spellcheck="false"
      aria-label="Table"
      :placeholder="EXAMPLE"
    />
    <FormRow label="Phase of rows that name none">
      <UiSelect v-model="fallback" label="Phase of rows that name none" :options="choices" />
    </FormRow>
    <FormRow label="The source's odd terms multiply">
      <UiSelect v-model="convention" label="The source's odd terms multiply" :options="conventions" />
    </FormRow>
    <ProblemNote
      v-if="reading.problem"
      :cause="`${reading.problem.place}: ${reading.problem.cause}`"
      :remedy="reading.problem.remedy"
    />
    <ProblemNote
      v-for="({ place, cause, remedy }, at) in reading.warnings?.slice(0, SHOWN_WARNINGS)"
      :key="at"
      :severity="remedy ? 'warning' : 'note'"
      :cause="`${place}: ${cause}`"
      :remedy="remedy"
    />
    <table v-if="reading.rows" class="table" aria-label="Terms as read">
      <tbody>
        <tr v-for="({ phase: name, order, value }, at) in reading.rows" :key="at">
          <td>{{ name }}</td>
          <td>L{{ order }}</td>
          <td>
            <code>{{ formulaOf(value) }}</code>
          </td>
        </tr>
      </tbody>
    </table>
    <template #actions>
      <UiButton :icon="FolderOpen" @click="open">Open CSV…</UiButton>
      <span class="grow" />
    </template>
  </UiDialog>
</template>

<style scoped>
.text {
  flex: none;
  font: var(--text-sm) / 1.5 var(--font-mono);
  white-space: pre;
  resize: vertical;
}
</style>
