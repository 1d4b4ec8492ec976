<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import { problemOf } from '#core/errors.ts';
import { samplesOf } from '#core/project/initial/apply.ts';
import { automaticThreshold, histogramOf, roundedWithin, solidPart, solidShare } from '#core/project/initial/phases.ts';
import { type Imported, type InitialField, thresholdSpec } from '#core/project/initial/section.ts';
import { formatNumber } from '#core/language/text/numbers.ts';
import FormRow from '../ui/FormRow.vue';
import QuantityInput from '../ui/QuantityInput.vue';
import UiCheckbox from '../ui/UiCheckbox.vue';
import DataThumbnail from './DataThumbnail.vue';

/** How imported data becomes the model's two phases, whose values are `phases`: the matrix, then the solid. */
const {
  name,
  data,
  threshold = thresholdSpec.default,
  invert,
} = defineProps<{
  name: string;
  symbol: string;
  phases: readonly number[];
  data: Imported;
  threshold?: number | 'none';
  invert?: boolean;
}>();
type Typed = number | 'auto';
const emit = defineEmits<{ change: [changes: Partial<InitialField>] }>();

/** Damaged data has a finding of its own. */
const values = computed(() => {
  try {
    return samplesOf(data, name);
  } catch (error) {
    problemOf(error);
    return undefined;
  }
});
const extent = computed(() => histogramOf(values.value!, 1));
const span = computed(() => extent.value.high - extent.value.low || 1);
const share = computed(() => solidShare(values.value!, { threshold, invert }));

/** The small picture follows the slider, and the case follows when it is let go, so that one undo takes it back. */
const dragged = ref(threshold);
watch(
  () => threshold,
  () => (dragged.value = threshold),
);
const drag = (event: Event): number =>
  (dragged.value = roundedWithin((event.target as HTMLInputElement).valueAsNumber, span.value));
const choose = (wanted: Typed | 'none'): void =>
  emit('change', { threshold: wanted === 'auto' ? automaticThreshold(values.value!) : wanted });
</script>

<template>
  <template v-if="values">
    <div class="row">
      <DataThumbnail label="Imported" :cells="data.cells" :values :shade="(value) => (value - extent.low) / span" />
      <DataThumbnail
        label="Solid in white"
        :cells="data.cells"
        :values
        :shade="solidPart({ threshold: dragged, invert })"
      />
    </div>
    <template v-if="threshold !== 'none'">
      <FormRow label="Threshold" help="The brightness that parts the phases. Clear the box to have it found again.">
        <QuantityInput
          :label="`Threshold of ${name}`"
          allow-auto
          :model-value="threshold as Typed"
          @update:model-value="choose"
        />
      </FormRow>
      <input
        type="range"
        :aria-label="`Slide the threshold of ${name}`"
        :min="extent.low"
        :max="extent.low + span"
        :step="span / 250"
        :value="dragged"
        @input="drag"
        @change="choose(drag($event))"
      />
    </template>
    <UiCheckbox
      label="Invert: the dark parts are the solid"
      :model-value="invert"
      @update:model-value="emit('change', { invert: $event })"
    />
    <UiCheckbox
      label="Keep greys, with no threshold"
      :model-value="threshold === 'none'"
      @update:model-value="choose($event ? 'none' : 'auto')"
    />
    <p class="muted small" role="status">
      {{ formatNumber(100 * share, 3) }} % is solid or particles, with {{ symbol }} = {{ formatNumber(phases[1]) }}. The
      matrix has {{ symbol }} = {{ formatNumber(phases[0]) }}.
    </p>
  </template>
</template>
