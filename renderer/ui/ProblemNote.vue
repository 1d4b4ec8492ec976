<script setup lang="ts">
import { CircleAlert, CircleCheck, Info, TriangleAlert } from '@lucide/vue';

const { severity = 'error' } = defineProps<{
  cause: string;
  remedy?: string;
  severity?: 'error' | 'warning' | 'note' | 'success';
  /** A strip across the window, not a box. */
  banner?: boolean;
}>();
const ICONS = { error: CircleAlert, warning: TriangleAlert, note: Info, success: CircleCheck };
</script>

<template>
  <div class="problem small" :class="[severity, { banner }]" :role="severity === 'error' ? 'alert' : 'status'">
    <component :is="ICONS[severity]" aria-hidden="true" />
    <div class="grow">
      <p>
        <strong>{{ cause }}</strong> {{ remedy }}
      </p>
      <slot name="below" />
    </div>
    <slot />
  </div>
</template>

<style scoped>
.problem {
  --tone: var(--danger);
  display: flex;
  align-items: start;
  gap: 6px;
  padding: 6px 8px;
  border-radius: var(--radius);
  background: var(--danger-soft);
  overflow-wrap: anywhere;
}
.banner {
  align-items: center;
  padding: 6px 10px;
  border-bottom: 1px solid var(--border);
  border-radius: 0;
}
.warning {
  --tone: var(--warning);
  background: var(--warning-soft);
}
.note {
  --tone: var(--accent);
  background: var(--accent-soft);
}
.success {
  --tone: var(--success);
  background: var(--success-soft);
}
.problem > svg {
  margin-top: 1px;
  color: var(--tone);
}
strong {
  color: var(--tone);
  font-weight: 500;
}
</style>
