import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { create, type Font } from 'fontkit';
import subsetFont from 'subset-font';
import { type Drawing, type Face, textRunsOf } from '#core/results/figure/display.ts';
import type { FontMetrics } from '#core/results/figure/text.ts';

/** Arimo has the widths of Arial, which journals ask for, and may be embedded freely. */
const FILES: Record<Face, string> = {
  regular: '@expo-google-fonts/arimo/400Regular/Arimo_400Regular.ttf',
  italic: '@expo-google-fonts/arimo/400Regular_Italic/Arimo_400Regular_Italic.ttf',
  bold: '@expo-google-fonts/arimo/700Bold/Arimo_700Bold.ttf',
  symbols: 'dejavu-fonts-ttf/ttf/DejaVuSans.ttf',
};

export function fontPath(face: Face): string {
  return createRequire(import.meta.url).resolve(FILES[face]);
}

const opened: Partial<Record<Face, Font>> = {};
const fontOf = (face: Face): Font => (opened[face] ??= create(readFileSync(fontPath(face))) as Font);

export const FONT_METRICS: FontMetrics = {
  width: (text, face) => fontOf(face).layout(text).advanceWidth / fontOf(face).unitsPerEm,
  covers: (character, face) => fontOf(face).hasGlyphForCodePoint(character.codePointAt(0)!),
};

/** For each face in the drawing, a WOFF file of the letters that it uses. */
export async function webFontsOf({ items }: Drawing): Promise<Map<Face, Uint8Array>> {
  const fonts = new Map<Face, Uint8Array>();
  for (const [face, runs] of Map.groupBy(textRunsOf(items), (run) => run.face)) {
    const letters = runs.map((run) => run.text).join('');
    fonts.set(face, await subsetFont(readFileSync(fontPath(face)), letters, { targetFormat: 'woff' }));
  }
  return fonts;
}
