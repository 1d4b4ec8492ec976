<script setup lang="ts">
import { ClipboardPaste, Plus, X } from '@lucide/vue';
import { computed, ref, shallowRef } from 'vue';
import { BinaryPhase } from '#core/physics/calphad/binary-phase.ts';
import { symbolOf } from '#core/physics/calphad/database.ts';
import {
  binaryPhases,
  type Coefficients,
  type Interaction,
  interactionsOf,
  mixingPlaces,
  withPhaseInteractions,
} from '#core/physics/calphad/interactions.ts';
import type { Material } from '#core/physics/calphad/material.ts';
import { readTerm } from '#core/physics/calphad/table.ts';
import { MAX_ORDER } from '#core/physics/calphad/terms.ts';
import type { Problem } from '#core/errors.ts';
import { parseNumber } from '#core/language/text/numbers.ts';
import IconButton from '../ui/IconButton.vue';
import MathText from '../ui/MathText.vue';
import ProblemNote from '../ui/ProblemNote.vue';
import UiButton from '../ui/UiButton.vue';
import PasteDialog from './PasteDialog.vue';
import { useMaterial } from './store.ts';
import TermInput from './TermInput.vue';

const { material } = defineProps<{ material: Material }>();
const store = useMaterial();
const problem = shallowRef<Problem>();
const pasted = ref<{ text: string; phase: string }>();
const COLUMNS = ['a', 'b', 'c'];

const convention = computed(() => {
  const [a, b] = material.elements.toSorted().map((name) => `x_\\mathrm{${symbolOf(name).replace(/[^a-z0-9]/gi, '')}}`);
  return `${a}${b}\\sum_v L_v\\,(${a}-${b})^v,\\quad L_v=a+bT+cT\\ln T`;
});

/** One for each place where two constituents mix. The simulated phases come first. */
const groups = computed(() => {
  const rank = (name: string): number => [material.solid, material.liquid].indexOf(name);
  return binaryPhases(material.database, material.elements)
    .filter(({ name, suspended }) => !suspended || rank(name) >= 0)
    .sort((a, b) => rank(b.name) - rank(a.name))
    .flatMap((phase) => {
      const rows = interactionsOf(phase);
      const places = mixingPlaces(phase);
      const shown = new Set([...rows.map((row) => row.constituents), ...(places.length === 1 ? places : [])]);
      return [...shown].map((constituents) => {
        const own = rows.filter((row) => row.constituents === constituents);
        const ranged = phase.parameters.filter((term) => term.kind === 'G' && term.constituents === constituents);
        const blank = (order: number): Interaction => ({ phase: phase.name, constituents, order, value: [0, 0, 0] });
        const next = blank(Math.max(0, ...[...own, ...ranged].map(({ order }) => order)) + 1);
        const title = places.length > 1 ? `${phase.name} ${constituents}` : phase.name;
        return { title, rows: own.length + ranged.length > 0 ? own : [blank(0)], next };
      });
    });
});

/** Without a value, the term is removed. */
function set(row: Interaction, value?: Interaction['value']): void {
  const phases = material.database.phases.map((phase) => {
    if (phase.name !== row.phase) return phase;
    const others = interactionsOf(phase).filter(
      (own) => own.order !== row.order || own.constituents !== row.constituents,
    );
    return withPhaseInteractions(phase, value ? [...others, { ...row, value }] : others);
  });
  new BinaryPhase({ ...material.database, phases }, row.phase, material.elements).at(store.temperature ?? 1000);
  store.changePhases(phases, `${row.phase} ${row.constituents} ${row.order}`);
}

function setCoefficient(row: Interaction, column: number, text: string): void {
  if (column === 0 && /t/i.test(text)) return set(row, readTerm(text, row.phase));
  const size = text.trim() === '' ? 0 : parseNumber(text, row.phase);
  set(row, (row.value as Coefficients).with(column, size) as Coefficients);
}

function onPaste(event: ClipboardEvent, phase: string): void {
  const text = event.clipboardData?.getData('text/plain') ?? '';
  if (!/[\t\n;]/.test(text.trim())) return;
  event.preventDefault();
  pasted.value = { text, phase };
}
</script>

<template>
  <section class="panel" aria-label="Redlich–Kister terms">
    <header class="row">
      <h2 class="grow truncate">Redlich–Kister terms (J/mol)</h2>
      <UiButton variant="quiet" :icon="ClipboardPaste" @click="pasted = { text: '', phase: material.liquid }"
        >Paste or open a table…</UiButton
      >
    </header>
    <MathText class="small muted convention" :latex="convention" />
    <ProblemNote v-if="problem" :cause="problem.cause" :remedy="problem.remedy" />
    <div class="scroll">
      <table class="table">
        <thead>
          <tr>
            <th scope="col" class="phase">Phase</th>
            <th scope="col" class="order">v</th>
            <th v-for="name in COLUMNS" :key="name" scope="col" class="numeric">{{ name }}</th>
            <th scope="col" class="actions"><span class="visually-hidden">Actions</span></th>
          </tr>
        </thead>
        <tbody v-for="{ title, rows, next } in groups" :key="title" @paste="onPaste($event, next.phase)">
          <tr v-for="(row, index) in rows" :key="row.order">
            <th v-if="index === 0" scope="rowgroup" :rowspan="rows.length">{{ title }}</th>
            <td class="muted">{{ row.order }}</td>
            <td v-if="typeof row.value === 'string'" colspan="3">
              <TermInput
                :label="`${title} L${row.order}`"
                :value="row.value"
                :accept="(text) => set(row, readTerm(text || '0', title))"
                @problem="problem = $event"
              />
            </td>
            <td v-for="(size, column) in row.value" v-else :key="column">
              <TermInput
                :label="`${title} L${row.order} ${COLUMNS[column]}`"
                :value="size ? String(size) : ''"
                :accept="(text) => setCoefficient(row, column, text)"
                @problem="problem = $event"
              />
            </td>
            <td>
              <div class="row buttons">
                <IconButton :icon="X" :label="`Remove L${row.order} of ${title}`" @click="set(row)" />
                <IconButton
                  v-if="index === rows.length - 1 && next.order <= MAX_ORDER"
                  :icon="Plus"
                  :label="`Add L${next.order} to ${title}`"
                  @click="(set(row, row.value), $nextTick(() => set(next, next.value)))"
                />
              </div>
            </td>
          </tr>
        </tbody>
      </table>
    </div>
    <PasteDialog v-if="pasted" :material="material" v-bind="pasted" @close="pasted = undefined" />
  </section>
</template>

<style scoped>
.convention {
  flex: none;
  padding: 0 10px 4px;
}
.scroll {
  position: relative;
  overflow: auto;
}
.table {
  table-layout: fixed;
}
.table td {
  padding: 1px 2px;
  border: 0;
}
tbody {
  border-bottom: 1px solid var(--border);
}
.table th:first-child {
  padding-left: 10px;
  font-weight: 500;
  vertical-align: top;
  overflow-wrap: anywhere;
}
.phase {
  width: 22%;
}
.table .order {
  width: 22px;
  padding-left: 2px;
}
.actions {
  width: 58px;
}
.buttons {
  gap: 0;
}
</style>
