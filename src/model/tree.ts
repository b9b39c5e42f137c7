// Nothing here recurses on depth: a ladder of 10,000 tips would overflow the stack.

/** A tree is its root. A tip has no children. */
export interface TreeNode {
  /** A tip's taxon, or an inner node's label. */
  name?: string;
  /** Of the branch that leads to this node. */
  length?: number;
  children: TreeNode[];
}

export function isTip(node: TreeNode): boolean {
  return node.children.length === 0;
}

/** Parents before children, children in order. */
export function preorder(root: TreeNode): TreeNode[] {
  const order: TreeNode[] = [];
  const pending = [root];
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    order.push(node);
    for (let child = node.children.length - 1; child >= 0; child--) pending.push(node.children[child]);
  }
  return order;
}

/** Children, in order, before their parent. */
export function postorder(root: TreeNode): TreeNode[] {
  const order: TreeNode[] = [];
  const pending = [root];
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    order.push(node);
    for (const child of node.children) pending.push(child);
  }
  return order.reverse();
}

export function tipsOf(root: TreeNode): TreeNode[] {
  return preorder(root).filter(isTip);
}

export function tipNames(root: TreeNode): string[] {
  return tipsOf(root).map((tip) => tip.name ?? "");
}

export function parentsOf(root: TreeNode): Map<TreeNode, TreeNode> {
  const parents = new Map<TreeNode, TreeNode>();
  for (const node of preorder(root)) for (const child of node.children) parents.set(child, node);
  return parents;
}

/** Node numbers as R's ape gives them on reading the Newick: tips 1 to n as written, then inner nodes in preorder. */
export function numberNodes(root: TreeNode): Map<TreeNode, number> {
  const nodes = preorder(root);
  const inOrder = [...nodes.filter(isTip), ...nodes.filter((node) => !isTip(node))];
  return new Map(inOrder.map((node, index) => [node, index + 1]));
}

/** Builds a value for each node from its children's values, and returns the root's. */
export function foldTree<Value>(
  root: TreeNode,
  combine: (node: TreeNode, children: Value[]) => Value,
): Value {
  const values: Value[] = [];
  for (const node of postorder(root)) {
    values.push(combine(node, values.splice(values.length - node.children.length)));
  }
  return values[0];
}

function addLengths(a: number | undefined, b: number | undefined): number | undefined {
  return a === undefined && b === undefined ? undefined : (a ?? 0) + (b ?? 0);
}

/** A copy with only the tips that `keep` accepts, or undefined if there are none. Lengths add across dissolved nodes. */
export function pruneTree(root: TreeNode, keep: (tip: TreeNode) => boolean): TreeNode | undefined {
  const pruned = foldTree<TreeNode | undefined>(root, (node, results) => {
    if (isTip(node)) return keep(node) ? { ...node, children: [] } : undefined;
    const children = results.filter((child) => child !== undefined);
    if (children.length > 1) return { ...node, children };
    return children[0] && { ...children[0], length: addLengths(children[0].length, node.length) };
  });
  return pruned && root.length === undefined ? { ...pruned, length: undefined } : pruned;
}

/** A copy rooted on the branch above `outgroup`, which comes first. Inner labels stay with their branches. */
export function rerootTree(root: TreeNode, outgroup: TreeNode): TreeNode {
  const parents = parentsOf(root);
  const path = [outgroup];
  for (let node = parents.get(outgroup); node !== undefined; node = parents.get(node)) path.push(node);
  if (path.length === 1) return root;

  let rest: TreeNode | undefined;
  for (let step = path.length - 1; step >= 1; step--) {
    const below = path[step - 1];
    const children = path[step].children.filter((child) => child !== below);
    if (rest !== undefined) children.push(rest);
    // The two branches at the old root become one, which takes the label that either had.
    if (children.length === 1 && step > 1 && !isTip(children[0])) {
      children[0] = { ...children[0], name: children[0].name ?? below.name };
    }
    const length = step === 1 && below.length !== undefined ? 0 : below.length;
    rest =
      children.length === 0 ? undefined : { name: step === 1 ? undefined : below.name, length, children };
  }
  return pruneTree({ children: rest ? [outgroup, rest] : [outgroup] }, () => true) as TreeNode;
}
