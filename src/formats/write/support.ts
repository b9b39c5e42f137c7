// Joins the kinds of support by group, and puts them on trees.
import { DataError } from "../../model/errors.js";
import { GroupFinder } from "../../model/group-finder.js";
import { nameKey } from "../../model/names.js";
import { formatNewick, parseNewick } from "../../model/newick.js";
import type { Reporter } from "../../model/reporter.js";
import { isTip, preorder, type TreeNode, tipNames } from "../../model/tree.js";
import { bremerOnTree } from "../../stream/bremer-on-tree.js";
import { caveatsOf } from "../../stream/caveats.js";
import { chosenTrees } from "../../stream/choose-trees.js";
import { type Dataset, recordsOf, treesOf, withoutRecords, withRecords } from "../../stream/dataset.js";
import type { BremerRecord, GroupRecord, TreeRecord, TreeRole } from "../../stream/records/index.js";
import { plainDecimal } from "./measurements.js";

export const SUPPORT_KINDS = ["resampling", "bremer", "both"] as const;
export type SupportKind = (typeof SUPPORT_KINDS)[number];

/** Stands in a pair such as 95/3 for the value that a group lacks. */
const ABSENT = "-";

export interface SupportedGroup {
  taxa: string[];
  resampled?: GroupRecord;
  bremer?: BremerRecord;
}

/** The support of a tree's branches. The two that meet at a root with two children are one. */
class BranchSupport {
  private readonly finder: GroupFinder;
  private readonly resampled = new Map<TreeNode | undefined, GroupRecord>();
  private readonly bremer: Map<TreeNode | undefined, BremerRecord>;

  constructor(
    dataset: Dataset,
    private readonly root: TreeNode,
  ) {
    this.finder = new GroupFinder(root);
    this.bremer = new Map(
      [...bremerOnTree(dataset, root)].map(([node, record]) => [this.branchOf(node), record]),
    );
    for (const group of recordsOf(dataset, "group")) this.resampled.set(this.find(group.taxa), group);
  }

  branchOf(node: TreeNode | undefined): TreeNode | undefined {
    const { children } = this.root;
    return children.length === 2 && node === children[0] ? children[1] : node;
  }

  find(taxa: readonly string[]): TreeNode | undefined {
    return this.branchOf(this.finder.find(taxa)?.node);
  }

  of(branch: TreeNode | undefined): Omit<SupportedGroup, "taxa"> {
    return branch === undefined
      ? {}
      : { resampled: this.resampled.get(branch), bremer: this.bremer.get(branch) };
  }
}

/** Finds the Bremer record of a resampled group: on their consensus, or failing that by its taxa on either side. */
function bremerFinder(dataset: Dataset): (taxa: readonly string[]) => BremerRecord | undefined {
  const consensus = treesOf(dataset, "consensus").at(-1);
  if (consensus !== undefined) {
    const support = new BranchSupport(dataset, parseNewick(consensus.newick));
    return (taxa) => support.of(support.find(taxa)).bremer;
  }
  const all = recordsOf(dataset, "taxon").map(({ name }) => nameKey(name));
  const keyOf = (taxa: readonly string[]): string => {
    const side = new Set(taxa.map(nameKey));
    return (side.has(all[0]) ? all.filter((name) => !side.has(name)) : [...side]).sort().join("\n");
  };
  const records = new Map(recordsOf(dataset, "bremer").map((record) => [keyOf(record.taxa), record]));
  return (taxa) => records.get(keyOf(taxa));
}

/** The doubts about the trees themselves are for the commands that make and summarise them. */
function warnOfUnfinishedSupport(dataset: Dataset, reporter: Reporter): void {
  for (const { kind, message } of caveatsOf(dataset))
    if (kind === "bremer" || kind === "shards") reporter.warn(message);
}

/** The resampled groups, then those that have Bremer support alone. */
export function supportedGroups(dataset: Dataset, reporter: Reporter): SupportedGroup[] {
  warnOfUnfinishedSupport(dataset, reporter);
  const records = recordsOf(dataset, "bremer");
  const bremerOf = records.length > 0 ? bremerFinder(dataset) : undefined;
  const groups = recordsOf(dataset, "group").map((resampled) => {
    const { taxa } = resampled;
    return { taxa, resampled, bremer: bremerOf?.(taxa) };
  });
  const joined = new Set(groups.map(({ bremer }) => bremer));
  const alone = records.filter((record) => !joined.has(record));
  return [...groups, ...alone.map((bremer) => ({ taxa: bremer.taxa, bremer }))];
}

/** The dataset with the witnesses of Bremer support as its only trees, named by their rows in the table of groups. */
export function withWitnessesAsTrees(dataset: Dataset, reporter: Reporter): Dataset {
  const witnesses = supportedGroups(dataset, reporter).flatMap(({ bremer }, row): TreeRecord[] =>
    bremer?.witness
      ? [{ type: "tree", role: "input", name: `without_group_${row + 1}`, newick: bremer.witness }]
      : [],
  );
  return withRecords(
    withoutRecords(dataset, ({ type }) => type === "tree"),
    witnesses,
  );
}

function bremerText(record: BremerRecord | undefined): string | undefined {
  return typeof record?.value === "number" ? plainDecimal(Number(record.value.toPrecision(6))) : undefined;
}

function hasOwnSupport({ role, newick }: TreeRecord): boolean {
  return role === "consensus" && preorder(parseNewick(newick)).some((node) => node.name && !isTip(node));
}

function labelled(dataset: Dataset, tree: TreeRecord, kind: SupportKind): TreeRecord {
  const root = parseNewick(tree.newick);
  const support = new BranchSupport(dataset, root);
  // Frequencies that were counted without the rogues say nothing of a tree that has them.
  const consensus = treesOf(dataset, "consensus").at(-1) ?? tree;
  const sameTaxa = tipNames(parseNewick(consensus.newick)).length === tipNames(root).length;
  for (const node of preorder(root).filter((node) => !isTip(node))) {
    const branch = support.branchOf(node);
    const { resampled, bremer } = branch === node || node.name !== undefined ? support.of(branch) : {};
    const own = tree.role === "consensus" ? node.name : undefined;
    const frequency = own ?? (sameTaxa ? resampled?.support.toString() : undefined);
    const values = {
      resampling: [frequency],
      bremer: [bremerText(bremer)],
      both: [frequency, bremerText(bremer)],
    }[kind];
    node.name = values.some(Boolean) ? values.map((value) => value ?? ABSENT).join("/") : undefined;
  }
  return { ...tree, newick: formatNewick(root) };
}

/** The kind of support to write, or undefined where the trees are to stay as they are. */
function settledKind(dataset: Dataset, [tree]: TreeRecord[], asked?: SupportKind): SupportKind | undefined {
  const hasBremer = recordsOf(dataset, "bremer").length > 0;
  if (asked === undefined && !(hasBremer && (tree.role === "consensus" || tree.role === "best")))
    return undefined;
  const hasResampling = recordsOf(dataset, "group").length > 0 || hasOwnSupport(tree);
  const kind = asked ?? (hasResampling ? "both" : "bremer");
  const lacking = `--support ${kind}: dataset "${dataset.header.name}" has no`;
  if (kind !== "resampling" && !hasBremer) throw new DataError(`${lacking} Bremer support; see mx-bremer`);
  if (kind !== "bremer" && !hasResampling)
    throw new DataError(`${lacking} resampling support; see mx-boot | mx-consensus`);
  return kind;
}

/** The dataset with support as the inner labels of the chosen trees. Unasked, only best and consensus trees get any. */
export function withSupportLabels(
  dataset: Dataset,
  { role, support }: { role?: TreeRole; support?: SupportKind },
  reporter: Reporter,
): Dataset {
  if (support === undefined && treesOf(dataset).length === 0) return dataset;
  const trees = chosenTrees(dataset, role);
  const kind = settledKind(dataset, trees, support);
  if (kind === undefined) return dataset;
  warnOfUnfinishedSupport(dataset, reporter);
  if (support === undefined)
    reporter.notice(
      `node labels are ${kind === "both" ? "resampling/Bremer" : "Bremer"} support; --support chooses`,
    );
  const chosen = new Set(trees);
  const records = dataset.records.map((record) =>
    record.type === "tree" && chosen.has(record) ? labelled(dataset, record, kind) : record,
  );
  return { ...dataset, records };
}
