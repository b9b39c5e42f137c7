import { expect, test } from "vitest";
import { TreeScorer } from "../../src/index.js";
import { randomFor } from "../../src/model/random.js";
import { childrenAt, newickOf } from "../../src/parsimony/engine/shape.js";
import { swap } from "../../src/parsimony/search/swap.js";
import { finish } from "../../src/parsimony/search/work.js";
import { plainLengths } from "../support/plain-scorer.js";
import { GAPS, MIXED, movesWithin, randomCase, seeds } from "./support.js";
import { groupsOf, keyOf, mayChangeOnEdge } from "./twin.js";

function innerEdges(engine) {
  return [...engine.edges()].slice(1).filter((node) => node >= engine.taxonCount);
}

function only(engine, node) {
  return engine.collapsed.map((_, other) => Number(other === node));
}

test.each(GAPS)("min collapses an edge unless that lengthens some character, gaps %s", (gap) => {
  for (const seed of seeds(60)) {
    const { engine, matrix, criterion, tree } = randomCase(
      seed,
      { gap },
      { taxa: [4, 12], characters: 4, ...MIXED },
    );
    const scorer = new TreeScorer(matrix, criterion);
    const lengths = plainLengths(matrix, tree(), criterion);
    engine.collapse("min");
    for (const node of innerEdges(engine)) {
      const contracted = scorer.score(tree(only(engine, node))).characters.map(({ length }) => length);
      const isNeeded = matrix.characters.some(
        ({ weight }, at) => weight > 0 && contracted[at] > lengths[at] + 1e-9,
      );
      expect(engine.collapsed[node]).toBe(isNeeded ? 0 : 1);
    }
  }
});

test("max collapses an edge only if no reconstruction has a change on it", () => {
  for (const seed of seeds(60)) {
    const size = { taxa: [4, 7], characters: 2, models: ["unordered", "ordered"] };
    const { engine, matrix, tree } = randomCase(seed, { gap: "missing" }, size, { keepSingletons: true });
    engine.collapse("max");
    for (const node of innerEdges(engine)) {
      const [group] = [...groupsOf(tree())].filter(
        (candidate) => !groupsOf(tree(only(engine, node))).has(candidate),
      );
      expect(engine.collapsed[node]).toBe(mayChangeOnEdge(matrix, tree(), group) ? 0 : 1);
    }
  }
});

test("hashes tell trees apart, and are foreseen for every move", () => {
  for (const seed of seeds(6)) {
    const { engine, tree } = randomCase(seed, {}, { taxa: [4, 10], characters: 3 });
    const start = engine.save();
    const keys = new Map();
    for (const { move } of movesWithin(engine, 1e12)) {
      engine.load(start);
      engine.kernel.hashGroups();
      const foreseen = engine.kernel.hashAfter(...move);
      engine.apply(move);
      expect(engine.kernel.hashGroups()).toBe(foreseen);
      expect(keys.get(foreseen) ?? keyOf(tree())).toBe(keyOf(tree()));
      keys.set(foreseen, keyOf(tree()));
    }
    expect(new Set(keys.values()).size).toBe(keys.size);
  }
});

test("an edge has a breaker exactly when an equally short neighbour lacks its group", () => {
  for (const seed of seeds(20)) {
    const { engine } = randomCase(
      seed,
      {},
      { taxa: [5, 14], characters: 4 + Math.floor(randomFor(seed)() * 20) },
    );
    const start = engine.save();
    engine.kernel.hashGroups();
    const groups = engine.groupHashes.slice();
    const groupsAfter = (move) => {
      engine.load(start);
      engine.apply(move);
      engine.kernel.hashGroups();
      return engine.groupHashes.slice();
    };
    const neighbours = movesWithin(engine, engine.tolerance).map(({ move }) => groupsAfter(move));
    engine.load(start);
    engine.kernel.forgetTies();
    for (const cut of engine.edges()) engine.recordTies(cut);
    for (const node of innerEdges(engine)) {
      const breaker = engine.breaker(node);
      expect(breaker !== undefined).toBe(neighbours.some((after) => !after.includes(groups[node])));
      if (breaker !== undefined) expect(groupsAfter(breaker)).not.toContain(groups[node]);
    }
  }
});

test("the ties of a run of cuts are those of each cut in turn, and the run ends at a shorter tree", () => {
  for (const seed of seeds(20)) {
    const { engine } = randomCase(seed, {}, { taxa: [5, 14], characters: 8 });
    const { kernel, tolerance } = engine;
    if (seed % 2 === 0) finish(swap(engine, {}, false));
    const all = movesWithin(engine, tolerance);
    const found = [];
    kernel.forgetTies();
    for (let made = 0; made < engine.edgeCount && !kernel.shorterSeen.value; ) {
      kernel.forgetTies();
      made = kernel.recordTiesFrom(made, 4, tolerance, 2);
      found.push(...engine.ties());
    }
    const shorter = all.find(({ change }) => change < -tolerance);
    const end = shorter ? all.findLastIndex(({ move }) => move[0] === shorter.move[0]) + 1 : all.length;
    expect(found).toEqual(all.slice(0, end));
  }
});

test("a tree is written as plain recursion would write it, whichever nodes are left out", () => {
  for (const seed of seeds(60)) {
    const { engine, names, random } = randomCase(seed, {}, { taxa: [3, 30], characters: 2 });
    const shape = engine.save();
    const share = random();
    const collapsed = Array.from({ length: shape.length + 1 }, (_, node) =>
      Number(node >= names.length && node !== shape[0] && random() < share),
    );
    const partsOf = (node) => {
      if (node < names.length) return [{ first: node, text: names[node] }];
      const parts = [0, 1].flatMap((side) => partsOf(shape[childrenAt(shape, node) + side]));
      parts.sort((a, b) => a.first - b.first);
      return collapsed[node]
        ? parts
        : [{ first: parts[0].first, text: `(${parts.map(({ text }) => text)})` }];
    };
    const { root } = engine.packed;
    expect(newickOf(shape, names, root, collapsed)).toBe(`(${names[root]},${partsOf(shape[0])[0].text});`);
  }
});
