<script setup lang="ts">
import { computed } from 'vue';
import { childPath } from '#core/language/parameters/read.ts';
import type { Spec } from '#core/language/parameters/spec.ts';
import FindingNote from '../FindingNote.vue';
import { useForm } from './context.ts';
import ListField from './ListField.vue';
import ValueField from './ValueField.vue';

/** `owner` names the list item that the field belongs to. An item shows every member that applies. */
const { spec, path, owner } = defineProps<{ spec: Spec; path: string; owner?: string }>();
const form = useForm();

const findings = computed(() => form.findingsAt(path, spec.kind !== 'group' && spec.kind !== 'list'));

function shows(member: Spec, place: string): boolean {
  return owner ? (member.applies?.(form.read) ?? true) : form.shows(member, place);
}
</script>

<template>
  <div class="stack field" :data-path="path">
    <template v-if="spec.kind === 'group'">
      <h3 v-if="spec.label" class="muted small" :title="spec.help">{{ spec.label }}</h3>
      <template v-for="(member, key) in spec.members" :key="key">
        <SpecField v-if="shows(member, childPath(path, key))" :spec="member" :path="childPath(path, key)" :owner />
      </template>
    </template>
    <ListField v-else-if="spec.kind === 'list'" v-slot="item" :spec="spec" :path="path">
      <SpecField :spec="item.spec" :path="item.path" :owner="item.owner" />
    </ListField>
    <ValueField v-else :spec="spec" :path="path" :label="owner ? `${owner}: ${spec.label}` : spec.label" />
    <p v-if="form.showsHelp() && spec.kind !== 'group'" class="muted small">{{ spec.help }}</p>
    <FindingNote v-for="finding in findings" :key="finding.cause" :finding @apply="form.writeAll" />
  </div>
</template>

<style scoped>
.field {
  gap: 5px;
}
h3 {
  margin-top: 6px;
}
</style>
