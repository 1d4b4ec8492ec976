import { describe, expect, test } from 'vitest';
import { ALLOYS } from '#core/physics/alloys/index.ts';
import { binaryAlloy } from '#core/physics/calphad/alloy.ts';
import { systemOf } from '#core/physics/calphad/diagram.ts';
import { rivalOf } from '#core/physics/calphad/rival.ts';
import { scalesOf } from '#core/models/kks/scales.ts';
import { rounded } from '#core/simulation/checks/remedy.ts';
import { prepareCase } from '#core/project/case.ts';
import { judge } from '../../support/advice.ts';
import { presetWith } from '../../support/cases.ts';

const materialOf = (id) => ALLOYS.find((alloy) => alloy.id === id).material();
const findingsOf = (preset, changes) => judge(presetWith(preset, changes)).findings;
const richNickel = (temperature) =>
  presetWith('cu-ni-dendrite', { 'parameters.composition.NI': 0.8, 'parameters.temperature': temperature });

test.each([
  [1.2341, 1, 1.24],
  [1.2349, -1, 1.23],
  [9.999e-9, -1, 9.99e-9],
  [9.991, 1, 10],
  [0.8 * 3, 1, 2.4],
  [-0.12341, -1, -0.124],
])('%d rounded towards %d is %d', (value, side, expected) => {
  expect(rounded(value, side)).toBe(expected);
});

describe('the critical radius of an alloy', () => {
  test('a seed 170 K below the liquidus can run, and the only advice on temperature is to raise it', () => {
    const findings = judge(richNickel(1500)).findings.filter(({ severity }) => severity !== 'note');
    expect(findings).toMatchObject([{ severity: 'warning', cause: expect.stringMatching(/below the solidus/) }]);
  });

  test.each([1669, 1640, 1500])('at %d K it follows from the greatest gain of any solid', (temperature) => {
    const settings = richNickel(temperature);
    const [solid, liquid] = ['solid', 'liquid'].map((phase) =>
      binaryAlloy(settings.material).curve(phase, temperature),
    );
    const { g, mu } = liquid.at(0.8);
    const gains = Array.from({ length: 4000 }, (_, at) => at / 4000).map((x) => g + mu * (x - 0.8) - solid.at(x).g);
    const { interfaceEnergy, molarVolume } = settings.parameters;
    expect((scalesOf(settings).criticalRadius * Math.max(...gains)) / (interfaceEnergy * molarVolume)).toBeCloseTo(
      1,
      3,
    );
  });

  test('the automatic radius is still that of stored cases (a regression value)', () => {
    expect(prepareCase(richNickel(1620)).automatic['solid.radius'] / 1.610849498e-7).toBeCloseTo(1, 8);
  });
});

describe('another phase', () => {
  test.each([
    ['al-si', 0.1, 'DIAMOND_A4', false],
    ['al-si', 0.2, 'DIAMOND_A4', true],
    ['al-cu', 0.02, 'THETA', false],
    ['al-mg', 0.8, 'HCP_A3', true],
    ['ag-cu', 0.1, 'a second FCC_A1', false],
  ])('in %s with %d it is %s, where the whole diagram has it', (id, x0, label, isPrimary) => {
    const rival = rivalOf(materialOf(id), x0);
    expect(rival).toMatchObject({ label, isPrimary });
    const x = isPrimary ? x0 : binaryAlloy(materialOf(id)).tieLine(rival.temperature, x0)[1];
    const phasesAt = (offset) => systemOf(materialOf(id)).equilibrium(rival.temperature + offset, x).phases;
    expect(phasesAt(0.05)).toMatchObject([{ liquid: true }]);
    expect(phasesAt(-0.05)).toContainEqual(expect.objectContaining({ phase: rival.phase }));
  });

  test('Cu–Ni has none', () => {
    expect(rivalOf(materialOf('cu-ni'), 0.5)).toBeUndefined();
  });

  test('a faulty phase that the run does not use stops nothing', () => {
    const material = materialOf('al-si');
    material.database.phases.find(({ name }) => name === 'DIAMOND_A4').parameters[0].value = 'MISSING + 1';
    expect(findingsOf('al-si-dendrite', { material }).filter(({ severity }) => severity === 'error')).toEqual([]);
  });
});

test('the mean composition that seeds are said to leave is that of the initial field', () => {
  const changes = {
    'domain.cells': [96, 64],
    'solid.randomSeeds': 3,
    'solid.radius': 9e-8,
    'domain.walls.y': 'periodic',
  };
  const { findings, grid, initial } = prepareCase(presetWith('bench-kks-2d', changes));
  const [, said] = /has ([\d.]+) at% Mg/.exec(findings.map(({ cause }) => cause).join());
  const cells = Array.from({ length: 96 * 64 }, (_, at) => [(at % 96) + 0.5, Math.floor(at / 96) + 0.5]);
  const sum = cells.reduce(
    (total, [i, j]) => total + initial('composition')(i * grid.spacing[0], j * grid.spacing[0], 0),
    0,
  );
  expect(0.18 - sum / cells.length).toBeGreaterThan(0.02);
  expect(Math.abs(said / 100 - sum / cells.length)).toBeLessThan(0.002);
});

const [FILLS, THIN, WELLS] = [/fills? \d+ % of the domain/, /thinner than its own interface/, /far outside the wells/];

test.each([
  ['al-si-dendrite', { 'parameters.composition.SI': 0.1, 'parameters.temperature': 840 }, /Below 850\.\d+ K.*DIAMOND/],
  ['al-si-dendrite', { 'parameters.composition.SI': 0.14, 'parameters.temperature': 820 }, /first form DIAMOND/],
  ['al-mg-grains', { 'solid.seeds': [{}], 'parameters.temperature': 850 }, /above the liquidus/],
  ['al-mg-directional', { 'solid.seeds': [{ position: [5e-6, 0] }], 'thermal.gradient': 1e7 }, /above the liquidus/],
  ['bench-kks-2d', { 'solid.radius': 2e-6 }, FILLS],
  ['bench-kks-2d', { 'solid.layer': 1e-6 }, FILLS],
  ['thermal-dendrite', { 'domain.cells': [32, 32], 'parameters.interfaceWidth': 5, 'solid.radius': 100 }, FILLS],
  ['isothermal-dilute-dendrite', { 'domain.cells': [6, 6] }, FILLS],
  ['recalescence-front', { 'solid.layer': 0.6 }, FILLS],
  ['energy-stable-dendrite', { 'solid.radius': 0.9 }, FILLS],
  ['growing-sphere', { 'domain.cells': [130] }, FILLS],
  ['four-grains', { 'solid.seeds.0.radius': 100 }, FILLS],
  ['level-set-dendrite', { 'domain.cells': [6, 6] }, FILLS],
  [
    'sphere-dendrite',
    { 'solid.seeds': [{}, { position: [0, 0, -1] }], 'domain.radius': 10, 'solid.radius': 7.8 },
    FILLS,
  ],
  ['snow-crystal-on-cap', { 'solid.radius': 1, 'parameters.heldRim': false, 'parameters.heatCapacity': 1 }, FILLS],
  ['snow-crystal-on-cap', { 'solid.radius': 1e-3 }, THIN],
  ['shrinking-wulff-shape', { 'body.radius': 0.01 }, THIN],
  ['recalescence-front', { 'solid.layer': 0.02 }, THIN],
  ['bench-kks-2d', { 'solid.layer': 4e-9 }, THIN],
  ['sphere-dendrite', { 'solid.radius': 0.5 }, THIN],
  ['energy-stable-dendrite', { 'solid.radius': 0.005 }, THIN],
  ['four-grains', { 'solid.seeds.0.radius': 0.1 }, THIN],
  ['pfhub-1a', { 'parameters.mean': 50, 'parameters.start': 'c0 + 0.02 * random' }, WELLS],
  ['pfhub-1a', { 'parameters.start': '2 + 0.02 * random' }, WELLS],
  ['four-grains', { 'melt.start': '3 * c0 + 1' }, WELLS],
  ['coupled-films', { 'parameters.start2': '3 + random' }, WELLS],
  ['faceted-unmixing-on-sphere', { 'solid.formula': '2 + random' }, WELLS],
])('%s with %j is warned that %s', (preset, changes, cause) => {
  const warning = expect.objectContaining({ severity: 'warning', cause: expect.stringMatching(cause) });
  expect(findingsOf(preset, changes)).toContainEqual(warning);
  expect(findingsOf(preset, {})).not.toContainEqual(warning);
});

test('a value that its setting would refuse is not advised', () => {
  const changes = { 'parameters.interfaceWidth': 1e-9, 'parameters.kineticCoefficient': 1e4 };
  const finding = findingsOf('nickel-dendrite', changes).find(({ place }) => place === 'parameters.interfaceWidth');
  expect(finding.remedy).toMatch(/No allowed value/);
  expect(finding.settings).toBeUndefined();
});
