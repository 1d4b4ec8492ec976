import type { ValidationCase } from '#core/simulation/validation/case.ts';
import { compare, within } from '#core/simulation/validation/compare.ts';
import type { Check } from '#core/simulation/validation/result.ts';
import { ALLOYS, idealMaterial, type LibraryAlloy } from '../alloys/index.ts';
import { binaryAlloy } from './alloy.ts';
import { GAS_CONSTANT } from './database.ts';
import { phaseDiagram, systemOf } from './diagram.ts';
import { withInteractions } from './interactions.ts';
import type { Material } from './material.ts';
import type { ReactionKind } from './reactions.ts';

const library = (id: string): Material => (ALLOYS.find((alloy) => alloy.id === id) as LibraryAlloy).material();

function tieLineChecks(id: string, temperature: number, expected: [number, number], tolerance: number): Check[] {
  const material = library(id);
  const line = binaryAlloy(material).tieLine(temperature, (expected[0] + expected[1]) / 2);
  return ['solid', 'liquid'].map((role, at) =>
    compare(
      `${id}-${role}`,
      `${material.name} at ${temperature} K: mole fraction in the ${role}`,
      line?.[at] ?? NaN,
      within(tolerance, expected[at]),
    ),
  );
}

function reactionNear(material: Material, kind: ReactionKind, temperature: number): number {
  const { reactions } = phaseDiagram(systemOf(material), {
    temperatures: [temperature - 6, temperature + 5],
    steps: 4,
  });
  const ofKind = reactions.filter((reaction) => reaction.kind === kind).map((reaction) => reaction.temperature);
  return ofKind.sort((a, b) => Math.abs(a - temperature) - Math.abs(b - temperature)).at(0) ?? NaN;
}

function invariant(id: string, kind: ReactionKind, expected: number, tolerance: number): Check {
  const material = library(id);
  const measured = reactionNear(material, kind, expected);
  const label = `${material.name} ${kind} (K)`;
  return compare(`${id}-${Math.round(expected)}`, label, measured, within(tolerance, expected));
}

/** The references used an edition of the elements whose melting points differ from the library's by up to 0.25 K. */
const EDITION = { kelvin: 0.25, moleFraction: 1e-3 };

export const CALPHAD_CASES: readonly ValidationCase[] = [
  {
    id: 'al-mg-tie-line',
    title: 'The Al–Mg tie line at 770 K, against a separately written evaluator',
    source: 'Tennyson, Karthik and Phanikumar 2015',
    run: async () => tieLineChecks('al-mg', 770, [0.119875, 0.298098], 2e-5),
  },
  {
    id: 'library-tie-lines',
    title: 'Tie lines of the library alloys, against OpenCalphad on the published databases',
    source: 'Sundman, Kattner, Palumbo and Fries 2015',
    run: async () => [
      ...tieLineChecks('al-cu', 850, [0.0159873, 0.135097], EDITION.moleFraction),
      ...tieLineChecks('al-zn', 800, [0.171365, 0.450461], EDITION.moleFraction),
      ...tieLineChecks('cu-ni', 1550, [0.542016, 0.395022], EDITION.moleFraction),
      ...tieLineChecks('pb-sn', 550, [0.127096, 0.255853], EDITION.moleFraction),
      ...tieLineChecks('ag-cu', 1100, [0.105787, 0.285001], EDITION.moleFraction),
    ],
  },
  {
    id: 'assessed-eutectics',
    title: 'Eutectics of the library alloys, against the published databases',
    source: 'Zhong, Yang and Liu 2005; Ngai and Chang 1981',
    run: async () => [
      invariant('al-mg', 'eutectic', 725.15, EDITION.kelvin),
      invariant('al-mg', 'eutectic', 711.66, EDITION.kelvin),
      invariant('pb-sn', 'eutectic', 454.56, EDITION.kelvin),
    ],
  },
  {
    id: 'handbook-invariants',
    title: 'Invariant reactions of the library alloys, against the accepted temperatures to the nearest kelvin',
    source: 'Massalski 1990',
    run: async () => [
      invariant('al-si', 'eutectic', 850, 1),
      invariant('al-cu', 'eutectic', 821, 1),
      invariant('al-zn', 'eutectic', 654, 1),
      invariant('al-zn', 'monotectoid', 550, 1),
    ],
  },
  {
    id: 'regular-solution',
    title: 'The miscibility gap of a regular solution closes at L / 2R',
    source: 'Hildebrand 1929',
    run: async () => {
      const ideal = idealMaterial(['AG', 'AU']);
      const interaction = 12_000;
      const database = withInteractions(ideal.database, ideal.elements, [
        { phase: 'FCC_A1', constituents: 'AG,AU', order: 0, value: [interaction, 0, 0] },
      ]);
      const expected = interaction / (2 * GAS_CONSTANT);
      const measured = reactionNear({ ...ideal, database }, 'critical', expected);
      // Samples 0.01 apart see the gap once it is 0.02 wide, which is 0.1 K below its top.
      return [compare('critical-point', 'Critical temperature (K)', measured, within(0.1, expected))];
    },
  },
];
