import { type Case, prepareCase, withSettings } from '#core/project/case.ts';
import { caseOfPreset, presetById } from '#core/project/presets.ts';
import { stepsTo } from '#core/simulation/sections.ts';

/** One of the two benchmark presets, and the variations on it. */
export interface Problem {
  id: string;
  dimensions: number;
  side: number;
  steps: number;
  /** The steps between two rows of its series. Short runs take a multiple, so that their answers can be compared. */
  sampleSteps: number;
  /** After the size and the steps, for the baseline: kelvin, the fraction of Mg, and W0 in nanometres. */
  physics: number[];
  standard: Case;
  /** With every cell computed in full, so that the load is even. */
  unskipped(cells?: number[]): Case;
  /** With a seed in every corner, which fills the box with interface sooner. */
  crowded: Case;
}

export function problemIn(dimensions: number): Problem {
  const id = `bench-kks-${dimensions}d`;
  const standard = caseOfPreset(presetById(id));
  const { grid, endTime, timeStep } = prepareCase(standard);
  const steps = stepsTo(endTime, timeStep);
  const { temperature, composition, interfaceWidth } = standard.parameters as {
    temperature: number;
    composition: { MG: number };
    interfaceWidth: number;
  };
  const corners = Array.from({ length: 2 ** dimensions }, (_, bits) => ({
    position: grid.cells.map((count, axis) => ((bits >> axis) & 1) * count * grid.spacing[axis]),
  }));
  return {
    id,
    dimensions,
    side: grid.cells[0],
    steps,
    sampleSteps: steps / standard.output.samples,
    physics: [temperature, composition.MG, interfaceWidth * 1e9],
    standard,
    unskipped: (cells = [...grid.cells]) =>
      withSettings(standard, { 'solver.skipTiles': false, 'domain.cells': cells }),
    crowded: withSettings(standard, { 'solid.seeds': corners }),
  };
}
