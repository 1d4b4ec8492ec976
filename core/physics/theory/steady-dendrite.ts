import { NeedleIntegral, type NeedleMesh, type NeedleProblem, type Unknowns } from './needle-integral.ts';

/** The steady needle crystal with no interface kinetics, from its boundary integral. */
export interface SteadyDendrite {
  peclet: number;
  /** σ = 2 D d₀/(Vρ²), with the Ivantsov radius ρ. */
  sigma: number;
  /** V d₀/D. */
  speed: number;
  /** ρ, and the true radius of curvature at the tip, which is smaller; both in units of d₀. */
  ivantsovRadius: number;
  tipRadius: number;
  /** One half of the front, in units of d₀, from the tip at the origin; it grows towards +x. */
  outline: { x: number[]; y: number[] };
}

/**
 * By default the needle is 2-D, and the field diffuses equally in both phases. With a `partition` it is an alloy's:
 * U = (c − c_L)/(c_L − c_S) is −Ω far away, and d₀ = Γ/|m (c_L − c_S)|, both on the tie line at the melt's temperature.
 * Where the phase boundaries are curved, k is dc_S/dc_L under a change of the chemical potential.
 */
export type NeedleOptions = Partial<Omit<NeedleProblem, 'supersaturation'>> & { mesh?: NeedleMesh };

/** The undercoolings Δ or supersaturations Ω, anisotropies ε and partitions for which the discretisation has been checked. */
export const STEADY_DENDRITE_RANGE = {
  undercooling: [0.05, 0.8],
  anisotropy: [0.005, 0.06],
  partition: [0, 3],
} as const;

const MESH: NeedleMesh = { nodes: 100, extent: 10 };

export function hasSteadyDendrite(undercooling: number, anisotropy: number, partition = 1): boolean {
  const inside = (value: number, [low, high]: readonly number[]): boolean => value >= low && value <= high;
  const range = STEADY_DENDRITE_RANGE;
  return (
    inside(undercooling, range.undercooling) &&
    inside(anisotropy, range.anisotropy) &&
    inside(partition, range.partition)
  );
}

function dendriteOf(equation: NeedleIntegral, unknowns: Unknowns): SteadyDendrite {
  const { peclet } = equation;
  const sigma = unknowns[0];
  const radius = 1 / (peclet * sigma);
  const { across, height, tipCurvature } = equation.shape(unknowns);
  return {
    peclet,
    sigma,
    speed: 2 * peclet * peclet * sigma,
    ivantsovRadius: radius,
    tipRadius: radius / tipCurvature,
    outline: { x: height.map((value) => radius * value), y: across.map((value) => radius * value) },
  };
}

/** The needles at a rising list of anisotropies, at little more than the cost of the last. It ends where none is found. */
export function steadyDendrites(
  supersaturation: number,
  anisotropies: readonly number[],
  { partition, dimensions = 2, mesh = MESH }: NeedleOptions = {},
): SteadyDendrite[] {
  const equation = new NeedleIntegral({ supersaturation, partition, dimensions }, mesh);
  // The front is nearly a parabola at weak anisotropy. From there the fastest branch is followed, on which σ ∝ ε^1.5.
  let reached: number = STEADY_DENDRITE_RANGE.anisotropy[0];
  const guess = new Float64Array(mesh.nodes + 1).fill(partition === undefined ? 0.012 : 0.024, 0, 1);
  let unknowns = equation.solve(guess, reached, 1e-2);
  const found: SteadyDendrite[] = [];
  for (const anisotropy of anisotropies) {
    const stages = Math.max(1, Math.ceil(Math.log(anisotropy / reached) / Math.log(1.3)));
    const factor = (anisotropy / reached) ** (1 / stages);
    for (let stage = 1; stage <= stages && unknowns; stage++) {
      unknowns[0] *= factor ** 1.5;
      unknowns = equation.solve(unknowns, reached * factor ** stage, stage === stages ? 1e-7 : 1e-2);
    }
    if (!unknowns) break;
    found.push(dendriteOf(equation, unknowns));
    reached = anisotropy;
  }
  return found;
}

/** `anisotropy` is ε of the interface energy, 1 + ε cos 4θ. Undefined outside `STEADY_DENDRITE_RANGE`. */
export function steadyDendrite(
  undercooling: number,
  anisotropy: number,
  options: NeedleOptions = {},
): SteadyDendrite | undefined {
  if (!hasSteadyDendrite(undercooling, anisotropy, options.partition)) return undefined;
  return steadyDendrites(undercooling, [anisotropy], options)[0];
}
