// Warns of the settings of OPTIONS, and of PAUP*'s PSET, that would change a tree's length.
import type { Scanner } from "../text/scanner.js";

/** PAUP* counts its concavity, GK, from one below Goloboff's. */
const PAUP_CONCAVITY = 2;

/** `hasGaps` is asked only where the answer matters. */
export function warnOfOptions(
  scanner: Scanner,
  settings: Map<string, string>,
  at: number,
  hasGaps: () => boolean,
): void {
  const concavity = Number(settings.get("gk") || PAUP_CONCAVITY) + 1;
  const advice: [key: string, value: RegExp, remedy: string][] = [
    ["gapmode", /^new/i, "use --gap state in the analysis"],
    ["gapmode", /^mis/i, "use --gap missing in the analysis"],
    ["mstaxa", /^(poly|var)/i, "a cell with several states may take any of them"],
    ["polytcount", /^max/i, "a polytomy is scored as it stands"],
    [
      "goloboff",
      /^(y|$)/i,
      `for implied weights, analyse with --criterion implied --concavity ${concavity || "K"}`,
    ],
    ["zap", /./, "use mx-select --drop-characters"],
  ];
  for (const [key, pattern, remedy] of advice) {
    const value = settings.get(key);
    if (value !== undefined && pattern.test(value) && (!/^mis/i.test(value) || hasGaps()))
      scanner.warn(`${key.toUpperCase()}${value && `=${value}`} is not applied: ${remedy}`, at);
  }
}
