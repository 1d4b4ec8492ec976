import { readdirSync } from 'node:fs';
import Papa from 'papaparse';
import { describe, expect, test } from 'vitest';
import { binaryAlloy } from '#core/physics/calphad/alloy.ts';
import { BinaryPhase } from '#core/physics/calphad/binary-phase.ts';
import { checkDatabase, reportPhases } from '#core/physics/calphad/check.ts';
import { materialFrom } from '#core/physics/calphad/compose.ts';
import { phaseDiagram } from '#core/physics/calphad/diagram.ts';
import { PhaseModel } from '#core/physics/calphad/phase-model.ts';
import { remember } from '#core/physics/calphad/remember.ts';
import { BinarySystem } from '#core/physics/calphad/system.ts';
import { PUBLISHED_TDB, publishedTdb, publishedText } from '../../../support/tdb.ts';

type Row = Record<string, string>;
const rowsOf = (name: string) =>
  PUBLISHED_TDB ? Papa.parse<Row>(publishedText(name), { header: true, skipEmptyLines: true }).data : [];
const open = remember((name: string) => publishedTdb(name).database, 20);
const elementsOf = (file: string) => open(file).elements.map(({ name }) => name);
const references = rowsOf('reference-values.csv');

function potentials({ g, mu }: { g: number; mu: number }, x: number, elements: string[]): Record<string, number> {
  return { [`MU(${elements[0]})`]: g - mu * x, [`MU(${elements[1]})`]: g + mu * (1 - x) };
}

function pointValue({ file, phases, T_K, site_fractions_or_conditions: sites, quantity }: Row): number {
  const [database, elements, temperature] = [open(file), elementsOf(file), Number(T_K)];
  const model = new PhaseModel(database, phases, elements);
  const given = sites.split(':').map((part) => Object.fromEntries(part.split(' ').map((pair) => pair.split('='))));
  const y = model.sites.map(({ sublattice, constituent }) => Number(given[sublattice][constituent] ?? 0));
  const gibbs = model.at(temperature).value(y) / model.atoms(y);
  if (quantity === 'GM') return gibbs;
  const curve = (name: string) => new BinaryPhase(database, name, elements).at(temperature);
  if (quantity.startsWith('GM minus')) return gibbs - (2 * curve('FCC_A1').at(0).g + curve('BCC_A2').at(1).g) / 3;
  const x = model.moleFraction(y, 1);
  const state = curve(phases).at(x);
  return quantity.startsWith('dMU') ? -x * state.curvature : potentials(state, x, elements)[quantity];
}

function equilibriumValue({ file, phases, T_K, site_fractions_or_conditions: condition, quantity }: Row): number {
  const elements = elementsOf(file);
  const ofSolute = (element: string, x: number) => (element === elements[1] ? x : 1 - x);
  const [, element, x] = /X\((\w+)\)=(.*)/.exec(condition)!;
  const system = new BinarySystem(open(file), elements, phases === 'all' ? undefined : phases.split(' '));
  const found = system.equilibrium(Number(T_K), ofSolute(element, Number(x)));
  if (quantity === 'GM') return found.gibbs;
  if (quantity.startsWith('MU')) return found.potentials[elements.indexOf(quantity.slice(3, -1))];
  const [, phase, set = '1', of] = /X\((\w+)(?:#(\d))?,(\w+)\)/.exec(quantity)!;
  return ofSolute(of, found.phases.filter((state) => state.phase === phase)[Number(set) - 1].x);
}

function eutectics(file: string, elements: string[], temperatures: [number, number]) {
  const { reactions } = phaseDiagram(new BinarySystem(open(file), elements), { temperatures, steps: 8 });
  return reactions.filter(({ kind }) => kind === 'eutectic');
}

describe.skipIf(!PUBLISHED_TDB)('published databases', () => {
  test('all fourteen open, with errors only where they are known to have them', () => {
    const files = readdirSync(PUBLISHED_TDB).filter((name) => /\.tdb$/i.test(name));
    const faulty = files.filter((name) =>
      checkDatabase(publishedTdb(name)).defects.some((d) => d.severity === 'error'),
    );
    expect(files).toHaveLength(14);
    expect(faulty.sort()).toEqual(['AlMgSi.tdb', 'COST507.tdb']);
  });

  test.for(references.filter(({ kind }) => kind === 'point'))('$file $phases $T_K $quantity', (row) => {
    expect(Math.abs(pointValue(row) - Number(row.value))).toBeLessThanOrEqual(Number(row.tolerance));
  });

  const binary = references.filter(({ kind, file }) => kind === 'equilibrium' && file !== 'COST507.tdb');
  test.for(binary)('$file equilibrium $T_K $quantity', (row) => {
    expect(Math.abs(equilibriumValue(row) - Number(row.value))).toBeLessThanOrEqual(Number(row.tolerance));
  });

  test.for(rowsOf('tie-lines.csv'))('$file $solute tie line at $T_K', (row) => {
    const { file, solvent, solute, solid, liquid } = row;
    const material = materialFrom(open(file), { elements: [solvent, solute], solid, liquid, phases: [], source: '' });
    const expected = [Number(row.x_solid), Number(row.x_liquid)];
    const line = binaryAlloy(material).tieLine(Number(row.T_K), (expected[0] + expected[1]) / 2)!;
    expect(Math.max(...line.map((x, at) => Math.abs(x - expected[at])))).toBeLessThan(5e-6);
  });

  test('eutectics', () => {
    const magnesium = eutectics('Al-Mg_Zhong.tdb', ['AL', 'MG'], [700, 740]);
    expect(magnesium[0].temperature).toBeCloseTo(725.15, 1.7);
    expect(magnesium[0].products.map(({ x }) => x)).toEqual([expect.closeTo(0.16616, 4), expect.closeTo(0.38865, 4)]);
    expect(magnesium.at(-1)!.temperature).toBeCloseTo(711.66, 1.7);
    expect(eutectics('pbsn.tdb', ['PB', 'SN'], [400, 500])[0].temperature).toBeCloseTo(454.56201, 2);
  });

  test('an element with thermal vacancies melts where its relaxed energy meets that of the liquid', () => {
    const system = new BinarySystem(open('alcrni.tdb'), ['NI', 'CR']);
    const [{ kind, temperature }] = phaseDiagram(system, { temperatures: [2170, 2200], steps: 3 }).reactions;
    const [liquid, solid] = system.phases.map((phase) => phase.at(temperature).at(1).g);
    expect([kind, solid]).toEqual(['melting', expect.closeTo(liquid, 1)]);
  });

  test('an undefined function spoils only what needs it', () => {
    expect(checkDatabase(publishedTdb('AlMgSi.tdb')).undefinedFunctions).toHaveLength(9);
    const spoiled = (file: string, elements: string[]) =>
      reportPhases(open(file), elements).filter(({ problem }) => problem?.includes('not defined'));
    expect(spoiled('AlMgSi.tdb', ['AL', 'MG'])).toMatchObject([
      { name: 'FCC_A1', problem: expect.stringMatching(/line 108.*LDF0ALMG, LDF1ALMG, LDF2ALMG/) },
    ]);
    expect(spoiled('COST507.tdb', ['AL', 'TI'])).toEqual([]);
    expect(spoiled('COST507.tdb', ['AL', 'TA', 'TI'])).toMatchObject([{ name: 'BCC_B2' }]);
  });

  test('option F gives the Fe–Ni fcc of iron4cd, ordered or not', () => {
    const [ordered, plain] = ['FCC_4SL', 'FCC_A1'].map(
      (name) => new BinaryPhase(open('iron4cd.TDB'), name, ['FE', 'NI']),
    );
    // The file's five ordering terms, summed by hand over the four sublattices; y is the fraction of nickel on each.
    const ordering = (y: number[], T: number) => {
      const bond = 814 + 3 * T;
      const members = [0, 3 * bond + 6000, 4 * bond, 3 * bond - 6315, 0];
      const mixed = y.map((share) => share * (1 - share));
      let sum = 0;
      for (let bits = 0; bits < 16; bits++) {
        const nickel = y.map((_, at) => (bits >> at) & 1);
        sum +=
          members[nickel.filter(Boolean).length] * y.reduce((p, share, at) => p * (nickel[at] ? share : 1 - share), 1);
      }
      for (const [at, share] of y.entries()) {
        sum += 1200 * mixed[at] + bond * mixed[at] * mixed.slice(at + 1).reduce((a, b) => a + b, 0);
        sum += (8.3145 * T * (share * Math.log(share) + (1 - share) * Math.log(1 - share))) / 4;
      }
      return sum;
    };
    // L1₂ has one free parameter. At 770 K its valley is only a few joules deep; at 1200 K there is none.
    for (const [T, x] of [
      [600, 0.75],
      [770, 0.73],
      [1200, 0.73],
    ]) {
      const gains = Array.from({ length: 4000 }, (_, step) => {
        const minor = ((step + 1) / 4000) * x;
        const major = (4 * x - minor) / 3;
        return major < 1 ? ordering([major, major, major, minor], T) - ordering([x, x, x, x], T) : 0;
      });
      expect(ordered.at(T).at(x).g - plain.at(T).at(x).g).toBeCloseTo(Math.min(...gains), 2);
    }
  });

  test('the solid that is offered is the one that freezes first', () => {
    const solid = (file: string, elements: [string, string]) =>
      materialFrom(open(file), { elements, source: '' }).solid;
    expect(solid('iron4cd.TDB', ['FE', 'C'])).toBe('BCC_A2');
    expect(solid('COST507.tdb', ['AL', 'SN'])).toBe('FCC_A1');
    expect(solid('COST507.tdb', ['MG', 'AL'])).toBe('HCP_A3');
    expect(solid('NI_AL_DUPIN_2001.TDB', ['NI', 'AL'])).toBe('FCC_A1');
  });
});
