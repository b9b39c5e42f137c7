// Decodes the encodings that came before Unicode, and tells the two commonest apart.
import { UsageError } from "../../model/errors.js";

export type CodePage = "Windows-1252" | "Mac Roman";

// Bytes 0x80 to 0x9F. Some versions of Node's TextDecoder give Latin-1's control codes for them.
const WINDOWS_1252 = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ";

/** `raw` has a character for each byte, as Latin-1 gives. */
export function decodeCodePage(raw: string, page: CodePage): string {
  if (page === "Mac Roman") return new TextDecoder("macintosh").decode(Buffer.from(raw, "latin1"));
  return raw.replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252[byte.charCodeAt(0) - 0x80]);
}

/** What text seldom has unless it was decoded wrongly. Each is matched at a character outside ASCII. */
const ODDITY = new RegExp(
  `(?=[^\\0-\\x7f])(?:${[
    /\p{Cc}|\p{Co}/u,
    /(?<=\p{Ll})\p{Lu}|(?<=\p{L})\p{Lu}(?=\p{Ll})|\p{Lu}(?=\p{Lu}\p{Ll})/u,
    /\p{Ll}(?=\p{Lu})/u,
    /(?<!\p{L})(?![àµºª])\p{L}(?!\p{L})/u,
    /(?<=\p{L})[^\p{L}\s’´–—…×](?=\p{L})|(?<=\p{L}{2})’(?=\p{Ll}{3})/u,
    /[ƒˆ‰˜¸˛˝ˇ˘˙˚¯∫∂∏◊]|(?<=\w)[¡¿]/u,
  ]
    .map(({ source }) => source)
    .join("|")})`,
  "gu",
);
const PIECES_SAMPLED = 2000;

/** The page under which the text looks less odd. On a tie, lines that end in CR alone are a Mac's. */
export function guessCodePage(raw: string): CodePage {
  const pieces: string[] = [];
  for (const { index } of raw.matchAll(/[\x80-\xff]{1,20}/g)) {
    if (pieces.push(raw.slice(Math.max(0, index - 3), index + 24)) === PIECES_SAMPLED) break;
  }
  const oddities = (page: CodePage): number =>
    decodeCodePage(pieces.join(" "), page).match(ODDITY)?.length ?? 0;
  const lead = oddities("Windows-1252") - oddities("Mac Roman");
  return lead > 0 || (lead === 0 && raw.includes("\r") && !raw.includes("\n")) ? "Mac Roman" : "Windows-1252";
}

/** The text in the encoding that a user has named, or undefined if the bytes are not in it. */
export function decodeAs(bytes: Buffer, encoding: string): string | undefined {
  const label = encoding
    .replace(/^mac[-_ ]?(os[-_ ]?)?roman$/i, "macintosh")
    .replace(/^(latin|utf)[-_]?(\d)/i, (_, family, digit) =>
      /utf/i.test(family) ? `utf-${digit}` : `latin${digit}`,
    );
  let decoder: InstanceType<typeof TextDecoder>;
  try {
    decoder = new TextDecoder(label, { fatal: true });
  } catch {
    throw new UsageError(
      `--encoding "${encoding}" is not known; expected a name such as utf-8, windows-1252, macroman, windows-1250 or shift_jis`,
    );
  }
  if (decoder.encoding === "windows-1252") return decodeCodePage(bytes.toString("latin1"), "Windows-1252");
  try {
    return decoder.decode(bytes);
  } catch {
    return undefined;
  }
}
