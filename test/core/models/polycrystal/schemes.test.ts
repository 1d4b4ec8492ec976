import { expect, test } from 'vitest';
import { problemOf } from '#core/models/polycrystal/problem.ts';
import { prepareCase } from '#core/project/case.ts';
import { Space } from '#core/numerics/elements/space.ts';
import { openSolver } from '#native/run/open-solver.ts';
import { energyDensity, LAWS } from '#core/models/polycrystal/schemes/laws.ts';
import { WeakForm } from '#core/models/polycrystal/schemes/weak-form.ts';
import { combined } from '#core/numerics/linear/sparse.ts';
import { dot, largestMagnitude } from '#core/numerics/linear/vectors.ts';
import { caseOf } from '../../../support/cases.ts';

const prepared = (changes) => prepareCase(caseOf('polycrystal', { domain: { cells: [4, 4] } }, changes));
const problem = problemOf(
  caseOf('polycrystal', { domain: { cells: [4, 4] } }, { 'parameters.solidBarrier': 7, 'anisotropy.folds': 3 }),
);
const space = new Space(problem.domain.mesh(), 2);
const form = new WeakForm(space);
const wavy = (k) => space.project((x, y) => 0.5 + 0.4 * Math.sin(0.3 * k * x + k) * Math.cos(0.4 * y - k));
const [state, direction, nudge] = [{ orientation: wavy(1), phi: wavy(2), composition: wavy(3) }, wavy(4), 1e-6];

const sampled = ({ orientation, phi, composition }) => ({
  orientation: form.sample(orientation),
  phi: form.sample(phi),
  composition: form.sample(composition),
});

test.each(['orientation', 'phi'] as const)('the force on %s is the slope of the free energy', (name) => {
  const energy = (by) =>
    space.integral(energyDensity(problem, sampled({ ...state, [name]: combined(1, state[name], by, direction) })));
  const force = form.residual(LAWS[name](problem, sampled(state), 0), state[name]);
  expect(dot(force, direction)).toBeCloseTo((energy(nudge) - energy(-nudge)) / (2 * nudge), 6);
});

test.each(['orientation', 'phi', 'composition'] as const)('the Jacobian for %s is exact', (name) => {
  const law = LAWS[name](problem, sampled(state), 2);
  const residual = (by) => form.residual(law, combined(1, state[name], by, direction));
  const slope = combined(0.5 / nudge, residual(nudge), -0.5 / nudge, residual(-nudge));
  const jacobian = new Float64Array(space.mass.length);
  residual(0);
  form.addJacobian(jacobian, space.slots);
  expect(largestMagnitude(combined(1, slope, -1, space.times(jacobian, direction)))).toBeLessThan(1e-6);
});

test('a run that needs steps below the shortest fails, and names the setting', async () => {
  const solver = await openSolver(
    prepared({
      'solid.seeds': [{ position: [0, 0], radius: 4, angle: 0 }],
      'parameters.smoothing': 1e-10,
      'solver.shortestStep': 1,
      'time.step': 16,
    }),
  );
  await expect(solver.advance(1)).rejects.toMatchObject({ place: 'solver.shortestStep' });
});

test.each([
  [{ 'parameters.solidBias': 0.2 }, 'parameters.solidBias'],
  [{ 'anisotropy.strength': 0.1 }, 'anisotropy.strength'],
  [{ 'solid.seeds': [{ position: [4, 4], radius: 2 }] }, 'solid.seeds.0.radius'],
  [{ 'domain.spacing': 20 }, 'domain.spacing'],
])('pre-flight objects to %j', (changes, place) => {
  expect(prepared(changes).findings.map((finding) => finding.place)).toContain(place);
});
