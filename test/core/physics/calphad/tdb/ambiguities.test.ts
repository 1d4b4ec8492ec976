import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { BinaryPhase } from '#core/physics/calphad/binary-phase.ts';
import { checkDatabase, reportPhases } from '#core/physics/calphad/check.ts';
import { materialFrom } from '#core/physics/calphad/compose.ts';
import type { Database } from '#core/physics/calphad/database.ts';
import { readMaterial } from '#core/physics/calphad/material.ts';
import { PhaseModel } from '#core/physics/calphad/phase-model.ts';
import { readTdb } from '#core/physics/calphad/tdb/read.ts';
import { writeTdb } from '#core/physics/calphad/tdb/write.ts';
import { decodeText } from '#core/language/text/decode.ts';

const fixture = (name: string) =>
  decodeText(readFileSync(join(import.meta.dirname, `../../../../fixtures/databases/${name}.tdb`)), name, {
    keepsNuls: true,
  });
const CU_NI: [string, string] = ['CU', 'NI'];
const gibbs = (database: Database) => new BinaryPhase(database, 'FCC_A1', CU_NI).at(500).at(0.3).g;
const defectsIn = (text: string) =>
  checkDatabase(readTdb(text))
    .defects.map(({ line, message }) => `${line}: ${message}`)
    .join('\n');
const stored = (database: Database, elements: [string, string]) =>
  readMaterial(JSON.parse(JSON.stringify(materialFrom(database, { elements, source: '' })))).database;

/** By hand: −1300 + 0.21 × 8000 + RT (0.3 ln 0.3 + 0.7 ln 0.7), and that with Inden's term for TC = 600 K, β = 0.6. */
const [PLAIN, MAGNETIC] = [-2159.52, -2423.3];
const SOUND = fixture('spare-site-ratio').replace('2 1 1 1', '2 1 1');
const withTerm = (ranges: string) => SOUND.replace('298.15 +8000', ranges);

test.for<[string, number, RegExp]>([
  ['magnetic-shared-code', MAGNETIC, /^$/],
  ['if-condition-false', PLAIN, /^6: FCC_A1 is amended only if .* \(FE\)/],
  ['limit-touches-sign', PLAIN, /^11: 273.00 is read as the lower temperature limit/],
  ['comma-after-limit', PLAIN, /^11: "300,7000" is read as the lower limit 300 and then a term/],
  ['missing-bang-after-info', PLAIN, /^11: This DATABASE_INFORMATION command does not end with "!"/],
  ['viscosity-parameter', PLAIN, /^14: The kind ETA is not known/],
  ['spare-site-ratio', PLAIN, /^7: FCC_A1 has 3 site ratios for 2 sublattices/],
  ['nul-in-references', PLAIN, /^16: This line has NUL bytes/],
])('%s, also once it is in a case and written again', ([name, expected, defect]) => {
  const { database } = readTdb(fixture(name));
  const embedded = stored(database, CU_NI);
  for (const each of [database, embedded, readTdb(writeTdb(embedded, '')).database]) {
    expect(gibbs(each)).toBeCloseTo(expected, 2);
  }
  expect(defectsIn(fixture(name))).toMatch(defect);
});

test.for<[string, string, RegExp]>([
  ['a term with no limit', withTerm('7000+2*T'), /^$/],
  ['a term that could be a limit', withTerm('1000+14*T'), /^11: 1000 is read as a term/],
  [
    'a limit that others state',
    withTerm('200+8000').replace('298.15 -1000', '200 -1000'),
    /^11: 200 is read as the lower/,
  ],
  ['a limit that could be a term', withTerm('450 +8000'), /^11: 450 is read as the lower/],
  ['a decimal comma in a limit', withTerm('298,15 +8000'), /^$/],
  ['a stray decimal comma', withTerm('298.15 +7250+1,5*T'), /^11: A comma between digits/],
  [
    'a "!" missing within a line',
    SOUND.replace('PARAMETER G(FCC_A1,CU,NI', "VERSION_DATE 'May' $&"),
    /^11: This VERSION_DATE/,
  ],
  ['a "!" missing between parameters', SOUND.replace('8000; 6000 N !\n', '8000; 6000 N '), /^11: This PARAMETER/],
  ['a NUL between commands', SOUND.replace('PARAMETER G(FCC_A1,CU,NI', '\0\0$&'), /^11: This line has NUL/],
  [
    'a broken property',
    `${SOUND}PAR VISC(FCC_A1) 1; 9 N !\nPAR V0(FCC_A1,CU:VA) 1 +NONE; 9 N !`,
    /^14: .*\n15: .*NONE/,
  ],
  ['an odd term against the alphabet', `${SOUND}PAR G(FCC_A1,NI,CU:VA;1),, 0;,, N !`, /^14: .*read as CU,NI:VA/],
])('%s', ([, text, defect]) => {
  expect(gibbs(stored(readTdb(text).database, CU_NI))).toBeCloseTo(PLAIN, 2);
  expect(defectsIn(text)).toMatch(defect);
});

test.for<[string, RegExp]>([
  ...['THETA', 'LNTH', 'GD', 'G2', 'NT', 'L1', 'BMAGM'].map((kind): [string, RegExp] => [
    `${SOUND}PAR ${kind}(FCC_A1,CU:VA),, 5;,, N !`,
    new RegExp(`line 14.*kind ${kind} are not modelled`),
  ]),
  [withTerm('298.15 +8,000'), /line 11.*"8,000" could mean 8.000 or 8000/],
  [withTerm('298.15 +80\u000000'), /line 11.*unexpected/],
  [SOUND.replace('% 2 1 1', '% 1 1 1'), /constituents for 1 sublattices/],
  [SOUND.replace('PHASE FCC_A1', '$&:F'), /Option F needs the first four/],
])('the phase is lost, by name: %#', ([text, message]) => {
  expect(() => gibbs(readTdb(text).database)).toThrow(message);
});

test('a padding of NULs does not pass for UTF-16', () => {
  expect(
    gibbs(readTdb(decodeText(Buffer.from(SOUND.padEnd(4096, '\0')), '', { keepsNuls: true })).database),
  ).toBeCloseTo(PLAIN, 2);
});

describe('type definitions', () => {
  const conditioned = (condition: string) =>
    readTdb(fixture('if-condition-false').replace('IF (FE) ', condition)).database;

  test.for<[string, number]>([
    ['IF (NI) ', MAGNETIC],
    ['IF(FE OR NI)', MAGNETIC],
    ['IF (FE AND NI) ', PLAIN],
    ['IF ((CO OR CU) AND NOT FE) ', MAGNETIC],
    ['IF (NOT (CU AND NI)) ', PLAIN],
  ])('%s', ([condition, expected]) => {
    expect(gibbs(stored(conditioned(condition), CU_NI))).toBeCloseTo(expected, 2);
  });

  test.for(['IF (CU OR NI AND FE) ', 'IF (PHASE LIQUID) ', 'IF (CU '])('%s is not guessed at', (condition) => {
    expect(() => gibbs(conditioned(condition))).toThrow(/condition on line 6/);
  });

  const shared = fixture('magnetic-shared-code');

  test('a code that names another phase is applied with a warning, unless it has two meanings', () => {
    const renamed = shared.replace('A_P_D FCC_A1', 'A_P_D HCP_A3');
    expect(() => gibbs(readTdb(renamed).database)).toThrow(/two ways, on lines 5 and 6/);
    const file = readTdb(renamed.replace(/TYPE_DEF G .*BCC.*/, ''));
    expect(gibbs(file.database)).toBeCloseTo(MAGNETIC, 2);
    expect(reportPhases(file.database, CU_NI, file.defects).map(({ warnings }) => warnings)).toEqual([
      [],
      [],
      [expect.stringMatching(/^Line 5: This names HCP_A3, and is applied to FCC_A1 too/)],
    ]);
  });

  test('a phase that is amended twice says so', () => {
    expect(defectsIn(shared.replace('A_P_D BCC_A2', 'A_P_D FCC_A1'))).toMatch(
      /^6: FCC_A1 is amended otherwise on line 5/,
    );
  });
});

describe('options B and F', () => {
  const AL_NI: [string, string] = ['AL', 'NI'];
  const LIQUID =
    'PHASE LIQUID % 1 1 !\nCONST LIQUID :AL,NI: !\nPAR G(LIQUID,AL),, 9000;,, N !\nPAR G(LIQUID,NI),, 9000;,, N !\n';
  const terms = (arrays: string, value: number, order = 0) =>
    arrays
      .split(' ')
      .map((array) => `PAR G(BCC4,${array.replaceAll('A', 'AL').replaceAll('N', 'NI')};${order}),, ${value};,, N !\n`)
      .join('');
  const Y = [0.1, 0.9, 0.35, 0.65, 0.6, 0.4, 0.85, 0.15];
  const energies = (database: Database) => [
    new PhaseModel(database, 'BCC4', AL_NI).at(800).value(Y),
    ...[0.3, 0.5].map((x) => new BinaryPhase(database, 'BCC4', AL_NI).at(800).at(x).g),
  ];

  test.for([
    ['B', '', terms('N:N:A:A', -60000)],
    [
      'B',
      terms('A:N:A:N', -9000) + terms('A,N:*:N:*', 700, 1),
      terms('N:N:A:A', -60000) +
        terms('A:N:A:N A:N:N:A N:A:A:N N:A:N:A', -9000) +
        terms('A,N:*:N:* A,N:*:*:N *:A,N:N:* *:A,N:*:N N:*:A,N:* N:*:*:A,N *:N:A,N:* *:N:*:A,N', 700, 1),
    ],
    [
      'F',
      terms('N:A:N:N', -9000),
      terms('N:N:A:A A:N:A:N A:N:N:A N:A:A:N N:A:N:A', -60000) + terms('A:N:N:N N:A:N:N N:N:A:N N:N:N:A', -9000),
    ],
  ])('option %s equals its permutations written out, also in a case and as TDB (%#)', ([option, short, long]) => {
    const text = fixture('option-b') + LIQUID;
    const { database } = readTdb(text.replaceAll('4:B', `4:${option}`) + short);
    const expected = energies(readTdb(text.replaceAll('4:B', '4') + long).database).map((g) => expect.closeTo(g, 5));
    const embedded = stored(database, AL_NI);
    for (const each of [database, embedded, readTdb(writeTdb(embedded, '')).database])
      expect(energies(each)).toEqual(expected);
  });

  test('a permutation that is given too counts once', () => {
    const text = fixture('option-b') + terms('N:N:A:A', -5);
    expect(energies(readTdb(text).database)).toEqual(energies(readTdb(fixture('option-b')).database));
    expect(defectsIn(text)).toMatch(/^9: .*given again with a different value; the one on line 8/);
  });

  test('a reciprocal term with a direction is refused', () => {
    expect(() => energies(readTdb(fixture('option-b') + terms('A,N:A,N:*:*', 5, 1)).database)).toThrow(
      /line 9.*two ways/,
    );
  });
});
