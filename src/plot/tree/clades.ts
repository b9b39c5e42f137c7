// Finds the clades that the user wants folded or labelled.
import { DataError, UsageError } from "../../model/errors.js";
import { groupOfEach, listedWithSlips, type Membership } from "../../model/groups.js";
import { NameIndex, nameKey } from "../../model/names.js";
import { type Reporter, silentReporter } from "../../model/reporter.js";
import { isSupportLabel } from "../../model/reroot.js";
import { parseTaxonList } from "../../model/taxon-list.js";
import { isTip, postorder, type TreeNode, tipNames, tipsOf } from "../../model/tree.js";
import { counted, listed, suggestion } from "../../model/wording.js";
import type { NamedGroup } from "./clade-bars.js";

/** Each item is `NAME=TAXA`, the smallest clade that holds those taxa; or names between commas; or `all`. */
export interface CladeRequest {
  /** Label these with bars. Default: those of `groups` that are not folded. */
  clade?: readonly string[];
  /** Draw these as triangles. */
  fold?: readonly string[];
  /** Names groups, beside the tree's own labels. Default: the dataset's `member` records. */
  groups?: readonly Membership[];
}

const ALL = "all";

/** The largest clades that hold nothing but `tips`. */
function cladesWithin(root: TreeNode, tips: ReadonlySet<TreeNode>): TreeNode[] {
  const pure = new Set(tips);
  for (const node of postorder(root)) {
    if (isTip(node) || !node.children.every((child) => pure.has(child))) continue;
    for (const child of node.children) pure.delete(child);
    pure.add(node);
  }
  return [...pure];
}

function definedClade(root: TreeNode, item: string, flag: string, reporter: Reporter): NamedGroup {
  const [name, list] = [item.slice(0, item.indexOf("=")).trim(), item.slice(item.indexOf("=") + 1)];
  const tips = tipsOf(root);
  const named = new Set(
    parseTaxonList(list, new NameIndex(tipNames(root)), `${flag} ${name}`, "the tree").map((at) => tips[at]),
  );
  if (name === "" || named.size === 0)
    throw new UsageError(`${flag} "${item}": write a name and its taxa, as in Aves=Gallus,Struthio`);
  const counts = new Map<TreeNode, number>();
  const smallest = postorder(root).find((node) => {
    counts.set(
      node,
      node.children.reduce((sum, child) => sum + (counts.get(child) as number), Number(named.has(node))),
    );
    return counts.get(node) === named.size;
  });
  const members = new Set(tipsOf(smallest as TreeNode));
  if (members.size > named.size)
    reporter.notice(
      `${name}, the smallest clade with those taxa, has ${counted(members.size, "taxon", "taxa")}`,
    );
  return { name, tips: members };
}

function tabledGroups(root: TreeNode, members: readonly Membership[], reporter: Reporter): NamedGroup[] {
  if (members.length === 0) return [];
  const [tips, names] = [tipsOf(root), new NameIndex(tipNames(root))];
  // A table may name a few clades only, so taxa without a group are no cause for a warning. A misspelt one is.
  const groupOf = groupOfEach(names.names, members, silentReporter);
  const strangers = members.map(({ name }) => name).filter((name) => names.find(name) === undefined);
  const spare = names.names.filter((_, place) => groupOf[place] === undefined);
  if (strangers.length > 0 && spare.length > 0)
    reporter.warn(`the groups name taxa that are not in the tree: ${listedWithSlips(strangers, spare)}`);
  const groups = new Map<string, Set<TreeNode>>();
  for (const [place, tip] of tips.entries()) {
    const name = groupOf[place];
    if (name !== undefined) groups.set(name, (groups.get(name) ?? new Set()).add(tip));
  }
  return [...groups].map(([name, tips]) => ({ name, tips }));
}

function labelledClades(root: TreeNode): NamedGroup[] {
  return postorder(root)
    .filter((node) => !isTip(node) && node.name && !isSupportLabel(node.name))
    .map((node) => ({ name: node.name as string, tips: new Set(tipsOf(node)) }));
}

function groupsNamed(item: string, known: readonly NamedGroup[], flag: string): NamedGroup[] {
  const matching = (name: string) => known.filter((group) => nameKey(group.name) === nameKey(name));
  return (matching(item).length > 0 ? [item] : item.split(",")).flatMap((name) => {
    const found = matching(name);
    if (found.length > 0) return found;
    const names = known.map((group) => group.name);
    const problem =
      names.length === 0
        ? "the tree has no named clades"
        : `no clade has that name${suggestion(name.trim(), names)}; there are ${listed(names)}`;
    throw new DataError(
      `${flag} ${name.trim()}: ${problem}. Name one with ${flag} NAME=TAXON,TAXON or --groups FILE`,
    );
  });
}

function holds(outer: NamedGroup, inner: NamedGroup): boolean {
  return inner.tips.size < outer.tips.size && [...inner.tips].every((tip) => outer.tips.has(tip));
}

/** The groups that the request picks, out of the tree's own, the table's and those that it defines. */
function pickedGroups(root: TreeNode, request: CladeRequest, tabled: NamedGroup[], reporter: Reporter) {
  const lists = { "--clade": request.clade ?? [], "--fold": request.fold ?? [] };
  const known = [...labelledClades(root), ...tabled];
  const defined = new Map<string, NamedGroup>();
  for (const [flag, items] of Object.entries(lists)) {
    for (const item of items) {
      const isNew = item.includes("=") && !defined.has(item) && !known.some(({ name }) => name === item);
      if (isNew) defined.set(item, definedClade(root, item, flag, reporter));
    }
  }
  known.push(...defined.values());
  const picked = (flag: keyof typeof lists, isOfAll: (group: NamedGroup) => boolean): NamedGroup[] => {
    const groupsOf = (item: string) =>
      item === ALL && known.length > 0 ? known.filter(isOfAll) : groupsNamed(item, known, flag);
    return [...new Set(lists[flag].flatMap((item) => defined.get(item) ?? groupsOf(item)))];
  };
  // Folding the outermost clades would leave little of the tree.
  const isInnermost = (outer: NamedGroup) =>
    !known.some((inner) => inner.tips.size > 1 && holds(outer, inner));
  return { barred: picked("--clade", () => true), folds: picked("--fold", isInnermost) };
}

/** The clades that make up each group that is shown. */
type Parts = ReadonlyMap<NamedGroup, TreeNode[]>;

function reportOnGroups(parts: Parts, folded: ReadonlyMap<TreeNode, string>, reporter: Reporter): void {
  const namesWhere = (test: (nodes: TreeNode[]) => boolean): string =>
    listed([...parts].filter(([, nodes]) => test(nodes)).map(([{ name }]) => name));
  const broken = namesWhere((nodes) => nodes.length > 1);
  if (broken) reporter.warn(`these groups are not clades of the tree: ${broken}`);
  const inside = new Set([...folded.keys()].flatMap((node) => postorder(node).slice(0, -1)));
  const hidden = namesWhere((nodes) => nodes.every((node) => inside.has(node)));
  if (hidden) reporter.notice(`hidden in folded clades: ${hidden}`);
}

/** The bars and the folded nodes' captions. Takes from the tree the labels that these repeat. */
export function chosenClades(
  root: TreeNode,
  request: CladeRequest,
  members: readonly Membership[],
  reporter: Reporter,
): { bars: NamedGroup[]; folded: Map<TreeNode, string> } {
  const folded = new Map<TreeNode, string>();
  if (!request.clade?.length && !request.fold?.length && !request.groups) return { bars: [], folded };
  const tabled = tabledGroups(root, request.groups ?? members, reporter);
  const { barred, folds } = pickedGroups(root, request, tabled, reporter);
  const unasked = barred.length === 0 && request.groups ? tabled : [];
  const parts: Parts = new Map(
    [...barred, ...folds, ...unasked].map((group) => [group, cladesWithin(root, group.tips)]),
  );
  const isOneTriangle = (group: NamedGroup): boolean =>
    folds.includes(group) && group.tips.size > 1 && parts.get(group)?.length === 1;
  const bars = [...barred, ...unasked.filter((group) => !isOneTriangle(group))];
  for (const [group, nodes] of parts) {
    for (const node of nodes.filter((part) => !isTip(part))) {
      if (node.name === group.name) node.name = undefined;
      if (!folds.includes(group)) continue;
      const size = `${tipsOf(node).length} taxa`;
      const name = isOneTriangle(group) ? group.name : `${group.name}, in part`;
      folded.set(node, bars.includes(group) ? size : `${name} (${size})`);
    }
  }
  reportOnGroups(parts, folded, reporter);
  return { bars, folded };
}
