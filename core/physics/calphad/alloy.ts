import { InputError } from '#core/errors.ts';
import { findRoot } from '#core/numerics/nonlinear/roots.ts';
import { BinaryPhase, type Curve, type PhaseCurve, type Point } from './binary-phase.ts';
import { interdiffusivity } from './diffusivity.ts';
import type { Material } from './material.ts';
import { remember } from './remember.ts';
import { commonTangents, intercept } from './tangent.ts';

export type { Curve } from './binary-phase.ts';
export type { CurvePoint } from './minimiser.ts';

export type PhaseRole = 'solid' | 'liquid';
/** Mole fractions of the solute in the solid and in the liquid. */
export type TieLine = [solid: number, liquid: number];

/** Where transformation temperatures are looked for, in K. */
const SEARCH_RANGE = { lowest: 150, highest: 6000, step: 25 };

/** The solid and the liquid of a material, whatever other phases might be more stable. Temperatures are in K. */
export interface BinaryAlloy {
  /** The solid has one composition only: its curve is a point, with no slope and infinite curvature. */
  solidIsCompound: boolean;
  curve(phase: PhaseRole, temperature: number): Curve;
  /** From left to right, metastable ones included. */
  tieLines(temperature: number): TieLine[];
  /** The tie line that continues the one at the liquidus of x0. x0 need not lie on it. */
  tieLine(temperature: number, x0: number): TieLine | undefined;
  liquidus(x0: number): number | undefined;
  /** J/mol gained by the solid that gains most in a melt of x0: the one whose tangent is parallel to the melt's. */
  drivingForce(temperature: number, x0: number): number;
  /** Undefined where the solid never holds x0 against the liquid, as beyond a retrograde solidus. */
  solidus(x0: number): number | undefined;
  /** Where solid and liquid of composition x0 have the same Gibbs energy. */
  t0(x0: number): number | undefined;
  /** dT/dxL along the liquidus, on `tieLine(temperature, x0)`. */
  slope(temperature: number, x0: number): number | undefined;
  /** The chemical diffusivity in m²/s, where the database has mobilities. */
  diffusivity(phase: PhaseRole, temperature: number, x: number): number | undefined;
}

/** The first temperature, in steps from `start`, at which `f` changes sign in the direction of the step. */
function crossing(f: (temperature: number) => number, start: number, step: number): number | undefined {
  let before = f(start);
  for (let at = start + step; at >= SEARCH_RANGE.lowest && at <= SEARCH_RANGE.highest; at += step) {
    const now = f(at);
    if (before * step <= 0 && now * step > 0) return findRoot(f, at - step, at, 1e-12);
    before = now;
  }
  return undefined;
}

/** How far `other` lies above the tangent to `parent` at x, at its nearest, and where. Negative if it can form. */
function clearance(parent: PhaseCurve, x: number, other: PhaseCurve): { height: number; nearest: Point } {
  const state = parent.at(x);
  const nearest = other.touch(state.mu);
  return { height: intercept(nearest, state.mu) - intercept(state, state.mu), nearest };
}

function createAlloy({ database, elements, solid: solidName, liquid: liquidName }: Material): BinaryAlloy {
  const [solidPhase, liquidPhase] = [solidName, liquidName].map((name) => new BinaryPhase(database, name, elements));
  if (liquidPhase.isCompound) {
    throw new InputError('material.liquid', `${liquidName} has no range of composition.`, 'Choose a liquid solution.');
  }
  const solid = remember((temperature: number) => solidPhase.at(temperature), 16);
  const liquid = remember((temperature: number) => liquidPhase.at(temperature), 16);
  const curves = { solid, liquid };
  const { lowest, step } = SEARCH_RANGE;
  const freezing = (temperature: number, x: number): ReturnType<typeof clearance> =>
    clearance(liquid(temperature), x, solid(temperature));
  const holds = (phase: BinaryPhase, x: number): boolean =>
    !phase.isCompound && x >= phase.range[0] && x <= phase.range[1];

  // The search runs upwards, because extrapolated solids can become stable again far above their melting point.
  const liquidus = remember(
    (x0: number) => (holds(liquidPhase, x0) ? crossing((at) => freezing(at, x0).height, lowest, step) : undefined),
    256,
  );
  const belowLiquidus = (x0: number, f: (temperature: number) => number): number | undefined => {
    const top = liquidus(x0);
    return top !== undefined && holds(solidPhase, x0) ? crossing(f, top + 1e-3, -step) : undefined;
  };
  const tieLines = remember(
    (at: number) => commonTangents(solid(at), liquid(at)).map(([a, b]): TieLine => [a.x, b.x]),
    256,
  );
  const tieLine = (temperature: number, x0: number): TieLine | undefined => {
    const top = liquidus(x0);
    const first = top === undefined ? x0 : freezing(top, x0).nearest.x;
    const sameSide = tieLines(temperature).filter(([xS, xL]) => (xL - xS) * (x0 - first) >= 0);
    return sameSide.sort((a, b) => Math.abs(a[0] - first) - Math.abs(b[0] - first)).at(0);
  };
  return {
    solidIsCompound: solidPhase.isCompound,
    curve: (phase, temperature) => curves[phase](temperature),
    tieLines,
    tieLine,
    liquidus,
    drivingForce: (temperature, x0) => -freezing(temperature, x0).height,
    solidus: remember((x0: number) => {
      const found = belowLiquidus(x0, (at) => -clearance(solid(at), x0, liquid(at)).height);
      return found !== undefined && solid(found).at(x0).curvature > 0 ? found : undefined;
    }, 256),
    t0: remember((x0: number) => belowLiquidus(x0, (at) => solid(at).at(x0).g - liquid(at).at(x0).g), 256),
    slope(temperature, x0) {
      const line = tieLine(temperature, x0);
      if (!line) return undefined;
      // Along the liquidus the parallel tangents stay level, so the slope is a ratio of partial derivatives.
      const [xS, xL] = line;
      const height = (at: number): number => {
        const melt = liquid(at).at(xL);
        return solid(at).at(xS).g - melt.g - melt.mu * (xS - xL);
      };
      const byTemperature = (height(temperature + 0.01) - height(temperature - 0.01)) / 0.02;
      return ((xS - xL) * liquid(temperature).at(xL).curvature) / byTemperature;
    },
    diffusivity: (phase, temperature, x) => interdiffusivity(curves[phase](temperature), elements, x),
  };
}

const alloyOfText = remember((text: string) => createAlloy(JSON.parse(text) as Material), 12);

/** Equal materials share one result. Throws an InputError where the solid or the liquid is faulty. */
export function binaryAlloy(material: Material): BinaryAlloy {
  return alloyOfText(JSON.stringify(material));
}
