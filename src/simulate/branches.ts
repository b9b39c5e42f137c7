// Lays a tree out as the branches along which characters evolve.
import { DataError } from "../model/errors.js";
import { NameIndex } from "../model/names.js";
import { foldTree, isTip, numberNodes, preorder, type TreeNode, tipNames, tipsOf } from "../model/tree.js";

/** A node together with the branch that leads to it. The root has a `length` only while its stem is in use. */
export interface Branch extends TreeNode {
  children: Branch[];
  /** The node's, as `numberNodes` gives it. */
  number: number;
  /** The node's, counted back from the present, or else from the youngest tip, in the units of `length`. */
  age: number;
  /** Turns `length` into expected changes. */
  rate: number;
}

/** Parents first. After the root, this is the order of the rows of ape's `edge` table. */
export function branchesOf(root: Branch): Branch[] {
  return preorder(root) as Branch[];
}

export function renumber(root: Branch): void {
  for (const [node, number] of numberNodes(root)) (node as Branch).number = number;
}

/** Clears the noise of binary arithmetic, so that 3 × 0.1 is written 0.3. */
export function tidy(value: number): number {
  return Number(value.toPrecision(15));
}

export function changeLength(branch: Branch): number {
  return (branch.length ?? 0) * branch.rate;
}

export function describeBranch(branch: Branch): string {
  if (isTip(branch)) return `the branch to "${branch.name}" (node ${branch.number})`;
  const names = tipNames(branch);
  const ends = names.length === 1 ? `"${names[0]}"` : `"${names[0]}" and "${names.at(-1)}"`;
  return `the branch to node ${branch.number} (the ancestor of ${ends})`;
}

function checkTips(root: Branch): void {
  if (isTip(root)) throw new DataError("the tree has no branches to simulate on");
  const nameless = (tipsOf(root) as Branch[]).find((tip) => !tip.name);
  if (nameless !== undefined) throw new DataError(`tip ${nameless.number} has no name`);
  new NameIndex(tipNames(root));
}

function checkLengths(branches: readonly Branch[]): void {
  if (branches.every((branch) => branch.length === undefined)) {
    throw new DataError("the tree has no branch lengths; simulation needs one on every branch");
  }
  for (const branch of branches) {
    if (branch.length === undefined) {
      throw new DataError(`${describeBranch(branch)} has no length; simulation needs one on every branch`);
    }
    if (!(branch.length >= 0)) {
      throw new DataError(
        `${describeBranch(branch)} has the negative length ${branch.length}; lengths must be 0 or more`,
      );
    }
  }
}

function setAges(branches: readonly Branch[], rootAge: number | undefined): void {
  let youngest = 0;
  for (const branch of branches) {
    for (const child of branch.children) child.age = branch.age - (child.length ?? 0);
    youngest = Math.min(youngest, branch.age);
  }
  for (const branch of branches) branch.age += rootAge ?? -youngest;
}

/** A checked, numbered and dated copy of the tree, with every rate 1. */
export function toBranches(tree: TreeNode, rootAge?: number): Branch {
  const root = foldTree<Branch>(tree, ({ name, length }, children) => ({
    name,
    length,
    children,
    number: 0,
    age: 0,
    rate: 1,
  }));
  renumber(root);
  const branches = branchesOf(root);
  checkTips(root);
  checkLengths(branches.slice(1));
  setAges(branches, rootAge);
  return root;
}

/** The tree with its lengths in expected changes. */
export function inChangeUnits(root: Branch): TreeNode {
  return foldTree<TreeNode>(root, (node, children) => {
    const { name, length, rate } = node as Branch;
    return { name, length: length === undefined || rate === 1 ? length : tidy(length * rate), children };
  });
}
