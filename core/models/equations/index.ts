import { coordinateOf, type Grid, type Sampler, triple } from '#core/language/grid/grid.ts';
import { atFormula } from '#core/language/parameters/read.ts';
import { orAutomatic } from '#core/language/parameters/spec.ts';
import { randomSequence } from '#core/language/stencil/noise.ts';
import { stagesByKind } from '#core/language/stencil/stages.ts';
import { fastestRate, type Probe } from '#core/language/stencil/stiffness.ts';
import { formatNumber } from '#core/language/text/numbers.ts';
import { OBSERVABLE } from '#core/physics/quantities.ts';
import { isSealed } from '#core/physics/solidification/validity.ts';
import { advice, atMost } from '#core/simulation/checks/remedy.ts';
import { derivedValue, DIMENSIONLESS, gridCost, gridRefinements } from '#core/simulation/describe.ts';
import { defineModel } from '#core/simulation/model.ts';
import { gridOf } from '#core/simulation/sections.ts';
import type { Finding, ObservableInfo } from '#core/simulation/simulation.ts';
import type { Validity } from '#core/simulation/validity.ts';
import { meanName, System } from './equations.ts';
import { Nuclei } from './nuclei.ts';
import { SECTIONS, type Settings } from './parameters.ts';
import { PRESETS } from './presets/index.ts';
import { typeset } from './typeset.ts';

const STEP_SAFETY = 0.8;
/** The automatic step divides the run into a multiple of this, so that samples fall on round times. */
const LEAST_STEPS = 1000;

/** The initial state at a few places, and there each field in turn across its range. */
function probesOf({ equations, time }: Settings, grid: Grid, initial: (field: string) => Sampler): Probe[] {
  const random = randomSequence(0);
  const probe = (changed: Record<string, number>): Probe => {
    const cell = triple((axis) => Math.floor(random() * (grid.cells[axis] ?? 1)));
    const point = triple((axis) => coordinateOf(grid, axis, cell[axis]));
    const values = Object.fromEntries(equations.fields.map(({ name }) => [name, initial(name)(...point)]));
    return { cell, time: random() * time.end, values: { ...values, ...changed } };
  };
  const across = equations.fields.flatMap(({ name, range: [low, high] }) =>
    [0.001, 0.25, 0.5, 0.75, 0.999].map((share) => probe({ [name]: low + share * (high - low) })),
  );
  return [probe({}), probe({}), ...across];
}

function observablesOf({ equations }: Settings): ObservableInfo[] {
  const hasEnergy = equations.freeEnergy.trim() !== '';
  const alone = !hasEnergy && equations.observables.length === 0;
  return [
    ...(hasEnergy ? [{ ...OBSERVABLE.freeEnergy, featured: true }] : []),
    ...equations.observables.map(({ name }) => ({ name, label: name, symbol: name, unit: '', featured: true })),
    ...equations.fields.map(({ name }) => ({
      name: meanName(name),
      label: `Mean of ${name}`,
      symbol: `⟨${name}⟩`,
      unit: '',
      featured: alone,
    })),
  ];
}

/** A typed rate, a fixed wall or a late nucleus can raise the energy, and so can an energy that depends on the time. */
function validityOf({ equations, nuclei }: Settings, grid: Grid): Validity {
  const { fields, freeEnergy, definitions } = equations;
  const isLeftAlone = isSealed(grid) && !(nuclei.random > 0 && nuclei.until > 0);
  const isTimed = [freeEnergy, ...definitions.map(({ formula }) => formula)].some((text) => /\b(t|noise)\b/.test(text));
  const isGradientFlow = isLeftAlone && !isTimed && fields.every(({ rate }) => rate.trim() === '');
  return {
    conserved: fields
      .filter(({ conserved }) => conserved && isLeftAlone)
      .map(({ name, range: [low, high] }) => ({ observable: meanName(name), of: `of ${name}`, scale: high - low })),
    energy: isGradientFlow ? 'freeEnergy' : undefined,
  };
}

function stepFindings(timeStep: number, stableStep: number): Finding[] {
  if (timeStep <= stableStep) return [];
  const cause = `The step may be unstable: over the fields' ranges the limit is about ${formatNumber(stableStep, 3)}.`;
  const remedy = advice`Shorten it to ${atMost('time.step', STEP_SAFETY * stableStep)}, or use the automatic value.`;
  return [{ severity: 'warning', place: 'time.step', cause, ...remedy }];
}

export const ownEquations = defineModel({
  id: 'equations',
  rank: 20,
  title: 'Your own equations',
  summary: 'Type fields and their rates, or a free energy, and run them on the same kernels as a built-in model.',
  references: [],
  sections: SECTIONS,
  presets: PRESETS,
  validation: () => import('./validation.ts'),
  prepare(settings) {
    const { equations, domain, time, solver } = settings;
    const grid = gridOf(domain, orAutomatic(domain.spacing, 1));
    const system = new System(settings, grid);
    const nuclei = new Nuclei(settings, grid);
    const [first] = equations.fields;
    const initial = (field: string): Sampler =>
      field === first.name ? nuclei.addedTo(system.initial.get(field)!) : system.initial.get(field)!;
    const probes = probesOf(settings, grid, (field) => system.initial.get(field)!);
    const stableStep = 2 / atFormula('equations.fields', () => fastestRate(system.program, grid, probes));
    const suited =
      time.end / (LEAST_STEPS * Math.max(1, Math.ceil(time.end / (STEP_SAFETY * stableStep * LEAST_STEPS))));
    const timeStep = orAutomatic(time.step, suited);
    const { kernels } = stagesByKind(system.program.stages);
    const written = kernels.flatMap(({ stores }) => Object.keys(stores)).length;
    const estimated = 'Estimated over the ranges of the fields.';
    return {
      grid,
      units: DIMENSIONLESS,
      timeStep,
      endTime: time.end,
      fields: equations.fields.map(({ name, range }) => ({
        name,
        label: name,
        symbol: name,
        unit: '',
        kind: 'scalar',
        phaseValues: range,
      })),
      observables: observablesOf(settings),
      equations: typeset(settings),
      derived: [
        derivedValue('Stability limit', '\\Delta t_\\mathrm{max}', stableStep, '', estimated),
        { label: 'Passes in a step', value: kernels.length, unit: '' },
      ].filter(({ value }) => Number.isFinite(value)),
      automatic: { 'domain.spacing': 1, 'time.step': suited, 'nuclei.edge': Math.SQRT2 },
      findings: [...system.findings, ...stepFindings(timeStep, stableStep)],
      physics: { front: { field: first.name, level: (first.range[0] + first.range[1]) / 2, solid: 'above' } },
      validity: () => validityOf(settings, grid),
      refinements: gridRefinements({ grid, timeStep }),
      cost: gridCost(solver, { reals: 1.05 * (written + equations.fields.length), secondsPerByte: 1.5e-10 * written }),
      initial,
      plan: () => ({ kind: 'grid', program: { ...system.program, stages: [...kernels, ...nuclei.later(timeStep)] } }),
    };
  },
});
