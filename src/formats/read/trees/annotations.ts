// Takes support values from the comments that RAxML, MrBayes, BEAST and FigTree put in trees.
import { isTip, type TreeNode } from "../../../model/tree.js";
import { listed } from "../../../model/wording.js";
import { parseDecimal, type Scanner } from "../text/scanner.js";

/** What programs call a node's support, the likeliest first. NHX has B. */
const SUPPORT_KEYS = [
  /^(posterior([ _]?prob\w*)?|prob(ability)?|b?pp)$/i,
  /^(bootstrap\w*|boot|bs|B|ufboot|jack(knife)?|\w*[ _]?support\w*(\(%\))?|frequency)$/i,
  /^(label|!?name|(sh[-_])?alrt|[gs]cf|bremer|decay)$/i,
];
const PROPERTY = /([^,:={}"&][^,:={}"]*|"[^"]*")=\s*("[^"]*"|\{(?:[^{}]|\{[^{}]*\})*\}|[^,:]*)/g;
const BARE_VALUES = /^\s*-?[\d.]+(e-?\d+)?%?(\s*[,/]\s*-?[\d.]+(e-?\d+)?%?)*\s*$/i;
/** A sample of trees has millions of comments, all with the same few keys. */
const TIPS_SAMPLED = 1000;

const unquoted = (text: string): string => text.trim().replace(/^"(.*)"$/s, "$1");

function propertiesOf(comment: string): [key: string, value: string][] {
  if (BARE_VALUES.test(comment)) return [["support", comment.replace(/[\s%]/g, "").replaceAll(",", "/")]];
  if (!comment.startsWith("&")) return [];
  return Array.from(comment.matchAll(PROPERTY), ([, key, value]) => [unquoted(key), unquoted(value)]);
}

/** Gathers, over a file's trees, what could not be kept. */
export class Annotations {
  private readonly ranks = new Map<string, number>();
  private readonly displaced = new Set<string>();
  private tipsRead = 0;

  constructor(private readonly scanner: Scanner) {}

  /** `comments` are those between the node and the next comma or bracket. */
  read(node: TreeNode, comments: readonly string[], isRoot: boolean): void {
    if (isTip(node)) {
      if (this.tipsRead++ < TIPS_SAMPLED)
        for (const [key] of comments.flatMap(propertiesOf)) this.rankOf(key);
    } else if (isRoot && comments.some((comment) => BARE_VALUES.test(comment))) {
      // PHYLIP's way to share one vote among tied trees.
      if (comments.some((comment) => Number(comment) !== 1))
        this.scanner.warn("tree weights are not kept: each tree counts once");
    } else this.label(node, comments.flatMap(propertiesOf));
  }

  /** An inner node has room for one label: its own, or else the likeliest support. */
  label(node: TreeNode, properties: readonly [key: string, value: string][]): void {
    const supports = properties.filter(([key, value]) => this.rankOf(key) >= 0 && value !== "");
    for (const [key, written] of supports.sort(([a], [b]) => this.rankOf(a) - this.rankOf(b))) {
      const value = parseDecimal(written);
      const label = String(value ?? written);
      node.name ??= label;
      if (node.name !== label && !isRounded(node.name, value)) this.displaced.add(key);
    }
  }

  report(): void {
    const { file, reporter } = this.scanner;
    if (this.displaced.size > 0)
      reporter.warn(
        `${file}: a node keeps one label, so where it has another these are not kept: ${listed([...this.displaced])}`,
      );
    const others = [...this.ranks].flatMap(([key, rank]) => (rank < 0 ? key : []));
    if (others.length > 0)
      reporter.notice(`${file}: the trees' annotations are not kept: ${listed(others, 20)}`);
  }

  private rankOf(key: string): number {
    const rank = this.ranks.get(key) ?? SUPPORT_KEYS.findIndex((pattern) => pattern.test(key));
    this.ranks.set(key, rank);
    return rank;
  }
}

/** Whether the label is the same support again, to fewer places or as a percentage. */
function isRounded(label: string, value: number | undefined): boolean {
  const places = Math.min(20, label.split(".")[1]?.length ?? 0);
  return (
    value !== undefined && [value, 100 * value].some((form) => Number(form.toFixed(places)) === Number(label))
  );
}
