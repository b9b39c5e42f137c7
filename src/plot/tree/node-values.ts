// Chooses the support values that stand at a tree's nodes, and words their key.
import { DataError } from "../../model/errors.js";
import type { Reporter } from "../../model/reporter.js";
import { isSupportLabel } from "../../model/reroot.js";
import { isTip, preorder, type TreeNode } from "../../model/tree.js";
import { counted } from "../../model/wording.js";
import { bremerOnTree } from "../../stream/bremer-on-tree.js";
import { type Dataset, latestRun, recordsOf, treesOf } from "../../stream/dataset.js";
import type { BremerRecord, TreeRecord } from "../../stream/records/index.js";
import { formatNumber } from "../canvas/text.js";
import type { SupportKind } from "../kinds.js";
import { innerLabel, type TreeShapeOptions } from "./shape.js";

export interface SupportRequest extends Pick<TreeShapeOptions, "support" | "minSupport"> {
  /** In the order to show them. Default: the tree's own labels, then Bremer values if the dataset has any. */
  showSupport?: readonly SupportKind[];
}

const NONE = "–";
const RESAMPLINGS = new Map([
  ["bootstrap", "bootstrap"],
  ["jackknife", "jackknife"],
  ["symmetric", "symmetric resampling"],
]);

function ownLabelsName(dataset: Dataset, record: TreeRecord): string {
  const run = latestRun(dataset, "mx-consensus")?.options;
  const isResampled = treesOf(dataset, "replicate").length > 0 || latestRun(dataset, "mx-boot") !== undefined;
  if (record.role !== "consensus") return "the tree's own support";
  if (!isResampled) return "frequency among the trees (%)";
  const method = RESAMPLINGS.get(latestRun(dataset, "mx-boot")?.options.method as string) ?? "resampling";
  return run?.support === "gc" ? `${method} GC` : `${method} frequency (%)`;
}

function bremerText(record: BremerRecord | undefined, kind: SupportKind): string | undefined {
  if (record === undefined) return undefined;
  if (record.value === null) return "*";
  if (kind === "relative")
    return record.relative === null ? undefined : `${formatNumber(record.relative, 2)}`;
  return `${record.incomplete ? "≤" : ""}${formatNumber(record.value)}`;
}

/** Undefined where the tree's own labels are all that there is to show. */
export function nodeValues(
  dataset: Dataset,
  record: TreeRecord,
  root: TreeNode,
  request: SupportRequest,
  reporter: Reporter,
): TreeShapeOptions["nodeValues"] {
  if (request.support === false) return undefined;
  const inner = preorder(root).filter((node) => !isTip(node));
  const isSupported = (node: TreeNode): boolean => Boolean(node.name) && isSupportLabel(node.name as string);
  const hasOwn = inner.some(isSupported);
  const bremer = bremerOnTree(dataset, root);
  if (request.showSupport === undefined && bremer.size === 0) return undefined;
  const kinds = request.showSupport ?? (hasOwn ? (["resampling", "bremer"] as const) : (["bremer"] as const));
  if (kinds.includes("resampling") && !hasOwn)
    throw new DataError(
      `the ${record.role} tree has no resampling support: pipe it through mx-boot and mx-consensus`,
    );
  const showsBremer = kinds.some((kind) => kind !== "resampling");
  if (showsBremer && recordsOf(dataset, "bremer").length === 0)
    throw new DataError(`dataset "${dataset.header.name}" has no Bremer support: pipe it through mx-bremer`);

  const labels = new Map<TreeNode, string>();
  const signs = new Set<string>();
  for (const node of inner) {
    const own = innerLabel(node, request.minSupport);
    const values = kinds.map((kind) => {
      if (kind !== "resampling") return bremerText(bremer.get(node), kind);
      return isSupported(node) ? own : undefined;
    });
    const text = values.some(Boolean) ? values.map((value) => value ?? NONE).join("/") : "";
    for (const sign of text) signs.add(sign);
    labels.set(node, [isSupported(node) ? "" : own, text].filter(Boolean).join(" "));
  }
  const unfinished = showsBremer ? [...bremer.values()].filter(({ incomplete }) => incomplete).length : 0;
  if (unfinished > 0)
    reporter.warn(
      `the search was interrupted, so ${counted(unfinished, "Bremer value")} may be far too high`,
    );
  const names = {
    resampling: ownLabelsName(dataset, record),
    bremer: "Bremer support",
    relative: "relative Bremer support",
  };
  const meanings = [
    [NONE, request.minSupport === undefined ? "no value" : `below ${request.minSupport}, or no value`],
    ["*", "required by the constraint"],
    ["≤", "from an interrupted search"],
  ].filter(([sign]) => signs.has(sign));
  const notes = meanings.map(([sign, meaning]) => `; ${sign} ${meaning}`).join("");
  return { labels, key: `At nodes: ${kinds.map((kind) => names[kind]).join(" / ")}${notes}` };
}
