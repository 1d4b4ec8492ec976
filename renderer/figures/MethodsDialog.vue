<script setup lang="ts">
import { Copy } from '@lucide/vue';
import { computed, ref } from 'vue';
import { methodsOf } from '#core/results/export/methods.ts';
import { useRunContents } from '../state/run-contents.ts';
import { useRuns } from '../state/runs.ts';
import UiButton from '../ui/UiButton.vue';
import UiDialog from '../ui/UiDialog.vue';

const { run } = defineProps<{ run: string }>();
const emit = defineEmits<{ close: [] }>();
const runs = useRuns();

const { contents, simulation } = useRunContents(() => runs.refOf(run));
const methods = computed(
  () => contents.value && methodsOf(contents.value.case, simulation.value!, contents.value.record),
);
/** Said in the dialog, because a notice would lie behind it. */
const copied = ref('');

async function copy(what: string, text: string): Promise<void> {
  await navigator.clipboard.writeText(text);
  copied.value = `Copied ${what}.`;
}
</script>

<template>
  <UiDialog title="Methods" :width="680" @close="emit('close')">
    <template v-if="methods">
      <textarea class="control" aria-label="Methods paragraph" readonly rows="11" :value="methods.paragraph" />
      <textarea class="control small bibtex" aria-label="BibTeX" readonly rows="8" :value="methods.bibtex" />
    </template>
    <template v-if="methods" #actions>
      <span class="grow muted" role="status">{{ copied }}</span>
      <UiButton @click="copy('the paragraph', methods.paragraph)">Copy paragraph</UiButton>
      <UiButton @click="copy('the BibTeX', methods.bibtex)">Copy BibTeX</UiButton>
      <UiButton variant="primary" :icon="Copy" @click="copy('both', `${methods.paragraph}\n\n${methods.bibtex}`)">
        Copy methods
      </UiButton>
    </template>
  </UiDialog>
</template>

<style scoped>
textarea {
  resize: none;
}
.bibtex {
  font-family: var(--font-mono);
}
</style>
