export type Attributes = Record<string, string | undefined>;

/** From the inside of a tag in UTF-8 that was read as Latin-1, byte for byte. */
export function attributesOf(text: string): Attributes {
  const pairs = [...text.matchAll(/\s(\w{1,40})\s*=\s*(?:"([^"]*)"|'([^']*)')/g)];
  const unescaped = (value: string): string => value.replace(/&#(\d{1,4});/g, (_, code) => String.fromCharCode(code));
  return Object.fromEntries(
    pairs.map(([, key, double, single]) => [key, unescaped(Buffer.from(double ?? single, 'latin1').toString())]),
  );
}
