<script setup lang="ts">
import { computed } from 'vue';
import type { Measurement, SpeedTable } from '#core/api/bench.ts';
import { formatNumber } from '#core/language/text/numbers.ts';
import { deviceLabel, PARTS } from './labels.ts';

const { table } = defineProps<{ table: SpeedTable }>();
const hasBandwidth = computed(() => table.rows.some(({ bandwidthShare }) => bandwidthShare));
const fastest = computed(() => Math.max(...table.rows.map(({ mlups }) => mlups)));

/** The bar of a row, cut up as its time was. */
function piecesOf({ timings }: Measurement): { title: string; share: number; color: string }[] {
  const total = PARTS.reduce((sum, { part }) => sum + (timings?.[part] ?? 0), 0);
  if (!timings || !total) return [{ title: '', share: 1, color: '--border-strong' }];
  return PARTS.map(({ part, label, color }) => {
    const share = timings[part] / total;
    return { title: `${label}: ${formatNumber(100 * share, 2)} %`, share, color };
  });
}
</script>

<template>
  <section class="card">
    <h2>{{ table.title }}</h2>
    <table class="table">
      <thead>
        <tr>
          <th scope="col">Device</th>
          <th scope="col" class="bars"><span class="visually-hidden">Speed as a bar</span></th>
          <th scope="col" class="numeric" title="Million cell updates a second">MLUP/s</th>
          <th scope="col" class="numeric" title="Over plain C on as many threads">Speed-up</th>
          <th
            v-if="hasBandwidth"
            scope="col"
            class="numeric"
            title="Of the measured memory bandwidth, where no tile is skipped"
          >
            Bandwidth
          </th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="(row, index) in table.rows" :key="index">
          <td class="device">{{ deviceLabel(row) }}</td>
          <td>
            <div class="bar" :style="{ width: `${(100 * row.mlups) / fastest}%` }">
              <span
                v-for="{ title, share, color } in piecesOf(row)"
                :key="color"
                :title="title"
                :style="{ width: `${100 * share}%`, background: `var(${color})` }"
              />
            </div>
          </td>
          <td class="numeric">{{ formatNumber(row.mlups, 3) }}</td>
          <td class="numeric">{{ row.speedup ? `${formatNumber(row.speedup, 3)}×` : '' }}</td>
          <td v-if="hasBandwidth" class="numeric">
            {{ row.bandwidthShare ? `${formatNumber(100 * row.bandwidthShare, 2)} %` : '' }}
          </td>
        </tr>
      </tbody>
    </table>
  </section>
</template>

<style scoped>
h2 {
  margin-bottom: 6px;
}
.table thead th {
  position: static;
}
.bars {
  width: 40%;
}
.device,
th {
  white-space: nowrap;
}
.bar {
  display: flex;
  min-width: 2px;
  height: 10px;
  overflow: hidden;
  border-radius: 2px;
}
</style>
