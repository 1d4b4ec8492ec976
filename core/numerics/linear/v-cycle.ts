/** 1 sweeps forwards and −1 backwards, which makes a cycle symmetric. */
export type Direction = 1 | -1;

/** What one kind of multigrid does on its levels. Each level holds its own equations and unknowns. */
export interface CycleSteps<Level> {
  smooth(level: Level, direction: Direction): void;
  /** Gives the coarse level its right side and its first guess. */
  restrict(fine: Level, coarse: Level): void;
  correct(fine: Level, coarse: Level): void;
  /** Without it, the coarsest level is only smoothed. */
  solveCoarsest?(level: Level): void;
}

/** Improves the unknowns of `level`. */
export function vCycle<Level extends { readonly coarser?: Level }>(steps: CycleSteps<Level>, level: Level): void {
  const { coarser } = level;
  if (!coarser && steps.solveCoarsest) return steps.solveCoarsest(level);
  steps.smooth(level, 1);
  if (!coarser) return;
  steps.restrict(level, coarser);
  vCycle(steps, coarser);
  steps.correct(level, coarser);
  steps.smooth(level, -1);
}

/** A copy of each level, from the finest on, with its own arrays and a link to the next. */
export function linkedLevels<Shape, Own>(
  shapes: readonly Shape[],
  arraysOf: (shape: Shape) => Own,
): Linked<Shape & Own>[] {
  const levels: Linked<Shape & Own>[] = [];
  for (const shape of shapes.toReversed()) levels.unshift({ ...shape, ...arraysOf(shape), coarser: levels[0] });
  return levels;
}

export type Linked<Level> = Level & { readonly coarser?: Linked<Level> };
