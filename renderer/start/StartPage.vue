<script setup lang="ts">
import { Search, SearchX } from '@lucide/vue';
import { computed, ref } from 'vue';
import { caseOfPreset, type ListedPreset, PRESETS } from '#core/project/presets.ts';
import { PRESET_GROUPS } from '#core/simulation/preset.ts';
import { useProject } from '../state/project.ts';
import { useWorkspace } from '../state/workspace.ts';
import EmptyState from '../ui/EmptyState.vue';
import { matchesSearch } from '../ui/search.ts';
import UiButton from '../ui/UiButton.vue';
import PresetCard from './PresetCard.vue';
import RecentProjects from './RecentProjects.vue';

const workspace = useWorkspace();
const project = useProject();
const search = ref('');
let opening = false;

const groups = computed(() => {
  const found = PRESETS.filter(({ id, title, summary, source, group }) =>
    matchesSearch(search.value, id, title, summary, source, group),
  );
  const all = PRESET_GROUPS.map((title) => ({ title, presets: found.filter(({ group }) => group === title) }));
  return all.filter(({ presets }) => presets.length);
});

const jumpTo = (index: number): void => document.getElementById(`goal-${index}`)?.scrollIntoView();

async function open(preset: ListedPreset): Promise<void> {
  if (opening) return;
  opening = true;
  await workspace.openCase(caseOfPreset(preset)).finally(() => (opening = false));
}
</script>

<template>
  <div class="start">
    <RecentProjects />
    <div class="gallery grow">
      <div class="row heading">
        <div class="grow">
          <h1>What do you want to simulate?</h1>
          <p class="muted truncate">
            Pick a starting point, change what you like and press Run.
            <template v-if="project.id">It is added to “{{ project.title }}”.</template>
          </p>
        </div>
        <label class="search">
          <Search class="muted" aria-hidden="true" />
          <input v-model="search" class="control" type="search" aria-label="Search the gallery" placeholder="Search" />
        </label>
      </div>
      <div class="row goals">
        <button
          v-for="({ title, presets }, index) in groups"
          :key="title"
          type="button"
          class="small"
          @click="jumpTo(index)"
        >
          {{ title }} <span class="muted numeric">{{ presets.length }}</span>
        </button>
      </div>
      <section v-for="({ title, presets }, index) in groups" :id="`goal-${index}`" :key="title">
        <h2>{{ title }}</h2>
        <div class="cards">
          <PresetCard v-for="preset in presets" :key="preset.id" :preset="preset" @click="open(preset)" />
        </div>
      </section>
      <EmptyState
        v-if="!groups.length"
        :icon="SearchX"
        title="Nothing matches"
        text="Try an alloy, an author or a shape."
      >
        <UiButton @click="search = ''">Show everything</UiButton>
      </EmptyState>
    </div>
  </div>
</template>

<style scoped>
.start {
  display: flex;
}
.gallery {
  position: relative;
  padding: 20px 28px 32px;
  overflow: auto;
}
h1 {
  font-size: 20px;
  letter-spacing: -0.01em;
}
h2 {
  margin: 20px 0 8px;
  font-size: 14px;
}
.search {
  position: relative;
  width: 260px;
}
.search svg {
  position: absolute;
  top: 8px;
  left: 9px;
}
.search input {
  height: 30px;
  padding-left: 30px;
}
.goals {
  flex-wrap: wrap;
  margin-top: 12px;
}
.goals button {
  padding: 3px 10px;
  border: 1px solid var(--border);
  border-radius: 13px;
  background: var(--surface);
}
.goals button:hover {
  border-color: var(--accent);
}
section {
  scroll-margin: 16px;
}
.cards {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(320px, 1fr));
  gap: 10px;
}
</style>
