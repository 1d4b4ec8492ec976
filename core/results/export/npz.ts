import { strToU8, zipSync } from 'fflate';
import { bytesOf } from '#core/language/text/bytes.ts';
import { joinBytes, type NumericArray, type Variables } from './arrays.ts';

const ALIGNMENT = 64;
const PREAMBLE = [0x93, ...strToU8('NUMPY'), 1, 0];

function npy(type: string, shape: readonly number[], data: ArrayBufferView): Uint8Array {
  const sizes = shape.map((size) => `${size},`).join(' ');
  const dictionary = `{'descr': '${type}', 'fortran_order': False, 'shape': (${sizes})}`;
  const start = PREAMBLE.length + 2;
  const length = Math.ceil((start + dictionary.length + 1) / ALIGNMENT) * ALIGNMENT - start;
  const header = strToU8(`${dictionary.padEnd(length - 1)}\n`);
  return joinBytes([Uint8Array.from(PREAMBLE), bytesOf(Uint16Array.of(length)), header, bytesOf(data)]);
}

function npyOf(value: NumericArray | string): Uint8Array {
  if (typeof value !== 'string') {
    const { shape, values } = value;
    return npy(`<${values instanceof Int32Array ? 'i' : 'f'}${values.BYTES_PER_ELEMENT}`, shape, values);
  }
  const letters = Uint32Array.from([...(value || '\0')].map((letter) => letter.codePointAt(0)!));
  return npy(`<U${letters.length}`, [], letters);
}

function filesOf(variables: Variables, prefix: string): [string, Uint8Array][] {
  return Object.entries(variables).flatMap(([name, value]): [string, Uint8Array][] =>
    typeof value !== 'string' && 'members' in value
      ? filesOf(value.members, `${prefix}${name}_`)
      : [[`${prefix}${name}.npy`, npyOf(value)]],
  );
}

/** As `numpy.savez_compressed` writes it; nothing needs pickle. The members of a group are named `group_member`. */
export function npzOf(variables: Variables): Uint8Array {
  return zipSync(Object.fromEntries(filesOf(variables, '')), { level: 1 });
}
