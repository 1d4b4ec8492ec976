import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import { lackOf, measurementById } from '#core/results/analysis/index.ts';
import { defaultsOf } from '#core/language/parameters/read.ts';
import { useRuns } from '../../state/runs.ts';
import { changedEntries } from '../changes.ts';
import { useResults } from '../store.ts';

/** The measurement that is chosen, and its options. */
export const useMeasuring = defineStore('measuring', () => {
  const runs = useRuns();
  const results = useResults();
  const chosen = ref('profile');
  const history = ref(false);
  /** The lines that the last result lays over the map. */
  const marks = shallowRef<number[][]>([]);
  const given = shallowRef<Record<string, Record<string, unknown>>>({});

  const id = computed({
    get: () => (runs.simulation && lackOf(measurementById(chosen.value), runs.simulation) ? 'profile' : chosen.value),
    set: (next) => (chosen.value = next),
  });
  const measurement = computed(() => measurementById(id.value));
  const members = computed(() => (runs.simulation ? measurement.value.options(runs.simulation) : {}));
  const options = computed({
    get: (): Record<string, unknown> => ({
      ...defaultsOf(members.value),
      ...('field' in members.value && { field: results.fieldName }),
      ...given.value[id.value],
    }),
    set(next) {
      given.value = {
        ...given.value,
        [id.value]: { ...given.value[id.value], ...changedEntries(options.value, next) },
      };
    },
  });
  /** The ends of the line, while the measurement is one along a line that the user draws. */
  const line = computed(() => {
    const { from, to } = options.value;
    return Array.isArray(from) && Array.isArray(to) ? ([from, to] as number[][]) : undefined;
  });
  const isPlaced = computed(() => ['from', 'to'].some((end) => end in (given.value[id.value] ?? {})));

  // Options name fields and places, which another run may not have.
  watch(
    () => runs.selectedId,
    () => (given.value = {}),
    { flush: 'sync' },
  );
  return { id, measurement, members, options, history, marks, line, isPlaced };
});
