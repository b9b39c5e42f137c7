import { describe, expect, test } from "vitest";
import { consensusOf } from "../../src/consensus/index.js";
import { formatNewick, parseNewick } from "../../src/model/newick.js";
import { randomBelow, randomFor, shuffle } from "../../src/model/random.js";
import { isTip, preorder, rerootTree, tipNames, tipsOf } from "../../src/model/tree.js";
import { namesFor, plainSplits, untidyTree } from "../model/plain-splits.js";

/** Trees that mostly agree: one tree with a pair of tips exchanged in each copy. */
function similarTrees(base, count, random) {
  return Array.from({ length: count }, () => {
    const tree = structuredClone(base);
    const [a, b = a] = shuffle(tipsOf(tree), random);
    [a.name, b.name] = [b.name, a.name];
    return tree;
  });
}

function forRandomSamples(check) {
  for (let seed = 0; seed < 150; seed++) {
    const random = randomFor(seed, "consensus");
    const names = namesFor(1 + randomBelow(random, seed % 4 === 0 ? 36 : 10));
    const base = untidyTree(names, random);
    const [trees, replicates] = [0, 1].map(() => similarTrees(base, 1 + randomBelow(random, 8), random));
    check({ trees, replicates, outgroup: names[randomBelow(random, names.length)], random });
  }
}

function plainCounts(trees, outgroup) {
  const counts = new Map();
  for (const split of trees.flatMap((tree) => plainSplits(tree, outgroup))) {
    counts.set(split, (counts.get(split) ?? 0) + 1);
  }
  return counts;
}

function contradict(a, b) {
  const [inA, inB] = [a.split(" "), b.split(" ")];
  const shared = inA.filter((name) => inB.includes(name)).length;
  return shared > 0 && shared < inA.length && shared < inB.length;
}

describe("against a plain count", () => {
  test.each([
    [{}, (count, total) => count === total],
    [{ rule: "majority" }, (count, total) => 2 * count > total],
    [{ threshold: 75 }, (count, total) => 4 * count >= 3 * total],
    [{ threshold: 0.6 }, (count, total) => 5 * count >= 3 * total],
    [{ threshold: 100 }, (count, total) => count === total],
  ])("the groups kept under %j", (options, keeps) => {
    forRandomSamples(({ trees, outgroup }) => {
      const expected = [...plainCounts(trees, outgroup)].filter(([, count]) => keeps(count, trees.length));
      const { tree, groupCount } = consensusOf(trees.map(formatNewick), { ...options, outgroup });
      expect(plainSplits(tree, outgroup)).toEqual(expected.map(([split]) => split).sort());
      expect(groupCount).toBe(expected.length);
      expect(tipNames(tree)[0]).toBe(outgroup);
    });
  });

  test.each([true, false])("frequency, GC and the labels, with replicates: %s", (given) => {
    forRandomSamples(({ trees, replicates, outgroup }) => {
      const sample = given ? replicates : trees;
      const counts = plainCounts(sample, outgroup);
      const options = { rule: "majority", outgroup, replicates: given ? replicates : undefined };
      const byGc = consensusOf(trees, { ...options, support: "gc" });
      const byFrequency = consensusOf(trees, { ...options, support: "frequency" });
      const labelled = preorder(byGc.tree).filter((node) => !isTip(node) && node.name !== undefined);
      expect(labelled).toHaveLength(byGc.groupCount);
      labelled.forEach((node, position) => {
        const split = tipNames(node).sort().join(" ");
        const count = counts.get(split) ?? 0;
        const rivals = [...counts].filter(([other]) => contradict(split, other)).map(([, times]) => times);
        const [frequency, gc] = [count, count - Math.max(0, ...rivals)].map((n) => (100 * n) / sample.length);
        const group = byGc.groups[position];
        expect(group.taxa.toSorted().join(" ")).toBe(split);
        expect([group.frequency, group.gc, node.name]).toEqual([frequency, gc, String(Math.round(gc))]);
        expect(byFrequency.groups[position]).toEqual({
          taxa: group.taxa,
          support: Math.round(frequency),
          frequency,
        });
      });
    });
  });
});

test("the order and rooting of the trees, and the order of their children, do not matter", () => {
  forRandomSamples(({ trees, random }) => {
    const rewritten = shuffle([...trees], random).map((tree) => {
      const copy = structuredClone(rerootTree(tree, shuffle(tipsOf(tree), random)[0]));
      for (const node of preorder(copy)) shuffle(node.children, random);
      return formatNewick(copy);
    });
    const options = { rule: "majority", support: "gc" };
    expect(consensusOf(rewritten, options)).toEqual(consensusOf(trees, options));
  });
});

test("a threshold is met exactly, whatever floating point makes of it", () => {
  for (let count = 51; count < 100; count++) {
    const trees = Array.from({ length: 100 }, (_, at) => (at < count ? "(a,b,(c,d));" : "(a,b,c,d);"));
    expect(consensusOf(trees, { threshold: count / 100 }).groupCount).toBe(1);
    expect(consensusOf(trees, { threshold: count + 0.01 }).groupCount).toBe(0);
  }
});

test("a group in exactly half of the trees is no majority", () => {
  const { tree } = consensusOf(["(a,b,(c,d));", "(a,c,(b,d));"], { rule: "majority" });
  expect(formatNewick(tree)).toBe("(a,(b,c,d));");
});

test("the taxa keep the order and spelling that are given, and others follow by name", () => {
  const { tree, taxa } = consensusOf(["(z,y,('b b',a_a:2)90:1);"], { taxa: ["b_b", "absent", "a a"] });
  expect(taxa).toEqual(["b_b", "a a", "y", "z"]);
  expect(tree).toEqual(parseNewick("(b_b,('a a',(y,z)));"));
});

test.each([
  [["(a,b,c);", "(a,b,d);"], {}, /tree 2 names taxa that are not in tree 1: "d"/],
  [["(a,b,c);", "(a,b);"], {}, /tree 2 lacks "c"/],
  [["(a,b,(c,a));"], {}, /tree 1 has taxon "a" twice/],
  [["(a,b,(c,));"], {}, /tree 1 has a tip with no name/],
  [["(a,b,c);", "(a,b,c"], {}, /tree 2: bad Newick/],
  [["(a,b,c);"], { replicates: ["(a,b);"] }, /replicate tree 1 lacks "c"/],
  [["(Amia,b,c);"], { outgroup: "Amya" }, /did you mean "Amia"/],
  [["(a,b,c);"], { threshold: 30 }, /50 to 100/],
  [["(a,b,c);"], { rule: "strict", threshold: 70 }, /does not apply/],
  [[], {}, /at least one tree/],
])("%j with %j is refused", (trees, options, message) => {
  expect(() => consensusOf(trees, options)).toThrow(message);
});
