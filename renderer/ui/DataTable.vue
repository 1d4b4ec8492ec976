<script setup lang="ts">
import { Copy, Download } from '@lucide/vue';
import { type Cell, csvText } from '#core/language/text/csv.ts';
import { formatNumber } from '#core/language/text/numbers.ts';
import { copyText, saveCsv } from './files.ts';
import IconButton from './IconButton.vue';

/** Numbers are shown to `digits`, and copied or saved in full. A column's heading should hold its unit. */
const {
  title,
  columns,
  rows,
  digits = 4,
} = defineProps<{ title: string; columns: readonly string[]; rows: readonly (readonly Cell[])[]; digits?: number }>();
const SHOWN_ROWS = 500;

const isNumeric = (column: number): boolean => rows.some((row) => typeof row[column] === 'number');
const shown = (cell: Cell): Cell =>
  typeof cell === 'number' && !Number.isInteger(cell) ? formatNumber(cell, digits) : cell;
</script>

<template>
  <div class="data-table">
    <div class="row heading">
      <strong class="grow truncate">{{ title }}</strong>
      <IconButton :icon="Copy" :label="`Copy ${title}`" @click="copyText(csvText([columns, ...rows], '\t'))" />
      <IconButton :icon="Download" :label="`Save ${title} as CSV`" @click="saveCsv(title, [columns, ...rows])" />
    </div>
    <div class="scroll" tabindex="0" role="group" :aria-label="title">
      <table class="table">
        <thead>
          <tr>
            <th v-for="(name, column) in columns" :key="column" scope="col" :class="{ numeric: isNumeric(column) }">
              {{ name }}
            </th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="(row, index) in rows.slice(0, SHOWN_ROWS)" :key="index">
            <td v-for="(cell, column) in row" :key="column" :class="{ numeric: typeof cell === 'number' }">
              {{ shown(cell) }}
            </td>
          </tr>
        </tbody>
      </table>
    </div>
    <p v-if="rows.length > SHOWN_ROWS" class="muted small">
      The first {{ SHOWN_ROWS }} of {{ rows.length }} rows. Copy or save the table for all.
    </p>
  </div>
</template>

<style scoped>
.data-table {
  display: flex;
  flex-direction: column;
  min-height: 0;
}
.heading {
  gap: 0;
}
strong {
  font-weight: 600;
}
.scroll {
  overflow: auto;
}
</style>
