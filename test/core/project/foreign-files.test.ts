import { expect, test } from 'vitest';
import { caseOfPreset, presetById } from '#core/project/presets.ts';
import { importMesh } from '#core/numerics/mesh/imported.ts';
import { parseCaseFile } from '#core/project/case-file.ts';
import { prepareCase, withSettings } from '#core/project/case.ts';
import { decodeText } from '#core/language/text/decode.ts';

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const own = (settings) => withSettings(caseOfPreset(presetById('own-rates')), settings);

test.each(['u^1000000000', `${'tanh('.repeat(90)}u${')'.repeat(90)}`])(
  'formula %# does not take exponential time',
  (rate) => expect(prepareCase(own({ 'equations.fields.0.rate': rate })).timeStep).toBeGreaterThan(0),
);

test('equations too large to check at a keystroke are refused', () => {
  const everything = times(12, (index) => `lap(f${index}) + dxy(f${index})`).join('+');
  const settings = own({
    'equations.observables': [],
    'equations.definitions': [{ name: 's', formula: everything }],
    'equations.fields': times(12, (index) => ({
      name: `f${index}`,
      rate: times(20, (n) => `sin(s + ${n})`).join('*'),
    })),
  });
  expect(() => prepareCase(settings)).toThrow(/too large/);
});

test('data that would unpack to more than a case may hold is refused unread', () => {
  const initial = Object.fromEntries(times(5, (index) => [`f${index}`, { data: { cells: [4096, 4096] } }]));
  expect(() => own({ initial })).toThrow(/more samples than a case can hold/);
});

test('a mesh with thousands of triangles at one vertex is refused', () => {
  const rim = times(2002, (index) => `v ${Math.cos(index / 400)} ${Math.sin(index / 400)} 0`);
  const fan = ['v 0 0 0', ...rim, ...times(2001, (index) => `f 1 ${index + 2} ${index + 3}`)].join('\n');
  expect(() => importMesh(Buffer.from(fan), 'fan.obj')).toThrow(/Over 2000 triangles meet/);
});

test('nesting is limited, but brackets in text do not count', () => {
  expect(() => parseCaseFile(Buffer.from('['.repeat(65)), 'a')).toThrow(/nested over 64/);
  const notes = `"${'['.repeat(100)}\\`;
  expect(parseCaseFile(Buffer.from(JSON.stringify(own({ notes }))), 'a').notes).toBe(notes);
});

test('a stray byte costs one character of UTF-8, and a code page is still known', () => {
  expect(decodeText(Buffer.concat([Buffer.from('5 µm, 499 °C '), Buffer.of(0xe9)]))).toBe('5 µm, 499 °C \ufffd');
  expect(decodeText(Buffer.from('5 µm, 499 °C, Müller', 'latin1'))).toBe('5 µm, 499 °C, Müller');
});
