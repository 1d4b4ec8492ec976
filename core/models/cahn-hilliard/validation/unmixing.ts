import { systemOf } from '#core/physics/calphad/diagram.ts';
import { subsystem } from '#core/physics/calphad/subsystem.ts';
import type { ValidationCase } from '#core/simulation/validation/case.ts';
import { fallingEnergyCheck, massCheck } from '#core/simulation/validation/checks.ts';
import { compare, within, withinPercent } from '#core/simulation/validation/compare.ts';
import { bestPrecision, endStateOf, inTurn, seriesOf } from '#core/simulation/validation/runs.ts';
import { caseOf, presetWith } from '#core/simulation/validation/trial.ts';
import { METHODS, SECTIONS } from '../parameters.ts';
import { RIPPLE, unitSquare } from './ripple.ts';

const pfhub: ValidationCase = {
  id: 'pfhub-1b',
  title: 'Spinodal decomposition against PFHub’s uploads',
  source: 'Jokisaari et al. 2017',
  async run(lab) {
    const series = await seriesOf(presetWith('pfhub-1b', { 'time.end': 20, 'time.step': 1 }), lab, 20);
    const { freeEnergy } = series;
    return [
      compare('start', 'F(0)', freeEnergy[0], within(0.01, 319.04)),
      compare('at-5', 'F(5)', freeEnergy[5], withinPercent(0.5, 317.0)),
      compare('at-10', 'F(10)', freeEnergy[10], withinPercent(0.5, 304.2)),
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
  async run(lab) {
    const fallOf = async (name: string, changes: Record<string, unknown>): Promise<number> => {
      const trial = caseOf('cahn-hilliard', RIPPLE, { 'method.name': name, ...changes });
      const { freeEnergy } = await seriesOf(trial, lab, 1);
      return freeEnergy[0] - freeEnergy[1];
    };
    const exact = await fallOf('spectral', { 'method.tolerance': 1e-8 });
    const others = Object.keys(METHODS).filter((name) => name !== 'spectral');
    return inTurn(others, async (name) => {
      // The step goes as the square of the spacing, so the leading errors of both cancel in Richardson's extrapolation.
      const [coarse, fine] = await inTurn([16, 32], (cells) => {
        const step = name === 'explicit' ? 'auto' : 0.002 / (cells / 4) ** 2;
        return fallOf(name, {
          ...unitSquare(cells),
          'time.step': step,
          'method.fullyImplicit': true,
          'method.precision': bestPrecision(lab),
        });
      });
      const label = `Fall of energy by the ${name} method, extrapolated, against the spectral one`;
      return compare(name, label, (4 * fine - coarse) / 3, withinPercent(0.5, exact));
    });
  },
};

const alloyGap: ValidationCase = {
  id: 'cahn-hilliard-al-zn',
  title: 'Solid Al–Zn settles on its miscibility gap',
  source: 'an Mey 1993',
  async run(lab) {
    const line = presetWith('al-zn-ageing', {
      'domain.cells': [128],
      'domain.walls.x': 'mirror',
      'parameters.start': 'if(x < 2e-8, 0.2, 0.5)',
      'time.end': 50,
    });
    const { material, parameters } = lab.settings(line, SECTIONS);
    const solidAlone = {
      ...material!,
      database: subsystem(material!.database, material!.elements, ['LIQUID', 'FCC_A1']),
    };
    const [poor, rich] = systemOf(solidAlone)
      .equilibrium(parameters.temperature, 0.35)
      .phases.map(({ x }) => x);
    const { composition } = (await endStateOf(line, lab)).fields;
    return [
      compare('poor', 'Aluminium-rich phase', composition[0], within(1e-3, poor)),
      compare('rich', 'Zinc-rich phase', composition.at(-1)!, within(1e-3, rich)),
    ];
  },
};

export const UNMIXING_CASES: readonly ValidationCase[] = [pfhub, allMethods, alloyGap];
