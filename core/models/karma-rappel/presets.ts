import { A1, A2 } from '#core/physics/solidification/free-growth.ts';
import type { Preset } from '#core/simulation/preset.ts';

const COMMON = { source: 'Karma and Rappel 1996', group: 'Thermal dendrites' } as const;

export const PRESETS: readonly Preset[] = [
  {
    ...COMMON,
    id: 'thermal-dendrite',
    title: 'Thermal dendrite',
    summary: 'A pure melt at an undercooling of 0.55. The tip settles at the Green’s-function speed, V·d₀/D = 0.0170.',
    caveat: 'The paper gives no seed radius, so that is ours. Its heat equation is corrected to release latent heat.',
    settings: () => ({
      parameters: { interfaceWidth: 5.4 },
      domain: { cells: [512, 512] },
      time: { end: 100_000 },
    }),
  },
  {
    ...COMMON,
    id: 'thermal-side-branches',
    title: 'Thermal dendrite with side branches',
    summary: 'With less anisotropy and a little noise, side branches grow behind each tip.',
    caveat: 'The paper has no run with noise: these parameters are ours.',
    settings: () => ({
      parameters: { undercooling: 0.6, anisotropy: 0.025, interfaceWidth: 8, noise: 0.05 },
      domain: { cells: [1024, 1024] },
      time: { end: 380_000 },
    }),
  },
  {
    ...COMMON,
    id: 'thermal-dendrite-3d',
    title: 'Thermal dendrite in 3-D',
    summary: 'One octant of a crystal with six arms, at an undercooling of 0.45.',
    caveat:
      'The paper has no 3-D run: these parameters are ours. The interface is wide, so the speed is not converged.',
    settings: () => ({
      parameters: { undercooling: 0.45, interfaceWidth: 4.8 },
      domain: { cells: [176, 176, 176] },
      time: { end: 18_000 },
      output: { frames: 16 },
    }),
  },
  {
    id: 'pfhub-3a',
    title: 'PFHub 3a: dendritic growth',
    source: 'Jokisaari et al. 2018',
    group: 'Benchmarks',
    summary: 'The community benchmark: a thermal dendrite at an undercooling of 0.3, in a box 960 widths across.',
    caveat:
      'The benchmark prescribes no profile for the seed, so it has the equilibrium one. ' +
      'The tip is 0.5 % ahead of the limit of fine grids at t = 150. ' +
      'At the end PFHub’s uploads, which spread by a quarter, have it between 217 and 285, and this has 274.',
    settings: () => ({
      parameters: { undercooling: 0.3, interfaceWidth: 1, diffusivity: 10, capillaryLength: (A1 * A2) / 10 },
      domain: { cells: [1280, 1280], spacing: 0.75 },
      solid: { radius: 8 },
      time: { end: 1500, step: 10 },
      solver: { scheme: 'adaptive' },
      output: { frames: 15, samples: 150 },
    }),
  },
];
