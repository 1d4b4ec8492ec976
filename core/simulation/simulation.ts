import type { Problem } from '#core/errors.ts';
import type { Grid, Sampler } from '#core/language/grid/grid.ts';
import type { GridProgram } from '#core/language/stencil/program.ts';
import type { Anisotropy } from '#core/numerics/functions/anisotropy.ts';
import type { Mesh } from '#core/numerics/mesh/mesh.ts';
import type { Scheme, SchemeRun } from './scheme.ts';
import type { Validity } from './validity.ts';

export interface Reference {
  /** Surname first, as in BibTeX: `Karma, A.` */
  authors: string[];
  year: number;
  title: string;
  journal?: string;
  volume?: string;
  pages?: string;
  doi?: string;
}

/** Something that a user sees as a number or a picture. `symbol` is plain Unicode, so that it serves any medium. */
export interface Quantity {
  name: string;
  label: string;
  symbol: string;
  unit: string;
}

export interface FieldInfo extends Quantity {
  /** How to colour it. `grain` labels crystals, and means something only inside the solid. */
  kind: 'phase' | 'scalar' | 'grain';
  /** Its natural range, where it has one. */
  range?: readonly [number, number];
  /**
   * Its values in the matrix and in the solid or the particles, which a picture is mapped to. A field of the kind
   * `phase` needs none: it has the ends of its range, with the solid where `Physics.front` says.
   */
  phaseValues?: readonly number[];
  /** Worked out from other fields for display, so that an initial state cannot set it. */
  derived?: boolean;
}

export interface ObservableInfo extends Quantity {
  /** Charted live without being asked for. */
  featured?: boolean;
  /** The run takes this one as the time derivative of another, between samples. The solver does not report it. */
  rateOf?: string;
}

/** An error stops a run from starting; a warning or a note does not. `place` is the path of the setting at fault. */
export interface Finding extends Problem {
  severity: 'error' | 'warning' | 'note';
}

export interface DerivedValue {
  label: string;
  /** LaTeX. */
  symbol?: string;
  value: number;
  unit: string;
  help?: string;
}

export interface Equation {
  label: string;
  latex: string;
}

/** The diffusion that limits growth, for the Péclet number, σ* and the steady needle. */
export interface Growth {
  diffusivity: number;
  capillaryLength: number;
  supersaturation: number;
  /** k = dc_S/dc_L, if the field diffuses in the liquid alone. Without it, it diffuses equally in both phases. */
  partition?: number;
  /** What the case has and the steady needle leaves out, such as `attachment kinetics`. */
  beyondNeedle?: string[];
}

/** What measurements need to know of the physics, in the units of the case. A model states what applies. */
export interface Physics {
  /** The interface is where `field` equals `level`; `solid` says on which side the solid lies. */
  front?: { field: string; level: number; solid: 'above' | 'below' };
  growth?: Growth;
  solute?: { field: string; nominal: number; partition: number };
}

/** A chart that needs no run, such as a sharp-interface solution. `observable` lays it over that history. */
export interface TheoryCurve {
  title: string;
  x: Quantity;
  y: Quantity;
  logX?: boolean;
  observable?: string;
  compute: () => { label: string; x: number[]; y: number[] }[];
}

/** The same physical problem, resolved better: the settings to change, by path. */
export interface Refinement {
  id: 'interface' | 'grid' | 'step';
  label: string;
  settings: Record<string, unknown>;
}

/** The same physical problem in another model, as an independent check. */
export interface Twin {
  /** Such as `level-set twin`. */
  name: string;
  model: string;
  /** The model's own sections of the twin's case. Its initial state and its output are those of the original. */
  sections: Record<string, unknown>;
  /** Why this case has no such twin, if it has none. */
  obstacle?: string;
}

/** A scheme of the model's own. `open` imports it, so that it loads only when a run needs it. */
export interface SchemePlan {
  kind: 'scheme';
  /** Follows "the" in messages. */
  title: string;
  open: (run: SchemeRun) => Promise<Scheme>;
}

/** How a case is solved: by the grid engine on any device, or by a scheme. */
export type Plan = { kind: 'grid'; program: GridProgram } | SchemePlan;

/** Everything that follows from a case. It is worked out at every keystroke, so slow parts are functions. */
export interface Simulation {
  grid: Grid;
  /** For finite elements. `grid` is then only where the fields are shown and measured; a surface is seen from +z. */
  mesh?: {
    kind: 'line' | 'plane' | 'surface';
    vertices: number;
    /** For a mesh that adapts: about as many as it can come to. */
    mostVertices?: number;
    build: () => Mesh;
  };
  units: { length: string; time: string };
  timeStep: number;
  endTime: number;
  /** The fields that frames hold. The first is shown by default. */
  fields: FieldInfo[];
  observables: ObservableInfo[];
  equations: Equation[];
  derived: DerivedValue[];
  /** The value chosen for each automatic setting, by path, whether or not the user has overridden it. */
  automatic: Record<string, number>;
  findings: Finding[];
  physics: Physics;
  /** What a run is held against, for its own findings. */
  validity?: () => Validity;
  /** Set-up draws its polar plot, Frank diagram and Wulff shape. */
  anisotropy?: Anisotropy;
  theory?: TheoryCurve[];
  twin?: Twin;
  /** For a paper, where the grid and the step alone would misstate the method. */
  method?: { sentence: string; reference: Reference };
  refinements: Refinement[];
  /** Memory of the solver, and its rough cost for one cell and step on one CPU thread. `serial` uses no more. */
  cost: { bytesPerCell: number; secondsPerUpdate: number; serial?: boolean };
  initial: (field: string) => Sampler;
  /** How a field starts when the case replaces others, such as a composition that follows a given phase field. */
  follow?: (field: string, given: ReadonlyMap<string, Sampler>) => Sampler | undefined;
  plan: () => Plan;
}
