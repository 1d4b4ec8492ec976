import { systemOf } from '#core/physics/calphad/diagram.ts';
import { subsystem } from '#core/physics/calphad/subsystem.ts';
import type { Settings } from '../parameters.ts';
import { manufacturedField } from '#core/models/coupled-films/film.ts';
import { type Check, withinPercent } from '#core/simulation/validation/result.ts';
import type { ValidationCase } from '#core/simulation/validation/case.ts';
import { caseOf, endStateOf, inTurn, orderCheck, presetWith, seriesOf } from '#core/simulation/validation/runs.ts';
import { fallingEnergyCheck, massCheck, RIPPLE, runOnMesh, unitSquare } from '#core/simulation/validation/on-mesh.ts';

const pfhub: ValidationCase = {
  id: 'pfhub-1b',
  title: 'Spinodal decomposition against PFHub’s uploads',
  source: 'Jokisaari et al. 2017',
  async run(device) {
    const series = await seriesOf(presetWith('pfhub-1b', { 'time.end': 20, 'time.step': 1 }), device, 20);
    const { freeEnergy } = series;
    return [
      { name: 'start', label: 'F(0)', expected: 319.04, tolerance: 0.01, measured: freeEnergy[0] },
      { name: 'at-5', label: 'F(5)', ...withinPercent(0.5, 317.0), measured: freeEnergy[5] },
      { name: 'at-10', label: 'F(10)', ...withinPercent(0.5, 304.2), measured: freeEnergy[10] },
      fallingEnergyCheck(series),
      massCheck(series.meanComposition),
    ];
  },
};

const allMethods: ValidationCase = {
  id: 'cahn-hilliard-methods',
  title: 'All methods converge to one answer',
  source: 'Cahn and Hilliard 1958',
  full: true,
  async run(device) {
    const fallOf = async (name: string, changes: Record<string, unknown>): Promise<number> => {
      const { freeEnergy } = await seriesOf(
        caseOf('cahn-hilliard', RIPPLE, { 'method.name': name, ...changes }),
        device,
        1,
      );
      return freeEnergy[0] - freeEnergy[1];
    };
    const exact = await fallOf('spectral', { 'method.tolerance': 1e-8 });
    const checks: Check[] = [];
    for (const name of [
      'explicit',
      'discrete-variational',
      'mixed',
      'recovery',
      'residual',
      'penalty',
      'strips',
      'goal',
      'schur-newton',
    ]) {
      // The step goes as the square of the spacing, so the leading errors of both cancel in Richardson's extrapolation.
      const [coarse, fine] = await inTurn([16, 32], (cells) => {
        const step = name === 'explicit' ? 'auto' : 0.002 / (cells / 4) ** 2;
        return fallOf(name, {
          ...unitSquare(cells),
          'time.step': step,
          'method.fullyImplicit': true,
          'method.precision': device.backend === 'webgpu' ? 'f32' : 'f64',
        });
      });
      const label = `Fall of energy by the ${name} method, extrapolated, against the spectral one`;
      checks.push({ name, label, ...withinPercent(0.5, exact), measured: (4 * fine - coarse) / 3 });
    }
    return checks;
  },
};

const alloyGap: ValidationCase = {
  id: 'cahn-hilliard-al-zn',
  title: 'Solid Al–Zn settles on its miscibility gap',
  source: 'an Mey 1993',
  async run(device) {
    const line = presetWith('al-zn-ageing', {
      'domain.cells': [128],
      'domain.walls.x': 'mirror',
      'parameters.start': 'if(x < 2e-8, 0.2, 0.5)',
      'time.end': 50,
    });
    const { material, parameters } = line as unknown as Settings;
    const solidAlone = {
      ...material!,
      database: subsystem(material!.database, material!.elements, ['LIQUID', 'FCC_A1']),
    };
    const [poor, rich] = systemOf(solidAlone)
      .equilibrium(parameters.temperature, 0.35)
      .phases.map(({ x }) => x);
    const { composition } = (await endStateOf(line, device)).fields;
    return [
      { name: 'poor', label: 'Aluminium-rich phase', expected: poor, tolerance: 1e-3, measured: composition[0] },
      { name: 'rich', label: 'Zinc-rich phase', expected: rich, tolerance: 1e-3, measured: composition.at(-1)! },
    ];
  },
};

const FILM_LINE = { parameters: { gradientEnergy: 0.005, shift: 1 }, domain: { cells: [50], spacing: 0.02 } };

const films: ValidationCase = {
  id: 'coupled-films',
  title: 'Two coupled fields: growth factors and a manufactured solution',
  source: 'Al-Musawi and Harfash 2024',
  async run(device) {
    const shape = '(cos(pi * x) - cos(3 * pi * x))';
    const rippled = {
      'parameters.temperature': 0.8,
      'parameters.start1': `1e-4 * ${shape}`,
      'parameters.start2': `2e-4 * ${shape}`,
      'time.step': 1e-3,
    };
    const { fields } = await runOnMesh(caseOf('coupled-films', FILM_LINE, { ...rippled, 'time.end': 0.02 }), device);
    const growth = (waves: number): Check => {
      const amplitude = fields.phi2.reduce(
        (sum, value, i) =>
          sum + (value - fields.phi1[i]) * Math.cos((waves * Math.PI * i) / 50) * (i % 50 ? 0.04 : 0.02),
        0,
      );
      // The factor of one step of the scheme, linearised about zero.
      const k2 = (4 / 0.02 ** 2) * Math.sin((waves * Math.PI * 0.02) / 2) ** 2;
      const factor = (1 + 1e-3 * k2 * (0.5 + 2 * 0.5)) / (1 + 1e-3 * k2 * (0.005 * k2 + 0.8 - 0.5));
      return {
        name: `mode-${waves}`,
        label: `Growth of the mode ${waves}π in 20 steps`,
        expected: factor ** 20,
        tolerance: 1e-4,
        measured: Math.abs(amplitude) / 1e-4,
      };
    };
    const { series } = await runOnMesh(
      caseOf('coupled-films', FILM_LINE, { ...rippled, 'time.end': 0.5, 'parameters.degenerate': true }),
      device,
      50,
    );
    const errors = await inTurn([10, 20, 40], async (cells) => {
      const parameters = { temperature: 4, coupling: 1, shift: 1, manufactured: true };
      const exact = caseOf('coupled-films', {
        parameters,
        domain: { cells: [cells], spacing: 1 / cells },
        time: { end: 1, step: 0.4 / cells ** 2 },
      });
      const { phi1 } = (await runOnMesh(exact, device)).fields;
      return Math.max(...phi1.map((value, i) => Math.abs(value - manufacturedField(0, i / cells, 1))));
    });
    return [
      growth(1),
      growth(3),
      fallingEnergyCheck(series),
      {
        name: 'energy',
        label: 'Energy at t = 0.5 (an independent code)',
        expected: 1.34206,
        tolerance: 1e-3,
        measured: series.freeEnergy[50],
      },
      massCheck(series.meanPhi1, 1e-12),
      {
        name: 'manufactured',
        label: 'Greatest error on 40 cells (an independent code)',
        ...withinPercent(5, 3.85e-4),
        measured: errors[2],
      },
      orderCheck('order', 'Order of the manufactured solution', 2, 0.3, [0.1, 0.05, 0.025], errors),
    ];
  },
};

export const UNMIXING_CASES: readonly ValidationCase[] = [pfhub, allMethods, alloyGap, films];
