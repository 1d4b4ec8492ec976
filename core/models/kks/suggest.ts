import { InputError } from '#core/errors.ts';
import { toSignificant } from '#core/language/text/numbers.ts';
import { binaryAlloy } from '#core/physics/calphad/alloy.ts';
import { type Melt, SUITED_SUPERSATURATION, temperatureFor, usableEquilibriumAt } from './equilibrium.ts';
import type { Settings } from './parameters.ts';
import { scalesOf } from './scales.ts';
import { varies } from './thermal.ts';

const TRIAL_COMPOSITIONS = [0.05, 0.1, 0.2, 0.3, 0.02, 0.01, 0.5, 0.003, 0.7, 0.9, 0.97];
/** The box, by dimension, and the share of it that the tip should cross. */
const BOX = { cells: [2048, 640, 160], crossed: 0.6 };

/** A melt and a temperature at which the material's solid grows as a dendrite: settings by path. */
export function suggestOperatingPoint({ material }: Pick<Settings, 'material'>): Record<string, unknown> {
  const alloy = binaryAlloy(material);
  const solute = material.elements[1];
  const points = TRIAL_COMPOSITIONS.flatMap((nominal) => {
    const liquidus = alloy.liquidus(nominal);
    if (liquidus === undefined) return [];
    const melt: Melt = { alloy, solute, nominal, liquidus, molarVolume: 1 };
    const temperature = temperatureFor(melt, SUITED_SUPERSATURATION);
    const found = usableEquilibriumAt(melt, temperature);
    const reached = found && Math.abs(found.supersaturation - SUITED_SUPERSATURATION) < 0.02;
    return reached ? [{ nominal, temperature, undercooling: liquidus - temperature }] : [];
  });
  const point = points.find(({ undercooling }) => undercooling > 2 && undercooling < 80) ?? points.at(0);
  if (!point) {
    const cause = `${material.solid} grows from ${material.liquid} at none of the compositions that were tried.`;
    const remedy = 'Check the two phases on the diagram, and click a point below the liquidus.';
    throw new InputError('material', cause, remedy);
  }
  const decimals = Math.max(0, 2 - Math.floor(Math.log10(point.undercooling)));
  return {
    'parameters.composition': { [solute]: point.nominal },
    'parameters.temperature': Number(point.temperature.toFixed(decimals)),
  };
}

/** The scheme, width, grid, box and duration that suit a case's alloy and undercooling: settings by path. */
export function suggestSettings(settings: Settings): Record<string, unknown> {
  const { parameters, domain, solid, solver } = settings;
  const { forecast, automatic } = scalesOf({
    ...settings,
    parameters: { ...parameters, interfaceWidth: 'auto' },
    domain: { ...domain, spacing: 'auto' },
    solver: { ...solver, scheme: 'isotropic' },
  });
  const resolution = {
    'solver.scheme': 'isotropic',
    'parameters.interfaceWidth': 'auto',
    'domain.spacing': 'auto',
    'time.step': 'auto',
    'solid.radius': 'auto',
  };
  // Under a temperature programme, the box and the duration are part of the experiment.
  if (varies(settings)) return resolution;
  const cells = domain.cells.map(() => BOX.cells[domain.cells.length - 1]);
  const length = cells[0] * automatic['domain.spacing'];
  const lengthBefore = domain.cells[0] * scalesOf(settings).grid.spacing[0];
  const scaled = (distance: number): number => toSignificant((distance * length) / lengthBefore, 4);
  return {
    ...resolution,
    'domain.cells': cells,
    'time.end': toSignificant((BOX.crossed * length) / forecast.speed, 2),
    'solid.seeds': solid.seeds.map((seed) => ({ ...seed, position: seed.position.map(scaled) })),
    'solid.layer': scaled(solid.layer),
  };
}
