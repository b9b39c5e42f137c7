// Slow, direct statements of what the simulator must agree with.
import { parseNewick } from "../../src/model/newick.js";
import { foldTree, isTip, numberNodes, preorder } from "../../src/model/tree.js";
import { recordsOf, treesOf } from "../../src/stream/dataset.js";

function multiply(a, b) {
  return a.map((row) =>
    b[0].map((_, column) => row.reduce((sum, value, k) => sum + value * b[k][column], 0)),
  );
}

/** exp(Qt), by a Taylor series for a small step and repeated squaring. */
export function transitionMatrix(q, time) {
  const squarings = 12;
  let term = q.map((row, from) => row.map((_, to) => Number(from === to)));
  let result = term;
  for (let order = 1; order <= 12; order++) {
    term = multiply(term, q).map((row) => row.map((value) => (value * time) / 2 ** squarings / order));
    result = result.map((row, from) => row.map((value, to) => value + term[from][to]));
  }
  for (let done = 0; done < squarings; done++) result = multiply(result, result);
  return result;
}

/** The probability of the tips' states (by name) from a uniform root, by Felsenstein's pruning. */
export function patternProbability(tree, q, pattern) {
  const atRoot = foldTree(tree, (node, children) =>
    q.map((_, state) => {
      if (isTip(node)) return Number(pattern[node.name] === state);
      return node.children.reduce((product, child, at) => {
        const chances = transitionMatrix(q, child.length)[state];
        return product * chances.reduce((sum, chance, to) => sum + chance * children[at][to], 0);
      }, 1);
    }),
  );
  return atRoot.reduce((sum, value) => sum + value, 0) / q.length;
}

/** The states of every node (by number) and fossil (by name), from the root states and the changes alone. */
export function replayHistory(dataset) {
  const tree = parseNewick(treesOf(dataset, "true")[0].newick);
  const numbers = numberNodes(tree);
  const changes = recordsOf(dataset, "change").toSorted((a, b) => a.position - b.position);
  const along = (start, branch, position) => {
    const cells = [...start];
    for (const change of changes.filter((one) => one.branch === branch && one.position <= position)) {
      if (cells[change.character - 1] !== change.from)
        throw new Error(`no such start: ${JSON.stringify(change)}`);
      cells[change.character - 1] = change.to;
    }
    return cells;
  };
  const starts = new Map([[tree, recordsOf(dataset, "character").map((character) => character.root)]]);
  const states = new Map();
  for (const node of preorder(tree)) {
    const number = numbers.get(node);
    const end = along(starts.get(node), number, 1);
    states.set(isTip(node) ? `taxon ${node.name}` : `node ${number}`, end);
    for (const child of node.children) starts.set(child, end);
    for (const fossil of recordsOf(dataset, "fossil").filter(({ branch }) => branch === number)) {
      states.set(`fossil ${fossil.name}`, along(starts.get(node), number, fossil.position));
    }
  }
  return states;
}

/**
 * Runs birth and death forwards from one species. Each spell with exactly `tips` alive is given with its
 * duration, which is its weight under a uniform prior on the origin, and the mean age of their common ancestor.
 */
export function* forwardSpells({ tips, birth, death }, random) {
  let alive = [[]];
  for (let now = 0; alive.length > 0 && alive.length < tips + 20; ) {
    const wait = -Math.log(1 - random()) / (alive.length * (birth + death));
    if (alive.length === tips) {
      const split = alive[0].findIndex((step, at) => alive.some((path) => path[at] !== step));
      yield { duration: wait, rootAge: now + wait / 2 - alive[0][split].time };
    }
    now += wait;
    const [path] = alive.splice(Math.floor(random() * alive.length), 1);
    if (random() * (birth + death) < birth)
      alive = [...alive, [...path, { time: now }], [...path, { time: now }]];
  }
}
