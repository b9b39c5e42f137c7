// The plain twin of mx-anc --common: every character on every tree by Sankoff's passes, and groups as lists of names.
import { characterHistory } from "../../src/ancestors/history.js";
import { preorder } from "../../src/model/tree.js";
import { flattenTree } from "../../src/parsimony/score/flat-tree.js";

const keyOf = (rows) => rows.toSorted((a, b) => a - b).join();

/** For each group of the tree once pruned to `kept`, the nodes of the whole tree at the two ends of its branch. */
function branchEnds(tree, kept) {
  const { nodes, rows, parents } = tree;
  const below = nodes.map((node) =>
    preorder(node)
      .map((each) => rows[nodes.indexOf(each)])
      .filter((row) => kept.includes(row)),
  );
  const ends = new Map();
  // The deepest node of each group comes last.
  nodes.forEach((_, lower) => {
    let upper = parents[lower];
    while (upper >= 0 && below[upper].length === below[lower].length) upper = parents[upper];
    if (upper >= 0 && below[lower].length > 0) ends.set(keyOf(below[lower]), [upper, lower]);
  });
  return ends;
}

/**
 * The trees are rooted on the consensus's first tip. Gives, by "rows of the group:position of the character",
 * the states at the ends of the branch in each tree where they are disjoint.
 */
export function plainChanges({ characters, names }, consensus, trees) {
  const summary = flattenTree(consensus, names);
  const groups = [...branchEnds(summary, summary.taxa).keys()];
  const changes = new Map();
  for (const tree of trees) {
    const ends = branchEnds(tree, summary.taxa);
    for (const character of characters) {
      const { possible } = characterHistory(character, tree) ?? {};
      for (const group of possible ? groups : []) {
        if (!ends.has(group)) continue;
        const [from, to] = ends.get(group).map((node) => possible[node]);
        if (from.length === 0 || to.length === 0 || from.some((state) => to.includes(state))) continue;
        const isRooted = character.costs?.some((row, a) =>
          row.some((cost, b) => cost !== character.costs[b][a]),
        );
        if (ends.get(group)[0] === 0 && !isRooted) continue;
        const key = `${group}:${character.position}`;
        changes.set(key, [...(changes.get(key) ?? []), { from, to }]);
      }
    }
  }
  return changes;
}
