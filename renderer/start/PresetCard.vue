<script setup lang="ts">
import { Clock, Snowflake } from '@lucide/vue';
import { computed, useId } from 'vue';
import times from '#assets/gallery/times.json';
import type { GalleryTimes } from '#core/project/presets.ts';
import type { Preset } from '#core/simulation/preset.ts';
import { formatDuration } from '#core/language/text/duration.ts';

const { preset } = defineProps<{ preset: Preset }>();
const THUMBNAILS = import.meta.glob<string>('../../assets/gallery/*.png', { eager: true, import: 'default' });
const summaryId = useId();

const thumbnail = computed(() => THUMBNAILS[`../../assets/gallery/${preset.id}.png`]);
const timing = computed(() => (times as GalleryTimes).presets[preset.id]);
const isLong = computed(() => (timing.value?.seconds ?? 0) > 60);
// A number stays on one line with its unit.
const summary = computed(() => preset.summary.replace(/(?<=\d) (?=%|K\b)/g, '\u00a0'));
</script>

<template>
  <div class="card preset">
    <img v-if="thumbnail" class="picture" :src="thumbnail" alt="" loading="lazy" />
    <span v-else class="picture muted"><Snowflake aria-hidden="true" /></span>
    <span class="grow words">
      <button type="button" :aria-describedby="summaryId">{{ preset.title }}</button>
      <span :id="summaryId" class="muted small summary" :title="preset.summary">{{ summary }}</span>
      <span class="row muted facts">
        <span class="grow truncate" :title="[preset.source, preset.caveat].filter(Boolean).join('. ')"
          >{{ preset.source }}{{ preset.caveat ? ', adapted' : '' }}</span
        >
        <span
          v-if="timing"
          class="row time"
          :class="{ long: isLong }"
          :title="`${timing.extrapolated ? 'Extrapolated' : 'Measured'} on ${times.machine}`"
        >
          <Clock aria-hidden="true" />{{ isLong ? 'Long: ' : '' }}{{ formatDuration(timing.seconds) }}
        </span>
      </span>
    </span>
  </div>
</template>

<style scoped>
.preset {
  display: flex;
  gap: 11px;
  padding: 8px 10px 8px 8px;
  cursor: pointer;
}
.preset:has(:focus-visible) {
  outline: 2px solid var(--accent);
}
.preset:hover {
  border-color: var(--accent);
}
.picture {
  display: grid;
  flex: none;
  place-items: center;
  width: 108px;
  height: 108px;
  border-radius: var(--radius);
  background: var(--stage);
  object-fit: cover;
}
.words {
  display: flex;
  flex-direction: column;
  gap: 2px;
}
button {
  outline: 0;
  text-align: left;
  font-weight: 600;
  line-height: 1.3;
}
.summary {
  display: -webkit-box;
  overflow: hidden;
  line-height: 1.4;
  -webkit-box-orient: vertical;
  -webkit-line-clamp: 4;
}
.facts {
  margin-top: auto;
  font-size: 11px;
}
.time {
  flex: none;
  gap: 3px;
}
.time.long {
  padding: 0 6px;
  border-radius: 9px;
  background: var(--warning-soft);
  color: var(--warning);
}
.time svg {
  width: 11px;
  height: 11px;
}
</style>
