// Measures text in the figures' font.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { create, type Font } from "fontkitten";
import { DataError } from "../../model/errors.js";
import type { Reporter } from "../../model/reporter.js";
import { listed } from "../../model/wording.js";

/** These share their letter widths, so a figure measured in the first fits in any of them. */
export const FONT_FAMILY = "Arimo, Arial, 'Liberation Sans', Helvetica, sans-serif";

const FACE_NAMES = { regular: "400Regular", italic: "400Regular_Italic", bold: "700Bold" } as const;
export type Face = keyof typeof FACE_NAMES;

// Other programs draw a letter that Arimo lacks in a font of their own; CJK and emoji are the widest.
const UNKNOWN_LETTER_EMS = 1.25;

/** A file of an installed package, wherever npm has put it. */
export function packageFile(path: string): Buffer {
  return readFileSync(createRequire(import.meta.url).resolve(path));
}

export function faceFile(face: Face): Buffer {
  return packageFile(`@expo-google-fonts/arimo/${FACE_NAMES[face]}/Arimo_${FACE_NAMES[face]}.ttf`);
}

export function fontFiles(): Buffer[] {
  return (Object.keys(FACE_NAMES) as Face[]).map(faceFile);
}

const loaded: Partial<Record<Face, Font>> = {};

function fontOf(face: Face): Font {
  loaded[face] ??= create(faceFile(face)) as Font;
  return loaded[face];
}

const advances: Record<Face, Map<string, number>> = {
  regular: new Map(),
  italic: new Map(),
  bold: new Map(),
};

function letterAdvance(letter: string, face: Face): number {
  const [font, code] = [fontOf(face), letter.codePointAt(0) as number];
  const advance = font.hasGlyphForCodePoint(code)
    ? font.glyphForCodePoint(code).advanceWidth / font.unitsPerEm
    : UNKNOWN_LETTER_EMS;
  advances[face].set(letter, advance);
  return advance;
}

/** In ems. Kerning is left out: it tightens text, all but always. */
export function advanceOf(text: string, face: Face): number {
  let ems = 0;
  for (const letter of text) ems += advances[face].get(letter) ?? letterAdvance(letter, face);
  return ems;
}

/** The letter as SVG path data, `size` points tall, with its middle at the origin. */
export function outlineOf(letter: string, size: number): string {
  const font = fontOf("regular");
  const glyph = font.glyphForCodePoint(letter.codePointAt(0) as number);
  const scale = size / font.unitsPerEm;
  return glyph.path
    .translate(-glyph.advanceWidth / 2, -font.capHeight / 2)
    .scale(scale, -scale)
    .toSVG();
}

/** The fonts in a TrueType or OpenType file; none if it is anything else. */
function fontsIn(file: Uint8Array): Font[] {
  try {
    const found = create(Buffer.from(file));
    return (found.isCollection ? found.fonts : [found]).filter((font) => font.type === "TTF");
  } catch {
    return [];
  }
}

/** The fonts in the user's file, if there is one. */
export function fallbackFonts(file: Uint8Array | undefined): Font[] {
  const fonts = file === undefined ? [] : fontsIn(file);
  if (file === undefined || fonts.length > 0) return fonts;
  throw new DataError("--fallback-font needs a TrueType or OpenType file (.ttf, .otf or .ttc)");
}

/** The letters of `text` that neither Arimo nor any of `others` can draw. */
export function lettersLacking(text: string, others: readonly Font[]): string[] {
  const fonts = [fontOf("regular"), ...others];
  return [...new Set(text)].filter(
    (letter) =>
      letter > "~" && !fonts.some((font) => font.hasGlyphForCodePoint(letter.codePointAt(0) as number)),
  );
}

export function warnOfLackingLetters(
  text: string,
  others: readonly Font[],
  format: string,
  reporter: Reporter,
): void {
  const lacking = lettersLacking(text, others);
  if (lacking.length === 0) return;
  reporter.warn(
    `the font has no ${listed(lacking)}, so the ${format} shows boxes for them: ` +
      "name a font that has them with --fallback-font, or write SVG",
  );
}
