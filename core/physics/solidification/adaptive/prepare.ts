import { InputError } from '#core/errors.ts';
import { cellCount } from '#core/language/grid/grid.ts';
import { orAutomatic } from '#core/language/parameters/spec.ts';
import { formatNumber } from '#core/language/text/numbers.ts';
import { BLOCK, levelsOf, MANY_BLOCKS, MAX_MESH_CELLS, suitedCells } from '#core/numerics/quadtree/blocks.ts';
import { findingsFrom } from '#core/simulation/checks/checks.ts';
import { derivedValue } from '#core/simulation/describe.ts';
import type { FieldInfo, ObservableInfo, Reference, Refinement, Simulation } from '#core/simulation/simulation.ts';
import type { GrowthScales } from '../free-growth.ts';
import { armOf, PARABOLA_RADIUS, TIP_RADIUS } from '../growth-measures.ts';
import type { GrowthSettings } from '../growth-parameters.ts';
import type { GrowthSolver } from './parameters.ts';
import type { AdaptiveProblem, GrowthEquations, MeltEquations } from './problem.ts';

const ROSAM: Reference = {
  authors: ['Rosam, J.', 'Mullis, A. M.', 'Jimack, P. K.'],
  year: 2007,
  title: 'Advanced numerical methods for the simulation of alloy solidification with high Lewis number',
  journal: 'Proceedings of the 5th Decennial International Conference on Solidification Processing',
};

type Settings = GrowthSettings & { solver: GrowthSolver; parameters: { noise: number } };

/** The automatic interval gives one for each of the default samples. */
const INTERVALS = 200;
/** For each cell of the mesh: the memory, and the time of a step. */
const CELL_BYTES = 400;
const CELL_SECONDS = 4e-7;

const LEVEL: FieldInfo = { name: 'level', label: 'Mesh level', symbol: 'ℓ', unit: '', kind: 'scalar', derived: true };
const observable = (name: string, label: string, symbol: string): ObservableInfo => ({ name, label, symbol, unit: '' });

function refuseUnsuited({ parameters, window }: Settings, { grid }: GrowthScales): void {
  const refuse = (place: string, cause: string, first: string, value?: unknown): never => {
    const remedy = `${first}, or use the explicit scheme.`;
    throw new InputError(
      place,
      `The adaptive scheme ${cause}.`,
      value === undefined ? remedy : { remedy, settings: { [place]: value } },
    );
  };
  if (grid.cells.length !== 2) refuse('solver.scheme', 'is for 2-D boxes', 'Give the domain two dimensions');
  if (parameters.noise > 0) refuse('parameters.noise', 'has no noise', 'Set it to zero', 0);
  if (window.moving) refuse('window.moving', 'has no moving window', 'Switch it off and lengthen the box');
  if (grid.cells.some((count) => count % BLOCK !== 0)) {
    const cells = suitedCells(grid.cells);
    refuse('domain.cells', `works in blocks of ${BLOCK} cells`, `Use ${cells.join(' × ')} cells`, cells);
  }
}

function observablesOf({ observables }: Simulation, { solutal }: GrowthEquations): ObservableInfo[] {
  const isOnAxis = observables.includes(TIP_RADIUS);
  const gibbsThomson = [
    observable('tipSupersaturation', 'U frozen in behind the tip', 'U'),
    observable('gibbsThomsonSupersaturation', 'U from Gibbs–Thomson', 'Uᵢ'),
  ];
  return [
    ...observables,
    PARABOLA_RADIUS,
    ...(isOnAxis ? [observable('pecletNumber', 'Péclet number of the parabola', 'Pe')] : []),
    ...(isOnAxis && solutal > 0 ? gibbsThomson : []),
    { ...observable('innerStep', 'Implicit time step', 'Δt'), featured: true },
    observable('cyclesPerStep', 'V-cycles in a step', 'n'),
    observable('meshCells', 'Cells of the mesh', 'N'),
  ];
}

function refinementsOf({ refinements }: Simulation, { solver }: Settings, interval: number): Refinement[] {
  const step: Refinement = solver.stepControl
    ? {
        id: 'step',
        label: 'A quarter of the step tolerance',
        settings: { 'solver.tolerance': Math.max(1e-8, solver.tolerance / 4) },
      }
    : { id: 'step', label: 'Half the time step', settings: { 'time.step': interval / 2 } };
  const finer = { 'solver.refinement': solver.refinement / 2 };
  return refinements.map((own) => (own.id === 'step' ? step : { ...own, settings: { ...own.settings, ...finer } }));
}

function methodSentence({ stepControl, tolerance, refinement }: GrowthSolver, depth: number, spacing: number): string {
  const mesh = `a quadtree of ${depth} levels (finest spacing ${formatNumber(spacing, 6)}, threshold ${refinement})`;
  const steps = stepControl
    ? `Each step was crossed in shorter ones, to a tolerance of ${tolerance},`
    : 'Each step was taken';
  return `${steps} by BDF2 and nonlinear multigrid; the cells above are those of the output, and the mesh was ${mesh}`;
}

/** The simulation as the case's scheme runs it: unchanged if that is the explicit one. */
export function withScheme(
  settings: Settings,
  scales: GrowthScales,
  melt: MeltEquations,
  simulation: Simulation,
): Simulation {
  const { solver, solid, time } = settings;
  if (solver.scheme === 'explicit') return simulation;
  refuseUnsuited(settings, scales);
  const { grid, width, relaxationTime, stableStep, forecast, sizing, coupling, seedRadius } = scales;
  const equations = { ...melt, angle: solid.angle, coupling };
  const { depth, roots } = levelsOf(grid.cells);
  const halvings = Math.min(depth - 1, Math.max(0, Math.ceil(Math.log2(Math.max(...grid.cells) / solver.frameCells))));
  const cells = grid.cells.map((count) => count >> halvings);
  // A front that moves by v Δt in a step misses its extrapolation by 0.2 (v Δt/W0)².
  const stride = width * Math.sqrt(4 * solver.tolerance);
  const expectedStep = stride / forecast.speed;
  const automaticStep = solver.stepControl
    ? time.end / INTERVALS
    : Math.min(time.end / INTERVALS, stride / sizing.speed / 4);
  const interval = orAutomatic(time.step, automaticStep);
  const reach = Math.min(seedRadius + forecast.speed * time.end, Math.max(...grid.cells) * grid.spacing[0]);
  // For the estimate of cost alone, and empirical: a band of fine cells along each outline, and the graded far field.
  const band = (100 * width * reach * Math.max(1, solid.seeds.length)) / grid.spacing[0] ** 2;
  const meshCells = Math.min(cellCount(grid.cells), band + cellCount(roots) * BLOCK ** 2 + 20 / solver.refinement ** 2);
  const stepsInInterval = solver.stepControl ? Math.max(1, interval / expectedStep) : 1;
  const problem: AdaptiveProblem = {
    ...{ equations, width, relaxationTime, tip: armOf(solid, grid) },
    ...{ stepControl: solver.stepControl, tolerance: solver.tolerance, refinement: solver.refinement },
    layout: { roots, depth, finestSpacing: grid.spacing[0] / width, walls: grid.walls },
    frameLevel: depth - 1 - halvings,
    firstStep: stableStep / relaxationTime,
  };
  const suited = suitedCells(grid.cells);
  const useSuited = { remedy: `Use ${suited.join(' × ')} cells.`, settings: { 'domain.cells': suited } };
  const meshFindings = findingsFrom([
    [
      // The coarser levels add a third.
      (4 / 3) * Math.min(meshCells, solver.refinement > 0 ? cellCount(roots) * BLOCK ** 2 : Infinity) > MAX_MESH_CELLS,
      'error',
      solver.refinement > 0 ? 'domain.cells' : 'solver.refinement',
      `The mesh would start past its limit of ${MAX_MESH_CELLS / 1e6} million cells.`,
      solver.refinement > 0 ? useSuited : 'Use a refinement threshold above zero.',
    ],
    [
      Math.max(...roots) > MANY_BLOCKS,
      'warning',
      'domain.cells',
      `These counts halve into only ${depth} level${depth > 1 ? 's' : ''}, so the far field stays fine and slow.`,
      useSuited,
    ],
  ]);
  return {
    ...simulation,
    grid: { ...grid, cells, spacing: grid.spacing.map((spacing) => spacing * 2 ** halvings) },
    timeStep: interval,
    fields: [...simulation.fields, { ...LEVEL, range: [0, Math.max(1, depth - 1)] }],
    observables: observablesOf(simulation, equations),
    derived: [
      ...simulation.derived,
      { label: 'Mesh levels', value: depth, unit: '' },
      derivedValue('Explicit limit of the step', '\\Delta t_\\mathrm{max}', stableStep),
    ],
    automatic: { ...simulation.automatic, 'time.step': automaticStep },
    // The explicit scheme's limit on the step does not hold here.
    findings: [...simulation.findings.filter(({ place }) => place !== 'time.step'), ...meshFindings],
    method: { sentence: methodSentence(solver, depth, grid.spacing[0]), reference: ROSAM },
    refinements: refinementsOf(simulation, settings, interval),
    cost: {
      bytesPerCell: 24 + (CELL_BYTES * meshCells) / cellCount(cells),
      secondsPerUpdate: (CELL_SECONDS * stepsInInterval * meshCells) / cellCount(cells),
      serial: true,
    },
    plan: () => ({
      kind: 'scheme',
      title: 'adaptive implicit method',
      open: async (run) => (await import('./scheme.ts')).createAdaptive(problem, run),
    }),
  };
}
