// Small random matrices and trees that mix every kind of character and cell.
import { randomBelow, shuffle } from "../../../src/model/random.js";
import { preorder } from "../../../src/model/tree.js";
import { DEFAULT_CRITERION, GAP_TREATMENTS } from "../../../src/parsimony/criterion.js";
import { randomTree } from "../../support/samples.js";

export const pick = (random, items) => items[randomBelow(random, items.length)];

export function randomSteps(random, size, symmetric = random() < 0.5) {
  const costs = Array.from({ length: size }, (_, from) =>
    Array.from({ length: size }, (_, to) => (from === to ? 0 : pick(random, [0.5, 1, 1, 1.3, 2, 5, null]))),
  );
  const mirrored = costs.map((row, from) =>
    row.map((cost, to) => (symmetric && to < from ? costs[to][from] : cost)),
  );
  return { symbols: "0123456789ABCDEFGHIJ".slice(0, size), costs: mirrored };
}

function randomColumn(random, taxa, stateCount) {
  const gapShare = pick(random, [0, 0.2, 0.5]);
  const state = () => String(randomBelow(random, stateCount));
  return Array.from({ length: taxa }, () => {
    if (random() < gapShare) return "-";
    if (random() < 0.75) return state();
    const two = [...new Set([state(), state()])].sort();
    return pick(random, ["?", `-/${state()}`, two.join("/"), two.join("&")]);
  });
}

export function randomMatrix(random, taxa, characterCount, mostStates = 4) {
  const columns = [];
  const characters = Array.from({ length: characterCount }, (_, position) => {
    const stateCount = 2 + randomBelow(random, mostStates - 1);
    const model = pick(random, ["unordered", "ordered", "steps"]);
    columns.push(randomColumn(random, taxa, stateCount));
    return {
      number: position + 1,
      kind: "discrete",
      ordered: model === "ordered",
      weight: pick(random, [1, 1, 2, 0.37, 0]),
      excluded: random() < 0.05,
      steps: model === "steps" ? randomSteps(random, stateCount) : undefined,
    };
  });
  const rows = Array.from({ length: taxa }, (_, row) => ({
    name: `t${row + 1}`,
    cells: columns.map((column) => column[row]),
  }));
  return { characters, taxa: rows, charsets: [] };
}

/** A tree on some of the taxa, with polytomies and the odd node with one child. */
export function untidyTree(random, matrix) {
  const names = shuffle(
    matrix.taxa.map(({ name }) => name),
    random,
  );
  const tree = randomTree(names.slice(0, Math.max(1, names.length - pick(random, [0, 0, 1, 3]))), random);
  const collapsed = pick(random, [0, 0.3]);
  for (const node of preorder(tree).reverse()) {
    node.children = node.children.flatMap((child) => {
      if (child.children.length > 0 && random() < collapsed) return child.children;
      return random() < 0.03 ? { children: [child] } : child;
    });
  }
  return random() < 0.03 ? { children: [tree] } : tree;
}

export function randomCriterion(random, matrix, criterion = "equal") {
  const outgroup = random() < 0.5 ? undefined : pick(random, matrix.taxa).name;
  return { ...DEFAULT_CRITERION, gap: pick(random, GAP_TREATMENTS), criterion, concavity: 3, outgroup };
}
