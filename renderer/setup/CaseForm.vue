<script setup lang="ts">
import { Info } from '@lucide/vue';
import { computed, nextTick, reactive, ref, useTemplateRef, watch } from 'vue';
import type { Model } from '#core/simulation/model.ts';
import type { Spec } from '#core/language/parameters/spec.ts';
import { type Case, caseSpec } from '#core/project/case.ts';
import { useCase } from '../state/case.ts';
import SpecForm from '../ui/form/SpecForm.vue';
import IconButton from '../ui/IconButton.vue';
import { matchesSearch } from '../ui/search.ts';
import UiSection from '../ui/UiSection.vue';
import FieldHelp from './FieldHelp.vue';
import { sectionsOf } from './sections.ts';

const { settings, model } = defineProps<{ settings: Case; model: Model }>();
const current = useCase();
const host = useTemplateRef('host');
const search = ref('');
const showHelp = ref(false);
const pointedAt = ref<string>();
const open = reactive<Record<string, boolean>>({ Essentials: true });

const spec = computed(() => caseSpec(model));
const sections = computed(() => sectionsOf(spec.value, settings));
const shared = computed(() => ({
  modelValue: settings,
  'onUpdate:modelValue': (changed: Case) => current.replace(changed),
  findings: current.findings,
  automatic: current.simulation?.automatic,
  showHelp: showHelp.value,
}));

const matches = ({ label, help }: Spec, path: string): boolean => matchesSearch(search.value, label, help, path);

function unfold(place: string): void {
  const holder = sections.value.find(({ paths }) => paths.some((path) => `${place}.`.startsWith(`${path}.`)));
  if (holder) open[holder.title] = true;
}

/** Brings the field at a path, or the nearest that holds it, into view. */
async function reveal(place: string): Promise<void> {
  search.value = '';
  unfold(place);
  await nextTick();
  const fields = [...(host.value?.querySelectorAll<HTMLElement>('[data-path]') ?? [])];
  const field = fields.findLast(({ dataset }) => `${place}.`.startsWith(`${dataset.path}.`));
  field?.scrollIntoView({ block: 'center' });
  field?.querySelector<HTMLElement>('input, select, textarea, button')?.focus();
}

function point({ target }: Event): void {
  pointedAt.value = (target as Element).closest<HTMLElement>('[data-path]')?.dataset.path ?? pointedAt.value;
}

const errorPlaces = computed(() =>
  current.findings.filter(({ severity }) => severity === 'error').map(({ place }) => place),
);
watch(errorPlaces, (places) => places.forEach(unfold), { immediate: true });
defineExpose({ reveal });
</script>

<template>
  <div class="case-form">
    <div class="row bar">
      <input v-model="search" class="control" type="search" aria-label="Find a setting" placeholder="Find a setting" />
      <IconButton :icon="Info" label="Explain every setting" :pressed="showHelp" @click="showHelp = !showHelp" />
    </div>
    <div ref="host" class="fields" @focusin="point" @pointerover="point">
      <SpecForm v-if="search.trim()" v-bind="shared" class="found" :members="spec.members" :filter="matches" />
      <template v-else>
        <UiSection
          v-for="{ title, members, path, filter } in sections"
          :key="title"
          :title="title"
          :open="open[title] ?? false"
          @update:open="open[title] = $event"
        >
          <SpecForm v-bind="shared" :members="members" :path="path" :filter="filter" />
        </UiSection>
      </template>
    </div>
    <FieldHelp v-if="!showHelp" :root="spec" :path="pointedAt" />
  </div>
</template>

<style scoped>
.case-form {
  display: flex;
  flex: none;
  flex-direction: column;
  width: clamp(340px, 23vw, 440px);
  border-right: 1px solid var(--border);
  background: var(--surface);
}
.bar {
  flex: none;
  height: var(--bar);
  padding: 0 8px 0 12px;
  border-bottom: 1px solid var(--border);
}
.fields {
  position: relative;
  flex: 1;
  overflow: hidden auto;
}
.found {
  padding: 8px 12px;
}
.found:empty::before {
  color: var(--text-muted);
  content: 'No setting matches.';
}
</style>
