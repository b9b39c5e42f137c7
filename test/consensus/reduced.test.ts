// Tests the consensus's root, burn-in, rogues and warnings, and what it keeps of other results.
import { expect, test } from "vitest";
import { addConsensus, consensusOf } from "../../src/consensus/index.js";
import { formatNewick, parseNewick } from "../../src/model/newick.js";
import { randomFor } from "../../src/model/random.js";
import { silentReporter } from "../../src/model/reporter.js";
import { preorder, tipNames } from "../../src/model/tree.js";
import { addRogues } from "../../src/rogue/index.js";
import { bremerOnTree } from "../../src/stream/bremer-on-tree.js";
import { caveatsOf } from "../../src/stream/caveats.js";
import { createDataset, recordsOf, treesOf } from "../../src/stream/dataset.js";
import { withoutTrees } from "../../src/stream/replace-trees.js";
import { namesFor, plainSplits, untidyTree } from "../model/plain-splits.js";
import { without } from "../rogue/plain-rogues.js";
import { output, parseRecords, toStream } from "../support/run.js";
import { search, trees } from "./streams.js";

const WANDERING = ["(a,((b,x),(c,(d,e))));", "(a,(b,(c,(d,(e,x)))));"];
const ROGUE = { type: "rogue", name: "x" };
const run = (tool, result, options = {}) => ({ type: "run", tool, options, result });

function consensus(records, options?) {
  const warnings = [];
  const reporter = { ...silentReporter, warn: (text) => warnings.push(text) };
  const made = addConsensus(createDataset("sample", records), options, reporter);
  return { ...made, newick: treesOf(made.dataset, "consensus")[0].newick, warnings };
}

test("the consensus has the root that all its trees have", () => {
  const rooted = ["(Zz,(Yy,(Cc,(Aa,Bb))));", "((Yy,(Bb,(Aa,Cc))),Zz);"];
  expect(consensus(trees("input", rooted)).newick).toBe("(Zz,((Aa,Bb,Cc),Yy));");
  expect(consensus(trees("input", ["((Y,Z),(A,(B,C)));", "((B,(A,C)),(Z,Y));"])).newick).toBe(
    "((Y,Z),(A,B,C));",
  );
  expect(consensus(trees("input", [...rooted, "(Yy,(Zz,(Bb,(Aa,Cc))));"])).options.outgroup).toBe("Aa");
  expect(consensus(trees("input", ["(Zz,Yy,(Aa,Bb));"])).options.outgroup).toBe("Aa");
});

test("an outgroup of several is one side of the root, or gets a warning", () => {
  const records = trees("replicate", ["(a,(b,(c,(d,(e,f)))));"]);
  const made = consensus(records, { outgroup: "e,d,f" });
  expect(made).toMatchObject({ newick: "((d,(e,f)100),((a,b)100,c)100);", warnings: [] });
  expect(recordsOf(made.dataset, "group").map(({ taxa }) => taxa.join(""))).toEqual(["ef", "abc", "ab"]);
  expect(consensus(records, { outgroup: "a,e,f" }).warnings).toEqual([
    expect.stringMatching(/not a group in the consensus/),
  ]);
});

test("a reduced consensus and its support are those of the pruned trees", () => {
  const names = namesFor(9);
  for (let seed = 0; seed < 40; seed++) {
    const random = randomFor(seed);
    const [best, ...replicates] = Array.from({ length: 6 }, () => untidyTree(names, random));
    const rogues = names.filter((name) => name !== "t0" && random() < 0.3);
    const made = consensusOf([formatNewick(best)], {
      without: rogues,
      replicates: replicates.map(formatNewick),
    });
    expect(plainSplits(made.tree, "t0")).toEqual(plainSplits(without(best, rogues), "t0"));
    for (const { taxa, frequency } of made.groups) {
      const having = replicates.filter((tree) =>
        plainSplits(without(tree, rogues), "t0").includes(taxa.join(" ")),
      );
      expect(frequency).toBe(20 * having.length);
    }
  }
});

test("--keep-rogues gives the full consensus, and a rogue cannot be the outgroup", () => {
  const records = [...trees("best", WANDERING), ROGUE];
  expect(consensus(records)).toMatchObject({ newick: "(a,(b,(c,(d,e))));", result: { rogues: ["x"] } });
  expect(consensus(records, { keepRogues: true }).newick).toBe("(a,(b,c,d,e,x));");
  expect(() => consensus(records, { outgroup: "x" })).toThrow(/lacks x.*--keep-rogues/);
});

test("the burn-in is taken from each run", () => {
  const [early, late] = ["(a,(c,(b,d)));", "(a,(b,(c,d)));"];
  const chain = (fields) =>
    [early, late, late, late].flatMap((newick, at) => trees("input", [newick], fields(at)));
  const named = chain((at) => ({ name: `gen.${100 * at}` }));
  for (const records of [[...named, ...named], [1, 2].flatMap((file) => chain(() => ({ file })))]) {
    for (const burnin of [0.25, 1])
      expect(consensus(records, { burnin })).toMatchObject({ newick: late, result: { trees: 6 } });
  }
  expect(consensus(named).warnings).toEqual([expect.stringMatching(/set --burnin/)]);
  expect(() => consensus(named, { burnin: 4 })).toThrow(/leaves none/);
  expect(() => consensus(named, { burnin: 1.5 })).toThrow(/a number of trees, or a share/);
  expect(() => consensus(search(), { burnin: 1 })).toThrow(/not to best trees/);
});

test("mx-consensus follows mx-rogue's rule and burn-in", () => {
  const input = toStream(trees("input", ["(a,(e,(b,(x,(c,d)))));", ...WANDERING]));
  const text = output("mx-rogue --rule majority --burnin 1 --keep a,b | mx-consensus", { input });
  expect(parseRecords(text, "rogue")).toMatchObject([{ name: "x", role: "input" }]);
  expect(parseRecords(text, "tree").at(-1).newick).toBe("(a,(b,(c,(d,e)100)100));");
});

test.each([
  [{ challenged: true }, [], []],
  [{ challenged: true, hits: 1 }, [], ["one-hit"]],
  [{}, [], ["unchallenged"]],
  [{ challenged: false }, [run("mx-bremer", { challenged: true })], []],
  [{ hits: 1, exhaustive: true }, [], []],
  [{ hits: 1, proved: true }, [], []],
  [{ proved: true }, [ROGUE, ...trees("replicate", WANDERING)], []],
  [{ proved: true }, [ROGUE, ...trees("replicate", ["(a,(b,c,d,e,x));"])], ["pruned-support"]],
  [{ challenged: true, bufferFull: true }, [], []],
  [{ challenged: true, bufferFull: true }, [ROGUE], ["full-buffer"]],
  [{ challenged: true, bufferFull: true }, [run("mx-select", { droppedTaxa: ["y"] })], ["full-buffer"]],
  [
    { challenged: true },
    [run("mx-consensus", { lackingShards: { "mx-search": [{ index: 2, count: 3 }] } })],
    ["shards"],
  ],
])("a search with %j, then %j, has the caveats %j", (result, later, kinds) => {
  const records = [...search(WANDERING, { result }), ...later];
  const caveats = caveatsOf(createDataset("sample", records));
  expect(caveats.map(({ kind }) => kind)).toEqual(kinds);
  expect(consensus(records).warnings).toEqual(caveats.map(({ message }) => message));
});

test("mx-rogue warns of a full buffer, with the remedy", () => {
  const warnings = [];
  const dataset = createDataset(
    "sample",
    search(WANDERING, { result: { challenged: true, bufferFull: true } }),
  );
  const { result } = addRogues(dataset, {}, { ...silentReporter, warn: (text) => warnings.push(text) });
  expect(result).toMatchObject({ rogues: ["x"], bufferFull: true });
  expect(warnings).toEqual([expect.stringMatching(/false groups.*--max-trees/)]);
});

test("mx-rogue warns of a tree file that ends with its own consensus", () => {
  const warnings = [];
  const dataset = createDataset("sample", trees("input", [...WANDERING, "(a,(b,c,d,e,x));"]));
  addRogues(dataset, {}, { ...silentReporter, warn: (text) => warnings.push(text) });
  expect(warnings).toEqual([expect.stringMatching(/last tree is the strict consensus/)]);
});

test("Bremer values outlast a consensus, and show on a reduced one only where the witness still holds", () => {
  const best = "(a,(b,(c,((d,e),(f,x)))));";
  const bremer = [
    { type: "bremer", taxa: [..."de"], value: 1, witness: "(a,(b,(c,((d,(e,x)),f))));" },
    { type: "bremer", taxa: [..."defx"], value: 2, witness: "(a,(b,((d,e),(c,(f,x)))));" },
    { type: "bremer", taxa: [..."fx"], value: 3, witness: "(a,(b,(c,((d,(e,x)),f))));" },
  ];
  const shown = (records) => {
    const { dataset, newick } = consensus([...trees("best", [best]), ...bremer, ...records]);
    expect(recordsOf(withoutTrees(dataset, ["replicate", "consensus"]), "bremer")).toEqual(bremer);
    const root = parseNewick(newick);
    const values = bremerOnTree(dataset, root);
    return preorder(root).flatMap((node) =>
      values.has(node) ? tipNames(node).join("") + values.get(node).value : [],
    );
  };
  expect(shown([])).toEqual(["defx2", "de1", "fx3"]);
  expect(shown([ROGUE])).toEqual(["def2"]);
});

test("synapomorphies outlast only a consensus with the same groups and root", () => {
  const first = consensus(trees("best", [WANDERING[0]])).dataset.records;
  const records = [...first, { type: "synapomorphy", taxa: ["d", "e"] }];
  const left = (more, options?) =>
    recordsOf(consensus([...records, ...more], options).dataset, "synapomorphy").length;
  expect([left([]), left([], { outgroup: "e" }), left([ROGUE])]).toEqual([1, 0, 0]);
});
