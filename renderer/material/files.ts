import { InputError } from '#core/errors.ts';
import { formatBytes } from '#core/language/parameters/units.ts';
import { type DecodeOptions, decodeText } from '#core/language/text/decode.ts';

export async function textOfFile(file: File, mostBytes: number, options?: DecodeOptions): Promise<string> {
  if (file.size <= mostBytes) return decodeText(new Uint8Array(await file.arrayBuffer()), file.name, options);
  throw new InputError(file.name, `The file is over ${formatBytes(mostBytes)}.`, 'Keep only the system that you need.');
}
