import { describe, expect, test } from 'vitest';
import { ALLOYS, idealMaterial } from '#core/physics/alloys/index.ts';
import { LIBRARY_ELEMENTS, unaryDatabase } from '#core/physics/alloys/unaries.ts';
import { binaryAlloy } from '#core/physics/calphad/alloy.ts';
import { BinaryPhase } from '#core/physics/calphad/binary-phase.ts';
import { materialFrom } from '#core/physics/calphad/compose.ts';
import { lenses } from '#core/physics/calphad/curves.ts';
import { GAS_CONSTANT } from '#core/physics/calphad/database.ts';
import { phaseDiagram, phasesAt, systemOf } from '#core/physics/calphad/diagram.ts';
import { type Material, readMaterial } from '#core/physics/calphad/material.ts';
import { PhaseModel } from '#core/physics/calphad/phase-model.ts';
import { scheilCurve } from '#core/physics/calphad/scheil.ts';
import { readTdb } from '#core/physics/calphad/tdb/read.ts';
import { INVENTED_TDB } from '../../../support/tdb.ts';

const library = (id: string) => ALLOYS.find((alloy) => alloy.id === id)!.material();
const swapped = (material: Material): Material => ({
  ...material,
  elements: [material.elements[1], material.elements[0]],
});
const { database } = readTdb(INVENTED_TDB);
const near = (values: number[], digits: number) => values.map((value) => expect.closeTo(value, digits));

describe('the compound-energy formalism', () => {
  test.for([500, 900])('gradients and Hessians agree with differences at %i K', (temperature) => {
    const energy = new PhaseModel(database, 'ORDERED', ['A', 'B', 'C']).at(temperature);
    const y = [0.9, 0.1, 0.75, 0.25, 0.05, 0.95];
    const { gradient, hessian } = structuredClone(energy.jet(y));
    const step = 1e-6;
    y.forEach((_, i) => {
      const [up, down] = [step, -step].map((by) => y.with(i, y[i] + by));
      expect(gradient[i]).toBeCloseTo((energy.value(up) - energy.value(down)) / (2 * step), 3);
      const [above, below] = [up, down].map((moved) => [...energy.jet(moved).gradient]);
      y.forEach((_, j) => expect(hessian[i * y.length + j]).toBeCloseTo((above[j] - below[j]) / (2 * step), 2));
    });
  });

  test('ordering is minimised out, and sets in at the Bragg–Williams temperature', () => {
    const phase = new BinaryPhase(database, 'ORDERED', ['A', 'B']);
    const critical = 2400 / GAS_CONSTANT;
    const order = (temperature: number) => {
      const { y } = phase.at(temperature).at(0.5);
      return Math.abs(y[0] - y[1]);
    };
    expect(order(critical * 1.02)).toBeLessThan(1e-4);
    const eta = order(critical * 0.8);
    expect(eta).toBeGreaterThan(0.5);
    expect(eta).toBeCloseTo(Math.tanh(eta / 0.8), 8);
  });

  test.for([
    ['ORDERED', 'B', 0.42],
    ['FCC_A1', 'C', 0.2],
  ] as const)('the slope and curvature of %s with %s are those of its curve', ([name, solute, x]) => {
    const curve = new BinaryPhase(database, name, ['A', solute]).at(400);
    const [here, up, down] = [0, 1e-6, -1e-6].map((by) => curve.at(x + by));
    expect(here.mu).toBeCloseTo((up.g - down.g) / 2e-6, 3);
    expect(here.curvature / ((up.mu - down.mu) / 2e-6)).toBeCloseTo(1, 5);
  });

  test('ternary and reciprocal terms have their stated weights', () => {
    const model = (parameters: string) =>
      new PhaseModel(
        readTdb(
          `${'ABCDE'.replace(/./g, 'ELEMENT $& X 1 0 0 !\n')}PHASE P % 2 1 1 !\nCONST P :A,B,C,D:E,VA: !\n${parameters}`,
        ).database,
        'P',
        [...'ABCDE'],
      );
    const y = [0.1, 0.2, 0.3, 0.4, 0.7, 0.3];
    const excess = (parameter: string) => {
      const phase = model(`PAR ${parameter},, 1000;,, N !`);
      return phase.at(500).value(y) - GAS_CONSTANT * 500 * phase.mixing(y);
    };
    expect(excess('G(P,A,B,C:*;0)')).toBeCloseTo(6, 9);
    expect(excess('G(P,C,A,B:*;1)')).toBeCloseTo(6 * (0.2 + 0.4 / 3), 9);
    expect(excess('G(P,A,B:E,VA;1)')).toBeCloseTo(4.2 * (0.1 - 0.2), 9);
    expect(excess('G(P,A,B:E,VA;2)')).toBeCloseTo(4.2 * (0.7 - 0.3), 9);
    expect(excess('L(P,B,A:E;3)')).toBeCloseTo(14 * (0.1 - 0.2) ** 3, 9);
  });

  test('diffusivities tend to the tracer value of a dilute solute, and follow Darken', () => {
    const alloyWith = (solute: string) =>
      binaryAlloy(materialFrom(database, { elements: ['A', solute], solid: 'FCC_A1', source: '' }));
    const tracer = (factor: number, energy: number) => factor * Math.exp(-energy / (GAS_CONSTANT * 2500));
    expect(alloyWith('B').diffusivity('solid', 2500, 1e-8)! / tracer(2e-5, 110_000)).toBeCloseTo(1, 4);
    expect(alloyWith('C').diffusivity('solid', 2500, 1e-8)! / tracer(3e-5, 80_000)).toBeCloseTo(1, 4);
    const darken = (0.3 * tracer(1e-5, 120_000) + 0.7 * tracer(2e-5, 110_000)) * (1 + 420 / (GAS_CONSTANT * 2500));
    expect(alloyWith('B').diffusivity('solid', 2500, 0.3)! / darken).toBeCloseTo(1, 3);
    expect(alloyWith('B').diffusivity('liquid', 2500, 0.3)).toBeUndefined();
  });
});

describe('a solid and a liquid', () => {
  test('Al–Mg has the liquidus, T0 and slope of a separately written evaluator', () => {
    const alloy = binaryAlloy(library('al-mg'));
    expect([alloy.liquidus(0.18), alloy.solidus(0.119875)]).toEqual(near([841.8, 770], 2));
    expect([alloy.t0(0.18), alloy.slope(770, 0.18)]).toEqual(near([791, -647.4], 1));
    const [{ temperatures, t0 }] = lenses(alloy, [780, 800]);
    expect(t0[temperatures.findIndex((temperature) => temperature > 791)]).toBeCloseTo(0.18, 3);
  });

  test('an ideal lens has its closed form, with k above one', () => {
    const alloy = binaryAlloy(idealMaterial(['AG', 'PD']));
    const [a, b] = [0, 1].map((x) =>
      Math.exp((alloy.curve('liquid', 1500).at(x).g - alloy.curve('solid', 1500).at(x).g) / (GAS_CONSTANT * 1500)),
    );
    const liquid = (1 - a) / (b - a);
    expect(alloy.tieLines(1500)).toEqual([near([b * liquid, liquid], 9)]);
  });

  test('below a eutectic both metastable tie lines are found, and the melt chooses between them', () => {
    const alloy = binaryAlloy(library('ag-cu'));
    const [silver, copper] = alloy.tieLines(1040);
    expect(silver[1]).toBeGreaterThan(copper[1]);
    expect([alloy.tieLine(1040, 0.2), alloy.tieLine(1040, 0.7)]).toEqual([silver, copper]);
    expect(alloy.tieLine(1300, 0.2)).toBeUndefined();
  });

  test.for(ALLOYS)('$id is mirrored when solvent and solute are swapped', ({ material }) => {
    const [own, other] = [material(), swapped(material())].map((each) => binaryAlloy(readMaterial(each)));
    const temperature = own.liquidus(0.08)! - 3;
    expect(other.liquidus(0.92)).toBeCloseTo(temperature + 3, 6);
    expect(other.tieLine(temperature, 0.92)!.map((x) => 1 - x)).toEqual(near(own.tieLine(temperature, 0.08)!, 8));
  });

  test('every library element melts from its last solid, near its handbook temperature where one is listed', () => {
    const handbook: Record<string, number> = {
      AL: 933.5,
      CU: 1357.8,
      FE: 1811,
      NI: 1728,
      SN: 505.1,
      TI: 1941,
      ZN: 692.7,
    };
    for (const element of LIBRARY_ELEMENTS) {
      const elements: [string, string] = [element, element === 'AL' ? 'CU' : 'AL'];
      const melting = binaryAlloy(materialFrom(unaryDatabase(elements), { elements, source: '' })).liquidus(1e-9);
      expect(melting, element).toBeGreaterThan(300);
      if (element in handbook) expect(melting, element).toBeCloseTo(handbook[element], 0);
    }
  });
});

describe('diagrams', () => {
  test('Al–Zn has its reactions, mirrored when the elements are swapped', () => {
    const [own, other] = [library('al-zn'), swapped(library('al-zn'))].map((each) => phaseDiagram(systemOf(each)));
    expect(own.reactions.map(({ kind }) => kind)).toEqual([
      'melting',
      'melting',
      'eutectic',
      'critical',
      'monotectoid',
    ]);
    own.reactions.forEach(({ temperature, reactants }, at) => {
      expect(other.reactions[at].temperature).toBeCloseTo(temperature, 3);
      expect(1 - other.reactions[at].reactants[0].x).toBeCloseTo(reactants[0].x, 4);
    });
    expect(phasesAt(own, 580, 0.3).map(({ x }) => x)).toEqual(near([0.181492, 0.538458], 3));
    expect([phasesAt(own, 980, 0.3), phasesAt(own, 700, 0.1)]).toMatchObject([
      [{ phase: 'LIQUID' }],
      [{ phase: 'FCC_A1' }],
    ]);
  });

  test("the Scheil curve of a dilute alloy is Scheil's equation", () => {
    const material = library('al-si');
    const { points } = scheilCurve(material, 1e-5);
    const k = points[0].solid / points[0].liquid;
    const early = points.filter(({ solidFraction }) => solidFraction < 0.95);
    expect(early.length).toBeGreaterThan(10);
    for (const { liquid, solidFraction } of early)
      expect(liquid / (1e-5 * (1 - solidFraction) ** (k - 1))).toBeCloseTo(1, 2);
  });

  test('a Scheil path through peritectics conserves solute and ends at the eutectic', () => {
    const { points, remainingLiquid } = scheilCurve(library('al-cu'), 0.4);
    expect([...new Set(points.map(({ phase }) => phase))]).toEqual(['EPSILON', 'ETA', 'THETA']);
    const frozen = points
      .slice(1)
      .reduce(
        (sum, point, at) =>
          sum + ((point.solid + points[at].solid) / 2) * (point.solidFraction - points[at].solidFraction),
        0,
      );
    expect(frozen + remainingLiquid * points.at(-1)!.liquid).toBeCloseTo(0.4, 4);
    expect(points.at(-1)!.temperature).toBeCloseTo(821, 0);
  });
});
