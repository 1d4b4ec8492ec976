<script setup lang="ts">
import { shallowRef } from 'vue';
import { idealMaterial } from '#core/physics/alloys/index.ts';
import { LIBRARY_ELEMENTS, UNARY_SOURCE } from '#core/physics/alloys/unaries.ts';
import UiDialog from '../ui/UiDialog.vue';
import ElementPair from './ElementPair.vue';
import { useMaterial } from './store.ts';

const emit = defineEmits<{ close: [] }>();
const store = useMaterial();
const elements = shallowRef<[string, string]>(['NI', 'CR']);

function start(): void {
  emit('close');
  store.adoptOwn(idealMaterial(elements.value));
}
</script>

<template>
  <UiDialog title="Start from two elements" action="Start" @confirm="start" @close="emit('close')">
    <p class="muted">
      The pure elements come from {{ UNARY_SOURCE }}. They mix ideally until you type or paste the interaction terms of
      an assessment.
    </p>
    <div class="pair"><ElementPair v-model="elements" :symbols="LIBRARY_ELEMENTS" /></div>
  </UiDialog>
</template>

<style scoped>
.pair {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: 8px;
}
</style>
