import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { INVENTED_TDB } from '../../../support/tdb.ts';

const MAIN = join(import.meta.dirname, '../../../../electron/headless/main.ts');
const folder = mkdtempSync(join(tmpdir(), 'liquidus-thermo-'));
afterAll(() => rmSync(folder, { recursive: true }));
writeFileSync(join(folder, 'own.tdb'), INVENTED_TDB.replace('-750.25', '+NOWHERE'));

function thermo(line: string) {
  const args = [MAIN, 'thermo', ...line.split(' '), '--json'];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8' });
  return { status, value: JSON.parse(stdout), stderr };
}

test('an extracted file gives the tie line of its source, mirrored when the elements are swapped', () => {
  expect(thermo('extract al-mg --out al-mg.tdb').status).toBe(0);
  const { value } = thermo('tie-lines al-mg.tdb --elements mg,al --phases FCC_A1,LIQUID --temperature 770');
  expect(value).toEqual({ tieLines: [[expect.closeTo(1 - 0.119875, 5), expect.closeTo(1 - 0.298098, 5)]] });
});

test('a Gibbs energy is per mole of atoms', () => {
  const { value } = thermo('gibbs al-mg --phase FCC_A1 --temperature 770 --x 0.18');
  expect(value).toEqual({ gibbs: expect.closeTo(-31350.09, 1) });
});

test('a spoiled phase is bad input, and the check still offers the others', () => {
  const refused = thermo('gibbs own.tdb --elements A,B --phase LIQUID --temperature 900 --x 0.5');
  expect(refused).toMatchObject({ status: 2, stderr: expect.stringMatching(/own.tdb, line 18.*NOWHERE/) });
  const { status, value } = thermo('check own.tdb --elements A,B');
  expect([status, value.undefinedFunctions]).toEqual([0, ['NOWHERE']]);
  expect(value.phases.filter(({ usable }) => usable)).toHaveLength(3);
});

test('two library elements and a table give a diagram', () => {
  writeFileSync(join(folder, 'terms.csv'), 'phase;L0;L1\nliquid;5125+1,46424T;293,82\nbct;17117,78-11,8066T\n');
  const { value } = thermo('diagram unaries --elements PB,SN --table terms.csv --from 400 --to 620');
  expect(value.reactions.map(({ kind }) => kind)).toEqual(expect.arrayContaining(['melting', 'eutectic']));
});
