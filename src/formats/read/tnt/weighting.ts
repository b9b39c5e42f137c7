// Turns TNT's piwe and xpiwe into the flags that do the same.
import type { Scanner } from "../text/scanner.js";

const NUMBER = "(\\d+\\.?\\d*|\\.\\d+)";
const TNT_CONCAVITY = "3";

/** The number that follows `before`, a pattern, in a command. */
function numberAfter(before: string, words: string): string | undefined {
  const written = new RegExp(`${before}\\s*${NUMBER}`).exec(words)?.[1];
  return written && String(Number(written));
}

/** The two commands add up, in any order, so they get one warning once the file is read. */
export class ImpliedWeighting {
  private at: number | undefined;
  private isExtended = false;
  private concavity = TNT_CONCAVITY;
  private missingShare: string | undefined;
  private maxRatio: string | undefined;

  constructor(private readonly scanner: Scanner) {}

  /** `piwe=K`, or `piwe-` for equal weights. Its other forms only report. */
  piwe(words: string, at: number): void {
    if (words.startsWith("-")) this.at = undefined;
    else if (words.startsWith("["))
      this.scanner.warn("piwe [ is not applied: a weighting function of one's own cannot be given", at);
    else if (/^[=\d.]/.test(words)) {
      this.at ??= at;
      // A script may have a variable there.
      this.concavity = numberAfter("^=?", words) ?? (/^=\s*['%]/.test(words) ? "K" : this.concavity);
    }
  }

  /** `xpiwe=`, `xpiwe(*P<M/K` with any of the three left out, or `xpiwe-`. */
  xpiwe(words: string, at: number): void {
    if (/^[-)]/.test(words)) this.isExtended = false;
    else if (/^(=|\(\s*\*)/.test(words)) {
      this.at ??= at;
      this.isExtended = true;
      this.missingShare = numberAfter("\\*", words) ?? this.missingShare;
      this.maxRatio = numberAfter("<", words) ?? this.maxRatio;
      this.concavity = numberAfter("/", words) ?? this.concavity;
    } else if (!/^[*&]?$/.test(words))
      this.scanner.warn(
        `xpiwe ${words[0]} is not applied: chosen characters cannot have weighting of their own`,
        at,
      );
  }

  warn(): void {
    const { at, isExtended, concavity, missingShare, maxRatio } = this;
    if (at === undefined) return;
    const flags = [
      `--criterion ${isExtended ? "extended" : "implied"} --concavity ${concavity}`,
      isExtended && missingShare && `--missing-share ${missingShare}`,
      isExtended && maxRatio && `--max-ratio ${maxRatio}`,
    ];
    const command = isExtended ? "xpiwe" : "piwe";
    this.scanner.warn(
      `${command} is not applied: for the same, analyse with ${flags.filter(Boolean).join(" ")}`,
      at,
    );
  }
}
