import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import { type AlloyProperties, ALLOYS } from '#core/physics/alloys/index.ts';
import { binaryAlloy } from '#core/physics/calphad/alloy.ts';
import type { Database } from '#core/physics/calphad/database.ts';
import type { Material } from '#core/physics/calphad/material.ts';
import { problemOf } from '#core/errors.ts';
import { type Case, withSettings } from '#core/project/case.ts';
import { modelById } from '#core/project/models.ts';
import { useCase } from '../state/case.ts';
import { useNavigation } from '../state/navigation.ts';
import { toast } from '../ui/notices.ts';
import { useBackground } from './background.ts';

export const PROPERTY_NAMES = ['interfaceEnergy', 'liquidDiffusivity', 'molarVolume', 'anisotropy'] as const;
const FALLBACK_COMPOSITION = 0.05;

interface Parameters extends AlloyProperties {
  temperature: number;
  composition: Record<string, number>;
}

/** The case with a width, a box and a duration that suit it; unchanged where nothing would grow. */
function fitted(settings: Case): Case {
  try {
    return withSettings(settings, modelById(settings.model).suggest?.(settings) ?? {});
  } catch (error) {
    problemOf(error);
    return settings;
  }
}

function operatingPoint(settings: Case, material: Material): Record<string, unknown> {
  const fallback = { 'parameters.composition': { [material.elements[1]]: FALLBACK_COMPOSITION } };
  try {
    return modelById(settings.model).suggestOperatingPoint?.({ ...settings, material }) ?? fallback;
  } catch (error) {
    const { cause, remedy } = problemOf(error);
    toast(cause, 'warning', remedy);
    return fallback;
  }
}

/** The material of the open case, what is computed from it, and every way to change it. */
export const useMaterial = defineStore('material', () => {
  const current = useCase();
  const navigation = useNavigation();

  const stored = computed(() => JSON.stringify(current.settings?.material) as string | undefined);
  // Every edit of a case copies its material, so it is passed on only when it has really changed.
  const material = computed(() => (stored.value ? (JSON.parse(stored.value) as Material) : undefined));
  const parameters = computed(() => current.settings?.parameters as Parameters | undefined);
  const temperature = computed(() => parameters.value?.temperature);
  const x = computed(() => material.value && parameters.value?.composition[material.value.elements[1]]);
  const library = computed(() => ALLOYS.find(({ id }) => id === material.value?.elements.join('-').toLowerCase()));
  const alloy = computed(() => {
    try {
      return material.value && binaryAlloy(material.value);
    } catch (error) {
      return void problemOf(error);
    }
  });

  const fitToPoint = ref(true);
  const showMetastable = ref(false);
  const sideChart = ref<'curves' | 'scheil'>('curves');
  const zoom = shallowRef<{ x?: [number, number]; temperatures?: [number, number] }>({});
  watch(
    () => material.value?.elements.join(),
    () => (zoom.value = {}),
  );

  const shown = computed(() => (navigation.page === 'material' ? material.value : undefined));
  const diagram = useBackground(
    'diagram',
    () => shown.value && { material: shown.value, temperatures: zoom.value.temperatures },
  );
  const curves = useBackground('curves', () =>
    shown.value && temperature.value ? { material: shown.value, temperature: temperature.value } : undefined,
  );
  const scheil = useBackground('scheil', () =>
    shown.value && x.value && sideChart.value === 'scheil' ? { material: shown.value, x: x.value } : undefined,
  );

  /** Takes another alloy or solid, and moves the case to where it grows. */
  function adopt(next: Material, properties: Partial<AlloyProperties> = {}): void {
    const { settings } = current;
    if (!settings || !material.value) return;
    const known = PROPERTY_NAMES.flatMap((name) =>
      name in properties ? [[`parameters.${name}`, properties[name]]] : [],
    );
    const title = settings.title.replace(material.value.name || next.name, () => next.name).slice(0, 200);
    const changes = { title, material: next, ...Object.fromEntries(known), ...operatingPoint(settings, next) };
    current.replace(fitted(withSettings(settings, changes)));
  }

  /** The same for a user's own data, which say nothing of the interface. */
  function adoptOwn(next: Material): void {
    const twin = ALLOYS.find(({ id }) => id === next.elements.join('-').toLowerCase());
    adopt(next, twin);
    const detail = twin
      ? `Interface energy, diffusivity and molar volume are the library's for ${twin.name}.`
      : 'Interface energy, diffusivity and molar volume are still those of the alloy before: check them at the right.';
    toast(`The case now uses ${next.name}.`, twin ? 'success' : 'note', detail);
  }

  function change(changes: Partial<Material>, gesture?: string): void {
    current.edit({ material: { ...material.value, ...changes } }, gesture);
  }

  function changePhases(phases: Database['phases'], gesture?: string): void {
    if (material.value) change({ database: { ...material.value.database, phases } }, gesture);
  }

  function moveTo(point: { temperature?: number; x?: number }): void {
    if (!current.settings || !material.value) return;
    const moved = withSettings(current.settings, {
      'parameters.temperature': point.temperature ?? temperature.value,
      'parameters.composition': { [material.value.elements[1]]: point.x ?? x.value ?? FALLBACK_COMPOSITION },
    });
    current.replace(fitToPoint.value ? fitted(moved) : moved);
  }

  return {
    ...{ material, parameters, temperature, x, library, alloy, fitToPoint, showMetastable, sideChart, zoom },
    ...{ diagram, curves, scheil, adopt, adoptOwn, change, changePhases, moveTo },
  };
});
