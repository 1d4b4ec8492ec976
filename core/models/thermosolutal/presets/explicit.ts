import { A1 } from '#core/physics/solidification/free-growth.ts';
import type { Preset } from '#core/simulation/preset.ts';

const COMMON = { source: 'Ramirez, Beckermann, Karma and Diepers 2004' };
const FAR_FIELD = { x: 'mirror-fixed', y: 'mirror-fixed' };
const COARSER = 'The cells are 0.8 interface widths across, which is coarser than in the paper.';

export const THERMOSOLUTAL_PRESETS: readonly Preset[] = [
  {
    ...COMMON,
    id: 'thermosolutal-dendrite',
    title: 'Dendrite with heat and solute',
    group: 'Alloy dendrites',
    summary: 'Heat and solute diffuse equally fast, and share an undercooling of 0.55 between them.',
    caveat: `The paper prints the end time as both 47 000 and 470 000; we take the second. The box is large enough for free growth. ${COARSER}`,
    settings: () => ({
      parameters: { interfaceWidth: 6.3826 / A1 },
      domain: { cells: [448, 448], walls: FAR_FIELD },
      solid: { radius: 65 },
      time: { end: 470_000 },
    }),
  },
  {
    ...COMMON,
    id: 'thermosolutal-lewis-50',
    title: 'Dendrite at a Lewis number of 50',
    group: 'Alloy dendrites',
    summary: 'A thin layer of solute lies inside a wide halo of heat, and the solid keeps a map of its own growth.',
    caveat:
      'The box and the interface width are the paper’s, and the run shows their limits: it warns that the heat reaches the ' +
      `walls, and that V·W0/D passes 0.25. The paper gives no seed radius, so it is that of the run at Le = 1. ${COARSER}`,
    lessons: ['wall', 'fast-tip'],
    settings: () => ({
      parameters: { lewisNumber: 50, scaledComposition: 0.1, interfaceWidth: 1.5957 / A1 },
      domain: { cells: [500, 500], walls: FAR_FIELD },
      solid: { radius: 65 },
      time: { end: 3500 },
    }),
  },
  {
    ...COMMON,
    id: 'isothermal-dilute-dendrite',
    title: 'Isothermal dendrite of a dilute alloy',
    group: 'Alloy dendrites',
    summary: 'The standard test of the anti-trapping current, at a supersaturation of 0.55.',
    caveat: COARSER,
    settings: () => ({
      parameters: { mode: 'isothermal', correction: 'steady', interfaceWidth: 3.1913 / A1 },
      domain: { cells: [400, 400], walls: FAR_FIELD },
      solid: { radius: 44 },
      time: { end: 48_000 },
    }),
  },
  {
    ...COMMON,
    id: 'thermosolutal-front',
    title: 'Flat front in a hypercooled alloy',
    group: 'Fronts and segregation',
    summary: 'Layers of heat and solute travel with a flat front, whose exact speed is 0.2.',
    caveat: 'The paper does not say which diffusivity its profiles are for, so that is ours.',
    settings: () => ({
      parameters: {
        mode: 'front',
        undercooling: 2.3,
        scaledComposition: 0.15,
        kineticCoefficient: 1.5,
        diffusivity: 8,
        interfaceWidth: 1,
      },
      domain: { cells: [768] },
      solid: { radius: 120 },
      window: { moving: true, holdAt: 0.2, openEnd: true },
      time: { end: 30_000 },
    }),
  },
];
