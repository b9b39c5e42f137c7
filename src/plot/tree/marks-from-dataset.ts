// Finds the branches on which a dataset's synapomorphies and rogues belong.
import { DataError } from "../../model/errors.js";
import { GroupFinder } from "../../model/group-finder.js";
import type { Reporter } from "../../model/reporter.js";
import { parentsOf, preorder, type TreeNode } from "../../model/tree.js";
import { counted } from "../../model/wording.js";
import { type Dataset, recordsOf } from "../../stream/dataset.js";
import type { SynapomorphyChoice } from "../kinds.js";
import type { BranchMark, RogueMark } from "./branch-marks.js";

export interface MarkRequest {
  /** Default: common, on a consensus whose dataset has any, unless a character is painted. */
  synapomorphies?: SynapomorphyChoice;
  /** Mark where the rogues that the tree lacks may go. Default: true. */
  rogues?: boolean;
}

export type PlacedMark = [TreeNode, BranchMark];

/** The records were made for a consensus with other taxa. */
function predateRogues(dataset: Dataset, finder: GroupFinder): boolean {
  const lastOf = (type: string): number => dataset.records.findLastIndex((record) => record.type === type);
  const isReduced = recordsOf(dataset, "rogue").some(({ name }) => !finder.tips.has(name));
  return isReduced && lastOf("synapomorphy") < lastOf("rogue");
}

export function synapomorphyMarks(
  dataset: Dataset,
  root: TreeNode,
  choice: SynapomorphyChoice,
  reporter: Reporter,
): PlacedMark[] {
  if (choice === "none") return [];
  const records = recordsOf(dataset, "synapomorphy");
  if (records.length === 0)
    throw new DataError(
      `dataset "${dataset.header.name}" has no synapomorphies: pipe it through mx-anc --common`,
    );
  const finder = new GroupFinder(root);
  if (predateRogues(dataset, finder)) {
    reporter.warn(
      "the synapomorphies are of the consensus with its rogues, so they are left out; run mx-anc --common last",
    );
    return [];
  }
  if (
    recordsOf(dataset, "run").findLast(({ tool, options }) => tool === "mx-anc" && options.common)?.result
      ?.partial
  )
    reporter.warn(
      "the synapomorphies come from only some of the shortest trees, so the others may lack some of them",
    );
  const wanted = records.filter(
    ({ trees, taxa }) => (choice === "any" || trees === "all") && (choice !== "groups" || taxa.length > 1),
  );
  const marks = wanted.flatMap(({ taxa, character, to, homoplastic, trees }): PlacedMark[] => {
    const found = taxa.every((name) => finder.tips.has(name)) ? finder.find(taxa) : undefined;
    // Where the root lies among the group's taxa, the change would run the other way.
    return found?.below
      ? [[found.node, { kind: "change", character, to, homoplastic, inSome: trees === "some" }]]
      : [];
  });
  if (marks.length < wanted.length) {
    reporter.warn(
      `the tree as drawn lacks the groups of ${counted(wanted.length - marks.length, "synapomorphy", "synapomorphies")}; ` +
        "run mx-anc --common on this consensus, with this outgroup",
    );
  }
  return marks;
}

/** A place inside a folded clade counts as within that clade. */
export function rogueMarks(
  dataset: Dataset,
  root: TreeNode,
  folded: ReadonlyMap<TreeNode, string>,
  reporter: Reporter,
): PlacedMark[] {
  const records = recordsOf(dataset, "rogue");
  if (records.length === 0) return [];
  const finder = new GroupFinder(root);
  const parents = parentsOf(root);
  const foldOf = new Map<TreeNode, TreeNode>();
  for (const node of preorder(root)) {
    const fold = foldOf.get(node) ?? (folded.has(node) ? node : undefined);
    if (fold) for (const child of node.children) foldOf.set(child, fold);
  }
  let lost = 0;
  const marks = records
    .filter(({ name }) => !finder.tips.has(name))
    .flatMap(({ name, places }, rank) => {
      const own: [TreeNode, RogueMark][] = [];
      for (const place of places ?? []) {
        const found = finder.find(place.taxa);
        if (found === undefined) {
          lost++;
          continue;
        }
        const exact = place.within && !found.below ? (parents.get(found.node) as TreeNode) : found.node;
        const [node, within] = [foldOf.get(exact) ?? exact, place.within === true || foldOf.has(exact)];
        const same = own.find(([other, mark]) => other === node && mark.within === within);
        if (same) same[1].share += place.share;
        else own.push([node, { kind: "rogue", name, rank, within, share: place.share }]);
      }
      return own;
    });
  if (lost > 0)
    reporter.warn(
      `the tree lacks the branches of ${counted(lost, "place")} of rogues; give mx-rogue and mx-consensus the same --rule and --role`,
    );
  return marks.sort(([, a], [, b]) => Number(a.within) - Number(b.within));
}
