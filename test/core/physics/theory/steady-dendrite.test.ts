import { expect, test } from 'vitest';
import { prepareCase } from '#core/project/case.ts';
import { steadyDendrite, steadyDendrites } from '#core/physics/theory/steady-dendrite.ts';
import { presetWith } from '../../../support/cases.ts';

const prepared = (preset, changes = {}) => prepareCase(presetWith(preset, changes));
const expectedSpeed = ({ derived }) => derived.find(({ label }) => label === 'Expected tip speed').value;

test.each([2, 3])('the one-sided needle in %i-D does not depend on its mesh', (dimensions) => {
  const options = { partition: 0.15, dimensions };
  const [coarse] = steadyDendrites(0.55, [0.01], { ...options, mesh: { nodes: 50, extent: 6 } });
  const usual = steadyDendrite(0.55, 0.01, options);
  expect(coarse.speed / usual.speed).toBeCloseTo(1, 3);
  expect(coarse.tipRadius / usual.tipRadius).toBeCloseTo(1, 2);
});

test('an isothermal alloy expects the one-sided speed, and lays it over its history', () => {
  const simulation = prepared('isothermal-dilute-dendrite', {
    'parameters.diffusivity': 6,
    'parameters.capillaryLength': 2,
  });
  const speed = 3 * steadyDendrite(0.55, 0.02, { partition: 0.15 }).speed;
  expect(simulation.theory.find(({ observable }) => observable === 'tipSpeed').compute()[0].y[0]).toBeCloseTo(
    speed,
    10,
  );
  expect(expectedSpeed(simulation) / speed).toBeCloseTo(1, 2);
});

test.each([
  ['thermosolutal-dendrite', {}, 'both heat and solute'],
  ['isothermal-dilute-dendrite', { 'parameters.kineticCoefficient': 1 }, 'attachment kinetics'],
  ['thermal-dendrite', { 'parameters.kineticCoefficient': 1 }, 'attachment kinetics'],
])('%s with %j gets no steady needle, and says why', (preset, changes, reason) => {
  const { theory, physics } = prepared(preset, changes);
  expect(theory).toEqual([]);
  expect(physics.growth.beyondNeedle).toEqual([reason]);
});

// The speeds are those of Rosam, Mullis and Jimack 2007, Table 1.
test.each([
  [0.07, 0.452],
  [0.01, 0.793],
])('with heat and solute at Mc∞ = %f the forecast is within a factor of 1.5', (composition, published) => {
  const speed = expectedSpeed(prepared('adaptive-lewis-40', { 'parameters.scaledComposition': composition }));
  expect(Math.abs(Math.log(speed / published))).toBeLessThan(Math.log(1.5));
});

test('with no solute, the forecast for heat and solute is that of the pure melt', () => {
  const melt = { 'parameters.scaledComposition': 0, 'parameters.anisotropy': 0.05 };
  // Karma and Rappel 1996 give V·d0/α = 0.017, and α is 50.
  expect(expectedSpeed(prepared('thermosolutal-lewis-50', melt)) / 50).toBeCloseTo(0.017, 3);
});

// Regression values, from version 0.1.0.
test.each([
  ['thermal-dendrite-3d', 'parameters.interfaceWidth', 2],
  ['isothermal-dilute-dendrite', 'parameters.interfaceWidth', 8.6],
  ['adaptive-lewis-40', 'parameters.interfaceWidth', 0.67],
  ['level-set-dendrite', 'domain.spacing', 1.9],
])('the automatic values of %s stay as stored cases know them', (preset, path, value) => {
  expect(prepared(preset).automatic[path] / value).toBeCloseTo(1, 6);
});
