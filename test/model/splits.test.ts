import { describe, expect, test } from "vitest";
import { NameIndex } from "../../src/model/names.js";
import { formatNewick, parseNewick } from "../../src/model/newick.js";
import { randomBelow, randomFor, shuffle } from "../../src/model/random.js";
import {
  areCompatible,
  robinsonFoulds,
  splitMembers,
  splitsOf,
  treeFromSplits,
} from "../../src/model/splits.js";
import { ladder, namesFor, plainSplits, untidyTree } from "./plain-splits.js";

function forRandomTrees(check) {
  for (let seed = 0; seed < 300; seed++) {
    const random = randomFor(seed);
    const names = namesFor(1 + randomBelow(random, seed % 3 === 0 ? 50 : 9));
    check(untidyTree(names, random), untidyTree(names, random), names, random);
  }
}

function spelled(split, names) {
  return splitMembers(split)
    .map((position) => names[position])
    .sort()
    .join(" ");
}

describe("against the plain twin", () => {
  test("a tree's splits, each once", () => {
    forRandomTrees((tree, _, names) => {
      const found = splitsOf(tree, new NameIndex(names)).map((split) => spelled(split, names));
      expect(found.sort()).toEqual(plainSplits(tree, names[0]));
    });
  });

  test("the tree from splits has just those splits, whatever their order", () => {
    forRandomTrees((tree, _, names, random) => {
      const splits = splitsOf(tree, new NameIndex(names));
      const built = treeFromSplits(splits, names);
      expect(plainSplits(built, names[0])).toEqual(plainSplits(tree, names[0]));
      expect(treeFromSplits(shuffle(splits, random), names)).toEqual(built);
    });
  });

  test("Robinson–Foulds distance", () => {
    forRandomTrees((a, b, names) => {
      const [inA, inB] = [a, b].map((tree) => plainSplits(tree, names[0]));
      const shared = inA.filter((split) => inB.includes(split)).length;
      expect(robinsonFoulds(a, b)).toBe(inA.length + inB.length - 2 * shared);
    });
  });

  test("compatibility", () => {
    forRandomTrees((a, b, names) => {
      const [inA, inB] = [a, b].map((tree) => splitsOf(tree, new NameIndex(names)).slice(-6));
      for (const first of inA) {
        for (const second of inB) {
          const [x, y] = [first, second].map(splitMembers);
          const shared = x.filter((member) => y.includes(member)).length;
          expect(areCompatible(first, second)).toBe([0, x.length, y.length].includes(shared));
        }
      }
    });
  });
});

test("the tree from splits is rooted on the first taxon, with children in the order of the list", () => {
  const names = [..."abcdef"];
  const splits = splitsOf(parseNewick("((f,b),(a,d),(e,c));"), new NameIndex(names));
  const tree = treeFromSplits(splits, names, (split) => String(splitMembers(split).length));
  expect(formatNewick(tree)).toBe("(a,(((b,f)2,(c,e)2)4,d));");
});

test("splits that contradict each other make no tree", () => {
  const taxa = new NameIndex([..."abcd"]);
  const splits = ["(a,b,(c,d));", "(a,c,(b,d));"].flatMap((newick) => splitsOf(parseNewick(newick), taxa));
  expect(() => treeFromSplits(splits, taxa.names)).toThrow(/do not fit/);
});

test.each([
  ["(a,b,(c,x));", /not in the other trees: "x".*Only in the other trees: "d"/],
  ["(a,b,c);", /tree 2 lacks "d"/],
  ["(a,b,(c,c));", /tree 2 has taxon "c" twice/],
])("%s is refused on the taxa a to d", (newick, message) => {
  expect(() => splitsOf(parseNewick(newick), new NameIndex([..."abcd"]), "tree 2")).toThrow(message);
});

test("a ladder of 10,000 tips", () => {
  const names = namesFor(10_000);
  const splits = splitsOf(ladder(names), new NameIndex(names));
  expect(splits).toHaveLength(9997);
  expect(robinsonFoulds(treeFromSplits(splits, names), ladder(names.toReversed()))).toBe(0);
});
