/** A pattern across the window that diffusion leaves in shape. */
export interface LateralMode {
  /** Per cell. */
  wavenumber: number;
  /** By row of cells, with y fastest. Its squares add up to 1. */
  shape: Float64Array;
}

export interface LateralAxis {
  cells: number;
  periodic: boolean;
  /** Whether the field is held at the lower and at the upper wall. */
  fixed: readonly boolean[];
}

/** Bounds the cost for a window that is far wider than long. */
const MOST_MODES = 64;

function modesAlong({ cells, periodic, fixed }: LateralAxis): LateralMode[] {
  return Array.from({ length: Math.min(MOST_MODES, Math.ceil(cells / 2)) }, (_, order) => {
    const halfWaves = periodic ? 2 * Math.ceil(order / 2) : order + (Number(fixed[0]) + Number(fixed[1])) / 2;
    const wavenumber = (Math.PI * halfWaves) / cells;
    const wave = (periodic ? order % 2 === 1 : fixed[0]) ? Math.sin : Math.cos;
    const norm = Math.sqrt((halfWaves === 0 ? 1 : 2) / cells);
    const shape = Float64Array.from({ length: cells }, (_, cell) => norm * wave(wavenumber * (cell + 0.5)));
    return { wavenumber, shape };
  });
}

/** The modes of y and z up to a wavenumber, the smoothest first. That one is always among them. */
export function lateralModes([y, z]: readonly LateralAxis[], limit: number): LateralMode[] {
  const alongY = modesAlong(y);
  return modesAlong(z)
    .flatMap((ofZ) => alongY.map((ofY) => ({ ofY, ofZ, wavenumber: Math.hypot(ofY.wavenumber, ofZ.wavenumber) })))
    .sort((a, b) => a.wavenumber - b.wavenumber)
    .filter(({ wavenumber }, rank) => rank === 0 || (wavenumber <= limit && rank < MOST_MODES))
    .map(({ ofY, ofZ, wavenumber }) => ({
      wavenumber,
      shape: new Float64Array(y.cells * z.cells).map(
        (_, row) => ofY.shape[row % y.cells] * ofZ.shape[Math.floor(row / y.cells)],
      ),
    }));
}
