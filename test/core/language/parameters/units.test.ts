import { expect, test } from 'vitest';
import { formatQuantity, parseQuantity } from '#core/language/parameters/units.ts';
import { parseNumber } from '#core/language/text/numbers.ts';

test.each([
  ['−9019', -9019],
  ['4,794e0 ', 'ambiguous'],
  ['0,660', 0.66],
  ['1 234,5', 1234.5],
  ['1.234,5', 1234.5],
  ['1,234.5', 1234.5],
  ['1,234,567', 1234567],
  ['1.5×10⁻³', 0.0015],
  ['1.5D-3', 0.0015],
  ['.5', 0.5],
  ['5004.', 5004],
  ['+ 2', 2],
])('reads %s', (text, value) => {
  if (value === 'ambiguous') expect(() => parseNumber(text, 'here')).toThrow(/could mean 4.794 or 4794/);
  else expect(parseNumber(text, 'here')).toBe(value);
});

test.each(['', 'abc', '1.2.3', '1,2,3', '1e999', '0x10', '12 34'])('refuses "%s"', (text) => {
  expect(() => parseNumber(text, 'here')).toThrow(/^here: .* is not a number/);
});

test.each([
  ['5 nm', 'm', 5e-9],
  ['5µm', 'm', 5e-6],
  ['3e-5 cm²/s', 'm²/s', 3e-9],
  ['150 mJ/m2', 'J/m²', 0.15],
  ['0.15 N/m', 'J/m²', 0.15],
  ['11 cm^3/mol', 'm³/mol', 1.1e-5],
  ['18 %', '', 0.18],
  ['60 K/min', 'K/s', 1],
])('converts %s', (text, unit, value) => {
  expect(parseQuantity(text, { unit }, 'here')).toBe(value);
});

test('gives Celsius its offset only on a temperature scale', () => {
  expect(parseQuantity('496,85 °C', { unit: 'K', absolute: true }, 'here')).toBe(770);
  expect(parseQuantity('10 °C', { unit: 'K' }, 'here')).toBe(10);
});

test('refuses a unit of another dimension', () => {
  expect(() => parseQuantity('5 s', { unit: 'm' }, 'width')).toThrow('width: "s" cannot be converted to m.');
});

test('writes a quantity in a unit that suits its size', () => {
  expect(formatQuantity(1.13134e-6, 'm')).toBe('1.131 µm');
  expect(formatQuantity(Math.PI / 4, 'rad')).toBe('45°');
});
