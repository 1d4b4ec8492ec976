import { BookText, Clapperboard, Database, Image } from '@lucide/vue';
import { shallowRef } from 'vue';
import type { Figure, FigureFile } from '#core/results/figure/document.ts';
import { defaultObservable } from '#core/results/figure/panels/chart.ts';
import { figureOf, pictureKindFor } from '#core/results/figure/starters.ts';
import { prepareCase } from '#core/project/case.ts';
import type { Simulation } from '#core/simulation/simulation.ts';
import { bridge } from '../bridge.ts';
import { useResults } from '../results/store.ts';
import { call } from '../state/call.ts';
import { useNavigation } from '../state/navigation.ts';
import { useProject } from '../state/project.ts';
import { useRuns } from '../state/runs.ts';
import { fileNameOf } from '../ui/files.ts';
import type { MenuItem } from '../ui/UiMenu.vue';
import { useFigures } from './store.ts';

/** What `ExportDialogs` shows. */
export const exportDialog = shallowRef<{ kind: 'data' | 'methods'; run: string } | { kind: 'movie'; figure: Figure }>();

async function simulationOf(run: string): Promise<Simulation> {
  return prepareCase((await call('runs.read', useRuns().refOf(run))).case);
}

/** A panel that starts as the Results page shows the run, if it is the one on view. */
function pictureOf(run: string, simulation: Simulation): object {
  const [runs, { display, fieldName: field, camera, cuts }] = [useRuns(), useResults()];
  const kind = pictureKindFor(simulation);
  if (run !== runs.selectedId || !runs.simulation) return { kind };
  const { view, normal, colormap, low: min, high: max, mirror, contours, count } = display;
  if (kind === 'profile') return { kind, field, yMin: min, yMax: max };
  const colors = { field, colormap, min, max, mirror };
  if (kind === 'surface' && view === 'volume') {
    const [azimuth, elevation] = [camera.azimuth, camera.elevation].map(
      (angle) => Math.round((angle * 180) / Math.PI) % 360,
    );
    return { kind, ...colors, azimuth, elevation, mesh: display.mesh };
  }
  const lines = {
    outline: contours === 'interface' || contours === 'times',
    history: contours === 'times' ? count - 1 : 0,
  };
  return { kind: 'field', ...colors, ...lines, normal, position: cuts['xyz'.indexOf(normal)] };
}

/** A picture of the run beside its main history, on the Figures page. */
export async function newFigure(run: string): Promise<void> {
  const [figures, simulation] = [useFigures(), await simulationOf(run)];
  const titles = new Set(figures.list?.map(({ figure }) => figure.title));
  let number = titles.size + 1;
  while (titles.has(`Figure ${number}`)) number++;
  const panels = [pictureOf(run, simulation), { kind: 'chart', y: [{ observable: defaultObservable(simulation) }] }];
  await figures.add(figureOf(panels, { run, title: `Figure ${number}` }));
  useNavigation().show('figures');
}

export async function saveFigure(figure: Figure, format: FigureFile): Promise<void> {
  const bytes = await call('figures.export', { project: useProject().id, figure, format });
  await bridge.saveFile(fileNameOf(figure.title, format), bytes);
}

async function movieOfRun(run: string): Promise<void> {
  const title = useRuns().byId.get(run)?.record.title;
  exportDialog.value = {
    kind: 'movie',
    figure: figureOf([pictureOf(run, await simulationOf(run))], { run, title, width: 120 }),
  };
}

export function dataMenu(run: string): MenuItem[] {
  const disabled = !useRuns().byId.get(run)?.record.frames;
  return [
    { label: 'Export data…', icon: Database, disabled, action: () => (exportDialog.value = { kind: 'data', run }) },
    { label: 'Copy methods…', icon: BookText, disabled, action: () => (exportDialog.value = { kind: 'methods', run }) },
  ];
}

/** Every way out for a run's results, for any menu that names a run. */
export function exportMenu(run: string): MenuItem[] {
  const disabled = !useRuns().byId.get(run)?.record.frames;
  return [
    { label: 'New figure', icon: Image, disabled, action: () => newFigure(run) },
    { label: 'Export movie…', icon: Clapperboard, disabled, action: () => movieOfRun(run) },
    ...dataMenu(run),
  ];
}
