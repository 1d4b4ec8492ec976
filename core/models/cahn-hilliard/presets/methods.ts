import type { Preset } from '#core/simulation/preset.ts';
import { UNMIXING } from './unmixing.ts';

/** Energy ε|∇u|²/2 + (u² − 1)²/4ε, in whose time thin interfaces move at a finite speed. */
const fastScaling = (epsilon: number): object => ({ height: 0.25 / epsilon, gradientEnergy: epsilon });

const square = (side: number, cells: number, corner = 0): object => ({
  cells: [cells, cells],
  spacing: side / cells,
  origin: [corner, corner],
});
const twoDiscs = (epsilon: number): string =>
  `tanh(((x - 0.3)^2 + y^2 - 0.25^2) / ${epsilon}) * tanh(((x + 0.3)^2 + y^2 - 0.3^2) / ${epsilon})`;

/** The phase −1 outside and inside two circles about the origin, and +1 between them. */
export function ring(gamma: number): string {
  const edge = (radius: number): string => `tanh((sqrt(x^2 + y^2) - ${radius}) / (sqrt(2) * ${gamma}))`;
  return `min(-${edge(0.55)}, ${edge(0.2)})`;
}

export const UNMIXING_METHOD_PRESETS: readonly Preset[] = [
  {
    ...UNMIXING,
    id: 'unmixing-line',
    title: 'Unmixing along a line',
    source: 'Furihata 2001',
    summary: 'Layers form and merge one by one, by a scheme that loses exactly the energy that it dissipates.',
    settings: () => ({
      parameters: {
        gradientEnergy: 0.001,
        offset: -0.25,
        start: '0.1*sin(2*pi*x) + 0.01*cos(4*pi*x) + 0.06*sin(4*pi*x) + 0.02*cos(10*pi*x)',
      },
      domain: { cells: [100], spacing: 0.01 },
      time: { end: 3, step: 1 / 1200 },
      method: { name: 'discrete-variational' },
    }),
  },
  {
    ...UNMIXING,
    id: 'unmixing-disc',
    title: 'Unmixing in a disc',
    source: 'Feng and Prohl 2004',
    summary: 'Noise grows into a pattern on a mesh of triangles. Graded steps cope with the rough start.',
    caveat: 'The paper has no example, so the set-up is ours.',
    settings: () => ({
      parameters: { ...fastScaling(0.03), start: 'c0 + 0.1 * random' },
      domain: { shape: 'disc', cells: [80, 80], spacing: 0.025 },
      time: { end: 0.004, step: 4e-5 },
      method: { name: 'mixed', gradedUntil: 2e-4 },
    }),
  },
  {
    ...UNMIXING,
    id: 'regular-solution',
    title: 'A regular solution unmixes',
    source: 'Wells and Garikipati 2007',
    summary: 'A logarithmic free energy with a degenerate mobility, on quadratic elements with one unknown.',
    caveat: 'The box is a quarter of the paper’s, and the mesh is regular and coarser.',
    settings: () => ({
      parameters: {
        freeEnergy: 'logarithmic',
        height: 3000,
        interaction: 3,
        degenerate: true,
        mean: 0.63,
        start: 'c0 + 0.05 * random',
      },
      domain: square(0.5, 32),
      time: { end: 8e-6, step: 4e-8 },
      method: { name: 'penalty' },
    }),
  },
  {
    ...UNMIXING,
    id: 'unmixing-strips',
    title: 'Unmixing, solved strip by strip',
    source: 'Garai and Mandal 2021',
    summary: 'Four strips are solved side by side, and agree on their cuts within a few iterations.',
    caveat: 'The paper gives no initial state or end time, so those are ours.',
    settings: () => ({
      parameters: { gradientEnergy: 1e-4, start: 'c0 + 0.1 * random' },
      domain: { cells: [128, 32], spacing: 1 / 128 },
      time: { end: 0.01, step: 1e-4 },
      method: { name: 'strips', strips: 4 },
    }),
  },
  {
    ...UNMIXING,
    id: 'merging-bubbles',
    title: 'Where do two bubbles end up?',
    source: 'van der Zee, Oden, Prudhomme and Hawkins-Daarud 2011',
    summary: 'Two bubbles merge. The run estimates the error in their centre, and maps what that is sensitive to.',
    caveat: 'Corrected: the box is (−1, 1)², and the splitting is the one that reproduces the paper’s tables.',
    settings: () => ({
      parameters: { freeEnergy: 'tails', gradientEnergy: 0.0064, start: twoDiscs(0.08) },
      domain: { ...square(2, 32, -1), crossed: true },
      time: { end: 2, step: 2 / 256 },
      method: { name: 'goal', goal: '-x / 2' },
    }),
  },
  {
    ...UNMIXING,
    id: 'vanishing-circle',
    title: 'A circle vanishes inside a ring',
    source: 'Bartels and Müller 2010',
    summary: 'The mesh follows both circles, and the growth rate of perturbations spikes as the inner one goes.',
    caveat: 'The paper gives no box; this is (−1, 1)². The finest cells are coarser than its own.',
    settings: () => ({
      parameters: { ...fastScaling(1 / 32), start: ring(1 / 32) },
      domain: square(2, 16, -1),
      time: { end: 0.0125, step: 1 / 10_240 },
      method: { name: 'residual', levels: 3 },
      output: { frames: 32, samples: 64 },
    }),
  },
  {
    ...UNMIXING,
    id: 'elastic-unmixing',
    title: 'Misfit stress lines up the phases',
    source: 'Bartels and Müller 2010',
    summary: 'In a cubic solid, coherent stress turns the walls between the phases along the soft axes.',
    caveat:
      'A smaller box and a wider interface than the paper’s, and twice its misfit, so that the effect shows soon.',
    settings: () => ({
      parameters: { ...fastScaling(1 / 32), mean: -0.04, start: 'c0 + 0.1 * random' },
      domain: square(2, 72, -1),
      time: { end: 0.012, step: 1e-4 },
      method: { name: 'residual', misfit: 0.2, stiffness: [64, 32, 640] },
      output: { frames: 20, samples: 10 },
    }),
  },
  {
    ...UNMIXING,
    id: 'adaptive-discs',
    title: 'Two discs on a mesh that follows them',
    source: 'Tian, Chen, Meng and Jia 2022',
    summary: 'The mesh is fine only along the interface, and the step grows as the discs merge and come to rest.',
    caveat: 'The interface is twice as wide as the paper’s. It gives no tolerances or end time, so those are ours.',
    settings: () => ({
      parameters: { ...fastScaling(0.02), start: twoDiscs(0.02) },
      domain: square(2, 12, -1),
      time: { end: 0.04, step: 0.001 },
      method: { name: 'recovery', levels: 4 },
    }),
  },
];
