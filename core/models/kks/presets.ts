import { ALLOYS } from '#core/physics/alloys/index.ts';
import type { Preset } from '#core/simulation/preset.ts';

const SOURCE = 'Tennyson, Karthik and Phanikumar 2015';
const SUPPLIED =
  'The paper gives no interface energy, diffusivity, anisotropy or grid, so those are ours. ' +
  'The sign of its driving force and its 27-point stencil are corrected.';

/** The sections that a library alloy fills, at one melt and temperature. */
function alloySettings(id: string, temperature: number, solute: number, others: object = {}): Record<string, object> {
  const { material, interfaceEnergy, liquidDiffusivity, molarVolume, anisotropy } = ALLOYS.find(
    (alloy) => alloy.id === id,
  )!;
  const composition = { [material().elements[1]]: solute };
  return {
    material: material(),
    solver: { scheme: 'isotropic' },
    parameters: { temperature, composition, interfaceEnergy, liquidDiffusivity, molarVolume, anisotropy, ...others },
  };
}

function benchmark(dimensions: number, cells: number, steps: number, temperature: number, solute: number): Preset {
  // The automatic step, on cells of 4 nm with a diffusivity of 3e-9 m²/s.
  const step = (0.8 * 4e-9 ** 2) / (2 * dimensions * 3e-9);
  const fixed = {
    interfaceWidth: 5e-9,
    interfaceEnergy: 0.15,
    liquidDiffusivity: 3e-9,
    molarVolume: 1.1e-5,
    anisotropy: 0.02,
  };
  return {
    id: `bench-kks-${dimensions}d`,
    title: `Speed benchmark in ${dimensions}-D`,
    source: SOURCE,
    group: 'Benchmarks',
    summary: `An Al–Mg dendrite with no noise, on ${cells}${dimensions === 2 ? '²' : '³'} cells for ${steps} steps.`,
    caveat: `${SUPPLIED} It times the paper's plain scheme, on an interface that is too wide for an accurate speed.`,
    lessons: ['pre-flight', 'fast-tip'],
    settings: () => ({
      ...alloySettings('al-mg', temperature, solute, fixed),
      domain: { cells: new Array(dimensions).fill(cells) },
      solid: { radius: 5e-8 },
      solver: { scheme: 'plain' },
      time: { end: steps * step },
      output: { frames: 10, samples: 100 },
    }),
  };
}

/** A melt at a supersaturation of 0.6, with the automatic width, for as long as the tip takes to cross most of the box. */
function libraryDendrite(id: string, temperature: number, solute: number, end: number, summary: string): Preset {
  const { material, sources } = ALLOYS.find((alloy) => alloy.id === id)!;
  const { name, source } = material();
  const estimated = Object.entries(sources).flatMap(([property, origin]) =>
    origin.startsWith('estimate') ? [property.replace(/[A-Z]/, (capital) => ` ${capital.toLowerCase()}`)] : [],
  );
  return {
    id: `${id}-dendrite`,
    title: `${name} dendrite`,
    source,
    group: 'Alloy dendrites',
    summary,
    caveat: estimated.length > 0 ? `These properties are estimates: ${estimated.join(', ')}.` : undefined,
    settings: () => ({
      ...alloySettings(id, temperature, solute, { noise: 0.02 }),
      domain: { cells: [640, 640] },
      time: { end },
    }),
  };
}

export const PRESETS: readonly Preset[] = [
  {
    id: 'al-mg-dendrite',
    title: 'Al–Mg dendrite',
    source: SOURCE,
    group: 'Alloy dendrites',
    summary:
      'A dendrite with side branches grows in a melt of 18 % Mg at 770 K, and leaves magnesium between its arms.',
    caveat: SUPPLIED,
    settings: () => ({
      ...alloySettings('al-mg', 770, 0.18, { interfaceWidth: 3e-9, noise: 0.02 }),
      domain: { cells: [1024, 1024] },
      time: { end: 2.6e-5 },
    }),
  },
  {
    id: 'al-mg-dendrite-3d',
    title: 'Al–Mg dendrite in 3-D',
    source: SOURCE,
    group: 'Alloy dendrites',
    summary:
      'Six arms start from a seed in a melt of 15 % Mg at 790 K. The tips are fast, so the interface is very thin.',
    caveat: SUPPLIED,
    settings: () => ({
      ...alloySettings('al-mg', 790, 0.15),
      domain: { cells: [160, 160, 160] },
      time: { end: 2.7e-7 },
      output: { frames: 20 },
    }),
  },
  libraryDendrite('al-cu', 907.4, 0.02, 2e-3, 'The classic casting alloy, with 2 % Cu, at 14 K below its liquidus.'),
  libraryDendrite(
    'al-si',
    861.6,
    0.05,
    1e-4,
    'The solid takes up little of the 5 % Si, so it is nearly pure aluminium.',
  ),
  libraryDendrite(
    'al-zn',
    812.7,
    0.25,
    1.05e-4,
    'A concentrated alloy of 25 % Zn, whose solid unmixes at lower temperatures.',
  ),
  libraryDendrite(
    'cu-ni',
    1482.3,
    0.3,
    1.05e-3,
    'The solid is richer in nickel than the melt of 30 %, and leaves the liquid poorer.',
  ),
  libraryDendrite('pb-sn', 558.1, 0.15, 1.55e-3, 'Lead-rich solid grows in a solder of 15 % Sn.'),
  libraryDendrite(
    'ag-cu',
    1156.3,
    0.1,
    6.2e-4,
    'Silver-rich solid grows in a melt of 10 % Cu, close to sterling silver.',
  ),
  {
    id: 'al-mg-grains',
    title: 'Equiaxed grains in a cooling melt',
    source: SOURCE,
    group: 'Alloy dendrites',
    summary: 'Grains of Al–Mg nucleate as the melt cools, grow in random orientations, and meet.',
    caveat: 'The cooling rate and the nucleation sites are ours.',
    settings: () => ({
      ...alloySettings('al-mg', 802, 0.18, { interfaceWidth: 6e-9, noise: 0.03 }),
      solid: { seeds: [], nucleationSites: 10, nucleationUndercooling: 45, nucleationSpread: 3 },
      thermal: { coolingRate: 3e5 },
      domain: { cells: [768, 768], walls: { x: 'periodic', y: 'periodic' } },
      time: { end: 6.4e-5 },
    }),
  },
  {
    id: 'al-mg-directional',
    title: 'Al–Mg cells in a gradient',
    source: SOURCE,
    group: 'Directional and rapid solidification',
    summary: 'A flat front pulled at 10 mm/s breaks into cells, which compete until a spacing is chosen.',
    caveat: 'The gradient and the speed are ours, and are typical of laser melting.',
    settings: () => ({
      ...alloySettings('al-mg', 890, 0.05, { noise: 0.03 }),
      solid: { seeds: [], layer: 5e-7 },
      thermal: { gradient: 2e6, pullingSpeed: 0.01, movingWindow: true, holdAt: 0.6, keepTrail: true, openEnd: true },
      domain: { cells: [320, 384] },
      time: { end: 7e-4 },
    }),
  },
  benchmark(2, 512, 12_000, 770, 0.18),
  benchmark(3, 128, 1500, 790, 0.15),
];
