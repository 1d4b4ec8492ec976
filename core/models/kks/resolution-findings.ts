import { formatQuantity, metres, seconds } from '#core/language/parameters/units.ts';
import { formatNumber } from '#core/language/text/numbers.ts';
import { fastFrontCheck } from '#core/physics/solidification/growth-checks.ts';
import { type Check, gridChecks } from '#core/simulation/checks/checks.ts';
import { about, advice } from '#core/simulation/checks/remedy.ts';
import type { Settings } from './parameters.ts';
import type { Scales } from './scales.ts';
import { TOO_WIDE } from './width.ts';

function widthCheck({ width, suitedWidth, grid }: Scales): Check {
  return [
    width > TOO_WIDE * suitedWidth && grid.cells.length > 1,
    'warning',
    'parameters.interfaceWidth',
    `The interface is too wide for accurate results: ${formatNumber(width / suitedWidth, 2)} times what suits the expected tip.`,
    advice`Use about ${about('parameters.interfaceWidth', suitedWidth, metres)}, and confirm it with "Check convergence".`,
  ];
}

/** Only attachment kinetics make τ0 so long, at a width that is otherwise right. */
function relaxationCheck(settings: Settings, scales: Scales): Check {
  const { kinetics, kineticCoefficient } = settings.parameters;
  const { melt, working, forecast } = scales;
  const speed = Math.min(forecast.speed, kineticCoefficient * (melt.liquidus - working.temperature));
  return fastFrontCheck(kinetics ? speed : 0, scales);
}

/** The automatic width and spacing depend on the scheme, so the offer holds them where they are. */
function schemeCheck({ solid, solver, parameters, domain }: Settings, { grid, width }: Scales): Check {
  const isTurned =
    solid.randomSeeds + solid.nucleationSites > 0 || solid.seeds.some(({ angle, tilt, roll }) => angle || tilt || roll);
  const effect = isTurned
    ? 'Crystals here are turned against them, and their arms can come out a third too short, or split.'
    : 'Tips along them are steadier than they should be, and side branches feel the grid.';
  const exactly = (length: number): string => formatQuantity(length, 'm', 6);
  const held = [
    ...(parameters.interfaceWidth === 'auto' ? [about('parameters.interfaceWidth', width, exactly, 6)] : []),
    ...(domain.spacing === 'auto' ? [about('domain.spacing', grid.spacing[0], exactly, 6)] : []),
  ];
  const kept = held.map(({ path, text }) => `the ${path === 'domain.spacing' ? 'spacing' : 'width'} at ${text}`);
  return [
    solver.scheme === 'plain' && grid.cells.length > 1,
    isTurned ? 'warning' : 'note',
    'solver.scheme',
    `The plain scheme favours the axes of the grid. ${effect}`,
    {
      remedy:
        'Use the isotropic scheme, which gives the same crystal in any direction.' +
        (kept.length > 0 ? ` To keep the box, hold ${kept.join(' and ')}.` : ''),
      settings: { 'solver.scheme': 'isotropic', ...Object.fromEntries(held.map(({ path, value }) => [path, value])) },
    },
  ];
}

export function resolutionChecks(settings: Settings, scales: Scales): Check[] {
  const { automatic: advised, widest } = scales.scheme.spacing;
  return [
    widthCheck(scales),
    relaxationCheck(settings, scales),
    ...gridChecks(scales, { length: metres, time: seconds }, { widest, advised }),
    schemeCheck(settings, scales),
  ];
}
