import { expect, test } from "vitest";
import { characterHistory } from "../../src/ancestors/history.js";
import { intervalHistory } from "../../src/ancestors/intervals.js";
import { reconstructAncestors } from "../../src/index.js";
import { taxonNames } from "../../src/model/matrix.js";
import { NameIndex } from "../../src/model/names.js";
import { parseNewick } from "../../src/model/newick.js";
import { randomBelow, randomFor } from "../../src/model/random.js";
import { codeMatrix } from "../../src/parsimony/characters/coding.js";
import { DEFAULT_CRITERION } from "../../src/parsimony/criterion.js";
import { flattenTree } from "../../src/parsimony/score/flat-tree.js";
import { isAsymmetric, rootedOnOutgroup } from "../../src/parsimony/score/rooting.js";
import { randomCriterion, randomMatrix, untidyTree } from "../parsimony/score/random-cases.js";
import { plainLengths } from "../support/plain-scorer.js";
import { matrixFromRows, randomTree } from "../support/samples.js";
import { withMeasurements } from "./measurements.js";

/** Tries every way to give each node one of its `options`, and returns the cheapest ways. */
function cheapestAssignments(options, parents, cost) {
  let ways = [{ states: [], total: 0 }];
  options.forEach((own, node) => {
    ways = ways.flatMap(({ states, total }) =>
      own.map((state) => ({
        states: [...states, state],
        total: total + (node === 0 ? 0 : cost(states[parents[node]], state)),
      })),
    );
  });
  const least = ways.reduce((best, { total }) => Math.min(best, total), Infinity);
  return { least, best: ways.filter(({ total }) => total <= least + 1e-9).map(({ states }) => states) };
}

function enumerate({ states, mayBeGap, symbols, model, costs }, { rows, parents }) {
  const kinds = [...rows].map((row) => {
    if (!mayBeGap) return ["real"];
    if (row < 0) return ["gap", "real"];
    return [...(mayBeGap[row] ? ["gap"] : []), ...(states[row].length > 0 ? ["real"] : [])];
  });
  const { best: byKind } = cheapestAssignments(kinds, parents, (a, b) => Number(a !== b));
  const options = [...rows].map((row, node) => {
    if (!byKind.some((way) => way[node] === "real")) return ["-"];
    return row < 0 ? [...symbols.keys()] : states[row];
  });
  return cheapestAssignments(options, parents, (a, b) => {
    if (a === "-" || b === "-") return 0;
    return costs?.[a][b] ?? (model === "ordered" ? Math.abs(a - b) : Number(a !== b));
  });
}

test("states, changes and their ambiguity are those of enumeration", () => {
  for (let seed = 0; seed < 120; seed++) {
    const random = randomFor(seed, "enumeration");
    const matrix = randomMatrix(random, 4 + randomBelow(random, 2), 6);
    const criterion = randomCriterion(random, matrix);
    const names = new NameIndex(taxonNames(matrix));
    const rooted = rootedOnOutgroup(
      flattenTree(randomTree(names.names, random), names),
      names,
      criterion.outgroup,
    );
    const sides = rooted.nodes[0].children;
    const unrooted = flattenTree(
      { children: sides.flatMap((side) => (side.name ? side : side.children)) },
      names,
    );
    const lengths = plainLengths(matrix, rooted.nodes[0], criterion);

    for (const character of codeMatrix(matrix, criterion)) {
      const tree = character.model === "steps" && !isAsymmetric(character) ? unrooted : rooted;
      const { least, best } = enumerate(character, tree);
      const history = characterHistory(character, tree, seed % 2 ? "acctran" : "deltran");
      if (character.model === "steps") expect(lengths[character.position]).toBeCloseTo(least, 9);
      expect(history === undefined).toBe(least === Infinity);
      if (history === undefined) continue;

      const statesAt = (node) => [...new Set(best.map((way) => way[node]))].filter((state) => state !== "-");
      expect(history.possible, `seed ${seed}`).toEqual(tree.nodes.map((_, node) => statesAt(node).sort()));
      const changes = history.changes.filter(({ from }) => from >= 0);
      const hasTheseChanges = (way) =>
        way.every((state, node) => {
          const [above, change] = [way[tree.parents[node]], changes.find((each) => each.node === node)];
          if (change) return above === change.from && state === change.to;
          return node === 0 || above === state || above === "-" || state === "-";
        });
      expect(best.some(hasTheseChanges), `seed ${seed}`).toBe(true);
      for (const { node, ambiguous } of changes) {
        expect(ambiguous).toBe(best.some((way) => way[node] === way[tree.parents[node]]));
      }
    }
  }
});

test("each character's changes sum to its length, and the branches to the tree's", () => {
  let reconstructed = 0;
  for (let seed = 0; seed < 200; seed++) {
    const random = randomFor(seed, "sums");
    const matrix = randomMatrix(random, 1 + randomBelow(random, 20), 6);
    const criterion = randomCriterion(random, matrix);
    const names = new NameIndex(taxonNames(matrix));
    let tree = untidyTree(random, matrix);
    if (codeMatrix(matrix, criterion).some(isAsymmetric)) {
      [tree] = rootedOnOutgroup(flattenTree(tree, names), names, criterion.outgroup).nodes;
    }
    const lengths = plainLengths(matrix, tree, criterion);
    if (lengths.includes(Infinity)) continue;
    reconstructed++;
    const { changes, branchLengths } = reconstructAncestors(
      matrix,
      tree,
      criterion,
      "",
      seed % 2 ? "acctran" : "deltran",
    );
    const sum = (values) => values.reduce((a, b) => a + b, 0);
    lengths.forEach((length, position) => {
      const own = changes.filter(({ character }) => character === position + 1);
      expect(sum(own.map(({ steps }) => steps)), `seed ${seed}`).toBeCloseTo(length ?? 0, 9);
    });
    const weighted = lengths.map((length, position) => length * matrix.characters[position].weight);
    expect(sum([...branchLengths.values()])).toBeCloseTo(sum(weighted), 9);
  }
  expect(reconstructed).toBeGreaterThan(150);
});

test("continuous intervals and changes are those of Sankoff's passes over all the values", () => {
  for (let seed = 0; seed < 60; seed++) {
    const random = randomFor(seed, "intervals");
    const matrix = withMeasurements(randomMatrix(random, 2 + randomBelow(random, 12), 0), random);
    const tree = flattenTree(untidyTree(random, matrix), new NameIndex(taxonNames(matrix)));
    for (const character of codeMatrix(matrix, {
      ...DEFAULT_CRITERION,
      continuous: seed % 2 ? "raw" : "rescale",
    })) {
      for (const optimise of ["acctran", "deltran"]) {
        const plain = characterHistory(character, tree, optimise);
        const { possible, changes } = intervalHistory(character, tree, optimise);
        expect(possible, `seed ${seed}`).toEqual(plain.possible.map((states) => [states[0], states.at(-1)]));
        const sum = (some) => some.reduce((total, { steps }) => total + steps, 0);
        expect(sum(changes)).toBeCloseTo(sum(plain.changes), 9);
        // Where the first tip lies above the root's interval, the two start from its opposite ends.
        const firstCell = character.states[tree.rows.find((row) => row >= 0)];
        if (firstCell[0] <= possible[0][1]) expect(changes, `seed ${seed}`).toEqual(plain.changes);
      }
    }
  }
});

test("a continuous ancestor is an interval in the matrix's units, and only its steps are rescaled", () => {
  const matrix = matrixFromRows({ a: "?", b: "?", c: "?", d: "?" }, { kind: "continuous" });
  for (const [row, value] of [1, 2, 6, 11].entries()) matrix.taxa[row].cells = [value];
  matrix.taxa[2].ranges = { 1: [5, 7] };
  const criterion = { ...DEFAULT_CRITERION, continuous: "rescale" };
  const { cells, ranges, changes } = reconstructAncestors(matrix, parseNewick("(a,b,(c,d));"), criterion);
  expect([...cells.values()]).toEqual([[2], [6]]);
  expect([...ranges.values()]).toEqual([{ 1: [5, 7] }]);
  expect(changes.map(({ from, to, steps }) => [from, to, steps])).toEqual([
    ["2", "1", 0.1],
    ["2", "5", 0.3],
    ["5", "11", 0.6],
  ]);
  const rooted = reconstructAncestors(matrix, parseNewick("((a,b),(c,d));"), criterion);
  expect([[...rooted.cells.values()][0], [...rooted.ranges.values()][0]]).toEqual([[4.5], { 1: [2, 7] }]);
});

function reconstruct(column, newick, criterion = {}, optimise = undefined) {
  const rows = Object.fromEntries(column.split(" ").map((cell, row) => ["abcdefgh"[row], cell]));
  const { cells, changes } = reconstructAncestors(
    matrixFromRows(rows),
    parseNewick(newick),
    {
      ...DEFAULT_CRITERION,
      ...criterion,
    },
    "",
    optimise,
  );
  return {
    cells: [...cells.values()].join(" "),
    changes: changes.map(
      ({ node, from, to, ambiguous }) => `${node.name} ${from}>${to}${ambiguous ? "?" : ""}`,
    ),
  };
}

test("a change that could be early or late is late, and ambiguous", () => {
  expect(reconstruct("0 0 1 0 1", "(a,b,(c,(d,e)y)x);")).toEqual({
    cells: "0 0/1 0/1",
    changes: ["c 0>1?", "e 0>1?"],
  });
});

test("under acctran it is early, and then reversed", () => {
  expect(reconstruct("0 0 1 0 1", "(a,b,(c,(d,e)y)x);", {}, "acctran").changes).toEqual(["x 0>1?", "d 1>0?"]);
});

test("a second region costs a step on the branch that leads to it", () => {
  expect(reconstruct("0 0 - - - 0 0", "(a,b,(c,(d,(e,(f,g)x))));")).toEqual({
    cells: "0 - - - 0",
    changes: ["x ->0"],
  });
});

test("a gap that is a state comes first in a cell", () => {
  expect(reconstruct("1 1 - -", "((a,b),(c,d));", { gap: "state" }).cells).toBe("-/1 1 -");
});

test("no state is invented for a character that no taxon of the tree shows", () => {
  expect(reconstruct("? ? ?", "(a,b,c);").cells).toBe("?");
  expect(reconstruct("? - ?", "(a,b,c);", { gap: "missing" }).cells).toBe("?");
  expect(reconstruct("? ? ? 1", "(a,b,c);").cells).toBe("?");
  expect(reconstruct("? 1 ?", "(a,b,c);").cells).toBe("1");
});
