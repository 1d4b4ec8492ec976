import { sampleOn } from '#core/language/grid/grid.ts';

export function gridOf(cells, wall = 'mirror', spacing = 1) {
  return {
    cells,
    spacing: cells.map(() => spacing),
    origin: cells.map(() => 0),
    walls: cells.map(() => [wall, wall]),
  };
}

export function frameOf(grid, samplers, time = 0) {
  const fields = Object.entries(samplers).map(([name, sampler]) => [name, sampleOn(grid, sampler)]);
  return { step: 0, time, grid, fields: Object.fromEntries(fields) };
}
