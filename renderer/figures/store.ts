import { defineStore } from 'pinia';
import { computed, ref, shallowReactive, shallowRef, watch } from 'vue';
import { type Figure, type PanelSettings, readFigure } from '#core/results/figure/document.ts';
import { call } from '../state/call.ts';
import { useProject } from '../state/project.ts';
import { reportError, toast } from '../ui/notices.ts';

const UNDO_DEPTH = 200;

/** The figures of the open project. Every edit is saved at once, and can be undone. */
export const useFigures = defineStore('figures', () => {
  const project = useProject();
  /** Absent while they load. */
  const list = shallowRef<{ id: string; figure: Figure }[]>();
  const id = ref<string>();
  const panelIndex = ref(0);
  const figure = computed(() => list.value?.find((entry) => entry.id === id.value)?.figure);
  const panel = computed(() => figure.value?.panels[panelIndex.value]);
  const history = shallowReactive({ past: [] as Figure[], future: [] as Figure[] });
  let writing: Promise<unknown> = Promise.resolve();

  async function load(): Promise<void> {
    const opened = project.id;
    list.value = id.value = undefined;
    if (!opened) return;
    const { figures, problems } = await call('figures.list', { project: opened });
    if (opened !== project.id) return;
    for (const { place, cause, remedy } of problems) toast(`${place}: ${cause}`, 'warning', remedy);
    list.value = figures;
    id.value = figures.at(-1)?.id;
  }

  watch(
    () => project.id,
    () => (writing = load().catch(reportError)),
    { immediate: true },
  );
  watch(
    id,
    () => {
      Object.assign(history, { past: [], future: [] });
      panelIndex.value = 0;
    },
    { flush: 'sync' },
  );

  function store(next: Figure): void {
    const saved = { project: project.id, id: id.value!, figure: next };
    list.value = list.value?.map((entry) => (entry.id === saved.id ? { id: saved.id, figure: next } : entry));
    panelIndex.value = Math.max(0, Math.min(panelIndex.value, next.panels.length - 1));
    writing = writing.then(() => call('figures.save', saved)).catch(reportError);
  }

  function edit(changes: Partial<Figure>): void {
    const next = readFigure({ ...figure.value, ...changes });
    Object.assign(history, { past: [...history.past.slice(-UNDO_DEPTH), figure.value], future: [] });
    store(next);
  }

  function editPanels(panels: PanelSettings[], selected = panelIndex.value): void {
    edit({ panels });
    panelIndex.value = Math.max(0, Math.min(selected, panels.length - 1));
  }

  function travel(from: 'past' | 'future', to: 'past' | 'future'): void {
    const next = history[from].at(-1);
    if (!next) return;
    Object.assign(history, { [from]: history[from].slice(0, -1), [to]: [...history[to], figure.value] });
    store(next);
  }

  async function add(added: Figure): Promise<void> {
    await writing;
    const newId = await call('figures.add', { project: project.id, figure: added });
    list.value = [...(list.value ?? []), { id: newId, figure: added }];
    id.value = newId;
  }

  async function remove(): Promise<void> {
    const removed = id.value!;
    await writing;
    await call('figures.delete', { project: project.id, id: removed });
    list.value = list.value?.filter((entry) => entry.id !== removed);
    id.value = list.value?.at(-1)?.id;
  }

  return {
    ...{ list, id, figure, panelIndex, panel, edit, editPanels, add, remove },
    canUndo: computed(() => history.past.length > 0),
    canRedo: computed(() => history.future.length > 0),
    undo: () => travel('past', 'future'),
    redo: () => travel('future', 'past'),
  };
});
