import { cellCount, type Sampler } from '#core/language/grid/grid.ts';
import { meshDomainOf, rasterGridOf } from '#core/simulation/mesh-domain.ts';
import { orAutomatic } from '#core/language/parameters/spec.ts';
import { formatNumber, toSignificant } from '#core/language/text/numbers.ts';
import { defineModel } from '#core/simulation/model.ts';
import { findingsFrom } from '#core/simulation/checks/checks.ts';
import { wellOf } from '#core/physics/potentials/bounded.ts';
import { about, advice } from '#core/simulation/checks/remedy.ts';
import type { Equation, ObservableInfo } from '#core/simulation/simulation.ts';
import { startSampler } from '#core/simulation/start.ts';
import { meanOf, wellsCheck } from '#core/physics/potentials/wells-check.ts';
import { type Film, FILM_FIELDS, manufacturedField } from './equations.ts';
import { SECTIONS } from './parameters.ts';
import { PRESETS } from './presets.ts';

const tex = String.raw;

const EQUATIONS: Equation[] = [
  { label: 'Each field', latex: tex`\partial_t\phi_i = \nabla\!\cdot(M\,\nabla w_i)` },
  {
    label: 'Its potential',
    latex: tex`w_i = -\gamma\nabla^2\phi_i + \theta\operatorname{artanh}\phi_i - \theta_i\phi_i + 2D\,(\phi_i + \sigma_i)(\phi_j + \sigma_j)^2`,
  },
];

const OBSERVABLES: ObservableInfo[] = [
  { name: 'freeEnergy', label: 'Free energy', symbol: 'F', unit: '', featured: true },
  { name: 'newtonIterations', label: 'Newton iterations', symbol: 'N', unit: '', featured: true },
  { name: 'linearIterations', label: 'Linear iterations', symbol: 'N', unit: '' },
  { name: 'stepSize', label: 'Time step', symbol: 'Δt', unit: '' },
  { name: 'meanPhi1', label: 'Mean of the first field', symbol: '⟨φ₁⟩', unit: '' },
  { name: 'meanPhi2', label: 'Mean of the second field', symbol: '⟨φ₂⟩', unit: '' },
];

export const coupledFilms = defineModel({
  id: 'coupled-films',
  rank: 110,
  title: 'Two coupled conserved fields',
  summary:
    'A thin film of two liquids unmixes and dewets at once: two Cahn–Hilliard equations with logarithmic potentials.',
  references: [
    {
      authors: ['Al-Musawi, G. A.', 'Harfash, A. J.'],
      year: 2024,
      doi: '10.22124/jmm.2024.26657.2347',
      title:
        'Finite element approximation of coupled Cahn-Hilliard equations with a logarithmic potential and nondegenerate mobility',
    },
  ],
  sections: SECTIONS,
  presets: PRESETS,
  validation: () => import('./validation.ts'),
  prepare({ parameters, domain: shape, time, seed }) {
    const { temperature, coupling, gradientEnergy, mobility, manufactured } = parameters;
    const critical = [parameters.critical1, parameters.critical2];
    const wells = critical.map((own) => wellOf(temperature, own));
    const shifts = wells.map((well) => orAutomatic(parameters.shift, well));
    // The lower eigenvalue of the bulk energy's Hessian about the uniform state φ = 0.
    const [a, b] = critical.map((own, field) => temperature - own + 2 * coupling * shifts[1 - field] ** 2);
    const curvature = (a + b) / 2 - Math.hypot((a - b) / 2, 4 * coupling * shifts[0] * shifts[1]);
    const scale = Math.max(Math.abs(curvature), temperature / 10);
    const [width, growthTime] = [Math.sqrt(gradientEnergy / scale), (4 * gradientEnergy) / (mobility * scale ** 2)];
    const automatic = {
      'domain.spacing': toSignificant(0.7 * width, 2),
      'time.step': time.end / (200 * Math.ceil(time.end / growthTime / 20)),
      'parameters.shift': wells[0],
    };
    const spacing = orAutomatic(shape.spacing, automatic['domain.spacing']);
    const domain = meshDomainOf(shape, spacing);
    const timeStep = orAutomatic(time.step, automatic['time.step']);
    const grid = rasterGridOf(domain, domain.edge);
    const film: Film = { ...parameters, critical, shifts, domain, timeStep };
    const startOf = (field: number): Sampler =>
      manufactured
        ? (x) => manufacturedField(field, x, 0)
        : startSampler([parameters.start1, parameters.start2][field], {
            mean: 0,
            grain: domain.edge,
            seed,
            stream: field,
          });
    const share = domain.vertices / cellCount(grid.cells);
    return {
      grid,
      mesh: { kind: domain.kind, vertices: domain.vertices, build: domain.mesh },
      units: { length: '', time: '' },
      timeStep,
      endTime: time.end,
      fields: FILM_FIELDS.map((name, field) => ({
        name,
        label: ['Composition', 'Liquid or vapour'][field],
        symbol: ['φ₁', 'φ₂'][field],
        unit: '',
        kind: 'scalar',
        phaseValues: [-wells[field], wells[field]],
      })),
      observables: OBSERVABLES,
      equations: EQUATIONS,
      derived: [
        {
          label: 'Curvature of the uniform state',
          symbol: '\\Lambda',
          value: curvature,
          unit: '',
          help: 'Ripples on φ = 0 can grow if it is negative.',
        },
        { label: 'Interface length', symbol: '\\ell', value: width, unit: '' },
        { label: 'Unmixing time', symbol: '\\tau', value: growthTime, unit: '' },
      ],
      automatic,
      findings: findingsFrom([
        ...(manufactured ? [] : wells).map((well, field) =>
          wellsCheck(meanOf(startOf(field), domain), [-well, well], { formula: `parameters.start${field + 1}` }),
        ),
        [
          curvature >= 0 && !manufactured,
          'note',
          'parameters.temperature',
          'The uniform state φ = 0 is stable, so noise on it dies out.',
          'Lower the temperature, or raise the coupling.',
        ],
        [
          domain.edge > 1.5 * width && !manufactured,
          'warning',
          'domain.spacing',
          'The cells are too wide for the interface.',
          shape.shape === 'imported'
            ? 'Import a finer mesh.'
            : advice`Use about ${about('domain.spacing', automatic['domain.spacing'])}.`,
        ],
        [
          timeStep > growthTime && !manufactured,
          'warning',
          'time.step',
          `Stable or not, a step longer than ${formatNumber(growthTime, 2)} is not accurate while phases form.`,
          'Check the result with half the step.',
        ],
        [
          manufactured && domain.kind !== 'line',
          'error',
          'parameters.manufactured',
          'The manufactured solution is for a line.',
          'Give one count of cells.',
        ],
      ]),
      physics: { front: { field: 'phi1', level: 0, solid: 'above' } },
      validity: () =>
        manufactured
          ? {}
          : {
              conserved: ['first', 'second'].map((which, field) => ({
                observable: `meanPhi${field + 1}`,
                of: `of the ${which} field`,
                scale: 1,
              })),
              energy: 'freeEnergy',
            },
      refinements: [
        {
          id: 'grid',
          label: 'Half the spacing',
          settings: { 'domain.cells': shape.cells.map((count) => 2 * count), 'domain.spacing': spacing / 2 },
        },
        { id: 'step', label: 'Half the time step', settings: { 'time.step': timeStep / 2 } },
      ],
      cost: { bytesPerCell: 4000 * share, secondsPerUpdate: 3e-5 * share, serial: true },
      initial: (field) => startOf(FILM_FIELDS.indexOf(field)),
      plan: () => ({
        kind: 'scheme',
        title: 'coupled finite element method',
        open: async (run) => (await import('./schemes/finite-elements.ts')).createFilms(film, run),
      }),
    };
  },
});
