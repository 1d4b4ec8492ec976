/*
 * One implicit step of free growth, after Rosam, Mullis and Jimack (2007), in the terms of `GrowthEquations`:
 *
 *   τ ∂ψ/∂t = ∇·J(∇ψ) + √2 [ φ (1 − a²|∇ψ|²) − λ (1 − φ²)(θ + Mc∞ U) ],    U = (c_l/c∞ − 1)/(1 − k)
 *     ∂c/∂t = ∇·[ D (1 − φ)/2 ∇c_l + (1 − k)/(2√2) c_l (∂φ/∂t) ∇ψ/|∇ψ| ]
 *     ∂θ/∂t = α ∇²θ + ½ ∂φ/∂t
 *
 * BDF2 makes each ∂u/∂t into rate·u − history, so that a step is N(u) = b on every level. A sweep adds miss/diagonal to
 * each cell, where miss = b − N(u). On the finest level the differences are those of the explicit scheme. Lengths in
 * the formulas are in cells, and `perArea` = 1/Δx² scales them.
 */
import { formula } from '#core/language/expression/parse.ts';
import { type Expr, variable } from '#core/language/expression/tree.ts';
import type { BlockKernel, BlockKernels, BlockProgram } from '#core/numerics/quadtree/kernels.ts';
import { crystalAxes, rotationOf } from '../../anisotropy/crystal.ts';
import { cubicAnisotropy } from '../../anisotropy/cubic-formulas.ts';
import { antiTrappingGain, antiTrappingWeight, liquidDiffusion, soluteShare } from '../dilute-alloy.ts';
import { A1 } from '../free-growth.ts';
import { spreadSource } from '../latent-heat.ts';
import { ANISOTROPY_RATE, DEPTH, phaseOfDepth, SLOPE, STEEPEST } from '../phase-field.ts';
import type { GrowthEquations } from './problem.ts';

/** ψ = √2 artanh φ, the composition of the liquid c_l/c∞, and the warming above the far melt. */
export const UNKNOWNS = ['psi', 'liquid', 'warming'] as const;
export type Unknown = (typeof UNKNOWNS)[number];
export type Fields = Record<Unknown, Float64Array>;

/** What a fixed wall holds. */
export const HELD: Record<Unknown, number | undefined> = { psi: undefined, liquid: 1, warming: 0 };

export function mapFields(make: (name: Unknown) => Float64Array): Fields {
  return { psi: make('psi'), liquid: make('liquid'), warming: make('warming') };
}

/** `Received` is an unknown as it came down from the finer level, and `Watched` as the last V-cycle left it. */
const ROLES = ['', 'Old', 'Older', 'Side', 'Residual', 'Received', 'Watched'] as const;
/** `trapped` is the anti-trapping current over ∇ψ, and `response` the mean of (1 − φ²)/τ over the fine cells. */
const OTHERS = ['phi', 'phaseHistory', 'trapped', 'response'] as const;
const SIGNALS = ['ratio', 'ofOld', 'ofOlder', 'perArea', 'answers'] as const;

export type Role = (typeof ROLES)[number];
type Field = `${Unknown}${Role}` | (typeof OTHERS)[number];
type Sweep = `${Unknown}${'Fine' | 'Coarse'}${'Relax' | 'Residual'}`;
type Name = Sweep | 'predict' | 'spreadHistory' | 'follow' | 'watch' | 'estimate';
export type StepKernels = BlockKernels<Field, (typeof SIGNALS)[number], Name>;

/** Coarse levels correct ψ only this near to the front, well clear of the cut-off. */
const CORRECTED_DEPTH = 6;

/** Minus the weight of a cell itself in the nine-point Laplacian. */
const CENTRE = 10 / 3;

const rate = formula`ofOld + ofOlder`;
const [PHI_OLD, PHI_OLDER] = ['psiOld', 'psiOlder'].map((name) => phaseOfDepth(variable(name)));

/** A kernel that makes one Newton update in each cell, and one that stores the residual. */
type Pair = Record<'Relax' | 'Residual', BlockKernel>;

function phasePair(model: GrowthEquations, isFine: boolean): Pair {
  const { anisotropy, coupling, solutal, partition, heatDiffusivity, soluteDiffusivity, trapping } = model;
  const { kinetic, kineticAnisotropy, diffusive, perLiquid, leanestLiquid } = model.relaxation;
  const axes = crystalAxes(rotationOf(2, [model.angle]));
  const { a, flux, harmonic } = cubicAnisotropy(variable('psi'), anisotropy, 2, axes);
  const thin = formula`${diffusive} + ${perLiquid} * max(${leanestLiquid}, liquid)`;
  const force = formula`perArea * (lap(psi) + div(${flux})) + sqrt(2) * (phi * (1 - min(${STEEPEST}, ${a}^2 * slopeSquared)) - drive)`;
  // The diagonal also holds what the cell's own heat and solute will give back, which keeps the sweep from ringing.
  const heatBack = formula`${Math.sign(heatDiffusivity)} * ${rate} / (2 * ${rate} + 2 * ${CENTRE} * ${heatDiffusivity} * perArea)`;
  const soluteBack = formula`${solutal} * ${rate} / ((1 + ${partition}) * ${rate} + ${CENTRE} * ${soluteDiffusivity} * perArea)`;
  // On coarse cells the term in |∇ψ|² outweighs diffusion, and the sweep needs damping, of an empirical size.
  const stiffness = formula`(${CENTRE} + ${ANISOTROPY_RATE} * ${anisotropy}) * perArea + ${isFine ? 0 : 0.5} * sqrt(perArea)`;
  const isFree = isFine ? formula`abs(psi) < ${DEPTH}` : formula`abs(psiReceived) < ${CORRECTED_DEPTH}`;
  const definitions = {
    well: formula`1 - phi^2`,
    slopeSquared: formula`perArea * dot(${SLOPE}, ${SLOPE})`,
    drive: formula`${coupling} * well * (warming - ${model.undercooling} + ${solutal} / (1 - ${partition}) * (liquid - 1))`,
    tau: formula`${a} * (${kinetic} * (1 - ${kineticAnisotropy} * ${harmonic}) + ${a} * ${thin})`,
    miss: formula`tau * (psiSide - ${rate} * psi) + ${force}`,
    diagonal: formula`tau * ${rate} + ${stiffness} + 2 * abs(phi * drive)
      + ${coupling} * well^2 * (${heatBack} + ${soluteBack} * liquid)`,
    moved: isFine
      ? formula`clamp(psi + miss / diagonal, ${-DEPTH}, ${DEPTH})`
      : formula`if(${isFree}, psi + miss / diagonal, psi)`,
  };
  const newPhi = phaseOfDepth(variable('moved'));
  const freezing = formula`${rate} * ${newPhi} - phaseHistory`;
  const trapped = antiTrappingWeight(trapping, freezing, newPhi, formula`1 / perArea`);
  return {
    Relax: { definitions, stores: { psi: variable('moved'), phi: newPhi, ...(isFine && trapping > 0 && { trapped }) } },
    Residual: {
      definitions,
      stores: { psiResidual: formula`if(${isFree}, miss * (1 / tau), 0)`, response: formula`well * (1 / tau)` },
    },
  };
}

function pairOf(name: Unknown, miss: Expr, diagonal: Expr): Pair {
  return {
    Relax: { definitions: {}, stores: { [name]: formula`${variable(name)} + ${miss} / ${diagonal}` } },
    Residual: { definitions: {}, stores: { [`${name}Residual`]: miss } },
  };
}

/** On levels that leave ψ as it is, the front's answer to a correction is taken into the capacity of the cell. */
function answer({ coupling }: GrowthEquations, isFine: boolean): Expr {
  // A unit of undercooling moves the front at λ/(a₁τ), and 1 − φ² comes to 2√2 across it.
  return formula`${isFine ? 0 : coupling} / (2 * sqrt(2) * ${A1}) * answers * response`;
}

function solutePair(model: GrowthEquations, isFine: boolean): Pair {
  const conductance = formula`${model.soluteDiffusivity} / 2 * perArea`;
  const capacity = formula`${rate} * ${soluteShare(model.partition, variable('phi'))} + ${model.solutal} * ${answer(model, isFine)}`;
  const diffusion = liquidDiffusion(2, variable('liquid'));
  const trapping = isFine && model.trapping > 0 ? formula`perArea * ${antiTrappingGain(2, 'trapped')}` : 0;
  const miss = formula`liquidSide - ${capacity} * liquid + ${conductance} * ${diffusion} + ${trapping}`;
  return pairOf('liquid', miss, formula`${capacity} + ${conductance} * (${CENTRE} * (1 - phi) - lap(phi) / 2)`);
}

function heatPair(model: GrowthEquations, isFine: boolean): Pair {
  const conductance = formula`${model.heatDiffusivity} * perArea`;
  const capacity = formula`${rate} + ${answer(model, isFine)}`;
  const latent = formula`${rate} / 2 * ${isFine ? spreadSource(variable('phi')) : variable('phi')}`;
  const miss = formula`warmingSide + ${latent} - ${capacity} * warming + ${conductance} * lap(warming)`;
  return pairOf('warming', miss, formula`${capacity} + ${CENTRE} * ${conductance}`);
}

/** The first guess, by extrapolation, and the histories of ψ, of the composition and of the enthalpy. */
function prediction(model: GrowthEquations): BlockKernel {
  const ahead = (name: Unknown): Expr =>
    formula`(1 + ratio) * ${variable(`${name}Old`)} - ratio * ${variable(`${name}Older`)}`;
  const psi = formula`clamp(${ahead('psi')}, ${-DEPTH}, ${DEPTH})`;
  const phi = phaseOfDepth(psi);
  const phaseHistory = formula`ofOld * ${PHI_OLD} + ofOlder * ${PHI_OLDER}`;
  const [shareOld, shareOlder] = [PHI_OLD, PHI_OLDER].map((past) => soluteShare(model.partition, past));
  const [liquid, warming] = [ahead('liquid'), ahead('warming')];
  return {
    definitions: {},
    stores: {
      ...{ psi, liquid, warming, phi, phaseHistory, psiWatched: phi, liquidWatched: liquid, warmingWatched: warming },
      psiSide: formula`ofOld * psiOld + ofOlder * psiOlder`,
      liquidSide: formula`ofOld * liquidOld * ${shareOld} + ofOlder * liquidOlder * ${shareOlder}`,
      warmingSide: formula`ofOld * warmingOld + ofOlder * warmingOlder - ${phaseHistory} / 2`,
    },
  };
}

export function stepProgram(model: GrowthEquations): BlockProgram<Field, (typeof SIGNALS)[number], Name> {
  const pairs = { psi: phasePair, liquid: solutePair, warming: heatPair };
  const sweeps = UNKNOWNS.flatMap((name) =>
    ['Fine', 'Coarse'].flatMap((level) =>
      Object.entries(pairs[name](model, level === 'Fine')).map(([job, kernel]) => [name + level + job, kernel]),
    ),
  );
  const change = formula`max(max(abs(phi - psiWatched), abs(warming - warmingWatched)), abs(1 - liquidWatched / liquid))`;
  const phi = phaseOfDepth(variable('psi'));
  return {
    fields: [...UNKNOWNS.flatMap((name) => ROLES.map((role): Field => `${name}${role}`)), ...OTHERS],
    signals: SIGNALS,
    kernels: {
      ...(Object.fromEntries(sweeps) as Record<Sweep, BlockKernel>),
      predict: prediction(model),
      // The part of `spreadSource` that falls on the history of φ/2.
      spreadHistory: { definitions: {}, stores: { warmingSide: formula`warmingSide - div(grad(phaseHistory)) / 24` } },
      follow: { definitions: {}, stores: { phi } },
      // A maximum passes over NaN, and a sum does not.
      watch: {
        definitions: {},
        stores: { psiWatched: variable('phi'), liquidWatched: variable('liquid'), warmingWatched: variable('warming') },
        reductions: [
          { kind: 'max', of: change },
          { kind: 'sum', of: formula`psi + liquid + warming` },
        ],
      },
      // The most by which φ misses its extrapolation, and the most that it has changed.
      estimate: {
        definitions: {},
        stores: { phi },
        reductions: [
          { kind: 'max', of: formula`abs(${phi} - (1 + ratio) * ${PHI_OLD} + ratio * ${PHI_OLDER})` },
          { kind: 'max', of: formula`abs(${phi} - ${PHI_OLD})` },
        ],
      },
    },
  };
}
