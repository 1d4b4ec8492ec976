import type { Problem } from '#core/errors.ts';
import type { Triple } from '#core/language/grid/grid.ts';

/* What must stay true for a run's results to be trusted, in the units of the case. `core/project/verdict` watches over it. */

export type Advice = Pick<Problem, 'place' | 'remedy'>;

/** A field that spreads ahead of the front, into a melt that starts uniform. */
export interface Layer {
  field: string;
  /** For a sentence, such as `solute`. */
  of: string;
  diffusivity: number;
  /** How far it rises at the front. It is measured at the tip if this is left out. */
  height?: number;
}

export interface Resolution {
  /** The finest, which frames may not have. The observable `tipRadius` alone is then judged. */
  spacing: number;
  /** Of the interface. A sharp one has none. */
  width?: number;
  /** The least radius of curvature at the tip. */
  leastRadius: number;
  /** The greatest V·W0/D, for a model that relies on the thin-interface limit. */
  peclet?: { most: number; diffusivity: number };
  /** The setting that makes it finer. */
  place: string;
}

/** Growth into a melt that is meant to be endless, as the observable `tipPosition` follows it. */
export interface Tip {
  /** Where `tipPosition` is measured from. */
  from: Triple;
  /** The unit vector along which it is measured. Without one it is the distance of the farthest solid. */
  along?: Triple;
  /** A front or an array of tips that spans the box, so that side walls are planes of symmetry. */
  spansBox?: boolean;
  /** The box is the whole sample, or one grain's share of it, so that its walls deserve a note at most. */
  isClosed?: boolean;
  layers: Layer[];
  /** `section` holds the settings `openEnd` and `holdAt`. */
  window?: { section: string; isOpen: boolean };
  resolution?: Resolution;
}

export interface Conserved {
  observable: string;
  /** For a sentence, such as `solute`. */
  of: string;
  /** The drift is taken relative to this, unless it is zero. */
  scale: number;
  /** The drift that a scheme which does not conserve it exactly is allowed. */
  tolerance?: number;
}

/** A value of an observable past which the results cannot be trusted, and what to tell the user then. */
export interface Limit extends Problem {
  observable: string;
  above: number;
}

/** A phase that the model leaves out, and that forms in any liquid below `temperature`. */
export interface OtherPhase extends Advice {
  label: string;
  temperature: number;
  /** The temperature of the run, which does not fall along x. */
  temperatureAt(x: number, time: number): number;
}

/** A model states what applies. */
export interface Validity {
  tip?: Tip;
  /** An observable that is zero without solid, where the solid is meant to last. */
  solid?: Advice & { observable: string };
  /** An observable that should keep changing at about `rate`, and how much it changes when the front moves a cell. */
  motion?: Advice & { observable: string; rate: number; perCell: number };
  conserved?: Conserved[];
  /** An observable that never rises. */
  energy?: string;
  limits?: Limit[];
  otherPhase?: OtherPhase;
}
