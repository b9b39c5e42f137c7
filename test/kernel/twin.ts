// Rearrangement and collapsing by their definitions, on whole copies of trees.
import { isTip, preorder, pruneTree, rerootTree, tipNames } from "../../src/model/tree.js";

/** The groups of an unrooted tree, each as the side without the first name. */
export function groupsOf(tree) {
  const all = tipNames(tree).sort();
  const sides = preorder(tree).map((node) => {
    const inside = tipNames(node);
    return all.filter((name) => inside.includes(name) !== inside.includes(all[0]));
  });
  return new Set(sides.filter((side) => side.length > 1 && side.length < all.length - 1).map(String));
}

export function keyOf(tree) {
  return [...groupsOf(tree)].sort().join(" ");
}

function rootings(tree) {
  return isTip(tree)
    ? [tree]
    : preorder(tree)
        .slice(1)
        .map((node) => rerootTree(tree, node));
}

/** By key. */
export function plainNeighbours(tree, swap) {
  const found = new Map();
  for (const node of preorder(tree).slice(1)) {
    const [lower, upper] = rerootTree(tree, node).children;
    const pairs =
      swap === "tbr"
        ? rootings(lower).flatMap((source) => rootings(upper).map((target) => [source, target]))
        : [
            ...rootings(lower).map((source) => [source, upper]),
            ...rootings(upper).map((target) => [lower, target]),
          ];
    for (const children of pairs) found.set(keyOf({ children }), { children });
  }
  const own = groupsOf(tree);
  const isWanted = ([, neighbour]) => {
    const changed = [...groupsOf(neighbour)].filter((group) => !own.has(group)).length;
    return swap === "nni" ? changed === 1 : changed > 0;
  };
  return new Map([...found].filter(isWanted));
}

export function restricted(tree, names) {
  return pruneTree(tree, (tip) => names.includes(tip.name));
}

/** Whether some shortest reconstruction, of all there are, changes on the edge of `group`. Gaps are missing. */
export function mayChangeOnEdge(matrix, tree, group) {
  const [outgroup, ingroup] = tree.children;
  const inner = preorder(ingroup).filter((node) => !isTip(node));
  const isOnEdge = (node) =>
    groupsOf({ children: [{ children: tipNames(node).map(leaf) }, ...outside(node)] }).has(group);
  const leaf = (name) => ({ name, children: [] });
  const outside = (node) =>
    tipNames(tree)
      .filter((name) => !tipNames(node).includes(name))
      .map(leaf);
  const lower = inner.find(isOnEdge);
  const upper = inner.find((node) => node.children.includes(lower));
  return matrix.characters.some(({ ordered }, position) => {
    const change = (a, b) => (ordered ? Math.abs(a - b) : Number(a !== b));
    const toTip = (state, tip) => {
      const cell = matrix.taxa.find(({ name }) => name === tip.name).cells[position];
      const own = cell.split(/[&/]/).map(Number);
      if (/[-?]/.test(cell) || (ordered && state >= Math.min(...own) && state <= Math.max(...own))) return 0;
      return Math.min(...own.map((other) => change(state, other)));
    };
    const reconstructions = Array.from({ length: 4 ** inner.length }, (_, code) => {
      const stateOf = (node) => (code >> (2 * inner.indexOf(node))) & 3;
      const costs = inner.flatMap((node) =>
        node.children.map((child) =>
          isTip(child) ? toTip(stateOf(node), child) : change(stateOf(node), stateOf(child)),
        ),
      );
      const length = costs.reduce((sum, cost) => sum + cost, toTip(stateOf(ingroup), outgroup));
      return { length, changes: stateOf(lower) !== stateOf(upper) };
    });
    const least = Math.min(...reconstructions.map(({ length }) => length));
    return reconstructions.some(({ length, changes }) => changes && length === least);
  });
}

/** Every binary tree all of whose groups are in one or another of these. */
export function plainSplices(trees) {
  const [first, ...rest] = tipNames(trees[0]).sort();
  const clades = new Set([...rest, ...trees.flatMap((tree) => [...groupsOf(tree)])]);
  function subtreesOf(names) {
    if (names.length === 1) return [{ name: names[0], children: [] }];
    return [...clades].flatMap((clade) => {
      const part = clade.split(",");
      const other = names.filter((name) => !part.includes(name));
      const divides = part[0] === names[0] && part.length + other.length === names.length;
      if (!divides || !clades.has(String(other))) return [];
      return subtreesOf(part).flatMap((left) =>
        subtreesOf(other).map((right) => ({ children: [left, right] })),
      );
    });
  }
  return subtreesOf(rest).map((ingroup) => ({ children: [{ name: first, children: [] }, ingroup] }));
}
