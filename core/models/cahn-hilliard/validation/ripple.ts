export const unitSquare = (cells: number): Record<string, unknown> => ({
  'domain.cells': [cells, cells],
  'domain.spacing': 1 / cells,
});

/** One smooth ripple on the unit square, for comparing methods and measuring orders. */
export const RIPPLE = {
  parameters: { height: 2.5, gradientEnergy: 0.1, start: '0.1 + 0.3 * cos(pi * x) * cos(pi * y)' },
  domain: { cells: [16, 16], spacing: 1 / 16 },
  time: { end: 0.002, step: 1e-4 },
};
