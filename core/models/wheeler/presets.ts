import type { Preset } from '#core/simulation/preset.ts';

const COMMON = { source: 'Wheeler, Murray and Schaefer 1993', group: 'Thermal dendrites' } as const;
const UNCONVERGED = 'As the paper says, the speed has not converged in the interface width, so it is no prediction.';

/** The paper's units for nickel. Its length w is the one that makes α = 400. */
export const NICKEL_UNITS = { length: 2.128e-6, time: 2.128e-6 ** 2 / 1.55e-5 };
/** For the sphere the length is the critical radius, at Δ = 0.5. */
export const SPHERE_UNITS = { length: 2.50996e-9, time: 2.50996e-9 ** 2 / 1.55e-5 };

interface Run {
  /** ε. */
  width: number;
  spacing: number;
  step: number | 'auto';
  end: number;
}

/** A dendrite set up in the paper's dimensionless numbers. */
export function nickelDendrite(run: Run, box: number[], others: object = {}): Record<string, object> {
  const { length, time } = NICKEL_UNITS;
  return {
    parameters: { interfaceWidth: run.width * length, ...others },
    domain: { cells: box.map((side) => Math.round(side / run.spacing)), spacing: run.spacing * length },
    time: { end: run.end * time, step: run.step === 'auto' ? 'auto' : run.step * time },
  };
}

/** The paper's sphere, with ξ = 1. */
export function growingSphereCase(run: Run, box = 10): Record<string, object> {
  const { length, time } = SPHERE_UNITS;
  return {
    parameters: { interfaceWidth: run.width * length, kineticCoefficient: 113.94 },
    domain: { cells: [Math.round(box / run.spacing)], spacing: run.spacing * length, walls: { x: 'mirror-fixed' } },
    time: { end: run.end * time, step: run.step === 'auto' ? 'auto' : run.step * time },
    solid: { semiAxes: [1.1 * length], profile: 'step', temperature: 'melt' },
  };
}

export const PRESETS: readonly Preset[] = [
  {
    ...COMMON,
    id: 'nickel-dendrite',
    title: 'Nickel dendrite',
    summary: 'A needle grows into nickel that is 217 K undercooled, and settles at 40 m/s, by the paper’s own scheme.',
    caveat: `The paper does not give this run’s seed; we use that of its run with noise. ${UNCONVERGED}`,
    settings: () => nickelDendrite({ width: 0.005, spacing: 0.005, step: 1e-4, end: 0.24 }, [2, 1]),
  },
  {
    ...COMMON,
    id: 'nickel-side-branches',
    title: 'Nickel dendrite with side branches',
    summary: 'Noise at the tip grows into side arms. The explicit scheme runs on all threads or a GPU.',
    caveat: `The noise is doubled from the paper’s 0.01, since the step is a quarter of its. ${UNCONVERGED}`,
    settings: () => ({
      ...nickelDendrite({ width: 0.005, spacing: 0.0075, step: 'auto', end: 1 }, [6.75, 3.375], { noise: 0.02 }),
      solver: { scheme: 'explicit' },
    }),
  },
  {
    ...COMMON,
    id: 'nickel-tip-splitting',
    title: 'Tip splitting without anisotropy',
    summary: 'With no preferred direction the tips split again and again, and no steady dendrite forms.',
    caveat: `The paper does not give this run’s seed. ${UNCONVERGED}`,
    settings: () => ({
      ...nickelDendrite({ width: 0.005, spacing: 0.005, step: 'auto', end: 0.6 }, [3.2, 3.2], { anisotropy: 0 }),
      solver: { scheme: 'explicit' },
    }),
  },
  {
    ...COMMON,
    id: 'growing-sphere',
    title: 'Growing sphere',
    group: 'Fronts and segregation',
    summary: 'A nucleus just above the critical size grows and warms itself, beside the sharp-interface solution.',
    caveat:
      'Nickel with 40 times its kinetic coefficient gives the paper’s dimensionless case. ' +
      'The kernel of the sharp solution is corrected, and the melt is twice as wide as the paper’s, to stay free.',
    settings: () => growingSphereCase({ width: 0.02, spacing: 0.01, step: 'auto', end: 12 }, 20),
  },
];
