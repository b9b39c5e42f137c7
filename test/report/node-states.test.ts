// Compares the states that a report paints with the plain reconstruction.
import { expect, it } from "vitest";
import { reconstructAncestors } from "../../src/ancestors/parsimony.js";
import { randomBelow, randomFor, shuffle } from "../../src/model/random.js";
import { numberNodes } from "../../src/model/tree.js";
import { DEFAULT_CRITERION, GAP_TREATMENTS } from "../../src/parsimony/criterion.js";
import { nodeStates } from "../../src/report/sections/node-states.js";
import { randomMatrix } from "../support/random-matrices.js";

function treeWithPolytomies(names, random) {
  const nodes = names.map((name) => ({ name, children: [] }));
  while (nodes.length > 1) {
    shuffle(nodes, random);
    nodes.push({ children: nodes.splice(0, 2 + randomBelow(random, 2)) });
  }
  return nodes[0];
}

it.each(GAP_TREATMENTS)("paints the states of the plain reconstruction, with gaps %s", (gap) => {
  for (let seed = 0; seed < 25; seed++) {
    const random = randomFor(seed, "paint");
    const matrix = randomMatrix(random, {
      taxa: 4 + (seed % 9),
      characters: 40,
      models: ["unordered", "ordered"],
    });
    matrix.characters.push({ number: 41, kind: "continuous", ordered: false, weight: 1 });
    for (const { cells } of matrix.taxa) cells.push(randomBelow(random, 50) / 10);
    const root = treeWithPolytomies(
      matrix.taxa.map(({ name }) => name),
      random,
    );
    const { cells } = reconstructAncestors(matrix, root, { ...DEFAULT_CRITERION, gap, continuous: "raw" });
    const rows = [...numberNodes(root).keys()].map(
      (node) => cells.get(node) ?? matrix.taxa.find(({ name }) => name === node.name).cells,
    );
    expect(nodeStates(matrix, root, gap)).toEqual(
      matrix.characters.map((_, position) => rows.map((row) => row[position])),
    );
  }
});
