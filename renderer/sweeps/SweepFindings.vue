<script setup lang="ts">
import { computed } from 'vue';
import type { SweepReport } from '#core/results/sweep/report.ts';
import ProblemNote from '../ui/ProblemNote.vue';

const { report } = defineProps<{ report: SweepReport }>();
const judged = computed(() => report.points.filter(({ findings }) => findings.length > 0));
</script>

<template>
  <section v-if="judged.length" class="card stack" aria-label="Findings of the runs">
    <strong>Findings of {{ judged.length }} of the {{ report.points.length }} runs</strong>
    <dl tabindex="0">
      <template v-for="{ run, label, findings } in judged" :key="run">
        <dt class="small">{{ label }}</dt>
        <dd>
          <ProblemNote
            v-for="({ severity, cause, remedy }, index) in findings"
            :key="index"
            :severity="severity"
            :cause="cause"
            :remedy="remedy"
          />
        </dd>
      </template>
    </dl>
  </section>
</template>

<style scoped>
strong {
  font-weight: 600;
}
dl {
  display: grid;
  grid-template-columns: fit-content(220px) minmax(0, 1fr);
  gap: 6px 12px;
  max-height: 240px;
  margin: 0;
  overflow-y: auto;
}
dt {
  padding-top: 6px;
}
dd {
  display: grid;
  gap: 2px;
  margin: 0;
}
</style>
