import { formula } from '#core/language/expression/parse.ts';
import { type Expr, variable } from '#core/language/expression/tree.ts';
import type { GridProgram } from '#core/language/stencil/program.ts';
import { kernel } from '#core/language/stencil/stages.ts';
import { tipFinder } from '#core/physics/solidification/tip.ts';
import { type Coefficient, lyapunovWeights, type Scales } from './scales.ts';

/** The same equations by forward Euler. φ differs from ±1 in the bulk, so no tile is ever quiet. */
export function guillenProgram({ settings, grid, conductivity, diffusivity }: Scales): GridProgram {
  const { interfaceWidth, relaxation, coupling, latentHeat, heatCapacity, segregation } = settings.parameters;
  const { meltingPointA, meltingPointB, truncateDrive } = settings.parameters;
  const { margin } = settings.transport;
  const blended = ([solid, liquid]: Coefficient): Expr =>
    formula`${solid} + ${liquid - solid} * clamp((phi + ${1 - margin}) / ${2 - margin}, 0, 1)`;
  const tip = tipFinder(formula`-phi`, grid, 1);
  const weights = lyapunovWeights(settings);
  const energy = formula`${interfaceWidth ** 2 / 2} * dot(upwards, upwards) + (phi^2 - 1)^2 / 8
    + ${coupling} * phi * meltingPoint
    + ${weights?.heat ?? 0} * temperature^2 + ${weights?.mixing ?? 0} * mixing`;
  return {
    scales: { length: 1, time: 1 },
    precision: settings.solver.precision,
    seed: 0,
    state: { phi: {}, temperature: {}, composition: {} },
    definitions: {
      truncated: formula`clamp(composition, 0, 1)`,
      meltingPoint: formula`${meltingPointB}
        + ${meltingPointA - meltingPointB} * ${variable(truncateDrive ? 'truncated' : 'composition')}`,
      force: formula`(phi - phi^3) / 2 + ${coupling} * (temperature - meltingPoint)`,
      upwards: formula`(vec(at(phi, 1), at(phi, 0, 1), at(phi, 0, 0, 1)) - phi) / spacing`,
      mixing: formula`truncated * ln(max(truncated, 1e-30)) + (1 - truncated) * ln(max(1 - truncated, 1e-30))`,
    },
    stages: [
      kernel({ phi: formula`phi + dt / ${relaxation} * (div(grad(phi)) + force / ${interfaceWidth ** 2})` }),
      kernel({
        temperature: formula`temperature
          + (dt * div(${blended(conductivity)} * grad(temperature))
          - ${latentHeat / 2} * (next(phi) - phi)) / ${heatCapacity}`,
        composition: formula`composition
          + dt * div(${blended(diffusivity)} * (grad(composition)
          + ${segregation} * truncated * (1 - truncated) * grad(phi)))`,
      }),
    ],
    reductions: {
      ...tip.reductions,
      phi: { kind: 'mean', of: variable('phi') },
      solid: { kind: 'mean', of: formula`clamp(0.5 - phi, 0, 1)` },
      temperature: { kind: 'mean', of: variable('temperature') },
      composition: { kind: 'mean', of: variable('composition') },
      energy: { kind: 'sum', of: energy },
    },
    observe: (reduced, clock) => ({
      tipPosition: tip.position(reduced, clock),
      solidFraction: reduced.solid,
      meanTemperature: reduced.temperature,
      meanComposition: reduced.composition,
      enthalpy: heatCapacity * reduced.temperature + (latentHeat * reduced.phi) / 2,
      ...(weights && { freeEnergy: reduced.energy * grid.spacing[0] ** grid.cells.length }),
    }),
  };
}
