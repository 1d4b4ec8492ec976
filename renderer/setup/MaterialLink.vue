<script setup lang="ts">
import { ChevronRight } from '@lucide/vue';
import type { Material } from '#core/physics/calphad/material.ts';
import { useNavigation } from '../state/navigation.ts';
import FormRow from '../ui/FormRow.vue';

defineOptions({ inheritAttrs: false });
defineProps<{ modelValue: Material | null }>();
const navigation = useNavigation();
</script>

<template>
  <FormRow v-if="modelValue" label="Material">
    <button type="button" class="control row" title="Edit it on the Material page" @click="navigation.show('material')">
      <span class="grow truncate">{{ modelValue.name }}</span>
      <ChevronRight class="muted" aria-hidden="true" />
    </button>
  </FormRow>
</template>

<style scoped>
button {
  text-align: left;
}
</style>
