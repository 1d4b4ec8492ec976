import { strToU8, zlibSync } from 'fflate';
import { bytesOf } from '#core/language/text/bytes.ts';
import { joinBytes, type Variables } from './arrays.ts';

const TYPE = { int8: 1, int32: 5, uint32: 6, single: 7, double: 9, matrix: 14, compressed: 15, utf16: 17 };
const CLASS = { struct: 2, char: 4, double: 6, single: 7, int32: 12 };
const NAME_BYTES = 64;
const HEADER_TEXT = 116;

const tag = (type: number, length: number): Uint8Array => bytesOf(Uint32Array.of(type, length));

function element(type: number, data: ArrayBufferView): Uint8Array[] {
  return [tag(type, data.byteLength), bytesOf(data), new Uint8Array(-data.byteLength & 7)];
}

/** Letters, digits and underscores, starting with a letter, and unlike every name before it. */
function identifiers(variables: Variables): string[] {
  const names: string[] = [];
  for (const given of Object.keys(variables)) {
    let name = given
      .replace(/\W/g, '_')
      .replace(/^(?![A-Za-z])/, 'v')
      .slice(0, 56);
    if (names.includes(name)) name += `_${names.length}`;
    names.push(name);
  }
  return names;
}

function contentOf(value: Variables[string]): { kind: number; size: number[]; parts: Uint8Array[] } {
  if (typeof value === 'string') {
    // Readers disagree on the length of characters beyond 16 bits.
    const text = value.replace(/[\u{10000}-\u{10ffff}]/gu, '\ufffd');
    const units = Uint16Array.from({ length: text.length }, (_, index) => text.charCodeAt(index));
    return { kind: CLASS.char, size: [1, units.length], parts: element(TYPE.utf16, units) };
  }
  if ('members' in value) {
    const names = identifiers(value.members).map((name) => name.padEnd(NAME_BYTES, '\0'));
    // MATLAB expects the length of the names in the short form of an element.
    const nameLength = tag((4 << 16) | TYPE.int32, NAME_BYTES);
    const members = Object.values(value.members).map((member) => matrix('', member));
    return {
      kind: CLASS.struct,
      size: [1, 1],
      parts: [nameLength, ...element(TYPE.int8, strToU8(names.join(''))), ...members],
    };
  }
  const precision =
    value.values instanceof Float32Array ? 'single' : value.values instanceof Int32Array ? 'int32' : 'double';
  const size = [...value.shape.toReversed(), 1, 1].slice(0, Math.max(2, value.shape.length));
  return { kind: CLASS[precision], size, parts: element(TYPE[precision], value.values) };
}

function matrix(name: string, value: Variables[string]): Uint8Array {
  const { kind, size, parts } = contentOf(value);
  const body = [
    ...element(TYPE.uint32, Uint32Array.of(kind, 0)),
    ...element(TYPE.int32, Int32Array.from(size)),
    ...element(TYPE.int8, strToU8(name)),
    ...parts,
  ];
  const length = body.reduce((sum, part) => sum + part.length, 0);
  return joinBytes([tag(TYPE.matrix, length), ...body]);
}

/** A compressed Level 5 MAT-file, as `save -v7` writes. Its first index varies fastest: shapes are reversed. */
export function matOf(variables: Variables): Uint8Array {
  const header = strToU8('MATLAB 5.0 MAT-file, written by Liquidus'.padEnd(HEADER_TEXT));
  const names = identifiers(variables);
  const elements = Object.values(variables).flatMap((value, index) => {
    const packed = zlibSync(matrix(names[index], value), { level: 1 });
    return [tag(TYPE.compressed, packed.length), packed];
  });
  return joinBytes([header, new Uint8Array(8), Uint8Array.of(0, 1), strToU8('IM'), ...elements]);
}
