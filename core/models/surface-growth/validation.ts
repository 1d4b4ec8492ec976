import { meanOf } from '#core/numerics/measure/fit.ts';
import { edgesOf } from '#core/numerics/mesh/mesh.ts';
import type { Lab, ValidationCase } from '#core/simulation/validation/case.ts';
import { energyInequalityCheck, massCheck } from '#core/simulation/validation/checks.ts';
import { compare, exactly, withinPercent } from '#core/simulation/validation/compare.ts';
import type { Check } from '#core/simulation/validation/result.ts';
import { inTurn, type MeshResult, runOnMesh } from '#core/simulation/validation/runs.ts';
import { caseOf, presetWith } from '#core/simulation/validation/trial.ts';
import { PRISM } from './presets.ts';

const source = 'Garcke and Nürnberg 2025';
const ISOTROPIC = { form: 'isotropic' };
const UNMIXING = { problem: 'cahn-hilliard', tension: 1, kinetics: 0 };

const run = (lab: Lab, sections: object, samples = 1): Promise<MeshResult> =>
  runOnMesh(caseOf('surface-growth', sections), lab, samples);

/** Where φ = 0 on the edges of the mesh. */
function frontOf({ mesh, fields: { phi } }: MeshResult): number[][] {
  const { count, ends } = edgesOf(mesh);
  return Array.from({ length: count }, (_, edge) => [ends[2 * edge], ends[2 * edge + 1]])
    .filter(([a, b]) => phi[a] > 0 !== phi[b] > 0)
    .map(([a, b]) =>
      [0, 1, 2].map((k) => (phi[b] * mesh.points[3 * a + k] - phi[a] * mesh.points[3 * b + k]) / (phi[b] - phi[a])),
    );
}

const polarAngle = ([x, y, z]: number[]): number => Math.atan2(Math.hypot(x, y), z);

const inequality: ValidationCase = {
  id: 'surface-energy',
  title: 'The energy inequality and conservation, at steps from 10⁻⁴ to 100',
  source,
  async run(lab) {
    const noise = { start: 'formula', formula: '0.5 * random' };
    const sphere = { shape: 'sphere', cells: [16, 16] };
    const problems = {
      unmixing: { parameters: UNMIXING, solid: noise, domain: sphere },
      freezing: {
        parameters: { heatCapacity: 1, ambient: -0.5, release: 'even', crystalConductivity: 3 },
        domain: sphere,
      },
      snow: { parameters: {}, variation: { frame: 'carried', factor: '1 + x / 2' }, domain: { cells: [14, 14] } },
      curvature: { parameters: { problem: 'allen-cahn' }, solid: noise, domain: sphere },
    };
    const checks: Check[] = [];
    for (const [name, { parameters, ...sections }] of Object.entries(problems)) {
      const variants = ['obstacle', 'quartic'].flatMap((potential) =>
        [1e-4, 0.1, 100].map((step) => ({ potential, step })),
      );
      const runs = await inTurn(variants, async ({ potential, step }) => {
        const own = { parameters: { ...parameters, potential, width: 0.15 }, time: { step, end: 2 * step } };
        return (await run(lab, { ...sections, ...own, anisotropy: PRISM, solver: { levels: 0, tolerance: 1e-10 } }, 2))
          .series;
      });
      checks.push(energyInequalityCheck(name, `Greatest rise of energy plus dissipation: ${name}`, runs));
      if (name !== 'unmixing' && name !== 'freezing') continue;
      const drifts = runs.flatMap(({ meanEnthalpy }) => meanEnthalpy.map((mean) => mean - meanEnthalpy[0]));
      checks.push({ ...massCheck(drifts), name: `${name}-kept`, label: `Drift of ϑw + λφ/2: ${name}` });
    }
    return checks;
  },
};

const band: ValidationCase = {
  id: 'surface-band',
  title: 'A band on a sphere slides to the pole, against its sharp-interface equation',
  source,
  full: true,
  async run(lab) {
    const result = await runOnMesh(presetWith('band-on-sphere'), lab, 8);
    const radii = frontOf(result).map((point) => Math.sin(polarAngle(point)));
    const [outer, inner] = [true, false].map((side) => meanOf(radii.filter((radius) => radius > 0.55 === side)));
    const { interfaceEnergy, meanEnthalpy } = result.series;
    return [
      compare('outer', 'Outer radius at t = 0.04', outer, withinPercent(1, 0.7741)),
      compare('inner', 'Inner radius', inner, withinPercent(1, 0.3134)),
      compare('length', 'Energy over cΨ', interfaceEnergy.at(-1)!, withinPercent(1, 6.832)),
      massCheck(meanEnthalpy, 1e-6),
    ];
  },
};

const circle: ValidationCase = {
  id: 'surface-circles',
  title: 'A circle about the pole grows by its latent heat, and shrinks by its curvature',
  source,
  full: true,
  async run(lab) {
    const [tension, kinetics, ambient, opening, start, end] = [0.02, 0.1, -2, 1.5, 0.4, 0.1];
    // The splitting adds ατ/ε² to ρ. Here that slows the front by 1 %.
    const common = { anisotropy: ISOTROPIC, solid: { radius: start }, domain: { opening } };
    const grown = await run(lab, {
      ...common,
      parameters: { tension, kinetics, ambient },
      time: { end, step: 2e-4 },
    });
    // Quasi-steady conduction from the rim, with w = −α cot θ − ρθ′ on the circle.
    let angle = start;
    for (let step = 0; step < 1e5; step++) {
      const resistance = Math.sin(angle) * Math.log(Math.tan(opening / 2) / Math.tan(angle / 2));
      angle += (1e-5 * end * (-ambient - tension / Math.tan(angle))) / (resistance + kinetics);
    }
    const flow = { problem: 'allen-cahn', tension: 1, kinetics: 1, width: 0.08 };
    const shrunk = await run(lab, {
      ...common,
      solid: { radius: 1 },
      parameters: flow,
      time: { end: 0.2, step: 1e-4 },
    });
    const shrunkAngle = Math.acos(Math.cos(1) * Math.exp(0.2));
    const [afterGrowth, afterShrinking] = [grown, shrunk].map((result) => meanOf(frontOf(result).map(polarAngle)));
    return [
      compare('stefan', 'Polar angle after growth', afterGrowth, withinPercent(2, angle)),
      compare(
        'curvature',
        'Polar angle after shrinking, from cos θ ∝ eᵗ',
        afterShrinking,
        withinPercent(2, shrunkAngle),
      ),
    ];
  },
};

const energies: ValidationCase = {
  id: 'surface-weighted-lengths',
  title: 'Energies of great circles for a prism, and of circles for an energy that varies in space',
  source,
  full: true,
  async run(lab) {
    const relaxed = async (sections: object): Promise<number> =>
      (await run(lab, { parameters: { ...UNMIXING, width: 0.04 }, time: { end: 2e-3, step: 2e-4 }, ...sections }))
        .series.interfaceEnergy[1];
    const great = await inTurn(Object.entries({ z: 6.472, y: 11.009, x: 12.63 }), async ([normal, length]) => {
      const solid = { start: 'formula', formula: `clamp(${normal} / 0.08, -1, 1)` };
      const measured = await relaxed({ solid, domain: { shape: 'sphere' } });
      return compare(normal, `Great circle across ${normal}`, measured, withinPercent(5, length));
    });
    const circles = Object.entries({ aside: [-1, 1.95], centred: [0, 0.584] });
    const varying = await inTurn(circles, async ([name, [x, energy]]) => {
      const measured = await relaxed({
        anisotropy: ISOTROPIC,
        variation: { factor: '0.01 + sqrt(x^2 + y^2)' },
        solid: { seeds: [{ position: [x, 0, 0] }], radius: 0.3 },
        domain: { shape: 'box', cells: [48, 16], spacing: 1 / 16, origin: [-1.5, -0.5] },
        solver: { levels: 3 },
      });
      return compare(name, `Circle about x = ${x}, with γ = 0.01 + |z|`, measured, withinPercent(5, energy));
    });
    return [...great, ...varying];
  },
};

/** The corners of a front seen along x: the points that lie farthest from its middle within 20° on either side. */
function cornersOf(front: number[][]): number {
  const [across, up] = [1, 2].map((axis) => meanOf(front.map((point) => point[axis])));
  const polar = front.map(([, y, z]) => [Math.atan2(z - up, y - across), Math.hypot(y - across, z - up)]);
  const isBeside = (a: number, b: number): boolean => Math.cos(a - b) > Math.cos(Math.PI / 9);
  return polar.filter(([angle, reach]) => !polar.some(([other, far]) => far > reach && isBeside(angle, other))).length;
}

const symmetry: ValidationCase = {
  id: 'surface-symmetry',
  title: 'A crystal on the equator has four corners with fixed axes, and six with carried ones',
  source,
  full: true,
  run: (lab) =>
    inTurn(Object.entries({ fixed: 4, carried: 6 }), async ([frame, expected]) => {
      const result = await run(lab, {
        anisotropy: PRISM,
        variation: { frame },
        solid: { seeds: [{ position: [1, 0, 0] }], radius: 0.1 },
        domain: { opening: 2.4 },
        time: { end: 0.008, step: 2e-4 },
      });
      const measured = cornersOf(frontOf(result));
      return compare(frame, `Corners with ${frame} axes`, measured, exactly(expected));
    }),
};

export const CASES = [inequality, band, circle, energies, symmetry];
