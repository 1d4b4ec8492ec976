import { defineStore } from 'pinia';
import { computed, ref, shallowReactive } from 'vue';
import { type Case, readCase, withSettings } from '#core/project/case.ts';
import { modelById } from '#core/project/models.ts';
import { preflight as check } from '#core/project/preflight.ts';
import { useMachine } from './machine.ts';
import { useProject } from './project.ts';

const UNDO_DEPTH = 200;
/** Edits of one gesture that follow each other this closely are undone together. */
const GESTURE_MILLISECONDS = 700;

interface History {
  past: Case[];
  future: Case[];
}

/** The case being edited. `settings` is immutable and always passes `readCase`; every edit is saved and undoable. */
export const useCase = defineStore('case', () => {
  const project = useProject();
  const machine = useMachine();

  const id = ref<string>();
  const settings = computed(() => project.cases.find((entry) => entry.id === id.value)?.case);
  const model = computed(() => settings.value && modelById(settings.value.model));
  const preflight = computed(() => settings.value && check(settings.value, machine.resources));
  const simulation = computed(() => preflight.value?.simulation);
  const findings = computed(() => preflight.value?.findings ?? []);

  const histories = shallowReactive(new Map<string, History>());
  const key = computed(() => `${project.id}/${id.value}`);
  const history = computed(() => histories.get(key.value) ?? { past: [], future: [] });
  let lastEdit = { gesture: '', at: 0 };

  function moveTo(next: Case, changed: History): void {
    histories.set(key.value, changed);
    project.storeCase(id.value as string, next);
  }

  /** Throws an InputError, and changes nothing, if `next` is no valid case. Name a `gesture` for a drag or slider. */
  function replace(next: Case, gesture = ''): void {
    if (!settings.value) return;
    const checked = readCase(next);
    const now = performance.now();
    const goesOn = gesture !== '' && gesture === lastEdit.gesture && now - lastEdit.at < GESTURE_MILLISECONDS;
    const { past } = history.value;
    lastEdit = { gesture, at: now };
    moveTo(checked, { past: goesOn ? past : [...past.slice(-UNDO_DEPTH), settings.value], future: [] });
  }

  /** Changes settings by path, as one step: `edit({ material, 'parameters.temperature': 780 })`. */
  function edit(changes: Record<string, unknown>, gesture?: string): void {
    if (settings.value) replace(withSettings(settings.value, changes), gesture);
  }

  const canUndo = computed(() => history.value.past.length > 0);
  const canRedo = computed(() => history.value.future.length > 0);

  function undo(): void {
    const { past, future } = history.value;
    if (!settings.value || !canUndo.value) return;
    moveTo(past[past.length - 1], { past: past.slice(0, -1), future: [settings.value, ...future] });
  }

  function redo(): void {
    const { past, future } = history.value;
    if (!settings.value || !canRedo.value) return;
    moveTo(future[0], { past: [...past, settings.value], future: future.slice(1) });
  }

  return { id, settings, model, preflight, simulation, findings, canUndo, canRedo, replace, edit, undo, redo };
});
