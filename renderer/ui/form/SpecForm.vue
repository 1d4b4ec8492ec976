<script setup lang="ts" generic="Value extends object">
import { provide } from 'vue';
import { valueAt, withValue } from '#core/language/parameters/paths.ts';
import { childPath } from '#core/language/parameters/read.ts';
import type { Members, Spec } from '#core/language/parameters/spec.ts';
import type { Finding } from '#core/simulation/simulation.ts';
import { FORM } from './context.ts';
import SpecField from './SpecField.vue';

/**
 * The generated form for `members`, which declare the part of the value at `path` (all of it by default).
 * Each edit emits a changed copy of the whole value. `filter` picks the settings to show.
 */
const {
  path = '',
  findings = [],
  automatic = {},
  filter = () => true,
  showHelp,
} = defineProps<{
  members: Members;
  path?: string;
  findings?: readonly Finding[];
  automatic?: Record<string, number>;
  filter?: (spec: Spec, path: string) => boolean;
  showHelp?: boolean;
}>();
const model = defineModel<Value>({ required: true });

const read = (place: string): unknown => valueAt(model.value, place);

function shows(spec: Spec, place: string): boolean {
  if (spec.applies && !spec.applies(read)) return false;
  if (spec.kind !== 'group') return filter(spec, place);
  return Object.entries(spec.members).some(([key, member]) => shows(member, childPath(place, key)));
}

function writeAll(settings: Record<string, unknown>): void {
  model.value = Object.entries(settings).reduce((whole, [place, value]) => withValue(whole, place, value), model.value);
}

provide(FORM, {
  read,
  shows,
  write: (place, value) => writeAll({ [place]: value }),
  writeAll,
  findingsAt: (at, inside) => findings.filter(({ place }) => place === at || (inside && place.startsWith(`${at}.`))),
  automaticAt: (place) => automatic[place],
  showsHelp: () => showHelp,
});
</script>

<template>
  <div class="stack form">
    <template v-for="(spec, key) in members" :key="key">
      <SpecField v-if="shows(spec, childPath(path, key))" :spec="spec" :path="childPath(path, key)" />
    </template>
  </div>
</template>

<style scoped>
.form {
  gap: 5px;
}
</style>
