<script setup lang="ts">
import { FastForward, ListOrdered, Pause, Play, Square, StepForward } from '@lucide/vue';
import { computed, ref } from 'vue';
import { formatQuantity } from '#core/language/parameters/units.ts';
import { isActive, isResumable } from '#core/project/run.ts';
import { formatDuration } from '#core/language/text/duration.ts';
import DeviceButton from '../device/DeviceButton.vue';
import { useCase } from '../state/case.ts';
import { onCommand } from '../state/commands.ts';
import { useNavigation } from '../state/navigation.ts';
import { useRuns } from '../state/runs.ts';
import UiButton from '../ui/UiButton.vue';
import UiMenu from '../ui/UiMenu.vue';
import { runCurrentCase } from './actions.ts';
import ExtendDialog from './ExtendDialog.vue';
import { shortcutOf } from './shortcuts.ts';
import { percentDone, STATUS_LABELS } from './status.ts';
import StatusIcon from './StatusIcon.vue';

const runs = useRuns();
const current = useCase();
const navigation = useNavigation();
const extending = ref(false);
const starting = ref(false);

const running = computed(() => runs.list.find(({ record }) => record.status === 'running'));
const queued = computed(() => runs.list.filter(({ record }) => record.status === 'queued').reverse());
// A lone run that the bar shows already is not counted again beside it.
const isLone = computed(() => !running.value && queued.value.length === 1 && queued.value[0].id === runs.selectedId);
const waiting = computed(() => (isLone.value ? [] : queued.value));
const shown = computed(() => running.value ?? runs.selected);
const active = computed(() => shown.value && isActive(shown.value.record.status));
const ending = computed(() => (active.value ? runs.ending.get(shown.value!.id) : undefined));
const timeUnit = computed(() => (shown.value?.id === runs.selectedId ? runs.simulation?.units.time : undefined));
const queueMenu = computed(() =>
  waiting.value.map(({ id, record }, place) => ({
    label: `${place + 1}. Take out “${record.title}”`,
    action: () => runs.stop(id),
  })),
);

const facts = computed(() => {
  if (!shown.value) return '';
  const { record, secondsLeft } = shown.value;
  if (ending.value) return `${ending.value === 'pause' ? 'Pausing' : 'Stopping'} after this step…`;
  return [
    record.status === 'running' ? undefined : STATUS_LABELS[record.status],
    record.status === 'completed' ? undefined : `${percentDone(record)} %`,
    timeUnit.value === undefined ? undefined : `t = ${formatQuantity(record.time, timeUnit.value, 3)}`,
    record.status === 'running' && secondsLeft !== undefined && `${formatDuration(secondsLeft)} left`,
    record.status === 'completed' && `solved in ${formatDuration(record.timings.solve)}`,
  ]
    .filter(Boolean)
    .join(' · ');
});

async function start(): Promise<void> {
  // A double click is one run.
  if (starting.value) return;
  starting.value = true;
  await runCurrentCase().finally(() => (starting.value = false));
}

function pauseOrResume(): Promise<null> | undefined {
  if (!shown.value || shown.value.record.status === 'completed') return undefined;
  return active.value ? runs.pause(shown.value.id) : runs.resume(shown.value.id);
}

const stop = (): Promise<null> | undefined => (shown.value && active.value ? runs.stop(shown.value.id) : undefined);
onCommand('pause', pauseOrResume);
onCommand('stop', stop);
</script>

<template>
  <footer class="row">
    <DeviceButton class="device" :used="running?.record.device" />
    <div v-if="shown" class="row grow progress" role="group" aria-label="Run progress">
      <StatusIcon :status="shown.record.status" />
      <span class="truncate title">{{ shown.record.title }}</span>
      <progress aria-label="Progress" max="100" :value="percentDone(shown.record)" :class="{ active }" />
      <span class="muted numeric truncate">{{ facts }}</span>
    </div>
    <span v-else class="grow" />
    <UiMenu v-if="waiting.length" :items="queueMenu">
      <UiButton variant="quiet" :icon="ListOrdered">{{ waiting.length }} waiting</UiButton>
    </UiMenu>
    <template v-if="shown">
      <template v-if="active">
        <UiButton :icon="Pause" :disabled="!!ending" :title="shortcutOf('pause')" @click="pauseOrResume"
          >Pause</UiButton
        >
        <UiButton :icon="Square" :disabled="!!ending" :title="shortcutOf('stop')" @click="stop">Stop</UiButton>
      </template>
      <UiButton v-else-if="isResumable(shown.record.status)" :icon="StepForward" @click="pauseOrResume"
        >Resume</UiButton
      >
      <UiButton v-else-if="timeUnit !== undefined" :icon="FastForward" @click="extending = true">Run longer…</UiButton>
    </template>
    <UiButton
      v-if="navigation.view === 'workspace'"
      class="run"
      variant="primary"
      :icon="Play"
      :disabled="!current.settings"
      :title="current.settings && `Run “${current.settings.title}” (${shortcutOf('run')})`"
      @click="$event.detail < 2 && start()"
    >
      {{ running ? 'Queue' : 'Run' }}
    </UiButton>
    <ExtendDialog v-if="extending && shown" :run="shown" :unit="timeUnit ?? ''" @close="extending = false" />
  </footer>
</template>

<style scoped>
footer {
  height: 42px;
  padding-right: 10px;
  border-top: 1px solid var(--border);
  background: var(--surface);
}
.device {
  flex: none;
  width: var(--tree);
}
.progress {
  gap: 8px;
  padding-left: 6px;
}
.title {
  max-width: 220px;
}
progress {
  flex: none;
  width: clamp(120px, 14vw, 320px);
}
progress:not(.active) {
  --bar-colour: var(--border-strong);
}
footer .run {
  min-width: 92px;
  height: 28px;
}
</style>
