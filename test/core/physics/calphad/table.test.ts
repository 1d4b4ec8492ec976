import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ALLOYS } from '#core/physics/alloys/index.ts';
import { BinaryPhase } from '#core/physics/calphad/binary-phase.ts';
import { interactionsOf, withInteractions } from '#core/physics/calphad/interactions.ts';
import { readInteractionTable, readTerm, writeInteractionTable } from '#core/physics/calphad/table.ts';

const { database, elements } = ALLOYS[0].material();
const { phases } = database;
const LIQUID = interactionsOf(phases[0]);
const PAIR = [...LIQUID, ...interactionsOf(phases[1])];
const CSV = `phase,order,a,b,c
LIQUID,0,-9019,4.794,0
LIQUID,1,-1093,1.412,0
LIQUID,2,494,,
FCC_A1,0,1593,2.149,0
FCC_A1,1,1014,-0.66,0
FCC_A1,2,-673,0,0
`;

test.for<[string, string]>([
  ['CSV', CSV],
  ['a spreadsheet', CSV.replaceAll(',', '\t').replaceAll('\n', '\r\n')],
  ['semicolons with decimal commas', CSV.replaceAll(',', ';').replaceAll('.', ',')],
  ['quoted decimal commas', CSV.replace(/(-?\d)\.(\d+)/g, '"$1,$2"')],
  ['lower case with a Unicode minus', CSV.toLowerCase().replaceAll('-', '−')],
  ['a title and empty rows', `\ufeffTable 1: Al-Mg, 2005\n\n${CSV.replaceAll('\n', '\n,,,,\n')}`],
  ['units in the heading', CSV.replace('a,b,c', 'a (J/mol),b [J/(mol K)],c')],
  ['a row of dashes for units', CSV.replace('\n', '\n,-,-,-,-\n')],
  ['a Markdown fence', `\`\`\`csv\n${CSV}\`\`\`\n`],
  ['no heading', CSV.slice(CSV.indexOf('\n'))],
  ['merged cells', CSV.replace(/^\w+(?=,[12])/gm, '')],
  ['blanks between cells', CSV.replaceAll(',', '  ')],
  [
    'formulas in rows',
    'Liquid; ⁰L; −9019 + 4.794T\n;L1;−1093 + 1.412 T\n;L2;494\nfcc;L0;1593+2.149*T\n;L1;1014 − 0.660T\n;L2;-673',
  ],
  [
    'formulas in columns',
    'Phase\tL0\tL1\tL2\nliquid\t−9019 + 4.794T\t−1093 + 1.412T\t494\nfcc\t1593 + 2.149T\t1014 − 0.660T\t−673',
  ],
])('reads %s', ([, text]) => {
  expect(readInteractionTable(text, { phases })).toEqual(PAIR);
});

test('bare numbers go to the chosen phase, and the other convention changes odd signs', () => {
  const text = '-9019\t4.794\n1093\t-1.412\n494\t';
  expect(readInteractionTable(text, { phases, phase: 'LIQUID', reversed: true })).toEqual(LIQUID);
});

test.for<[string, RegExp]>([
  ['phase\torder\ta\nliquid\t0\t-9,019', /line 2: "9,019" could mean 9.019 or 9019/],
  ['phase,order,a,b\nliquid,0,-9019,4,794', /line 2: "794" belongs to no column/],
  ['phase,order,a,d\nliquid,0,1,2', /column "d" is not known/],
  ['phase,order,a\nbcc,0,1', /"bcc" does not name one phase/],
  ['phase,order,a\nliquid,0,abc', /"abc" is not a number/],
  ['phase,order,a\nliquid,99,1', /not an order/],
  ['phase,order,a\ngamma,0,1', /where in GAMMA/],
  ['phase;constituents;order;a\nliquid;MG,AL;1;5', /sign of this odd term is ambiguous/],
  ['phase,order,a\nliquid,0,1\nliquid,0,2', /given twice/],
  ['phase,order,formula\nliquid,0,2*NOWHERE', /NOWHERE is not defined/],
  ['phase,order,a\n', /no terms/],
  ['1\n'.repeat(2000), /over 1000 rows/],
])('refuses %#', ([text, message]) => {
  expect(() => withInteractions(database, elements, readInteractionTable(text, { phases }))).toThrow(message);
});

test('a term is read as papers print it', () => {
  expect(readTerm('46 800 − 90.8 T + 10 T ln T', '')).toEqual([46800, -90.8, 10]);
  expect(readTerm('1,5×10³ − T', '')).toEqual([1500, -1, 0]);
  expect(readTerm('2e-3*T**2', '')).toBe('0.002*T**2');
});

test.for(ALLOYS)('the table of $id survives being written and read', ({ material }) => {
  const own = material().database.phases;
  const rows = [...own.flatMap(interactionsOf), { ...interactionsOf(own[0])[0], order: 7, value: '-0.002*T**2' }];
  expect(readInteractionTable(writeInteractionTable(rows), { phases: own })).toEqual(rows);
});

test.for(['table-reference.csv', 'table-spaced-thousands.txt', 'table-kj-in-title.csv'])('%s', (name) => {
  const rows = readInteractionTable(readFileSync(join(import.meta.dirname, '../../../fixtures/tables', name), 'utf8'), {
    phases,
  });
  const liquid = new BinaryPhase(withInteractions(database, elements, rows), 'LIQUID', elements);
  expect(liquid.at(800).at(0.3).g).toBeCloseTo(-35017.391, 3);
});

function read(text: string) {
  const warnings: string[] = [];
  const warn = ({ place, cause }) => warnings.push(`${place}: ${cause}`);
  const rows = readInteractionTable(text, { phases, phase: 'LIQUID', warn });
  return { values: rows.map(({ value }) => value), warnings };
}

test.for([
  'LIQUID 0 -12\u2009500 8.566\nLIQUID 1 1\u202f894 -3',
  'LIQUID  0  -12\u00a0500  8.566\nLIQUID  1  1\u00a0894  -3',
  'phase order a b\nLIQUID 0 -12 500 8.566\nLIQUID 1 1 894 -3',
  'LIQUID\t0\t-12 500\t8.566\nLIQUID\t1\t1 894\t-3',
  "LIQUID 0 -12'500 8.566\nLIQUID 1 1’894 -3",
  "L0;-12'500 + 8.566T\nL1;1’894 - 3T",
  'LIQUID 0 -12,500 8.566\nLIQUID 1 1,894 -3.0',
  'LIQUID,0,"-12,500.0",8.566\nLIQUID,1,"1,894",-3',
  'LIQUID;0;-12.500;8,566\nLIQUID;1;1.894;-3,0',
  'Table 2. Terms (kJ mol⁻¹)\nLIQUID;0;-12,5;0,008566\nLIQUID;1;1,894;-0,003',
  '# all in kJ\nLIQUID 0 -12.5 0.008566\nLIQUID 1 1.894 -0.003',
  'Параметры, кДж/моль\norder;a;b\n0;-12,5;0,008566\n1;1,894;-0,003',
  'order,a (kJ/mol),b [J/(mol K)]\n0,-12.5,8.566\n1,1.894,-3',
  'order a (kJ/mol) b (J/mol K)\n0 -12.500 8.566\n1 1.894 -3',
  'order,a_kJ_mol,b_J_molK\n0,-12.5,8.566\n1,1.894,-3',
  'order,a,b\n,kJ/mol,J/(mol K)\n0,-12.5,8.566\n1,1.894,-3',
  'order,a,b,unit\n0,-12.5,0.008566,kJ/mol\n1,1894,-3,J/mol',
  'LIQUID 0 -12.5 kJ/mol 8.566 J/mol/K\nLIQUID 1 1.894kJ -3 J/K',
  'order;formula\n0;-12.5 + 0.008566T kJ/mol\n1;1894 - 3T J/mol',
  'After K.J. Smith and KJ Lee, J. Phase Equilib., Cal. Tech\norder,a,b\n0,-12500,8.566\n1,1894,-3',
])('thousands and units in %j', (text) => {
  expect(read(text).values).toEqual([
    [-12500, 8.566, 0],
    [1894, -3, 0],
  ]);
});

test('calories are converted, also in a formula, and the user is told', () => {
  expect(read('Terms in cal/mol\norder;formula\n0;-1000 + 2T\n1;T**2')).toEqual({
    values: [[-4184, 8.368, 0], '4.184*(T**2)'],
    warnings: ['table, line 1: Values in cal/mol are multiplied by 4.184, to give J/mol.'],
  });
  expect(read('At 10^5 Pa; values in cal.\norder,a\n0,-1000').values).toEqual([[-4184, 0, 0]]);
  expect(read('order,a / kcal mol-1\n0,-2').values).toEqual([[-8368, 0, 0]]);
});

test('a unit that is likely but not stated is a warning', () => {
  expect(read('0,-12.5,0.0085').warnings).toEqual([expect.stringContaining('all are under 100')]);
  expect(read('order,a\n0,-3000\nall in kJ').warnings).toEqual([
    expect.stringContaining('line 3: This remark names kJ'),
  ]);
  expect(read('order,a (K)\n0,-3000').warnings).toEqual([expect.stringContaining('"a (K)" names no unit')]);
  expect(read('a,note\n-3000,was in cal').warnings).toEqual([expect.stringContaining('line 2: This remark names cal')]);
});

test('numbers that only look like groups stay apart where the table shows it', () => {
  expect(read('LIQUID 0 -19019 4.794\nLIQUID 1 500 120\nLIQUID 2 494').values.slice(1)).toEqual([
    [500, 120, 0],
    [494, 0, 0],
  ]);
  expect(read('order,a,b\n0,500,120')).toEqual({
    values: [[500, 120, 0]],
    warnings: [expect.stringContaining('separate cells')],
  });
});

test.for<[string, RegExp]>([
  ['LIQUID 0 -12 500 8.566\nLIQUID 1 1 894 -3', /line 1: "-12 500" could be one number or separate cells/],
  ['phase,order,a,b,c\nLIQUID,0,-12,000,8.566', /line 2: "-12,000" could be one number/],
  ['LIQUID,0,-12,500,8.566', /"-12,500" could be one number/],
  ['LIQUID\t0\t-12.000\t8', /"12.000" could mean 12.000 or 12000/],
  ['LIQUID;0;-12,000;8', /"12,000" could mean 12.000 or 12000/],
  ['L0\t-12.000 + 8T', /"12.000" could mean/],
  ['LIQUID 0 - 12000', /"-" could be a cell of its own/],
  ['LIQUID -9019 +4.794T', /"\+4.794T" could be a cell of its own/],
  ['order,a (kJ/mol),b\n0,-12.5,8.566', /line 2: Some values are in kJ\/mol, but one here has no unit/],
  ['0,-12.5 kJ/mol\n1,1.894', /line 2: Some values are in kJ/],
  ['"a in kJ/mol, b in J/mol/K"\norder,a,b\n0,-12.5,8.566', /could be in kJ\/mol or in J\/mol/],
  ['In kJ/mol\norder,a (J/mol)\n0,-12.5', /line 1: The title says kJ\/mol/],
  ['order,a (eV/atom)\n0,-0.12', /line 1: "eV\/atom" cannot be turned into J\/mol/],
  ['order,a (J/g)\n0,-120', /"J\/g" cannot be turned/],
  ['order,a,b (×10⁻³)\n0,-12000,8566', /cannot be turned/],
  ['order,a (kJ/kmol)\n0,-12000', /cannot be turned/],
  ['converted from cal/mol\norder,a\n0,-12000', /"from cal" leaves open/],
  ['12 500 8.5 1', /"12 500" could be one number/],
  ['order,a,unit\n0,-12,BTU', /unit "BTU" is not known/],
])('does not guess at %j', ([text, message]) => {
  expect(() => read(text)).toThrow(message);
});
