import { meanOf, fitPowers } from '#core/numerics/measure/fit.ts';
import { findRoot } from '#core/numerics/nonlinear/roots.ts';
import { ALLOYS } from '#core/physics/alloys/index.ts';
import { binaryAlloy } from '#core/physics/calphad/alloy.ts';
import { finalSpeed, speedPlot } from '#core/physics/solidification/validation/tip-speed.ts';
import { steadyDendrite } from '#core/physics/theory/steady-dendrite.ts';
import { stepsTo } from '#core/simulation/sections.ts';
import type { Series } from '#core/simulation/solver.ts';
import type { Lab, ValidationCase } from '#core/simulation/validation/case.ts';
import { compare, withinPercent } from '#core/simulation/validation/compare.ts';
import { expectedCurve, levelLine, measuredCurve, plotOf } from '#core/simulation/validation/plots.ts';
import type { Check } from '#core/simulation/validation/result.ts';
import { bestPrecision, endStateOf, inTurn, seriesOf, withSolver } from '#core/simulation/validation/runs.ts';
import { caseOf, presetWith, type Trial, withChanges } from '#core/simulation/validation/trial.ts';
import { SECTIONS } from '../parameters.ts';
import { scalesOf } from '../scales.ts';
import { DILUTE, diluteSections, TRANSPARENT_ALLOY } from './dilute-alloy.ts';

/* Curved fronts of `kks` against the sharp-interface problem, at the automatic spacing and step. */

/** A crystal in a closed box grows until it is the critical nucleus of the melt that is left. */
function criticalRadius(dimensions: number): ValidationCase {
  return {
    id: `kks-critical-radius-${dimensions}d`,
    title: `A round Al–Mg crystal at rest in its melt, in ${dimensions}-D`,
    source: 'Kim, Kim and Suzuki 1999',
    async run(lab) {
      const [width, cells] = [3e-9, 24];
      const settings = presetWith('al-mg-dendrite', {
        'parameters.noise': 0,
        'parameters.anisotropy': 0,
        'parameters.interfaceWidth': width,
        'parameters.composition.MG': 0.27,
        'solver.precision': bestPrecision(lab),
        'domain.cells': new Array(dimensions).fill(cells),
        'solid.radius': 18 * width,
        'time.end': 1e-5,
      });
      const filled = lab.settings(settings, SECTIONS);
      const { material, parameters } = filled;
      const { fields, observables } = await endStateOf(settings, lab);
      const gain = binaryAlloy(material).drivingForce(parameters.temperature, fields.composition.at(-1)!);
      // The fraction of solid gives the radius in all directions at once; a diffuse edge adds π²W²/6 to its square.
      const share = dimensions === 2 ? Math.PI / 4 : Math.PI / 6;
      const volume = observables.solidFraction * (cells * scalesOf(filled).grid.spacing[0]) ** dimensions;
      const diffuse = (r: number): number =>
        share * (r ** dimensions + (dimensions === 2 ? 1 : 3 * r) * ((Math.PI * width) ** 2 / 6));
      const critical = ((dimensions - 1) * parameters.interfaceEnergy * parameters.molarVolume) / gain;
      const radius = findRoot((r) => diffuse(r) - volume, 0, 2 * cells * width);
      return [compare('radius', 'Radius (m), against (d − 1)σ/Δf of the melt', radius, withinPercent(3, critical))];
    },
  };
}

/** Follows a tip with a window until it is steady. The lengths are in D/V, and the time in D/V². */
function steadyGrowth(melt: Trial, speed: number, lab: Lab): Promise<Series> {
  const [along, across, duration] = [16, 10, 40];
  const length = lab.settings(melt, SECTIONS).parameters.liquidDiffusivity / speed;
  const [spacing] = scalesOf(lab.settings(melt, SECTIONS)).grid.spacing;
  const followed = withChanges(melt, {
    'domain.cells': [along, across].map((side) => Math.round((side * length) / spacing)),
    'thermal.movingWindow': true,
    'time.end': (duration * length) / speed,
  });
  return seriesOf(followed, lab, 20);
}

/** Karma's example of 2001, with lengths in d0 and times in d0²/D. */
const FREE = { partition: 0.15, anisotropy: 0.02, supersaturation: 0.55, widths: [3.6, 2.55, 1.8] };

const steadyTip: ValidationCase = {
  id: 'kks-steady-tip',
  title: 'The steady tip of a dilute alloy against the one-sided Green’s function',
  source: 'Kim 2007',
  full: true,
  async run(lab) {
    const { partition, anisotropy, supersaturation, widths } = FREE;
    const alloy = { ...TRANSPARENT_ALLOY, partition };
    const undercooling = alloy.liquidusDrop / (1 - (1 - partition) * supersaturation);
    const d0 = alloy.gibbsThomson / ((1 - partition) * undercooling);
    const exact = (steadyDendrite(supersaturation, anisotropy, { partition })!.speed * alloy.diffusivity) / d0;
    const speeds = await inTurn(widths, async (width) => {
      const parameters = { temperature: DILUTE.meltingPoint - undercooling, anisotropy, interfaceWidth: width * d0 };
      return finalSpeed(await steadyGrowth(caseOf('kks', diluteSections(alloy, parameters)), exact, lab), 4);
    });
    const [limit] = fitPowers(widths, speeds, [0, 2]);
    const curves = [measuredCurve(widths, speeds), levelLine([0, widths[0]], exact, 'Green’s function')];
    const plot = plotOf('W0/d0', 'Tip speed (m/s)', curves);
    return [compare('speed', 'Tip speed (m/s), extrapolated to no width as W0²', limit, withinPercent(5, exact), plot)];
  },
};

function automaticWidth({ id, name }: (typeof ALLOYS)[number]): ValidationCase {
  return {
    id: `kks-automatic-width-${id}`,
    title: `The steady tip of ${name} at the automatic width`,
    source: 'Kim 2007',
    full: true,
    async run(lab) {
      const melt = presetWith(`${id}-dendrite`, { 'parameters.noise': 0, 'parameters.interfaceWidth': 'auto' });
      const { anisotropy, liquidDiffusivity } = lab.settings(melt, SECTIONS).parameters;
      const { working, capillaryLength } = scalesOf(lab.settings(melt, SECTIONS));
      const needle = steadyDendrite(working.supersaturation, anisotropy, { partition: working.solidResponse })!;
      const exact = (needle.speed * liquidDiffusivity) / capillaryLength;
      const series = await steadyGrowth(melt, exact, lab);
      const label = 'Tip speed (m/s), within what the automatic width promises';
      const plot = speedPlot(series, 'Tip speed (m/s)', 'Green’s function', exact);
      return [compare('speed', label, finalSpeed(series, 4), withinPercent(5, exact), plot)];
    },
  };
}

const PULLED = { gradient: 1.4e4, speed: 3.2e-5, anisotropy: 0.007, widthOverCapillary: 18, ripple: 2e-9 };

/** The growth rate of a ripple on the steady plane, for a solid that does not diffuse. */
function mullinsSekerkaRate(wavenumber: number, freezingRange: number): number {
  const { partition, gibbsThomson, diffusivity } = TRANSPARENT_ALLOY;
  const { gradient, speed, anisotropy } = PULLED;
  const l = diffusivity / speed;
  const steadying = (gradient + gibbsThomson * (1 - 15 * anisotropy) * wavenumber ** 2) / freezingRange;
  const misfit = (rate: number): number => {
    const decay = 1 / (2 * l) + Math.sqrt(1 / (2 * l) ** 2 + rate / diffusivity + wavenumber ** 2);
    return rate / speed - (decay * (1 - l * steadying) - 1 / l + (1 - partition) * steadying);
  };
  return findRoot(misfit, 0, 100 * speed * wavenumber);
}

async function rippleCheck(wavelength: number, lab: Lab): Promise<Check> {
  const { partition, liquidusDrop, gibbsThomson, diffusivity } = TRANSPARENT_ALLOY;
  const { gradient, speed, anisotropy, widthOverCapillary, ripple } = PULLED;
  const freezingRange = (liquidusDrop * (1 - partition)) / partition;
  const interfaceWidth = (widthOverCapillary * gibbsThomson) / freezingRange;
  const wavenumber = (2 * Math.PI) / wavelength;
  const exact = mullinsSekerkaRate(wavenumber, freezingRange);
  const temperature = DILUTE.meltingPoint - liquidusDrop / partition;
  const sections = diluteSections(TRANSPARENT_ALLOY, { temperature, anisotropy, interfaceWidth });
  const [layer, length] = [20 * interfaceWidth, diffusivity / speed];
  const plane = caseOf('kks', { ...sections, solid: { seeds: [], layer }, thermal: { gradient, pullingSpeed: speed } });
  // Half a wave lies between two mirrors, on cells as near to the automatic ones as fit.
  const rows = Math.ceil(wavelength / 2 / scalesOf(lab.settings(plane, SECTIONS)).grid.spacing[0]);
  const spacing = wavelength / 2 / rows;
  const ahead = `(x - ${layer} - ${ripple} * cos(${wavenumber} * y))`;
  const phi = `(1 - tanh(${ahead} / ${Math.SQRT2 * interfaceWidth})) / 2`;
  const liquid = `${DILUTE.nominal} * (1 + ${1 / partition - 1} * exp(-max(0, ${ahead}) / ${length}))`;
  const settings = withChanges(plane, {
    'domain.cells': [Math.round((6 * length) / spacing), rows],
    'domain.spacing': spacing,
    'time.end': 3 / exact,
    initial: { phi: { formula: phi }, composition: { formula: `${liquid} * (1 - ${1 - partition} * ${phi})` } },
  });
  const { times, amplitudes } = await withSolver(settings, lab, async (solver, { endTime, timeStep }) => {
    const history = { times: [] as number[], amplitudes: [] as number[] };
    for (let sample = 0; sample < 12; sample++) {
      await solver.advance(stepsTo(endTime / 12, timeStep));
      const [columns] = solver.grid.cells;
      const solid = await solver.read('phi', solver.owned);
      const wave = (cell: number): number => Math.cos(wavenumber * spacing * (Math.floor(cell / columns) + 0.5));
      history.times.push(solver.time);
      history.amplitudes.push(2 * columns * spacing * meanOf(Array.from(solid, (value, cell) => value * wave(cell))));
    }
    return history;
  });
  // In the first third, the ripple of the solute is still finding its shape.
  const [level, measured] = fitPowers(times.slice(4), amplitudes.slice(4).map(Math.log), [0, 1]);
  const microns = Math.round(wavelength * 1e6);
  const ideal = times.map((time) => Math.exp(level + measured * times[4] + exact * (time - times[4])));
  const curves = [measuredCurve(times, amplitudes), expectedCurve(times, ideal, 'Mullins and Sekerka')];
  const plot = { ...plotOf('Time (s)', 'Amplitude (m)', curves), logY: true };
  const label = `Growth rate (1/s) of a ripple ${microns} µm long`;
  return compare(`${microns}-um`, label, measured, withinPercent(5, exact), plot);
}

const mullinsSekerka: ValidationCase = {
  id: 'kks-mullins-sekerka',
  title: 'Ripples on the flat front of a dilute alloy in a gradient',
  source: 'Mullins and Sekerka 1964; Echebarria et al. 2004',
  run: (lab) => inTurn([1e-5, 2e-5, 4e-5], (wavelength) => rippleCheck(wavelength, lab)),
};

export const SHARP_INTERFACE_CASES: readonly ValidationCase[] = [
  criticalRadius(2),
  criticalRadius(3),
  mullinsSekerka,
  steadyTip,
  ...ALLOYS.map(automaticWidth),
];
