<script setup lang="ts">
import { X } from '@lucide/vue';
import { ref, watch } from 'vue';
import IconButton from './IconButton.vue';
import { dismiss, question, toasts } from './notices.ts';
import ProblemNote from './ProblemNote.vue';
import UiDialog from './UiDialog.vue';

const typed = ref('');
watch(question, (asked) => (typed.value = asked?.input?.value ?? ''));
</script>

<template>
  <div class="stack toasts" aria-live="polite">
    <ProblemNote
      v-for="notice in toasts"
      :key="notice.text"
      class="toast"
      :severity="notice.severity"
      :cause="notice.text"
      :remedy="notice.detail"
    >
      <IconButton class="dismiss" :icon="X" label="Dismiss" @click="dismiss(notice)" />
    </ProblemNote>
  </div>
  <UiDialog
    v-if="question"
    :title="question.title"
    :action="question.action"
    :danger="question.danger"
    @confirm="question.answer(typed)"
    @close="question?.answer()"
  >
    <p v-if="question.text" class="text">{{ question.text }}</p>
    <input
      v-if="question.input"
      v-model="typed"
      class="control"
      maxlength="200"
      :aria-label="question.input.label"
      @focus="($event.target as HTMLInputElement).select()"
      @keydown.enter.prevent="question.answer(typed)"
    />
  </UiDialog>
</template>

<style scoped>
.toasts {
  position: fixed;
  z-index: 20;
  right: 14px;
  bottom: 56px;
  width: 380px;
}
.toasts .toast {
  padding: 10px 12px;
  box-shadow: var(--shadow);
}
.dismiss {
  margin: -5px -6px -5px 0;
}
.text {
  overflow-wrap: anywhere;
}
</style>
