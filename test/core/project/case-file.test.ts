import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { caseOfPreset, presetById } from '#core/project/presets.ts';
import { describeProblem } from '#core/errors.ts';
import { parseCaseFile } from '#core/project/case-file.ts';
import { parseJson } from '#core/language/text/json.ts';

const CASE = { ...caseOfPreset(presetById('pfhub-1a')), notes: 'See https://example.org /* and */ [1,]' };
const TEXT = JSON.stringify(CASE, undefined, 2);

function open(text: string | Buffer) {
  const warnings: string[] = [];
  const settings = parseCaseFile(Buffer.from(text), 'a.json', (doubt) => warnings.push(describeProblem(doubt)));
  return { settings, warnings };
}

test('comments and trailing commas change nothing', () => {
  const comment = `a 5" mould ${'['.repeat(70)}`;
  const text = `// ${comment}\r/* ${comment} */${TEXT.replace(/\n *[}\]]/g, ', // last$&')} // end`;
  expect(open(text)).toEqual({ settings: CASE, warnings: [] });
});

test('plain JSON means what it means to JSON.parse', () => {
  const same = (text: string) =>
    void expect(JSON.stringify(parseJson(text, ''))).toBe(JSON.stringify(JSON.parse(text)));
  fc.assert(fc.property(fc.json({ stringUnit: 'binary' }), same), { seed: 1, numRuns: 300 });
  same('{"b": 1, "__proto__": {"a": -0.0e1}, "b": {"c": "\\/\\ud800\u2028"}}');
});

test('of a repeated key the last holds, with a warning', () => {
  const { settings, warnings } = open(TEXT.replace('{', '{\n"title": "First",').replace('"time": {', '$&"end": 7,\n'));
  const line = TEXT.split('\n').indexOf('  "time": {') + 2;
  expect(settings).toEqual(CASE);
  expect(warnings).toEqual([
    expect.stringMatching(/^a.json: title: It is given twice, on lines 2 and \d+; only the last is used/),
    expect.stringContaining(`a.json: time.end: It is given twice, on lines ${line} and `),
  ]);
});

test('repeats are named by their path, and only so many are listed', () => {
  const places: string[] = [];
  parseJson(`{"seeds": [{"a": 1}${', {"a": 1, "\\u0061": 2}'.repeat(500)}]}`, 'f', ({ place }) => places.push(place));
  expect([places[0], places.length]).toEqual(['f: seeds[1].a', 11]);
});

test.for<[string, RegExp]>([
  ['{\n  /* one */ "a": 1 "b": 2\n}', /a comma is missing \(line 2 column 20\)/],
  ['{\n"a": [1,,2]}', /a value is missing \(line 2 column 9\)/],
  ["{'a': 1}", /"'a'" is not expected \(line 1 column 2\).*double quotes/],
  ['{"a": 1} /* open', /never closed/],
  ['// nothing', /a value is missing/],
  [`/* " */${'['.repeat(65)}`, /nested over 64/],
  [`// "\n[${'0,'.repeat(1e6)}]`, /over 1000000 values/],
])('refuses %#', ([text, message]) => {
  expect(() => open(text)).toThrow(message);
});

test('letters in a code page are never taken on trust, but units are', () => {
  const titled = (title: string) => open(Buffer.from(JSON.stringify({ ...CASE, title }), 'latin1'));
  // "Сплав" in Windows-1251, and "合金" in GBK.
  for (const title of ['\xd1\xef\xeb\xe0\xe2', '\xba\xcf\xbd\xf0']) {
    expect(titled(title).warnings).toEqual([expect.stringMatching(/line 1: The file is not in UTF-8.*save/)]);
  }
  expect(titled('5 µm, 499 °C')).toMatchObject({ settings: { title: '5 µm, 499 °C' }, warnings: [] });
  expect(open(JSON.stringify({ ...CASE, title: 'Сплав 合金' })).warnings).toEqual([]);
});

test('the command line warns of a repeated key, and goes on', () => {
  const cwd = mkdtempSync(join(tmpdir(), 'liquidus-case-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  writeFileSync(join(cwd, 'a.json'), TEXT.replace('{', '{ "title": "First", // mine'));
  const main = join(import.meta.dirname, '../../../electron/headless/main.ts');
  const args = [main, 'check', 'a.json', '--set', 'domain.cells=[200,200,]', '--json'];
  const { status, stderr } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });
  expect([status, stderr]).toEqual([0, expect.stringContaining('warning: a.json: title: It is given twice')]);
});
