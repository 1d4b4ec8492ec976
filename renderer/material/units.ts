import { defineStore } from 'pinia';
import { computed, type WritableComputedRef } from 'vue';
import { massesOf, moleFraction, weightFraction } from '#core/physics/calphad/composition.ts';
import { symbolOf } from '#core/physics/calphad/database.ts';
import { ZERO_CELSIUS } from '#core/language/parameters/units.ts';
import { formatNumber } from '#core/language/text/numbers.ts';
import { usePreferences } from '../state/preferences.ts';
import { useMaterial } from './store.ts';

/** The units in which the page shows compositions and temperatures. A case always holds mole fractions and kelvin. */
export const useUnits = defineStore('material-units', () => {
  const preferences = usePreferences();
  const store = useMaterial();
  const masses = computed(() => store.material && massesOf(store.material.database, store.material.elements));

  function preference(key: string, options: () => string[]): WritableComputedRef<string> {
    return computed({
      get: () => options().find((option) => option === preferences.values[key]) ?? options()[0],
      set: (value) => preferences.write(key, value),
    });
  }

  const compositionUnits = computed(() => (masses.value ? ['at%', 'wt%'] : ['at%']));
  const composition = preference('compositionUnit', () => compositionUnits.value);
  const temperature = preference('temperatureUnit', () => ['K', '°C']);
  const byWeight = computed(() => (composition.value === 'wt%' ? masses.value : undefined));
  const offset = computed(() => (temperature.value === 'K' ? 0 : ZERO_CELSIUS));
  const solute = computed(() => symbolOf(store.material?.elements[1] ?? ''));

  const percent = (x: number): number => 100 * (byWeight.value ? weightFraction(x, byWeight.value) : x);
  const fraction = (shown: number): number =>
    byWeight.value ? moleFraction(shown / 100, byWeight.value) : shown / 100;
  const degrees = (kelvin: number): number => kelvin - offset.value;
  const kelvin = (shown: number): number => shown + offset.value;

  return {
    ...{ masses, compositionUnits, composition, temperature, solute, percent, fraction, degrees, kelvin },
    compositionLabel: computed(() => `${solute.value} (${composition.value})`),
    temperatureLabel: computed(() => `Temperature (${temperature.value})`),
    percentText: (x: number): string => formatNumber(percent(x), 4),
    temperatureText: (value?: number): string =>
      value === undefined ? '–' : `${degrees(value).toFixed(2)} ${temperature.value}`,
  };
});
