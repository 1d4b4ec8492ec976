import { isSpatial } from '#core/project/stored-run.ts';
import type { Simulation } from '#core/simulation/simulation.ts';
import { type Figure, FIGURE_FORMAT, JOURNAL_WIDTHS, type PanelKind, PANEL_SPECS, readFigure } from './document.ts';

/** The kinds of panel that a run can fill. */
export function panelKindsFor(simulation: Simulation, hasMaterial: boolean): PanelKind[] {
  const dimensions = simulation.grid.cells.length;
  const fits = {
    field: dimensions > 1,
    surface: isSpatial(simulation),
    profile: true,
    chart: true,
    diagram: hasMaterial,
    gibbs: hasMaterial,
  };
  return (Object.keys(PANEL_SPECS) as PanelKind[]).filter((kind) => fits[kind]);
}

/** What shows a field best: a profile in 1-D, a map in 2-D, and in 3-D the interface or the surface. */
export function pictureKindFor(simulation: Simulation): PanelKind {
  const { grid, physics, mesh } = simulation;
  if (mesh?.kind === 'surface') return 'surface';
  return grid.cells.length === 1 ? 'profile' : isSpatial(simulation) && physics.front ? 'surface' : 'field';
}

/** Panels on one column of a journal, or on two if there are several. */
export function figureOf(panels: object[], settings: object = {}): Figure {
  const { width } = JOURNAL_WIDTHS[panels.length > 1 ? 'elsevier-2' : 'elsevier-1'];
  return readFigure({
    format: FIGURE_FORMAT,
    width,
    columns: [3, 5, 6].includes(panels.length) ? 3 : 2,
    ...settings,
    panels,
  });
}
