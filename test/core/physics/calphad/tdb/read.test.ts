import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ALLOYS } from '#core/physics/alloys/index.ts';
import { BinaryPhase } from '#core/physics/calphad/binary-phase.ts';
import { checkDatabase, reportPhases } from '#core/physics/calphad/check.ts';
import type { Database } from '#core/physics/calphad/database.ts';
import { withInteractions } from '#core/physics/calphad/interactions.ts';
import { readMaterial } from '#core/physics/calphad/material.ts';
import { BinarySystem } from '#core/physics/calphad/system.ts';
import { TDB_LIMITS } from '#core/physics/calphad/tdb/commands.ts';
import { readTdb } from '#core/physics/calphad/tdb/read.ts';
import { writeTdb } from '#core/physics/calphad/tdb/write.ts';
import { InputError, problemOf } from '#core/errors.ts';
import { decodeText } from '#core/language/text/decode.ts';
import { INVENTED_TDB } from '../../../../support/tdb.ts';

const PAIR = ['A', 'B'];
const energies = (database: Database, elements = PAIR, temperature = 950, x = 0.3) =>
  database.phases.map(({ name }) => new BinaryPhase(database, name, elements).at(temperature).at(x).g);
const clean = energies(readTdb(INVENTED_TDB).database);
const utf16 = (text: string) => Buffer.from(text, 'utf16le');
const spoiled = (text: string) =>
  Object.fromEntries(
    reportPhases(readTdb(text).database, PAIR).flatMap(({ name, problem }) => (problem ? [[name, problem]] : [])),
  );

describe('a file gives the clean result when saved', () => {
  test.for<[string, (text: string) => string | Uint8Array]>([
    ['with a byte-order mark', (text) => `\ufeff${text}`],
    ['as UTF-16', (text) => utf16(`\ufeff${text}`)],
    ['as big-endian UTF-16 with no mark', (text) => utf16(text).swap16()],
    ['as Windows-1252', (text) => Buffer.from(text, 'latin1')],
    ['with CRLF', (text) => text.replaceAll('\n', '\r\n')],
    ['with CR', (text) => text.replaceAll('\n', '\r')],
    ['in lower case', (text) => text.toLowerCase()],
    ['with decimal commas', (text) => text.replace(/(\d)\.(\d)/g, '$1,$2')],
    ['with Unicode minus signs and hard spaces', (text) => text.replaceAll('-', '−').replaceAll(' ', '\u00a0')],
    ['with empty lines', (text) => text.replaceAll('\n', '\n\n \t\n')],
    ['under a title', (text) => `Phase data for A-B (2024)\n${text}`],
    [
      'with short keywords and default limits',
      (text) => text.replace(/PARAMETER (\S+) 298.15/g, 'PAR $1,,').replaceAll('; 3000 N', ';,, N'),
    ],
    ['with no lower limits', (text) => text.replaceAll(' 298.15 ', ' ')],
    [
      'with its commands in reverse',
      (text) =>
        text
          .split(/(?<=!\n)/)
          .reverse()
          .join(''),
    ],
    ['with pairs out of alphabetical order', (text) => text.replaceAll(',A,B', ',B,A')],
    ['with a forgotten "!"', (text) => text.replace('-3000+1.5*T; 3000 N !', '-3000+1.5*T; 3000 N')],
  ])('%s', ([, save]) => {
    const saved = save(INVENTED_TDB);
    const { database } = readTdb(decodeText(typeof saved === 'string' ? Buffer.from(saved) : saved));
    expect(energies(database).sort()).toEqual(clean.toSorted().map((value) => expect.closeTo(value, 7)));
  });
});

describe('a defect spoils only the phases that need it, and names its line', () => {
  test.for<[string, string, string, RegExp]>([
    ['an undefined function', '-750.25', '+NOWHERE#', /line 18.*NOWHERE is not defined/],
    ['a broken formula', '-750.25', '-750*(T', /line 18.*never closed/],
    ['an unknown function', '-750.25', 'SIN(T)', /line 18.*SIN/],
    ['a misspelt keyword', 'PARAMETER G(LIQUID,A,B;1)', 'PARAMTER G(LIQUID,A,B;1)', /line 18/],
    ['a misspelt constituent', 'G(LIQUID,A,B;1)', 'G(LIQUID,A,BB;1)', /line 18.*"BB"/],
    ['a broken name', 'G(LIQUID,A,B;1)', 'G(LIQUID,A,B;X)', /line 18/],
    ['a wrong count of sublattices', 'G(LIQUID,A,B;1)', 'G(LIQUID,A,B:VA;1)', /line 18.*2 sublattices/],
    ['falling limits', '-750.25; 3000', '-750.25; 200', /line 18.*do not rise/],
    ['a value that is not finite', '-750.25', 'LN(-T)', /no finite value/],
    ['a two-state liquid', 'G(LIQUID,A,B;1)', 'GD(LIQUID,A;0)', /line 18.*GD are not modelled/],
    ['an ionic liquid', 'PHASE LIQUID:L', 'PHASE LIQUID:Y', /line 12.*ionic liquid/],
    ['a circle of functions', '-750.25; 3000 N !', 'F; 3000 N !\nFUN F 1 +G; 9 N !\nFUN G 1 +F; 9 N !', /F → G → F/],
    ['deep brackets', '-750.25', `${'('.repeat(5000)}1${')'.repeat(5000)}`, /nested over 100/],
  ])('%s', ([, from, to, message]) => {
    expect(spoiled(INVENTED_TDB.replace(from, to))).toEqual({ LIQUID: expect.stringMatching(message) });
  });

  test('a long chain of functions, in either order', () => {
    const chain = Array.from(
      { length: 3000 },
      (_, at) => `FUNCTION F${at} 1 +${at < 2999 ? `F${at + 1}` : 1}; 9 N !\n`,
    );
    for (const lines of [chain, chain.toReversed()]) {
      const text = INVENTED_TDB.replace('-750.25', 'F0') + lines.join('');
      expect(spoiled(text)).toEqual({ LIQUID: expect.stringContaining('over 100 deep') });
      expect(checkDatabase(readTdb(text)).defects[0].message).toContain('over 100 deep');
    }
  });

  test('what is left out or taken as zero is reported', () => {
    const extra = 'PAR G(LIQUID,B,A;0),, 5;,, N !\nPAR G(NOPHASE,A;0),, 5;,, N !\nPAR G(A2B,B:B;0),, 5;,, N !';
    const file = readTdb(INVENTED_TDB.replace(/PARAMETER G\(LIQUID,C;0.*/, '') + extra);
    expect(checkDatabase(file).defects.map(({ message }) => message)).toEqual([
      expect.stringContaining('given again with a different value'),
      expect.stringContaining('NOPHASE is not declared'),
      expect.stringContaining('is not used'),
    ]);
    expect(energies(file.database)).toEqual(clean);
    expect(reportPhases(file.database, ['A', 'C'])[0].warnings[0]).toContain('No Gibbs energy is given for C');
  });
});

test('files that are too large, empty or not text are refused', () => {
  expect(() => readTdb(' '.repeat(TDB_LIMITS.bytes + 1))).toThrow(/over 8 MB/);
  expect(() => readTdb('X !\n'.repeat(TDB_LIMITS.commands + 1))).toThrow(/commands/);
  expect(() => readTdb('')).toThrow(/not a TDB file/);
  expect(() => decodeText(Uint8Array.of(80, 75, 3, 4, 0, 7, 9, 9, 9))).toThrow(InputError);
});

test('writing and reading gives the same energies', () => {
  const size = fc.double({ min: -1e4, max: 1e4, noNaN: true });
  const terms = fc.array(fc.tuple(size, size, size), { minLength: 1, maxLength: 6 });
  const systems = [
    ...ALLOYS.map((alloy) => alloy.material()),
    { database: readTdb(INVENTED_TDB).database, elements: PAIR },
  ];
  const state = fc.tuple(fc.integer({ min: 200, max: 3500 }), fc.double({ min: 0, max: 1, noNaN: true }));
  const property = fc.property(fc.constantFrom(...systems), terms, state, ({ database, elements }, values, [T, x]) => {
    const constituents = elements.toSorted().join();
    const changed = withInteractions(
      database,
      elements,
      values.map((value, order) => ({ phase: 'LIQUID', constituents, order, value })),
    );
    const text = writeTdb(changed, 'Title\nPHASE INJECTED % 1 1 !');
    const file = readTdb(text);
    expect(checkDatabase(file).defects).toEqual([]);
    expect(Math.max(...text.split('\n').map(({ length }) => length))).toBeLessThanOrEqual(78);
    expect(energies(file.database, elements, T, x)).toEqual(energies(changed, elements, T, x));
  });
  fc.assert(property, { seed: 3, numRuns: 60 });
});

test('mutated files give a result or an InputError', () => {
  const originals = [INVENTED_TDB, writeTdb(ALLOYS[0].material().database, '')];
  const insertion = fc.oneof(
    fc.constantFrom(...'!;:,()*$#&%-+.E0 \n', '**', '1E999', 'VA', ' N ', ' Y ', ''),
    fc.string(),
  );
  const edits = fc.array(fc.tuple(fc.nat(9999), fc.nat(12), insertion), { minLength: 1, maxLength: 5 });
  let solved = 0;
  const property = fc.property(fc.constantFrom(...originals), edits, (original, changes) => {
    const text = changes.reduce(
      (now, [at, cut, added]) => now.slice(0, at % now.length) + added + now.slice((at % now.length) + cut),
      original,
    );
    try {
      const file = readTdb(text);
      checkDatabase(file);
      const elements = file.database.elements.slice(0, 2).map(({ name }) => name);
      new BinarySystem(file.database, elements).isotherm(800);
      solved++;
    } catch (error) {
      problemOf(error);
    }
  });
  fc.assert(property, { seed: 5, numRuns: 400 });
  expect(solved).toBeGreaterThan(200);
});

test.for<[string, object, RegExp]>([
  ['an unknown element', { elements: ['AL', 'XX'] }, /^material.elements: .*no element "XX"/],
  ['an unknown phase', { solid: 'BCC' }, /^material.solid: .*Choose from LIQUID/],
  ['a misspelt key', { sollid: 'FCC_A1' }, /sollid/],
  ['a broken database', { database: { elements: [{ name: 'AL' }] } }, /^material.database.elements\[0\].mass/],
])('a material with %s is refused', ([, change, message]) => {
  expect(() => readMaterial({ ...ALLOYS[0].material(), ...change })).toThrow(message);
});
