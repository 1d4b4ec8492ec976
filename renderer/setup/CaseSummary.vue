<script setup lang="ts">
import { Blend, ChartSpline, ScanSearch, Server, WandSparkles } from '@lucide/vue';
import { computed, ref } from 'vue';
import { specAt, valueAt } from '#core/language/parameters/paths.ts';
import { formatBytes, formatQuantity } from '#core/language/parameters/units.ts';
import { caseSpec } from '#core/project/case.ts';
import { formatDuration } from '#core/language/text/duration.ts';
import ClusterDialog from '../device/ClusterDialog.vue';
import { useCase } from '../state/case.ts';
import { useMachine } from '../state/machine.ts';
import ConvergenceDialog from '../sweeps/ConvergenceDialog.vue';
import SweepDialog from '../sweeps/SweepDialog.vue';
import FactList, { type Fact } from '../ui/FactList.vue';
import FindingNote from '../ui/FindingNote.vue';
import { toast } from '../ui/notices.ts';
import ProblemNote from '../ui/ProblemNote.vue';
import UiButton from '../ui/UiButton.vue';
import UiSection from '../ui/UiSection.vue';
import { runWithTwin } from './twin.ts';

defineEmits<{ reveal: [place: string] }>();
const current = useCase();
const machine = useMachine();
const DIALOGS = { convergence: ConvergenceDialog, sweep: SweepDialog, cluster: ClusterDialog };
const dialog = ref<keyof typeof DIALOGS>();

const blocked = computed(() => current.findings.some(({ severity }) => severity === 'error'));
const derived = computed(() =>
  (current.simulation?.derived ?? []).map((entry) => ({ ...entry, text: formatQuantity(entry.value, entry.unit) })),
);
const cost = computed<Fact[]>(() => {
  const { simulation, estimate } = current.preflight ?? {};
  if (!simulation || !estimate) return [];
  const { grid, units, mesh } = simulation;
  const sides = grid.cells.map((count, axis) => formatQuantity(count * grid.spacing[axis], units.length, 3));
  const grouped = (count: number): string => count.toLocaleString('en').replaceAll(',', '\u202f');
  return [
    mesh?.kind === 'surface'
      ? { label: 'Surface', text: `${grouped(mesh.vertices)} vertices` }
      : { label: 'Box', text: sides.join(' × ') },
    { label: 'Steps', text: grouped(estimate.steps) },
    { label: 'Memory', text: formatBytes(estimate.memoryBytes) },
    { label: 'Disk', text: `up to ${formatBytes(estimate.diskBytes)}`, help: 'Before compression.' },
    {
      label: 'Expected run time',
      text: `about ${formatDuration(Math.max(1, estimate.seconds))}`,
      help: `On ${machine.resources.threads} CPU threads; good to a factor of a few.`,
    },
  ];
});

function suggest(): void {
  const { settings, model } = current;
  if (!settings || !model?.suggest) return;
  const changes = Object.entries(model.suggest(settings)).filter(
    ([path, value]) => JSON.stringify(value) !== JSON.stringify(valueAt(settings, path)),
  );
  if (!changes.length) return toast('The settings are already those suggested.', 'note');
  current.edit(Object.fromEntries(changes));
  const labels = changes.map(([path]) => specAt(caseSpec(model), path).label.toLowerCase());
  toast(`Changed: ${labels.join(', ')}.`, 'note', 'Undo brings your settings back.');
}
</script>

<template>
  <UiSection title="Pre-flight">
    <ProblemNote v-if="!current.findings.length" severity="success" cause="Ready to run." />
    <FindingNote
      v-for="finding in current.findings"
      :key="finding.place + finding.cause"
      :finding
      :revealable="finding.place !== ''"
      @apply="current.edit"
      @reveal="$emit('reveal', finding.place)"
    />
    <UiButton v-if="current.model?.suggest" :icon="WandSparkles" @click="suggest">Suggest settings</UiButton>
  </UiSection>
  <UiSection v-if="cost.length" title="Size and cost"><FactList :facts="cost" /></UiSection>
  <UiSection title="Go further">
    <div class="further">
      <UiButton
        variant="quiet"
        :icon="ScanSearch"
        :disabled="blocked || !current.simulation?.refinements.length"
        @click="dialog = 'convergence'"
      >
        Check convergence…
      </UiButton>
      <UiButton
        v-if="current.simulation?.twin"
        variant="quiet"
        :icon="Blend"
        :disabled="blocked"
        title="Runs the same problem by another method, and lays one interface over the other."
        @click="runWithTwin"
      >
        Run with its {{ current.simulation.twin.name }}
      </UiButton>
      <UiButton variant="quiet" :icon="ChartSpline" @click="dialog = 'sweep'">Sweep a parameter…</UiButton>
      <UiButton variant="quiet" :icon="Server" :disabled="!current.simulation" @click="dialog = 'cluster'">
        Export for a cluster…
      </UiButton>
    </div>
  </UiSection>
  <UiSection v-if="derived.length" title="Derived values"><FactList :facts="derived" /></UiSection>
  <component
    :is="DIALOGS[dialog]"
    v-if="dialog && current.settings"
    :settings="current.settings"
    @close="dialog = undefined"
  />
</template>

<style scoped>
.further {
  display: grid;
  justify-items: start;
  margin: -4px -6px;
}
</style>
